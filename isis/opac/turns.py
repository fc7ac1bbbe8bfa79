"""Lets visits run one at a time, unless one is slow.

Python runs one thread at a time anyway, and threads that hand over to each other at every read of a file
spend more on that than on their pages.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# A visit that has had its turn for this long no longer keeps the others waiting.
_LONGEST_TURN_SECONDS = 0.1


class Turns:
    """A queue of threads."""

    def __init__(self) -> None:
        self._ended = threading.Condition()
        self._holder: object = None
        self._due = 0.0

    @contextmanager
    def turn(self) -> Iterator[None]:
        """It starts when the present turn ends or runs out."""
        ticket = object()
        with self._ended:
            while self._holder is not None and (left := self._due - time.monotonic()) > 0:
                self._ended.wait(left)
            self._holder, self._due = ticket, time.monotonic() + _LONGEST_TURN_SECONDS
        try:
            yield
        finally:
            with self._ended:
                if self._holder is ticket:
                    self._holder = None
                    self._ended.notify()
