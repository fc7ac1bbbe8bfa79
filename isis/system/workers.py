"""Share a large job between processes, and deliver its results in order.

Workers are forked, so the job needs no setting up in them and only results travel, as plain values.
They never write to a database. Whatever a worker fails to deliver is done again here, where its error
can be reported. `multiprocessing` is not used: its pools read ahead without bound, and are slow to start.
"""

import gc
import marshal
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from itertools import cycle
from typing import Any, BinaryIO, TypeVar

_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")
_PIPE_SIZE = 1 << 20
_LENGTH_BYTES = 8


def available(wanted: int) -> int:
    """Forking is safe only on Linux, and only in a program without threads."""
    if sys.platform != "linux" or threading.active_count() > 1:
        return 1
    return min(wanted, len(os.sched_getaffinity(0)))


def in_order(
    work: Callable[[_Piece], Iterable[_Result]],
    pieces: list[_Piece],
    count: int,
    prepare: Callable[[], None] = lambda: None,
) -> Iterator[Iterable[_Result]]:
    """The results of each piece. A worker first calls `prepare`, to let go of what it must not share."""
    with ExitStack() as stack:
        pipes: list[BinaryIO | None] = []
        for number in range(count if count > 1 and len(pieces) > 1 else 0):
            pipes.append(_start(stack, work, pieces[number::count], prepare, pipes))
        for piece, pipe in zip(pieces, cycle(pipes or [None])):
            results = _received(pipe) if pipe else None
            yield work(piece) if results is None else results


def _received(pipe: BinaryIO) -> list[Any] | None:
    size = int.from_bytes(pipe.read(_LENGTH_BYTES))
    data = pipe.read(size)
    return marshal.loads(data) if len(data) == size > 0 else None


def _start(
    stack: ExitStack,
    work: Callable[[_Piece], Iterable[_Result]],
    pieces: list[_Piece],
    prepare: Callable[[], None],
    earlier: list[BinaryIO | None],
) -> BinaryIO | None:
    """None if the system has no process to spare."""
    assert sys.platform == "linux"
    import fcntl

    try:
        ends = os.pipe()
        reader, writer = stack.enter_context(os.fdopen(ends[0], "rb")), stack.enter_context(os.fdopen(ends[1], "wb"))
        with suppress(OSError):
            fcntl.fcntl(writer.fileno(), fcntl.F_SETPIPE_SZ, _PIPE_SIZE)
        worker = os.fork()
    except OSError:
        return None
    if worker == 0:
        try:
            # With no reading end left here, a worker whose parent has died fails at its next result.
            for pipe in filter(None, [reader, *earlier]):
                pipe.close()
            # The parent's objects are not this process's to collect, and looking at them takes time.
            gc.freeze()
            prepare()
            for piece in pieces:
                data = marshal.dumps(list(work(piece)))
                writer.writelines((len(data).to_bytes(_LENGTH_BYTES), data))
                writer.flush()
        finally:
            # Nothing of the parent's may run here: not its rollback, nor the flushing of its files.
            os._exit(0)
    writer.close()
    stack.callback(_stop, worker)
    return reader


def _stop(worker: int) -> None:
    assert sys.platform == "linux"
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(worker, signal.SIGKILL)
        os.waitpid(worker, 0)
