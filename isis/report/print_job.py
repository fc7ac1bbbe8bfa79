"""One run of a report: where it goes, and what came of it."""

from pathlib import Path
from typing import NamedTuple

from isis.core.handle import Handle
from isis.core.selection import Selection
from isis.report.sorted_report import Report
from isis.report.worksheets import PrintWorksheet
from isis.report.writer import Destination, Target
from isis.system.progress import Progress


class Printed(NamedTuple):
    """What `Database.report` did: the number of `entries`, and `notices` for the user."""

    entries: int
    notices: list[str]


def print_report(
    db: Handle,
    sheet: PrintWorksheet,
    selection: Selection,
    target: Target,
    folders: tuple[Path, ...],
    force: bool,
    progress: Progress,
) -> Printed:
    report = Report(db, sheet, folders, progress)
    destination = Destination(db, target, force=force)
    notices = destination.write(report.document(selection, destination.kind))
    return Printed(report.entries, [*sheet.ignored, *selection.notices, *notices])
