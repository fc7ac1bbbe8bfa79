"""What one request works with: the site as it is now, and the database opened for it alone."""

import threading
from collections.abc import Iterable
from functools import cached_property

from isis.core.handle import core_of
from isis.database import Database
from isis.opac.site import Site
from isis.record import Record


class Visit:
    """`heavy` is held during slow work, so that only a few visits do any at once."""

    def __init__(self, site: Site, encoding: str | None, heavy: threading.BoundedSemaphore) -> None:
        self.site, self._encoding, self.heavy = site, encoding, heavy

    @cached_property
    def db(self) -> Database:
        """It shows only the public fields."""
        return self.site.open(self._encoding)

    def records(self, mfns: Iterable[int]) -> list[Record]:
        """Without any that has been deleted since it was found."""
        return list(core_of(self.db).records(range(mfn, mfn + 1) for mfn in mfns))

    def close(self) -> None:
        """Close the database, if it was opened."""
        if "db" in vars(self):
            self.db.close()
