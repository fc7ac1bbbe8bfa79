"""Full generation: index every record afresh, through an external sort."""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from operator import itemgetter

from isis.core.selection import Selection
from isis.core.shared_work import shared
from isis.indexing.collector import Collector
from isis.indexing.extraction import Extractor
from isis.storage.index_loader import load_index
from isis.storage.layouts import POSTING
from isis.storage.master_writer import mark_indexed
from isis.storage.postings import to_bytes
from isis.storage.records import StoredRecord
from isis.system import workers
from isis.system.progress import Progress
from isis.system.sorted_runs import Item, Runs

_MARKS_PER_WRITE = 1000
_BUFFER_PER_BYTE_OF_RECORDS = 2


def generate(extractor: Extractor, progress: Progress) -> int:
    """Runs inside a transaction. Returns the number of records indexed."""
    core = extractor.core
    with Runs(core.budget.sort_buffer, core.store.space) as runs:
        load_index(core.inverted, sorted_terms(extractor, runs, progress))
    pending = core.master.pending()
    while mfns := list(islice(pending, _MARKS_PER_WRITE)):
        mark_indexed(core.master, mfns)
    return core.master.census().active


def sorted_terms(extractor: Extractor, runs: Runs, progress: Progress) -> Iterator[tuple[bytes, Iterator[bytes]]]:
    """Every key with its postings in pieces."""
    core = extractor.core
    buffer = core.budget.sort_buffer // workers.available(core.budget.processes)

    def packed_runs(records: Iterable[StoredRecord]) -> Iterator[bytes]:
        collector = Collector(extractor)
        for record in records:
            collector.add(core.decode(record))
            if collector.size() > buffer:
                yield from runs.packed(_in_pieces(collector, runs.block_size))
        yield from runs.packed(_in_pieces(collector, runs.block_size))

    runs.store(shared(core, Selection(), packed_runs, progress, piece=buffer // _BUFFER_PER_BYTE_OF_RECORDS))
    # Runs follow the order of MFNs and the merge is stable, so a key's pieces come out ascending.
    merged = groupby(runs.merged(), itemgetter(0))
    return ((key.rstrip(b" "), map(itemgetter(1), pieces)) for key, pieces in merged)


def _in_pieces(collector: Collector, size: int) -> Iterator[Item]:
    count = size // POSTING.size
    for key, postings in collector.drain():
        for at in range(0, len(postings), count):
            yield key, to_bytes(postings[at : at + count])
