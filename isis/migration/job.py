"""The migration of one database. Its files appear together, or not at all."""

import html
from contextlib import closing
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path

from isis.charset.detector import ALL_ASCII
from isis.core.core import Core
from isis.core.dependants import bring_along
from isis.core.roles import roles_of
from isis.core.stage import staged
from isis.errors import IsisError, file_errors
from isis.exchange import workbooks
from isis.exchange.exporter import ExportOptions, export
from isis.exchange.import_job import Imported, ImportOptions
from isis.migration.conversion import convert
from isis.migration.doubts import Doubts
from isis.migration.mapping_file import DRAFTED, place_mapping
from isis.migration.marc_file import write_marc_file
from isis.migration.report import Report
from isis.migration.results import MigratedDatabase
from isis.migration.sources import named_like
from isis.storage.replacement import staged_files
from isis.system import disk
from isis.system.folders import listing
from isis.system.paths import DatabasePaths, new_database, refuse_own_file
from isis.system.progress import Progress

_OUTPUTS = ("mrc", "xlsx", "html")
# Where the passes of each step start and end.
_WHOLE = 1000
_CONVERSION, _MARC, _WORKBOOK = (0, 150, 250), (250, 650), (650, 700, _WHOLE)


@dataclass
class Migration:
    """The choices for all the databases of one source. `progress` is told the thousandths done of each."""

    folder: Path
    options: ImportOptions
    mapping: Path | None
    force: bool
    # The names of the files written so far. Databases of one folder share their formats and tables.
    written: set[str] = field(default_factory=set)

    def run(self, source: Path, progress: Progress) -> MigratedDatabase:
        """Migrate one master or file."""
        final = self._target_for(source)
        outdated = _earlier_rejects(final)
        with staged(final, self.force) as stage:
            try:
                result = _Job(self, source, stage, final, progress).run()
            except IsisError as error:
                if str(stage.folder) not in str(error):
                    raise
                raise IsisError(str(error).replace(str(stage.folder), str(final.folder))) from None
            made = staged_files(stage.folder)
            for path in made:
                if path.name.lower() in self.written:
                    disk.remove(stage.folder / path)
            result.notices.extend(bring_along(stage, final, keeps_mfns=source.suffix.lower() == ".mst"))
        for path in outdated:
            if Path(path.name) not in made:
                disk.remove(path)
        self.written.update(path.name.lower() for path in made)
        return result

    def _target_for(self, source: Path) -> DatabasePaths:
        with file_errors(self.folder):
            if self.folder.exists() and not self.folder.is_dir():
                raise IsisError(f"{self.folder}: this is a file. Name a folder for the results.")
            if self.folder.exists() and self.folder.samefile(source.parent):
                raise IsisError(f"{self.folder}: the source is in this folder, and must stay as it is. Name another.")
        final = new_database(self.folder / named_like(source).master.name)
        for extension in _OUTPUTS:
            refuse_own_file(final, _output(final, extension), self.force)
        return final


class _Job:
    def __init__(
        self, migration: Migration, source: Path, stage: DatabasePaths, final: DatabasePaths, progress: Progress
    ) -> None:
        self._migration, self._source, self._stage, self._final = migration, source, stage, final
        self._progress = progress
        self._doubts = Doubts()
        self._causes: list[str] = []

    def run(self) -> MigratedDatabase:
        stage, final, options = self._stage, self._final, self._migration.options
        imported = convert(self._source, stage, options, _step(self._progress, _CONVERSION))
        self._note_import(imported)
        with closing(Core(stage, options.budget)) as core:
            roles = roles_of(core)
            mapping, origin = place_mapping(core, roles, self._migration.mapping, named_like(self._source), final)
            if origin != DRAFTED:
                imported.notices.append(f"The mapping is {origin}.")
            marc = write_marc_file(core, mapping, _output(stage, "mrc"), self._doubts, _step(self._progress, _MARC))
            self._causes += (f"{_output(final, 'mrc')} lacks {line}." for line in marc.skipped)
            table = self._table_extension(imported)
            in_workbook = self._write_table(core, table)
            layout = str(core.layout)
        assert imported.guess
        doubts = list(self._doubts)
        encoding_doubts = [] if imported.guess.doubt in (None, ALL_ASCII) else [imported.guess.doubt]
        result = MigratedDatabase(
            source=self._source,
            path=final.master,
            marc=_output(final, "mrc"),
            mapping=final.folder / stage.locate("marc.toml").name,
            workbook=_output(final, table),
            report=_output(final, "html"),
            source_encoding=imported.guess.encoding,
            loaded=imported.loaded,
            deleted=imported.deleted,
            rejected=imported.rejected,
            in_marc=marc.written,
            in_workbook=in_workbook,
            unplaced_tags=[use.tag for use in marc.uses if not use.place.destinations],
            doubts=len([*doubts, *roles.doubts, *encoding_doubts]),
            causes=list(map(self._relocated, self._causes)),
            notices=list(map(self._relocated, imported.notices)),
        )
        roles = replace(roles, origin=self._relocated(roles.origin), doubts=tuple(map(self._relocated, roles.doubts)))
        report = Report(result, imported.guess, layout, imported.rejects, roles, origin, marc.uses, doubts)
        disk.write_file(_output(stage, "html"), report.html())
        self._progress(_WHOLE, _WHOLE)
        return result

    def _note_import(self, imported: Imported) -> None:
        self._causes += imported.causes
        for mfn, tag, problem, mended in imported.text_doubts:
            outcome = "mended" if mended else "left as it was"
            self._doubts.add(mfn, f"Text seemed to be in another encoding, and was {outcome}", f"field {tag} {problem}")

    def _table_extension(self, imported: Imported) -> str:
        if imported.loaded < workbooks.MAX_ROWS:
            return "xlsx"
        imported.notices.append(f"A sheet has only {workbooks.MAX_ROWS:,} rows, so the workbook is a CSV file.")
        return "csv"

    def _write_table(self, core: Core, extension: str) -> int:
        try:
            names = core.field_table() is not None
        except IsisError:
            # The report says already that the FDT was not used.
            names = False
        progress = _step(self._progress, _WORKBOOK)
        exported = export(core, _output(self._stage, extension), ExportOptions(names=names), progress)
        self._causes += (f"{_output(self._final, extension)} lacks {line}." for line in exported.skipped)
        return exported.written

    def _relocated(self, message: str) -> str:
        return message.replace(str(self._stage.folder), str(self._final.folder))


def _output(paths: DatabasePaths, extension: str) -> Path:
    return paths.folder / f"{paths.name}.{extension}"


def _earlier_rejects(final: DatabasePaths) -> list[Path]:
    """The files that the report of an earlier migration names. Those of other imports are not ours to replace."""
    report = _output(final, "html")
    if not report.is_file():
        return []
    with file_errors(report):
        text = html.unescape(report.read_text(encoding="utf-8", errors="replace"))
    rejects = (path for path in listing(final.folder) if path.name.startswith(f"{final.name}.rejects."))
    return [path for path in rejects if path.name in text]


def _step(progress: Progress, marks: tuple[int, ...]) -> Progress:
    """The progress of a step as part of the whole. Each time it starts counting again, it is in its next pass."""
    passes = list(pairwise(marks))
    last_share = 0.0

    def report(done: int, total: int) -> None:
        nonlocal last_share
        share = min(1.0, done / total) if total else 1.0
        if share < last_share and len(passes) > 1:
            del passes[0]
            last_share = 0.0
        last_share = max(share, last_share)
        start, end = passes[0]
        progress(start + int((end - start) * last_share), _WHOLE)

    return report
