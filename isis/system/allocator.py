"""Keep a server's memory near what it needs. GNU's C library holds on to what each thread has freed."""

import ctypes
import sys

_ARENA_MAX, _MMAP_THRESHOLD = -8, -3
_LARGE_BLOCK = 1 << 20


def _call(name: str, *arguments: int) -> None:
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)


def share_among_threads() -> None:
    """What one thread frees, another may use, and large blocks go straight back to the system."""
    _call("mallopt", _ARENA_MAX, 1)
    _call("mallopt", _MMAP_THRESHOLD, _LARGE_BLOCK)


def give_back() -> None:
    """After work that took much memory."""
    _call("malloc_trim", 0)
