"""The command that takes an old database to UTF-8 and MARC 21."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

import isis
from isis.cli import options, output
from isis.cli.exchange import source_encoding
from isis.text.plain import counted

if TYPE_CHECKING:
    from isis.migration.results import MigratedDatabase


@click.command()
@click.argument("source", type=options.PATH)
@click.argument("folder", type=options.PATH)
@source_encoding
@click.option("--mapping", type=options.PATH, help="For MARC. Default: one written from the field roles.")
@options.layout
@options.force
def migrate(source: Path, folder: Path, **chosen: Any) -> None:
    """Take an old database to UTF-8, MARC 21 and a workbook, with a report.

    SOURCE is a folder, a master or an ISO file. It is salvaged if need be, and never changed.
    FOLDER gets the database, NAME.mrc, NAME.xlsx, the report NAME.html and the mapping
    NAME.marc.toml. To change the MARC, edit that mapping and run again with --force.

    \b
    isis migrate floppy library
    isis migrate books.iso library --source-encoding cp850
    """
    with output.progress_bar("Migrating") as progress:
        result = isis.migrate(source, folder, progress=progress, **chosen)
    for database in result.databases:
        output.say(*database.causes, *database.notices, *_summary(database))
    output.say(*result.failures)
    sys.exit(0 if result.complete else 1)


def _summary(done: "MigratedDatabase") -> list[str]:
    others = [f"{done.deleted:,} marked as deleted"] if done.deleted else []
    others += [f"{done.rejected:,} rejected"] if done.rejected else []
    findings = [counted(done.doubts, "kind of doubt", "kinds of doubt")] if done.doubts else []
    findings += [f"{counted(len(done.unplaced_tags), 'field')} with no place in MARC"] if done.unplaced_tags else []
    return [
        ", ".join([f"Migrated {done.source}: {counted(done.found, 'record')}", *others]) + ".",
        f"  Database: {done.path} ({counted(done.loaded, 'record')})",
        f"  MARC 21:  {done.marc} ({counted(done.in_marc, 'record')})",
        f"  Workbook: {done.workbook} ({counted(done.in_workbook, 'record')})",
        f"  Mapping:  {done.mapping}",
        f"  Report:   {done.report} ({'; '.join(findings) or 'no doubts'})",
    ]
