"""Incremental update: bring the pending records into the index, in place."""

from collections import defaultdict
from collections.abc import Iterable

from isis.errors import DamagedError
from isis.indexing.collector import Collector
from isis.indexing.extraction import Extractor
from isis.storage.master import Master
from isis.storage.master_writer import mark_indexed
from isis.storage.posting_edits import replace_postings
from isis.storage.postings import MFN_SHIFT, to_numbers
from isis.storage.records import StoredRecord
from isis.storage.xrf import UPDATED

# Grouping the changes by term takes several times what the collectors count.
_SHARE_OF_BUFFER = 4
_BYTES_PER_MFN = 40


class LostVersionError(Exception):
    """The version of a record that the index reflects is gone, so its old postings cannot be told."""


def update(extractor: Extractor, pending: Iterable[int]) -> int:
    """Runs inside a transaction. Returns the number of records handled."""
    core = extractor.core
    # The index may have been made with other stopwords, so every old word is looked up.
    old, new = Collector(extractor, keep_stopwords=True), Collector(extractor)
    held: list[int] = []
    count = 0
    for mfn in pending:
        count += 1
        for collector, version in ((old, indexed_version(core.master, mfn)), (new, core.master.read(mfn))):
            if version and not version.deleted:
                collector.add(core.decode(version))
        held.append(mfn)
        if (old.size() + new.size() + _BYTES_PER_MFN * len(held)) * _SHARE_OF_BUFFER > core.budget.sort_buffer:
            _apply(extractor, old, new, held)
            held = []
    _apply(extractor, old, new, held)
    return count


def indexed_version(master: Master, mfn: int) -> StoredRecord | None:
    """Of a pending record. None for one that was never indexed."""
    pointer = master.pointer(mfn)
    if pointer is None or not pointer.flags & UPDATED:
        return None
    previous = master.read_at(pointer.offset, mfn).previous
    if not previous and pointer.flags != UPDATED:
        return None
    try:
        return master.read_at(previous, mfn)
    except DamagedError:
        raise LostVersionError from None


def _apply(extractor: Extractor, old: Collector, new: Collector, mfns: list[int]) -> None:
    before, after = _by_record(old), _by_record(new)
    for key in sorted({*before, *after}):
        was, now = before.get(key, {}), after.get(key, {})
        changes = {mfn: now.get(mfn, []) for mfn in {*was, *now} if was.get(mfn) != now.get(mfn)}
        if changes:
            replace_postings(extractor.core.inverted, key.rstrip(b" "), changes)
    mark_indexed(extractor.core.master, mfns)


def _by_record(collector: Collector) -> dict[bytes, dict[int, list[int]]]:
    terms: dict[bytes, dict[int, list[int]]] = {}
    for key, postings in collector.drain():
        terms[key] = defaultdict(list)
        for posting in to_numbers(postings):
            terms[key][posting >> MFN_SHIFT].append(posting)
    return terms
