"""The one object through which programs use a database."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from types import TracebackType
from typing import Self

from isis.budget import budget_for
from isis.charset.detect import DEFAULT_ENCODING
from isis.core.core import Core
from isis.core.creation import create_files
from isis.core.editing import Editor, not_found
from isis.errors import IsisError
from isis.paths import AnyPath, find_database, new_database
from isis.record import Field, Record
from isis.storage.layouts import layout_named


class Database:
    """An open database. Get one from `isis.open` or `isis.create`."""

    def __init__(self, core: Core) -> None:
        self._core, self._editor = core, Editor(core)

    @property
    def path(self) -> Path:
        """The master file."""
        return self._core.paths.master

    @property
    def encoding(self) -> str:
        return self._core.charset.codec.name

    def __iter__(self) -> Iterator[Record]:
        """The active records, by MFN."""
        stored = self._core.scan()
        return map(self._core.decode, map(self._editor.note_read, stored) if self._core.store.writable else stored)

    def __getitem__(self, mfn: int) -> Record:
        stored = self._core.read(mfn) if isinstance(mfn, int) else None
        if stored is None or stored.deleted:
            raise not_found(self._core, mfn, stored)
        return self._core.decode(self._editor.note_read(stored))

    def __contains__(self, mfn: object) -> bool:
        """Whether an active record has this MFN."""
        stored = self._core.read(mfn) if isinstance(mfn, int) else None
        return stored is not None and not stored.deleted

    def __len__(self) -> int:
        with self._core.store.reading():
            return self._core.master.census().active

    def __bool__(self) -> bool:
        return True

    def terms(self, start: str = "") -> Iterator[tuple[str, int]]:
        """Each term from `start` on and its number of postings, in dictionary order."""
        return self._core.dictionary.terms(start)

    def postings(self, term: str) -> list[tuple[int, int, int, int]]:
        """(MFN, tag, occurrence, position), ascending."""
        return self._core.dictionary.postings(term)

    def add(self, fields: Iterable[Field]) -> int:
        """Store a new record and return its MFN."""
        return self._editor.add(fields)

    def close(self) -> None:
        self._core.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<isis.Database {str(self.path)!r}>"


def core_of(database: Database) -> Core:
    """For the layers of this distribution. Not part of the public interface."""
    return database._core


def editor_of(database: Database) -> Editor:
    """For the layers of this distribution. Not part of the public interface."""
    return database._editor


def open(path: AnyPath, mode: str = "r", encoding: str | None = None, profile: str | None = None) -> Database:
    """Open a database, finding its layout, and its encoding unless that is named. Mode "r+" allows writing."""
    if mode not in ("r", "r+"):
        raise IsisError(f'The mode must be "r" or "r+", not {mode!r}.')
    return Database(Core(find_database(path), budget_for(profile), mode == "r+", encoding))


def create(
    path: AnyPath,
    layout: str = "dos",
    encoding: str = DEFAULT_ENCODING,
    profile: str | None = None,
    *,
    force: bool = False,
) -> Database:
    """Create an empty database and open it for writing. `force` replaces one that exists."""
    paths, budget = new_database(path), budget_for(profile)
    create_files(paths, layout_named(layout), encoding or DEFAULT_ENCODING, force)
    return Database(Core(paths, budget, writable=True))
