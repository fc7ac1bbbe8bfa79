"""Open databases that pass from one visit to the next, since opening one takes longer than most pages do."""

import threading
import time
from typing import NamedTuple

from isis.database import Database
from isis.opac.file_states import FileStates
from isis.opac.site import Site

# On Windows an open file cannot be replaced, so none stays open for long.
_LIFE_SECONDS = 1.0


class Lease(NamedTuple):
    """A database, and the state of things when it was opened."""

    db: Database
    site: Site
    states: FileStates
    opened: float

    def is_old(self) -> bool:
        """Whether it is time to close it."""
        return time.monotonic() > self.opened + _LIFE_SECONDS


class Pool:
    """It keeps a database only while `is_swept` is set, by whoever calls `sweep` now and then."""

    def __init__(self) -> None:
        self._idle: list[Lease] = []
        self._lock = threading.Lock()
        self.is_swept = False

    def take(self, site: Site, states: FileStates) -> Lease:
        """One that was opened on these very files."""
        with self._lock:
            while self._idle:
                lease = self._idle.pop()
                if lease.site is site and lease.states == states and not lease.is_old():
                    return lease
                lease.db.close()
        return Lease(site.open(), site, states, time.monotonic())

    def give_back(self, lease: Lease) -> None:
        """At the end of a visit."""
        with self._lock:
            if self.is_swept:
                self._idle.append(lease)
                return
        lease.db.close()

    def sweep(self) -> None:
        """Close those that are old, or all of them once `is_swept` is cleared."""
        with self._lock:
            for lease in list(self._idle):
                if lease.is_old() or not self.is_swept:
                    self._idle.remove(lease)
                    lease.db.close()
