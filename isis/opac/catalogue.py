"""What lasts from one visit to the next."""

import logging
import threading
import time
import weakref
from contextlib import ExitStack, suppress
from functools import partial

from isis import database
from isis.core import shared_work
from isis.core.handle import core_of
from isis.database import Database
from isis.definition.settings import Settings
from isis.errors import IsisError
from isis.opac.cache.follower import Follower, Offer
from isis.opac.cache.keeper import Keeper
from isis.opac.file_states import FileStates, file_states
from isis.opac.policy import Policy
from isis.opac.pool import Pool
from isis.opac.site import Site
from isis.opac.turns import Turns
from isis.opac.visit import Visit
from isis.system import workers
from isis.system.budget import MB
from isis.system.paths import AnyPath

# More slow searches at once would only take more memory, and hold their locks for longer.
_HEAVY_AT_ONCE = 2
_SECONDS_BETWEEN_LOOKS = 1.0
SECONDS_TO_SAVE = 1.0
_MEMORY_OF_ALL, _MEMORY_OF_A_PROCESS = 400 * MB, 90 * MB

log = logging.getLogger("isis.catalogue")


class Catalogue:
    """The public side of one database. It keeps nothing of `db` open."""

    def __init__(self, db: Database, policy: Policy, encoding: str | None, profile: AnyPath | None) -> None:
        self._policy, self._named, self._profile = policy, encoding, profile
        self._paths, self._budget = core_of(db).paths, core_of(db).budget
        self._remaking = threading.Lock()
        self._heavy = threading.BoundedSemaphore(_HEAVY_AT_ONCE)
        self._states, self._site = file_states(self._paths), Site(db, policy)
        self._keeper: Keeper | Follower = Keeper(self._paths.master, partial(file_states, self._paths))
        # Should its owner never close it, this stops the work and releases the cache, at exit at the latest.
        weakref.finalize(self, self._keeper.close)
        self._pool, self._turns = Pool(), Turns()
        self._closed = threading.Event()
        self._watcher = threading.Thread(target=self._watch, name="catalogue watcher", daemon=True)

    def site(self) -> Site:
        """As the files are now."""
        return self._site_for(file_states(self._paths))

    def visit(self) -> Visit:
        """The caller closes it."""
        with ExitStack() as stack:
            stack.enter_context(self._turns.turn())
            states = file_states(self._paths)
            return Visit(self._site_for(states), states, self._pool, self._keeper, self._heavy, stack.pop_all())

    def process_count(self) -> int:
        """How many should share the visitors. A small catalogue needs no more than one, and a vast one has no room."""
        size = sum(state.size for state in self._states.records)
        if size < shared_work.WORTH_SHARING:
            return 1
        # Each comes to map a part of the cache that is about as large as the master.
        room_for = _MEMORY_OF_ALL // (_MEMORY_OF_A_PROCESS + size)
        return workers.available(min(self._budget.processes, max(1, room_for)))

    def follow(self, follower: Follower) -> None:
        """In a helper process, which leaves the cache to the first."""
        self._keeper = follower

    def offer(self) -> Offer:
        """For a helper process. Raises `NoWordIndexError` as a visit does."""
        states = file_states(self._paths)
        site = self._site_for(states)
        return Offer(self._keeper.snapshot(site, states).folder, site.tags)

    def watch(self) -> None:
        """Follow changes from now on. Otherwise the cache is brought up to date only when a visitor needs it."""
        self._pool.is_swept = True
        self._watcher.start()

    def close(self) -> None:
        """Stop all work in the background."""
        self._closed.set()
        if self._watcher.is_alive():
            self._watcher.join()
        self._keeper.close()
        self._pool.is_swept = False
        self._pool.sweep()

    def _watch(self) -> None:
        while not self._closed.is_set():
            # The next visitor meets the same fault, and has it logged.
            with suppress(IsisError):
                states = file_states(self._paths)
                self._keeper.refresh(self._site_for(states), states)
            self._pool.sweep()
            self._closed.wait(_SECONDS_BETWEEN_LOOKS)

    def _site_for(self, states: FileStates) -> Site:
        with self._remaking:
            while self._outdates_site(states):
                with database.open(self._paths.master, "r", self._encoding(), self._profile) as db:
                    site = Site(db, self._policy)
                if site.shows_more_than(self._site):
                    self._refuse_empty_settings()
                    # While an editor saves a file, it is empty or missing, and then keeps nothing private.
                    time.sleep(SECONDS_TO_SAVE)
                    earlier, states = states, file_states(self._paths)
                    if states.definitions != earlier.definitions:
                        continue
                    log.warning("More fields are public now: %s.", site.fields_named())
                self._states, self._site = states, site
            return self._site

    def _refuse_empty_settings(self) -> None:
        settings = Settings(self._paths)
        if settings.path.exists() and not settings.values:
            raise IsisError(f"{settings.path}: it is empty, which would publish private fields. Restore or remove it.")

    def _outdates_site(self, states: FileStates) -> bool:
        """Roles are told from the records, and what may be searched depends on the ISIS index."""
        before = self._states
        if states.definitions != before.definitions or _identities(states) != _identities(before):
            return True
        return self._site.is_small and states.records != before.records

    def _encoding(self) -> str | None:
        """One found from the data is not looked for again, unless an edit has settled it since."""
        if self._named:
            return self._named
        return None if Settings(self._paths).text("encoding") else self._site.encoding


def _identities(states: FileStates) -> list[int]:
    """They differ when the database is replaced, or gains an index."""
    return [state.inode for state in states.records + states.index_files if not state.name.lower().endswith(".jnl")]
