"""Share a large job between processes, and deliver its results in order.

Where it is safe, workers are forked, so the job needs no setting up in them. Elsewhere they are new programs, which
takes longer and needs a recipe for the work. Only results travel back, as plain values, and workers never write to a
database. Whatever a worker fails to deliver is done again here, where its error can be reported. `multiprocessing` is
not used: its pools read ahead without bound, and it would run the user's script again in each worker.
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
from typing import IO, Any, TypeVar

_Piece = TypeVar("_Piece")
_Result = TypeVar("_Result")
Work = Callable[[_Piece], Iterable[_Result]]
_PIPE_SIZE = 1 << 20
_LENGTH_BYTES = 8
_GREETING = b"cdsisis worker"


def can_fork() -> bool:
    """It is safe only on Linux, and only in a program without threads."""
    return sys.platform == "linux" and threading.active_count() == 1


def available(wanted: int, has_recipe: bool = False) -> int:
    """How many processes can share a job."""
    # In a frozen program, sys.executable is not Python.
    can_spawn = has_recipe and sys.executable and not hasattr(sys, "frozen")
    if not (can_fork() or can_spawn):
        return 1
    return min(wanted, len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1)


def in_order(
    work: Work[_Piece, _Result],
    pieces: list[_Piece],
    count: int,
    prepare: Callable[[], None] = lambda: None,
    recipe: Callable[[], Work[_Piece, _Result]] | None = None,
) -> Iterator[Iterable[_Result]]:
    """The results of each piece.

    A forked worker first calls `prepare`, to let go of what it must not share. A new program calls `recipe`, which
    `pickle` must take, for work that gives the same results.
    """
    with ExitStack() as stack:
        pipes: list[IO[bytes] | None] = []
        shares = [pieces[number::count] for number in range(count)] if count > 1 and len(pieces) > 1 else []
        if can_fork():
            for share in shares:
                pipes.append(_fork(stack, work, share, prepare, pipes))
        elif recipe:
            started = [_spawn(stack, recipe, share) for share in shares]
            # A customised Python may print something as it starts, which must not be taken for a result.
            pipes = [pipe if pipe and pipe.read(len(_GREETING)) == _GREETING else None for pipe in started]
        for piece, pipe in zip(pieces, cycle(pipes or [None])):
            results = _received(pipe) if pipe else None
            yield work(piece) if results is None else results


def _deliver(work: Work[_Piece, _Result], pieces: list[_Piece], pipe: IO[bytes]) -> None:
    # What is there by now is not worth collecting, and looking at it takes time.
    gc.freeze()
    for piece in pieces:
        data = marshal.dumps(list(work(piece)))
        pipe.writelines((len(data).to_bytes(_LENGTH_BYTES), data))
        pipe.flush()


def _received(pipe: IO[bytes]) -> list[Any] | None:
    size = int.from_bytes(pipe.read(_LENGTH_BYTES))
    data = pipe.read(size)
    return marshal.loads(data) if len(data) == size > 0 else None


def _fork(
    stack: ExitStack,
    work: Work[_Piece, _Result],
    pieces: list[_Piece],
    prepare: Callable[[], None],
    earlier: list[IO[bytes] | None],
) -> IO[bytes] | None:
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
            prepare()
            _deliver(work, pieces, writer)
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


def _spawn(stack: ExitStack, recipe: Callable[[], Work[_Piece, _Result]], pieces: list[_Piece]) -> IO[bytes] | None:
    """None if the program cannot be started."""
    import pickle
    import subprocess

    # It finds the modules that this program found, but never one in the current folder, which may be a stranger's.
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(os.path.isabs, sys.path))}
    try:
        worker = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        stack.enter_context(worker)
        stack.callback(worker.kill)
        assert worker.stdin
        with worker.stdin:
            pickle.dump((recipe, pieces, gc.get_threshold()), worker.stdin)
    except OSError:
        return None
    return worker.stdout


def serve() -> None:
    """The whole life of a worker that is a new program."""
    import pickle

    sys.stdout.flush()
    sys.stdout.buffer.write(_GREETING)
    sys.stdout.buffer.flush()
    recipe, pieces, thresholds = pickle.load(sys.stdin.buffer)
    gc.set_threshold(*thresholds)
    _deliver(recipe(), pieces, sys.stdout.buffer)
