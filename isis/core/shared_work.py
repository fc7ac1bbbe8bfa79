"""Run a task over many records, on several cores when that pays."""

import os
from collections.abc import Callable, Iterable, Iterator
from types import EllipsisType
from typing import TypeVar

from isis.core.core import Core
from isis.core.selection import Selection
from isis.record import Record
from isis.storage.records import StoredRecord
from isis.system import workers
from isis.system.budget import KB
from isis.system.progress import Progress, no_progress, reporting

_T = TypeVar("_T")
Task = Callable[[Iterable[StoredRecord]], Iterable[_T]]
# Bytes of records. Below the first, starting the workers costs more than they save.
WORTH_SHARING = 2048 * KB
PIECE = 192 * KB


def shared(
    core: Core, selection: Selection, task: Task[_T], progress: Progress = no_progress, piece: int | None = None
) -> Iterator[_T]:
    """What the task yields, in the order of the records.

    It may be given them a piece at a time, in another process, so it must change nothing and yield
    only what `marshal` takes.
    """
    with core.keeping_lookups():
        yield from _shared(core, selection, task, progress, piece)


def _shared(core: Core, selection: Selection, task: Task[_T], progress: Progress, piece: int | None) -> Iterator[_T]:
    count = workers.available(core.budget.processes)
    with core.store.reading():
        total, average = selection.size(core), core.store.size("mst") // core.next_mfn() + 1
    if count == 1 or total * average < WORTH_SHARING:
        records = selection.stored(core)
        return iter(task(records if progress is no_progress else reporting(records, total, progress)))
    rounds = total * average // ((piece or PIECE) * count) + 1
    pieces = list(_pieces(selection.bounded_ranges(core), total // (rounds * count) + 1))
    return _results(core, selection, task, pieces, count, lambda done: progress(done * total // len(pieces), total))


def _results(
    core: Core,
    selection: Selection,
    task: Task[_T],
    pieces: list[list[range]],
    count: int,
    report: Callable[[int], None],
) -> Iterator[_T]:
    def work(ranges: list[range]) -> Iterator[_T | EllipsisType]:
        yield from task(core.stored(ranges))
        if core.charset.is_known:
            yield ...

    for done, results in enumerate(workers.in_order(work, pieces, count, core.reopen), 1):
        for result in results:
            if result is ...:
                # A worker needed the encoding, so this process must know of any doubt about it.
                _ = core.charset.codec
            else:
                yield result
        report(done)
    selection.require_seen(core)


def _pieces(ranges: Iterable[range], size: int) -> Iterator[list[range]]:
    piece: list[range] = []
    room = size
    for mfns in ranges:
        while mfns:
            piece.append(mfns[:room])
            mfns, room = mfns[room:], room - len(piece[-1])
            if not room:
                yield piece
                piece, room = [], size
    if piece:
        yield piece


def shared_text(core: Core, selection: Selection, text_of: Callable[[Record], str]) -> Iterator[str]:
    """Each record's text. A worker joins those of a piece, which spares this process a turn for each."""
    parent = os.getpid()

    def texts(records: Iterable[StoredRecord]) -> Iterable[str]:
        each = map(text_of, map(core.decode, records))
        return each if os.getpid() == parent else ["".join(each)]

    return shared(core, selection, texts)
