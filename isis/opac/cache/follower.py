"""The index of words in a helper process, which reads it while the first process keeps it."""

import threading
from multiprocessing.connection import Connection
from typing import NamedTuple

import tantivy

from isis.opac import errors
from isis.opac.cache.folder import IndexFolder
from isis.opac.cache.keeper import Version, version_of
from isis.opac.cache.snapshot import Snapshot
from isis.opac.file_states import FileStates
from isis.opac.site import Site
from isis.text.messages import language


class Offer(NamedTuple):
    """An index that has every change made before it was asked for, and the fields that it holds."""

    folder: IndexFolder
    tags: frozenset[int] | None


class Follower:
    """It stands for the `Keeper`. To a visitor's language, `connection` answers an `Offer` or a `NoWordIndexError`."""

    def __init__(self, connection: Connection) -> None:
        self._connection, self._asking = connection, threading.Lock()
        self._version: Version | None = None
        self._snapshot: Snapshot | None = None

    def snapshot(self, site: Site, states: FileStates) -> Snapshot:
        """One that is no older than `states`. It asks again only when a file has changed."""
        version = version_of(site, states)
        with self._asking:
            if not (self._snapshot and version == self._version and self._snapshot.folder.is_untouched()):
                self._snapshot = None
                self._snapshot, self._version = self._offered(site), version
            return self._snapshot

    def refresh(self, site: Site, states: FileStates) -> bool:
        """That is the first process's work."""
        return True

    def close(self) -> None:
        """Nothing is at work here."""

    def _offered(self, site: Site) -> Snapshot:
        self._connection.send(language())
        offer = self._connection.recv()
        if isinstance(offer, errors.NoWordIndexError):
            raise offer
        if offer.tags != site.tags:
            # The public fields changed between the two processes' looks at them.
            raise errors.being_prepared(0)
        try:
            index = tantivy.Index.open(str(offer.folder.path))
            index.config_reader("manual")
        except (OSError, ValueError):
            # It has just been replaced.
            raise errors.being_prepared(0) from None
        return Snapshot(index, offer.folder)
