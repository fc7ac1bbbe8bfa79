"""One run of a report: where it goes, and what came of it."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import NamedTuple, Protocol

from isis.core.handle import Handle, core_of
from isis.core.selection import Selection
from isis.report.sorted_report import Report, kind_for
from isis.report.worksheets import PrintWorksheet
from isis.system import disk
from isis.system.paths import AnyPath, refuse_own_file
from isis.system.progress import Progress


class TextOutput(Protocol):
    def writelines(self, pieces: Iterable[str], /) -> None: ...


class Printed(NamedTuple):
    """What `Database.report` did: the number of `entries`, and `notices` for the user."""

    entries: int
    notices: list[str]


def print_report(
    db: Handle,
    sheet: PrintWorksheet,
    selection: Selection,
    target: AnyPath | TextOutput,
    folders: tuple[Path, ...],
    force: bool,
    progress: Progress,
) -> Printed:
    report, notices = Report(db, sheet, folders, progress), list(selection.notices)
    if isinstance(target, str | PathLike):
        path = Path(target)
        kind = kind_for(path)
        refuse_own_file(core_of(db).paths, path, force)
        with disk.replacing(path) as stream:
            notices += report.write(selection, kind, stream)
    else:
        target.writelines(report.text(selection))
    return Printed(report.entries, notices)
