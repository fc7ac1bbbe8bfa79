"""The open database, and what the menus remember about it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

import isis
from isis.applications import Application, application_for
from isis.charset.codec import codec_named
from isis.database import Database, searcher_of
from isis.definition.profiles import budget_for
from isis.entry.status import is_closed, is_writable, status_of
from isis.errors import IsisError
from isis.menu.preferences import remember
from isis.report.worksheets import PrintWorksheet
from isis.search.evaluation import Result
from isis.system.paths import DATA_EXTENSIONS, DatabasePaths, find_database, masters_in
from isis.text.messages import _
from isis.text.plain import size_text


@dataclass
class Memory:
    """Forgotten when the database is changed for another."""

    worksheet: str = ""
    defaults: dict[int, str] = field(default_factory=dict)
    last_changed: int = 0
    # Text or `@FILE`; empty for the database's own.
    format: str = ""
    printing: PrintWorksheet = field(default_factory=PrintWorksheet)
    records_to_print: dict[str, str] = field(default_factory=dict)
    # The answers of the last global change.
    change: dict[str, str] = field(default_factory=dict)


class Session:
    """`encoding` is that of the first database opened; `profile` holds for all. `preferences` is the user's file."""

    def __init__(
        self, location: Path, encoding: str | None = None, profile: str | None = None, preferences: Path | None = None
    ) -> None:
        budget_for(profile)
        self.preferences = preferences
        self.encoding, self.profile = encoding and codec_named(encoding).name, profile
        self.memory, self.status = Memory(), ""
        self._application: Application | None = None
        self.first = _first_database(location)
        self.folder = (self.first.parent if self.first else location).absolute()

    @property
    def is_open(self) -> bool:
        return self._application is not None

    @property
    def application(self) -> Application:
        if self._application is None:
            raise IsisError(_("No data base is selected."))
        return self._application

    @property
    def db(self) -> Database:
        return self.application.db

    @property
    def paths(self) -> DatabasePaths:
        return DatabasePaths(self.db.path)

    @property
    def name(self) -> str:
        return self.paths.name

    @property
    def last_search(self) -> Result:
        sets = searcher_of(self.db).sets
        if not sets:
            raise IsisError(_("No search has been made yet."))
        return sets[max(sets)]

    def path(self, typed: str) -> Path:
        """A file that the user names is in the database's folder unless the name says otherwise."""
        return self.folder / os.path.expanduser(typed.strip())  # noqa: PTH111 (Path's raises on an unknown user)

    def require_writable(self) -> None:
        if not is_writable(self.db):
            raise IsisError(_("{name} is read-only. Copy it to a folder that you can write to.", name=self.db.path))

    def open(self, location: Path) -> None:
        """If it fails, the database that was open stays open."""
        paths = find_database(location.absolute())
        encoding = self.encoding if not self.is_open or paths.master == self.db.path else None
        application = self._opened(paths, encoding)
        self.close()
        self._application, self.encoding, self.folder, self.memory = application, encoding, paths.folder, Memory()
        with suppress(IsisError):
            remember(self.preferences, database=str(paths.master))

    def close(self) -> None:
        if self._application:
            self._application.db.close()
            self._application = None

    @contextmanager
    def closed(self) -> Iterator[DatabasePaths]:
        """For work that replaces the database's files. Search sets do not survive it."""
        paths = self.paths
        self.close()
        try:
            yield paths
        finally:
            self._application = self._opened(paths, self.encoding)

    def reopen_if_closed(self) -> None:
        """A script may have closed it, if only by writing `with db:`."""
        if is_closed(self.db):
            with self.closed():
                pass

    def _opened(self, paths: DatabasePaths, encoding: str | None) -> Application:
        files = (paths.folder, *filter(None, map(paths.find, DATA_EXTENSIONS)))
        mode = "r+" if all(os.access(path, os.W_OK) for path in files) else "r"
        try:
            db = isis.open(paths.master, mode, encoding, self.profile)
        except IsisError as error:
            # Windows tells of a read-only share only when a file is opened.
            if not isinstance(error.__cause__, OSError):
                raise
            db = isis.open(paths.master, "r", encoding, self.profile)
        try:
            return application_for(db)
        except IsisError:
            # A faulty FDT can keep an application from knowing its database, which must open to be mended.
            return Application(db)
        except BaseException:
            db.close()
            raise


def _first_database(location: Path) -> Path | None:
    if location.is_dir():
        masters = masters_in(location)
        return masters[0] if len(masters) == 1 else None
    return find_database(location).master


def status_text(session: Session) -> str:
    """The last line of every screen."""
    if not session.is_open:
        return _("No data base is selected.")
    status = status_of(session.db)
    parts = [_("Data base: {name}", name=session.name), _("Records: {count}", count=status.records)]
    capacity = status.capacity
    if capacity and capacity.limit:
        # In place of the highest MFN, so that the line still fits 80 columns.
        parts.append(f"{status.profile}: {capacity.used / capacity.limit:.0%} / {size_text(capacity.limit)}")
        if capacity.more_records is not None:
            parts.append(_("Room: ~{count}", count=capacity.more_records))
    else:
        parts.append(_("Max MFN: {mfn}", mfn=status.last_mfn))
    if status.to_index:
        parts.append(_("To index: {count}", count=status.to_index))
    if not is_writable(session.db):
        parts.append(_("Read-only"))
    return "  ".join(parts)
