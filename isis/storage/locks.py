"""Locks between processes. The operating system holds them, so a dead process leaves none behind."""

import errno
import os
import sys
import time
from collections.abc import Callable

from isis.errors import BusyError, file_error
from isis.system.disk import File

PATIENCE_SECONDS = 120.0
_LONGEST_PAUSE = 0.004
_TAKEN = (errno.EAGAIN, errno.EACCES, errno.EDEADLK)

if sys.platform == "win32":
    import msvcrt

    # Windows locks forbid reading, so lock a byte that no ISIS file reaches. It has no shared locks here:
    # readers take turns too, each for a moment.
    _FAR_BYTE = 1 << 42

    def _lock(descriptor: int, shared: bool) -> None:
        os.lseek(descriptor, _FAR_BYTE, os.SEEK_SET)
        msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)

    def _unlock(descriptor: int) -> None:
        os.lseek(descriptor, _FAR_BYTE, os.SEEK_SET)
        msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)

else:
    import fcntl

    def _lock(descriptor: int, shared: bool) -> None:
        fcntl.flock(descriptor, (fcntl.LOCK_SH if shared else fcntl.LOCK_EX) | fcntl.LOCK_NB)

    def _unlock(descriptor: int) -> None:
        fcntl.flock(descriptor, fcntl.LOCK_UN)


def try_lock(file: File, shared: bool = False) -> bool:
    try:
        _lock(file.fileno(), shared)
    except OSError as error:
        if error.errno in _TAKEN:
            return False
        # A file system without locks can have no writer of ours, so reading is safe there.
        if not (shared and error.errno in (errno.ENOLCK, errno.ENOTSUP)):
            raise file_error(error, file.path) from error
    return True


def unlock(file: File) -> None:
    try:
        _unlock(file.fileno())
    except OSError as error:
        if error.errno not in (errno.ENOLCK, errno.ENOTSUP):
            raise file_error(error, file.path) from error


def lock(file: File) -> None:
    wait_until(lambda: try_lock(file), file)


def wait_until(attempt: Callable[[], bool], file: File) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not attempt():
        if time.monotonic() > deadline:
            raise BusyError(
                f"{file.path}: another program has kept this database busy for {PATIENCE_SECONDS:.0f} seconds. "
                "Try again when it has finished."
            )
        # Random pauses keep waiting processes from falling into step.
        time.sleep(_LONGEST_PAUSE * os.urandom(1)[0] / 255)
