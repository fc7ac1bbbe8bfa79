"""Locks between processes. The operating system holds them, so a dead process leaves none behind.

A lock belongs to one open file, so two in the same process exclude each other too. An exclusive
lock needs a file that is open for writing.
"""

import errno
import os
import time
from collections.abc import Callable

from isis.errors import BusyError, file_error
from isis.system import lock_calls
from isis.system.disk import File

PATIENCE_SECONDS = 120.0
_LONGEST_PAUSE = 0.004
_TAKEN = (errno.EAGAIN, errno.EACCES)
_NO_LOCKS_HERE = (errno.ENOLCK, errno.ENOTSUP)


def try_lock(file: File, shared: bool = False) -> bool:
    """False if someone else's lock is in the way."""
    try:
        lock_calls.lock(file.fileno(), shared)
    except OSError as error:
        if error.errno in _TAKEN:
            return False
        # A file system without locks can have no writer of ours, so reading is safe there.
        if not (shared and error.errno in _NO_LOCKS_HERE):
            raise file_error(error, file.path) from error
    return True


def unlock(file: File) -> None:
    """Give up the lock, if this file holds one."""
    try:
        lock_calls.unlock(file.fileno())
    except OSError as error:
        if error.errno not in _NO_LOCKS_HERE:
            raise file_error(error, file.path) from error


def lock(file: File, shared: bool = False) -> None:
    """Wait for the lock."""
    wait_until(lambda: try_lock(file, shared), file)


def wait_until(attempt: Callable[[], bool], file: File) -> None:
    """Repeat `attempt` until it succeeds, or raise BusyError in the name of `file`."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not attempt():
        if time.monotonic() > deadline:
            raise BusyError(
                f"{file.path}: another program has kept this database busy for {PATIENCE_SECONDS:.0f} seconds. "
                "Try again when it has finished."
            )
        # Random pauses keep waiting processes from falling into step.
        time.sleep(_LONGEST_PAUSE * os.urandom(1)[0] / 255)
