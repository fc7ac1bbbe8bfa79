"""Keeps the index of readers' words in step with the database, in the background."""

import logging
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from isis.core.handle import core_of
from isis.errors import IsisError
from isis.opac import errors
from isis.opac.cache import folder
from isis.opac.cache.snapshot import Snapshot
from isis.opac.cache.update import WordIndex
from isis.opac.file_states import FileState, FileStates
from isis.opac.site import Site
from isis.text.plain import counted, printable

# How long after an update has begun a visitor still waits for it.
PATIENCE_SECONDS = 2.0
RETRY_SECONDS, _SECONDS_BETWEEN_REPORTS = 20.0, 10.0

log = logging.getLogger("isis.catalogue")


class _StoppedError(Exception):
    """The work in hand is no longer wanted."""


class Version(NamedTuple):
    """All that the index depends on."""

    key: str
    records: list[FileState]
    is_settled: bool


class _Failure(NamedTuple):
    error: Callable[[], errors.NoWordIndexError]
    version: Version | None
    time: float

    def stands_for(self, version: Version) -> bool:
        return version == self.version and time.monotonic() < self.time + RETRY_SECONDS


class Keeper:
    """Its thread runs only while there is work."""

    def __init__(self, master: Path, look: Callable[[], FileStates]) -> None:
        self._master, self._look = master, look
        self._progress = threading.Condition()
        self._slot: folder.Slot | None = None
        self._index: WordIndex | None = None
        self._indexed: Version | None = None
        self._failure: _Failure | None = None
        self._worker: threading.Thread | None = None
        # The site for which one more update is due.
        self._wanted: Site | None = None
        self._updates_begun = self._updates_done = self._percent = 0
        self._began = self._reported = 0.0
        self._is_closed = False

    def snapshot(self, site: Site, states: FileStates) -> Snapshot:
        """One that is no older than `states`, so nothing deleted or private shows in it. Or `NoWordIndexError`."""
        with self._progress:
            if not self.refresh(site, states):
                due = self._updates_begun + 1
                patience = self._began + PATIENCE_SECONDS - time.monotonic()
                self._progress.wait_for(lambda: self._updates_done >= due or not self._worker, patience)
                if self._failure:
                    raise self._failure.error()
                is_new_enough = self._updates_done >= due and self._indexed and self._indexed.key == site.index_key
                if not is_new_enough:
                    raise errors.being_prepared(self._percent)
            assert self._index
            return self._index.snapshot

    def refresh(self, site: Site, states: FileStates) -> bool:
        """Start an update if one is due, without waiting for it. True if none is."""
        with self._progress:
            if self._index and not self._worker and not self._index.folder.is_untouched():
                log.warning("The cache in %s was changed or removed, so it is made again.", self._index.folder.path)
                self._index = self._indexed = None
            version = version_of(site, states)
            if self._indexed == version:
                return True
            if self._is_closed or (self._failure and self._failure.stands_for(version)):
                return False
            self._wanted = site
            if not self._worker:
                self._began, self._percent = time.monotonic(), 0
                self._worker = threading.Thread(target=self._work, name="word index", daemon=True)
                self._worker.start()
            return False

    def close(self) -> None:
        """Stop the work, and leave the cache to the next run."""
        with self._progress:
            self._is_closed, worker = True, self._worker
        if worker and worker is not threading.current_thread():
            worker.join()
        self._index = self._indexed = None
        if self._slot:
            self._slot.close()

    def _work(self) -> None:
        while site := self._next_site():
            index, version, failure = None, None, None
            try:
                version = version_of(site, self._look())
                index = self._updated(site)
            except _StoppedError:
                pass
            except Exception as error:
                failure = self._failure_for(error, version)
            with self._progress:
                self._index, self._failure = index, failure
                self._indexed = version if index else None
                self._updates_done = self._updates_begun
                if failure:
                    self._wanted = None
                self._progress.notify_all()

    def _next_site(self) -> Site | None:
        with self._progress:
            site, self._wanted = self._wanted, None
            if site is None or self._is_closed:
                self._worker = None
                self._progress.notify_all()
                return None
            self._updates_begun += 1
            self._began = self._reported = time.monotonic()
            return site

    def _updated(self, site: Site) -> WordIndex:
        index = self._index
        is_first = index is None or index.key != site.index_key
        if index is None or is_first:
            with self._progress:
                self._index = self._indexed = index = None
            index = self._opened(site)
        with site.open() as db:
            faults = index.update(core_of(db), site, lambda done, total: self._note(site, done, total))
        if faults:
            left_out = counted(len(faults), "damaged record")
            log.warning("The readers' search leaves out %s. %s", left_out, printable(str(faults[0])))
        if is_first:
            log.info(
                "The readers' search is ready: %s.", counted(index.snapshot.count(index.snapshot.active()), "record")
            )
        return index

    def _opened(self, site: Site) -> WordIndex:
        if self._slot:
            self._slot.close()
        try:
            self._slot = folder.Slot(self._master)
        except IsisError as error:
            raise OSError(str(error)) from error
        return WordIndex(self._slot, site)

    def _note(self, site: Site, done: int, total: int) -> None:
        wanted = self._wanted
        if self._is_closed or (wanted and wanted.index_key != site.index_key):
            raise _StoppedError
        self._percent = 100 * done // total
        if time.monotonic() > self._reported + _SECONDS_BETWEEN_REPORTS:
            self._reported = time.monotonic()
            log.info("Preparing the readers' search: %d%%.", self._percent)

    def _failure_for(self, error: Exception, version: Version | None) -> _Failure:
        # tantivy reports a failure of the disk as a ValueError.
        is_the_cache = isinstance(error, OSError | ValueError)
        reason = errors.cannot_be_kept if is_the_cache else errors.cannot_be_read
        if not (self._failure and self._failure.error is reason):
            place = f"the cache cannot be kept in {folder.cache_root()}: " if is_the_cache else ""
            log.error("Readers get only the ISIS search: %s%s", place, printable(str(error)))
        return _Failure(reason, version, time.monotonic())


def version_of(site: Site, states: FileStates) -> Version:
    """That of an index which is up to date with these files."""
    return Version(site.index_key, states.records, states.is_settled())
