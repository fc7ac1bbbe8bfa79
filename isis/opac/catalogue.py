"""What lasts from one visit to the next."""

import threading
from pathlib import Path

from isis import database
from isis.core.handle import core_of
from isis.database import Database
from isis.definition.settings import Settings
from isis.opac.policy import Policy
from isis.opac.site import Site, definition_state
from isis.opac.visit import Visit

# Python runs one thread at a time, so more searches at once would only hold their locks for longer.
_HEAVY_AT_ONCE = 2


class Catalogue:
    """The public side of one database. It keeps nothing of `db` open."""

    def __init__(self, db: Database, policy: Policy, encoding: str | None, profile: Path | str | None) -> None:
        self._policy, self._named, self._profile = policy, encoding, profile
        self._remaking = threading.Lock()
        self._heavy = threading.BoundedSemaphore(_HEAVY_AT_ONCE)
        self._paths, self._found = core_of(db).paths, db.encoding
        self._state, self._site = definition_state(self._paths), Site(db, policy)

    def site(self) -> Site:
        """As the definition files are now."""
        with self._remaking:
            if (state := definition_state(self._paths)) != self._state:
                with database.open(self._paths.master, "r", self._encoding(), self._profile) as db:
                    self._state, self._site = state, Site(db, self._policy)
            return self._site

    def visit(self) -> Visit:
        """The caller closes it."""
        return Visit(self.site(), self._encoding(), self._heavy)

    def _encoding(self) -> str | None:
        """One found from the data is not looked for again, unless an edit has settled it since."""
        if self._named:
            return self._named
        return None if Settings(self._paths).text("encoding") else self._found
