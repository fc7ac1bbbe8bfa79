"""The one object through which programs use a database."""

import warnings
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Self

from isis.charset.detector import DEFAULT_ENCODING
from isis.core.core import Core
from isis.core.creation import create_files
from isis.core.editor import Editor, not_found
from isis.core.handle import Handle
from isis.definition.profiles import budget_for
from isis.errors import IndexWarning, IsisError
from isis.record import Field, Record
from isis.storage.layouts import layout_named
from isis.system.paths import AnyPath, find_database, new_database

if TYPE_CHECKING:
    from isis.search.searcher import Searcher


class Database(Handle):
    """An open database. Get one from `isis.open` or `isis.create`."""

    def __init__(self, core: Core) -> None:
        super().__init__(core)
        self._editor = Editor(core)
        self._searcher: Searcher | None = None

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

    def replace(self, mfn: int, fields: Iterable[Field], *, expected: Record | None = None) -> None:
        """Store new fields for a record.

        Raises ConflictError if it is no longer as `expected`, or else as this object last read it.
        """
        self._editor.replace(mfn, fields, expected)

    def delete(self, mfn: int, *, expected: Record | None = None) -> None:
        """Mark a record as deleted. Conflicts are found as by `replace`."""
        self._editor.delete(mfn, expected)

    def undelete(self, mfn: int) -> None:
        self._editor.undelete(mfn)

    def batch(self) -> AbstractContextManager[None]:
        """A `with` block whose changes are saved together at its end, or not at all."""
        return self._editor.batch()

    def reindex(self, fst: str | None = None, stopwords: Iterable[str] | None = None) -> None:
        """Index every record afresh. `fst` is a table's text; both default to the database's own files."""
        from isis.indexing.extraction import Extractor
        from isis.indexing.indexer import regenerate
        from isis.indexing.stopwords import Stopwords

        words = Stopwords(self._core, stopwords.split() if isinstance(stopwords, str) else stopwords)
        regenerate(Extractor(self._core, None if fst is None else (fst, "FST"), words))
        for notice in words.notices:
            warnings.warn(notice, IndexWarning, stacklevel=2)

    def update_index(self) -> None:
        """Index the records that have been added, changed or deleted since the last time."""
        from isis.indexing.extraction import Extractor
        from isis.indexing.indexer import update_index

        update_index(Extractor(self._core))

    def search(self, query: str) -> list[int]:
        """The MFNs found, ascending. Searches are numbered from 1, and `#1` stands for the first one's hits."""
        result = searcher_of(self).run(query)
        if result.warning:
            warnings.warn(result.warning, IndexWarning, stacklevel=2)
        return list(result.hits)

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


def searcher_of(database: Database) -> "Searcher":
    """For the layers of this distribution. Not part of the public interface."""
    from isis.search.searcher import Searcher

    database._searcher = database._searcher or Searcher(database._core)
    return database._searcher


def open(path: AnyPath, mode: str = "r", encoding: str | None = None, profile: AnyPath | None = None) -> Database:
    """Open a database, finding its layout, and its encoding unless that is named. Mode "r+" allows writing."""
    if mode not in ("r", "r+"):
        raise IsisError(f'The mode must be "r" or "r+", not {mode!r}.')
    paths = find_database(path)
    return Database(Core(paths, budget_for(profile, paths), mode == "r+", encoding))


def create(
    path: AnyPath,
    layout: str = "dos",
    encoding: str = DEFAULT_ENCODING,
    profile: AnyPath | None = None,
    *,
    force: bool = False,
) -> Database:
    """Create an empty database and open it for writing. `force` replaces one that exists."""
    paths, budget = new_database(path), budget_for(profile)
    create_files(paths, layout_named(layout), encoding or DEFAULT_ENCODING, budget, force)
    return Database(Core(paths, budget, writable=True))
