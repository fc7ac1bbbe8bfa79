"""Full generation: index every record afresh, through an external sort."""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import groupby, islice
from operator import itemgetter
from typing import TypeVar

from isis.charset.codec import KEEP_BYTES
from isis.charset.letters import LetterRules
from isis.core.core import Core
from isis.core.selection import Selection
from isis.core.shared_work import Task, process_count, shared
from isis.indexing.collector import Collector
from isis.indexing.extraction import Extractor
from isis.indexing.key_room import KeyRoom
from isis.storage.index_loader import load_index
from isis.storage.layouts import POSTING
from isis.storage.master_writer import mark_indexed
from isis.storage.records import StoredRecord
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
    has_recipe = not (room or extractor.table.faults)
    buffer = core.budget.sort_buffer // process_count(core, has_recipe)
    task = partial(_packed_runs, extractor, runs, room, buffer)
    recipe = partial(_task_afresh, extractor.table.text, extractor.stopwords.words, core.charset.rules, buffer)
    piece = buffer // _BUFFER_PER_BYTE_OF_RECORDS
    runs.store(shared(core, Selection(), task, progress, piece, recipe if has_recipe else None))
    # Runs follow the order of MFNs and the merge is stable, so a key's pieces come out ascending.
    items = without_long_terms(runs.merged(), core, room) if room else runs.merged()
    merged = groupby(items, itemgetter(0))
    return ((key.rstrip(b" "), map(itemgetter(1), pieces)) for key, pieces in merged)


def _packed_runs(
    extractor: Extractor, runs: Runs, room: KeyRoom | None, buffer: int, records: Iterable[StoredRecord]
) -> Iterator[bytes]:
    collector, decode = Collector(extractor, room=room), extractor.core.decode
    for record in records:
        collector.add(decode(record))
        if collector.size() > buffer:
            yield from runs.packed(_in_pieces(collector, runs.block_size))
    yield from runs.packed(_in_pieces(collector, runs.block_size))


def _task_afresh(fst: str, stopwords: frozenset[str], rules: LetterRules, buffer: int, core: Core) -> Task[bytes]:
    """The recipe for a worker that is a new program."""
    core.charset.rules = rules
    extractor = Extractor(core, (fst, "FST"))
    extractor.stopwords.words = stopwords
    return partial(_packed_runs, extractor, Runs(core.budget.sort_buffer, core.store.space), None, buffer)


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
