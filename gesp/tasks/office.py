"""What every task works in: the database of titles, and the ledger beside it."""

from functools import cached_property
from typing import Self

import isis
from gesp.control.ledger import Ledger
from gesp.definition import require_gesp


class Office:
    """The ledger is opened when it is first needed. The database stays open unless `closes` says otherwise."""

    def __init__(self, db: isis.Database, mode: str = "r", *, closes: bool = False) -> None:
        self.any_db, self._mode, self._closes = db, mode, closes
        self._ledger: Ledger | None = None
        self._ledger_mode = "r"

    @cached_property
    def db(self) -> isis.Database:
        """The titles, as an `isis.Database`."""
        return require_gesp(self.any_db)

    def ledger(self, writes: bool = False) -> Ledger:
        """Not part of the public interface."""
        if writes:
            self.require_writable()
        if self._ledger is None or not self._ledger.exists or (writes and self._ledger_mode == "r"):
            self._close_ledger()
            self._ledger_mode = "r+" if writes else "r"
            self._ledger = Ledger(self.db, self._ledger_mode)
        return self._ledger

    def require_writable(self) -> None:
        """Not part of the public interface."""
        if self._mode != "r+":
            raise isis.IsisError(f'{self.any_db.path} is open for reading only. Open it with mode="r+".')

    def close(self) -> None:
        """Let go of the files. A `with` block does so at its end."""
        self._close_ledger()
        if self._closes:
            self.any_db.close()

    def _close_ledger(self) -> None:
        if self._ledger:
            self._ledger.__exit__()
        self._ledger = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
