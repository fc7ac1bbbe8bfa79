"""What one request works with: the site as it is now, the database for it alone, and the index of words."""

import threading
from collections.abc import Iterable
from contextlib import ExitStack
from functools import cached_property

from isis.core.handle import core_of
from isis.database import Database
from isis.opac.cache.follower import Follower
from isis.opac.cache.keeper import Keeper
from isis.opac.cache.snapshot import Snapshot
from isis.opac.file_states import FileStates
from isis.opac.pool import Pool
from isis.opac.site import Site
from isis.record import Record


class Visit:
    """`heavy` is held during slow work, so that only a few visits do any at once."""

    def __init__(
        self,
        site: Site,
        states: FileStates,
        pool: Pool,
        keeper: Keeper | Follower,
        heavy: threading.BoundedSemaphore,
        ending: ExitStack,
    ) -> None:
        self.site, self.heavy = site, heavy
        self._states, self._pool, self._keeper = states, pool, keeper
        self._ending = ending

    @cached_property
    def db(self) -> Database:
        """It shows only the public fields."""
        lease = self._pool.take(self.site, self._states)
        self._ending.callback(self._pool.give_back, lease)
        return lease.db

    def word_index(self) -> Snapshot:
        """One that has every change made before the visit. Otherwise `NoWordIndexError` says why there is none."""
        return self._keeper.snapshot(self.site, self._states)

    def records(self, mfns: Iterable[int]) -> list[Record]:
        """Without any that has been deleted since it was found."""
        core = core_of(self.db)
        with core.store.reading():
            found = list(map(core.read, mfns))
        return [core.decode(stored) for stored in found if stored and not stored.deleted]

    def close(self) -> None:
        """Give the database back, and end the turn."""
        self._ending.close()
