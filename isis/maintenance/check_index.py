"""Check the inverted file's own structure, and then its postings against the records."""

import zlib
from collections.abc import Iterable, Iterator
from heapq import merge
from itertools import groupby
from operator import itemgetter

from isis.core.core import Core
from isis.core.hits import Hits
from isis.errors import DamagedError
from isis.indexing.extraction import Extractor
from isis.indexing.generation import sorted_terms
from isis.indexing.indexer import made_with
from isis.maintenance.findings import Findings
from isis.storage.postings import MFN_SHIFT, Address, to_bytes, to_numbers
from isis.system.progress import Progress
from isis.system.sorted_runs import Runs
from isis.text.plain import counted


def check_index(core: Core, findings: Findings, extractor: Extractor | None, progress: Progress) -> None:
    """Records that await indexing are left out of the comparison."""
    if absence := core.inverted.absence():
        findings.note("index", absence)
        return
    pending = set(core.master.pending())
    if pending:
        findings.note("index", f"the index lacks {counted(len(pending), 'changed record')}")
    try:
        indexed = Hits.of(_indexed_mfns(core, findings))
        known = Hits.of(mfn for mfn, pointer in core.master.pointers() if pointer.flags or not pointer.deleted)
        for mfn in indexed - known:
            if core.master.pointer(mfn):
                findings.note("index", f"the index still lists the deleted record {mfn}; searches leave it out")
            else:
                findings.fault("index", f"the index lists record {mfn}, which does not exist", mfn)
        if extractor and not findings.faults["index"]:
            _compare(extractor, findings, pending, progress)
    except DamagedError as error:
        findings.fault("index", error.problem)


def _indexed_mfns(core: Core, findings: Findings) -> Iterator[int]:
    inverted = core.inverted
    for tree in inverted.trees:
        for key, address in tree.entries():
            term = core.charset.decode(key.rstrip(b" "))
            if tree.find(key) != address:
                findings.fault("index", f"the term {term!r} cannot be reached from the root of tree {tree.number}")
            yield from _checked_mfns(core, findings, term, address)
        if lost := tree.unchained_leaves():
            findings.fault("index", f"{lost} leaves of tree {tree.number} are missing from its chain")


def _checked_mfns(core: Core, findings: Findings, term: str, address: Address) -> Iterator[int]:
    file = core.inverted.postings
    last = count = 0
    in_order = True
    for data in file.chunks(address):
        postings = to_numbers(data)
        in_order = in_order and last <= postings[0] and list(postings) == sorted(postings)
        last, count = postings[-1], count + len(postings)
        yield from {posting >> MFN_SHIFT for posting in postings}
    if not in_order:
        findings.fault("index", f"the postings of {term!r} are out of order")
    if count != file.segment(address).total:
        findings.fault("index", f"the term {term!r} has {count} postings, not the {file.segment(address).total} stated")


def _compare(extractor: Extractor, findings: Findings, pending: set[int], progress: Progress) -> None:
    core = extractor.core
    inverted = core.inverted
    with Runs(core.budget.sort_buffer, core.store.space) as runs:
        expected = ((key, _digest(pieces, pending)) for key, pieces in sorted_terms(extractor, runs, progress))
        stored = ((key, _digest(inverted.postings.chunks(at), pending)) for key, at in inverted.entries())
        both = merge(expected, stored, key=lambda term: inverted.padded(term[0]))
        terms = differing = 0
        example = b""
        for key, versions in groupby(both, itemgetter(0)):
            digests = [digest for _, digest in versions if digest]
            terms += 1
            if digests and (len(digests) == 1 or digests[0] != digests[1]):
                differing, example = differing + 1, example or key
    if differing:
        shown = core.charset.decode(example)
        message = f"{differing:,} of {terms:,} terms, such as {shown!r}, differ from what the FST gives"
        rules = made_with(extractor)
        if rules == extractor.fingerprint() or (rules is None and 2 * differing > terms):
            findings.fault("index", message)
        else:
            findings.note("index", f"{message}; the index may have been made with another FST or other tables")


def _digest(pieces: Iterable[bytes], ignored: set[int]) -> tuple[int, int] | None:
    count = checksum = 0
    for data in pieces:
        if ignored:
            data = to_bytes(posting for posting in to_numbers(data) if posting >> MFN_SHIFT not in ignored)
        count, checksum = count + len(data), zlib.crc32(data, checksum)
    return (count, checksum) if count else None
