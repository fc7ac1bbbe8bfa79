"""The one object through which programs use a database."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager
from pathlib import Path
from types import TracebackType
from typing import TYPE_CHECKING, Any, BinaryIO, Self

from isis.charset.detector import DEFAULT_ENCODING
from isis.core.core import Core
from isis.core.creation import create_database
from isis.core.editor import Editor, not_found
from isis.core.handle import Handle
from isis.core.selection import Mfns, Selection, ranges_of
from isis.definition.profiles import budget_for
from isis.errors import IndexWarning, IsisError
from isis.record import Field, Record
from isis.storage.layouts import layout_named
from isis.system.arguments import CALLER, PATH, TEXT, Expected, checked
from isis.system.paths import AnyPath, find_database, new_database, optional_path
from isis.system.progress import Progress, no_progress
from isis.text.plain import log_notice

if TYPE_CHECKING:
    from isis.exchange.exporter import Exported
    from isis.maintenance.backups import BackedUp
    from isis.maintenance.compaction import Compacted
    from isis.maintenance.findings import Findings
    from isis.maintenance.global_change import Changed
    from isis.maintenance.recode import Recoded
    from isis.report.print_job import Printed
    from isis.report.worksheets import PrintWorksheet
    from isis.report.writer import TextOutput
    from isis.search.searcher import Searcher


class Database(Handle):
    """An open database. Get one from `isis.open` or `isis.create`."""

    def __init__(self, core: Core) -> None:
        super().__init__(core)
        self._editor = Editor(core)
        self._searcher: Searcher | None = None

    @property
    def encoding(self) -> str:
        """The name of the encoding in which the text is read and written."""
        return self._core.charset.codec.name

    def __iter__(self) -> Iterator[Record]:
        """The active records, by MFN."""
        stored = self._core.scan()
        return map(self._core.decode, map(self._editor.note_read, stored) if self._core.store.writable else stored)

    def __getitem__(self, mfn: int) -> Record:
        """The active record with this MFN. Raises RecordNotFoundError if there is none."""
        stored = self._core.read(mfn) if isinstance(mfn, int) else None
        if stored is None or stored.deleted:
            raise not_found(self._core, mfn, stored)
        return self._core.decode(self._editor.note_read(stored))

    def __contains__(self, mfn: object) -> bool:
        """Whether an active record has this MFN."""
        stored = self._core.read(mfn) if isinstance(mfn, int) else None
        return stored is not None and not stored.deleted

    def __len__(self) -> int:
        """The number of active records."""
        with self._core.store.reading():
            self._core.gate.require_seen()
            return self._core.master.census().active

    def __bool__(self) -> bool:
        return True

    @checked
    def terms(self, start: str = "") -> Iterator[tuple[str, int]]:
        """Each term from `start` on and its number of postings, in dictionary order."""
        return self._core.dictionary.terms(start)

    @checked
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
        """Bring back a deleted record, which is possible until the database is compacted."""
        self._editor.undelete(mfn)

    def batch(self) -> AbstractContextManager[None]:
        """A `with` block whose changes are saved together at its end, or not at all."""
        return self._editor.batch()

    @checked
    def reindex(self, fst: str | None = None, stopwords: Iterable[str] | None = None) -> None:
        """Index every record afresh. `fst` is a table's text; both default to the database's own files."""
        from isis.indexing.extraction import Extractor
        from isis.indexing.indexer import regenerate
        from isis.indexing.stopwords import Stopwords

        TEXT.require("fst", fst or "")
        words = Stopwords(self._core, stopwords.split() if isinstance(stopwords, str) else stopwords)
        regenerate(Extractor(self._core, None if fst is None else (fst, "FST"), words))
        for notice in words.notices:
            warnings.warn(notice, IndexWarning, stacklevel=CALLER)

    def update_index(self) -> None:
        """Index the records that have been added, changed or deleted since the last time."""
        from isis.indexing.extraction import Extractor
        from isis.indexing.indexer import update_index

        update_index(Extractor(self._core))

    @checked
    def search(self, query: str) -> list[int]:
        """The MFNs found, ascending. Searches are numbered from 1, and `#1` stands for the first one's hits."""
        result = searcher_of(self).run(query)
        if result.warning:
            warnings.warn(result.warning, IndexWarning, stacklevel=CALLER)
        return list(result.hits)

    @checked
    def export(
        self,
        target: AnyPath | BinaryIO,
        *,
        to: str | None = None,
        mfn: Mfns | None = None,
        query: str | None = None,
        mapping: AnyPath | None = None,
        to_encoding: str | None = None,
        fst: AnyPath | None = None,
        names: bool = False,
        force: bool = False,
        progress: Progress | None = None,
    ) -> "Exported":
        """Write records to a file, of the kind that its extension or `to` names, or to a binary stream.

        Records that the kind cannot hold are left out, so look at the result's `complete`. The options are
        those of `isis export`; `mfn` is a text such as "1-10,15", a number or several numbers.
        """
        from isis.exchange.exporter import ExportOptions, export

        options = ExportOptions(
            kind=to,
            selection=selection_of(self, mfn, query, progress),
            force=force,
            encoding=to_encoding,
            reformat=optional_path(fst),
            mapping=optional_path(mapping),
            names=names,
        )
        return export(self._core, target, options, progress or no_progress)

    @checked
    def report(
        self,
        target: "AnyPath | TextOutput",
        *,
        format: str | None = None,
        sort: str | Sequence[str] = (),
        heading: str | None = None,
        mfn: Mfns | None = None,
        query: str | None = None,
        title: str | Sequence[str] = (),
        width: int | None = None,
        columns: int | None = None,
        page_length: int | None = None,
        first_page: int | None = None,
        worksheet: "str | PrintWorksheet | None" = None,
        allow: AnyPath | Iterable[AnyPath] = (),
        force: bool = False,
        progress: Progress | None = None,
    ) -> "Printed":
        """Print a sorted, paged report to a .txt, .html or .pdf file, or to a text stream.

        The options are those of `isis print`. Formats are text or "@FILE", never a `Format`; `sort`, `title` and
        `allow` take one value or several.
        """
        from isis.report.print_job import print_report
        from isis.report.worksheets import KeyChoice, chosen_worksheet

        sheet = chosen_worksheet(
            self,
            worksheet,
            format=format,
            keys=[KeyChoice(key) for key in _several("sort", sort, TEXT)] or None,
            heading=heading,
            titles=_several("title", title, TEXT) or None,
            width=width,
            columns=columns,
            page_length=page_length,
            first_page=first_page,
        )
        if mfn is None and query is None:
            mfn = sheet.mfn or None
        selection, folders = selection_of(self, mfn, query, progress), tuple(map(Path, _several("allow", allow, PATH)))
        return print_report(self, sheet, selection, target, folders, force, progress or no_progress)

    @checked
    def change(
        self,
        *,
        proc: str | None = None,
        gizmo: AnyPath | None = None,
        mfn: Mfns | None = None,
        query: str | None = None,
        dry_run: bool = False,
        allow: AnyPath | Iterable[AnyPath] = (),
        progress: Progress | None = None,
    ) -> "Changed":
        """Change many records and their index in one transaction, by a `proc` format or a `gizmo` table.

        The options are those of `isis change`. A `dry_run` changes nothing, and needs no mode "r+".
        """
        from isis.maintenance.global_change import change

        return change(
            self,
            self._editor,
            selection_of(self, mfn, query, progress),
            proc=proc,
            gizmo=gizmo,
            folders=tuple(map(Path, _several("allow", allow, PATH))),
            dry_run=dry_run,
            progress=progress or no_progress,
        )

    @checked
    def check(self, *, progress: Progress | None = None) -> "Findings":
        """Verify the master, the XRF, the text and the index against one another. Nothing is changed."""
        from isis.maintenance.check import check

        return check(self._core, progress or no_progress)

    @checked
    def compact(self, *, progress: Progress | None = None) -> "Compacted":
        """Reclaim the space of old versions and deleted records, which can then no longer be undeleted."""
        from isis.maintenance.compaction import compact

        return compact(self._core, progress or no_progress)

    @checked
    def recode(
        self,
        encoding: str | None = None,
        *,
        source_encoding: str | None = None,
        mend: bool = False,
        layout: str | None = None,
        dry_run: bool = False,
        progress: Progress | None = None,
    ) -> "Recoded":
        """Convert the database in place to `encoding`: by default UTF-8, or with `mend` the one that it has.

        `mend` puts right the fields that were typed in another encoding, or converted twice. Nothing is replaced
        if anything would be lost, or in a `dry_run`. The database stays open, but its search sets are forgotten.
        """
        from isis.exchange.import_job import ImportOptions
        from isis.maintenance.recode import recode

        core = self._core
        if encoding is None and not mend:
            encoding = "utf-8"
        options = ImportOptions(
            core.budget, layout=layout, encoding=encoding, source_encoding=source_encoding, mend=mend
        )
        return recode(core, options, dry_run, self._reopen, progress or no_progress)

    def _reopen(self) -> None:
        self._core = Core(self._core.paths, self._core.budget, writable=True)
        self._editor, self._searcher = Editor(self._core), None

    @checked
    def backup(
        self, target: AnyPath | None = None, *, force: bool = False, progress: Progress | None = None
    ) -> "BackedUp":
        """Copy the active records to an ISIS backup file, by default the `.bkp` file of the database's name."""
        from isis.maintenance.backups import BackedUp, back_up

        PATH.require("target", target or "")
        path = optional_path(target) or self._core.paths.locate("bkp")
        return BackedUp(path, back_up(self._core, path, force, progress or no_progress))

    def close(self) -> None:
        """Let go of the files. A `with` block does so at its end."""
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


def selection_of(
    database: Database, mfn: Mfns | None, query: str | None, progress: Progress | None = None
) -> Selection:
    """For the layers of this distribution: the records that a task's `mfn` and `query` choose."""
    ranges = None if mfn is None else ranges_of(mfn)
    for numbers in ranges or ():
        if len(numbers) == 1:
            # A range may have gaps, but a record asked for by its number must be there.
            database[numbers[0]]
    if query is None:
        return Selection(ranges)
    result = searcher_of(database).find(query, progress or no_progress)
    notices = [result.warning] if result.warning else []
    if not result.hits:
        notices.append("The search found no records.")
    return Selection(ranges, result.hits, tuple(notices))


def _several(name: str, given: Any, expected: Expected) -> list[Any]:
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    for value in values:
        expected.require(name, value)
    return values


@checked
def open(path: AnyPath, mode: str = "r", encoding: str | None = None, profile: AnyPath | None = None) -> Database:
    """Open a database, finding its layout, and its encoding unless that is named. Mode "r+" allows writing."""
    if mode not in ("r", "r+"):
        raise IsisError(f'The mode must be "r" or "r+", not {mode!r}.')
    paths = find_database(path)
    return Database(Core(paths, budget_for(profile, paths), mode == "r+", encoding))


@checked
def create(
    path: AnyPath,
    layout: str = "dos",
    encoding: str = DEFAULT_ENCODING,
    profile: AnyPath | None = None,
    *,
    fdt: AnyPath | None = None,
    force: bool = False,
) -> Database:
    """Create an empty database, with a copy of any `fdt`, and open it for writing. `force` replaces one that exists."""
    paths, budget = new_database(path), budget_for(profile)
    chosen, table = layout_named(layout), optional_path(fdt)
    for notice in create_database(paths, chosen, encoding or DEFAULT_ENCODING, budget, table, force):
        log_notice(notice)
    return Database(Core(paths, budget, writable=True))
