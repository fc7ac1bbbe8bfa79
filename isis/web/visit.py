"""What one request works with: the site as it is now, and the database opened for it alone."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from flask import current_app, g

from isis import database
from isis.applications import application_for
from isis.core.handle import core_of
from isis.database import Database
from isis.definition.settings import Settings
from isis.web.extension import Extension
from isis.web.site import Site, definition_state

# Python runs one thread at a time, so more searches at once would only hold their locks for longer.
_HEAVY_AT_ONCE = 2


class Catalogue:
    """What lasts from one request to the next."""

    def __init__(self, location: Path, encoding: str | None, profile: str | None) -> None:
        self._named, self._profile = encoding, profile
        self._remaking = threading.Lock()
        self.heavy = threading.BoundedSemaphore(_HEAVY_AT_ONCE)
        with database.open(location, "r", encoding, profile) as db:
            self.paths = core_of(db).paths
            self.extension: Extension = application_for(db).web() or Extension()
            self._found = db.encoding
            self._state, self._site = definition_state(self.paths), Site(db, self.extension)

    def site(self) -> Site:
        with self._remaking:
            if (state := definition_state(self.paths)) != self._state:
                with database.open(self.paths.master, "r", self.encoding(), self._profile) as db:
                    self._state, self._site = state, Site(db, self.extension)
            return self._site

    def encoding(self) -> str | None:
        """One found from the data is not looked for again, unless an edit has settled it since."""
        return self._named or (None if Settings(self.paths).text("encoding") else self._found)


def _catalogue() -> Catalogue:
    catalogue: Catalogue = current_app.extensions["isis"]
    return catalogue


def current_site() -> Site:
    if "site" not in g:
        g.site = _catalogue().site()
    site: Site = g.site
    return site


def current_db() -> Database:
    """It shows only the public fields."""
    if "db" not in g:
        g.db = current_site().open(_catalogue().encoding())
    db: Database = g.db
    return db


def close_db(_error: BaseException | None) -> None:
    if "db" in g:
        g.pop("db").close()


@contextmanager
def heavy_work() -> Iterator[None]:
    with _catalogue().heavy:
        yield
