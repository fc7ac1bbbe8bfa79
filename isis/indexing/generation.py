"""Full generation: index every record afresh, through an external sort."""

from collections.abc import Iterable, Iterator
from itertools import groupby, islice
from operator import itemgetter
from typing import TypeVar

from isis.charset.codec import KEEP_BYTES
from isis.core.core import Core
from isis.core.selection import Selection
from isis.core.shared_work import shared
from isis.indexing.collector import Collector
from isis.indexing.extraction import Extractor
from isis.indexing.key_room import KeyRoom
from isis.storage.index_loader import load_index
from isis.storage.layouts import POSTING
from isis.storage.master_writer import mark_indexed
from isis.storage.records import StoredRecord
from isis.system import workers
from isis.system.progress import Progress
from isis.system.sorted_runs import Item, Runs

_T = TypeVar("_T")
_TERMS_COMPARED = 3
_MARKS_PER_WRITE = 1000
_BUFFER_PER_BYTE_OF_RECORDS = 2


def generate(extractor: Extractor, progress: Progress, room: KeyRoom | None = None) -> int:
    """Runs inside a transaction. Returns the number of records indexed."""
    core = extractor.core
    with Runs(core.budget.sort_buffer, core.store.space) as runs:
        load_index(core.inverted, sorted_terms(extractor, runs, progress, room))
    pending = core.master.pending()
    while mfns := list(islice(pending, _MARKS_PER_WRITE)):
        mark_indexed(core.master, mfns)
    return core.master.census().active


def sorted_terms(
    extractor: Extractor, runs: Runs, progress: Progress, room: KeyRoom | None = None
) -> Iterator[tuple[bytes, Iterator[bytes]]]:
    """Every key with its postings in pieces."""
    core = extractor.core
    buffer = core.budget.sort_buffer // workers.available(core.budget.processes)

    def packed_runs(records: Iterable[StoredRecord]) -> Iterator[bytes]:
        collector = Collector(extractor, room=room)
        for record in records:
            collector.add(core.decode(record))
            if collector.size() > buffer:
                yield from runs.packed(_in_pieces(collector, runs.block_size))
        yield from runs.packed(_in_pieces(collector, runs.block_size))

    runs.store(shared(core, Selection(), packed_runs, progress, piece=buffer // _BUFFER_PER_BYTE_OF_RECORDS))
    # Runs follow the order of MFNs and the merge is stable, so a key's pieces come out ascending.
    items = without_long_terms(runs.merged(), core, room) if room else runs.merged()
    merged = groupby(items, itemgetter(0))
    return ((key.rstrip(b" "), map(itemgetter(1), pieces)) for key, pieces in merged)


def without_long_terms(items: Iterable[tuple[bytes, _T]], core: Core, room: KeyRoom) -> Iterator[tuple[bytes, _T]]:
    """Takes out the terms that a collector put after their keys, and shows them to the `room`."""
    width = core.inverted.key_width
    for key, group in groupby(items, lambda item: item[0][:width]):
        terms: set[str] = set()
        for item in group:
            if len(item[0]) == width:
                yield item
            elif len(terms) < _TERMS_COMPARED:
                terms.add(item[0][width:].decode("utf-8", KEEP_BYTES))
        if terms:
            room.note(core.charset.decode(key.rstrip(b" ")), terms)


def _in_pieces(collector: Collector, size: int) -> Iterator[Item]:
    size -= size % POSTING.size
    for key, postings in collector.drain():
        if len(postings) <= size:
            yield key, postings
        else:
            yield from ((key, postings[at : at + size]) for at in range(0, len(postings), size))
