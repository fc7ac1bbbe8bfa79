"""Run a task over many records, on several cores when that pays."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from types import EllipsisType
from typing import TypeVar

from isis.charset.codec import shown_in_utf8
from isis.core.core import Core
from isis.core.selection import Selection
from isis.errors import IsisError
from isis.record import Record
from isis.storage.records import StoredRecord
from isis.system import workers
from isis.system.budget import KB, Budget
from isis.system.paths import DatabasePaths
from isis.system.progress import Progress, no_progress, reporting

_T = TypeVar("_T")
Task = Callable[[Iterable[StoredRecord]], Iterable[_T]]
# Makes a task again in a new program, which has opened the database for itself. `pickle` must take it.
Recipe = Callable[[Core], Task[_T]]
# Bytes of records. Below the first two, starting the workers costs more than they save.
WORTH_SHARING = 2048 * KB
WORTH_NEW_PROGRAMS = 8192 * KB
PIECE = 192 * KB


def process_count(core: Core, has_recipe: bool) -> int:
    """How many would share a large job. A new program could not see what this one's transaction has written."""
    return workers.available(core.budget.processes, has_recipe and not core.store.has_written())


def shared(
    core: Core,
    selection: Selection,
    task: Task[_T],
    progress: Progress = no_progress,
    piece: int | None = None,
    recipe: Recipe[_T] | None = None,
) -> Iterator[_T]:
    """What the task yields, in the order of the records.

    It may be given them a piece at a time, in another process, so it must change nothing and yield
    only what `marshal` takes. Where processes cannot be forked, only a task with a `recipe` is shared.
    """
    count = process_count(core, recipe is not None)
    with core.store.reading():
        total, average = selection.size(core), core.store.size("mst") // core.next_mfn() + 1
        state = core.store.state()
    with core.keeping_lookups():
        if count == 1 or total * average < (WORTH_SHARING if workers.can_fork() else WORTH_NEW_PROGRAMS):
            yield from task(reporting(selection.stored(core), total, progress))
            return
        rounds = total * average // ((piece or PIECE) * count) + 1
        pieces = list(_pieces(selection.bounded_ranges(core), total // (rounds * count) + 1))
        encoding = core.charset.name if core.charset.is_known else None
        afresh = partial(_work_afresh, core.paths, core.budget, encoding, state, recipe) if recipe else None
        results = workers.in_order(partial(_work, core, task), pieces, count, core.reopen, afresh)
        yield from _results(core, results, lambda done: progress(done * total // len(pieces), total))
    selection.require_seen(core)


def _work(core: Core, task: Task[_T], ranges: list[range]) -> Iterator[_T | EllipsisType]:
    yield from task(core.stored(ranges))
    if core.charset.is_known:
        yield ...


def _work_afresh(
    paths: DatabasePaths, budget: Budget, encoding: str | None, state: object, recipe: Recipe[_T]
) -> workers.Work[list[range], _T | EllipsisType]:
    """In a new program. If it fails, its parent does the work."""
    core = Core(paths, budget, encoding=encoding)
    with core.store.reading():
        if core.store.state() != state:
            raise IsisError(f"{paths.master}: it has changed since the job began.")
    core.keep_lookups(True)
    return partial(_work, core, recipe(core))


def _results(
    core: Core, by_piece: Iterable[Iterable[_T | EllipsisType]], report: Callable[[int], None]
) -> Iterator[_T]:
    for done, results in enumerate(by_piece, 1):
        for result in results:
            if result is ...:
                # A worker needed the encoding, so this process must know of any doubt about it.
                _ = core.charset.codec
            else:
                yield result
        report(done)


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


def shared_text(core: Core, selection: Selection, text_of: Callable[[Record], str]) -> Iterator[bytes]:
    """The records' texts in UTF-8, many at a time, which leaves this process little to do but write them."""
    most = core.budget.read_window // 2

    def chunks(records: Iterable[StoredRecord]) -> Iterator[bytes]:
        texts, size = [], 0
        try:
            for text in map(text_of, map(core.decode, records)):
                texts.append(text)
                size += len(text)
                if size > most:
                    yield shown_in_utf8("".join(texts))
                    texts, size = [], 0
        except IsisError:
            # What lies ahead of a fault still goes out.
            yield shown_in_utf8("".join(texts))
            raise
        yield shown_in_utf8("".join(texts))

    return shared(core, selection, chunks)
