"""Full generation: index every record afresh, through an external sort."""

from collections.abc import Iterator
from itertools import groupby, islice
from operator import itemgetter

from isis.indexing.collecting import Collector
from isis.indexing.extraction import Extractor
from isis.progress import Progress, reporting
from isis.sorting import Item, Runs
from isis.storage.layouts import POSTING
from isis.storage.loading import load_index
from isis.storage.postings import to_bytes
from isis.storage.updating import mark_indexed

_MARKS_PER_WRITE = 1000


def generate(extractor: Extractor, progress: Progress) -> int:
    """Runs inside a transaction. Returns the number of records indexed."""
    core = extractor.core
    with Runs(core.budget.sort_buffer) as runs:
        terms, count = sorted_terms(extractor, runs, progress)
        load_index(core.inverted, terms)
    pending = core.master.pending()
    while mfns := list(islice(pending, _MARKS_PER_WRITE)):
        mark_indexed(core.master, mfns)
    return count


def sorted_terms(
    extractor: Extractor, runs: Runs, progress: Progress
) -> tuple[Iterator[tuple[bytes, Iterator[bytes]]], int]:
    """Every key with its postings in pieces, and the number of records that they came from."""
    core, collector = extractor.core, Collector(extractor)
    count, spilled = 0, False
    for record in reporting(core.records(), core.next_mfn() - 1, progress):
        collector.add(record)
        count += 1
        if collector.size() > core.budget.sort_buffer:
            runs.add(_in_pieces(collector, runs.block_size))
            spilled = True
    if spilled:
        # Merging needs the buffer too.
        runs.add(_in_pieces(collector, runs.block_size))
    # Runs follow the order of MFNs and the merge is stable, so a key's pieces come out ascending.
    merged = groupby(runs.merged(_in_pieces(collector, runs.block_size)), itemgetter(0))
    return ((key.rstrip(b" "), map(itemgetter(1), pieces)) for key, pieces in merged), count


def _in_pieces(collector: Collector, size: int) -> Iterator[Item]:
    count = size // POSTING.size
    for key, postings in collector.drain():
        for at in range(0, len(postings), count):
            yield key, to_bytes(postings[at : at + count])
