"""Commands that make a GESP database, and take its records out."""

from functools import partial
from pathlib import Path
from typing import Any

import click

from gesp import Centre
from gesp.cli import options as shared
from gesp.control.new_database import create_database
from gesp.tasks.exchange import KBART, import_file
from isis.applications import (
    DEFAULT_ENCODING,
    ImportOptions,
)
from isis.cli.extension import (
    export_options,
    import_options,
    options,
    output,
    report_export,
    report_import,
    target_or_output,
)


@click.command()
@click.argument("folder", type=options.PATH)
@click.option("--sample", is_flag=True, help="Fill it with 25 titles, whose holdings are illustrative.")
@options.layout
@click.option("--encoding", metavar="CODEC", default=DEFAULT_ENCODING, show_default=True, help="Such as utf-8.")
@options.profile
@options.force
def init(folder: Path, sample: bool, **chosen: Any) -> None:
    """Create a GESP database in FOLDER, empty or with the sample.

    \b
    gesp init demo --sample
    gesp init periodicals --encoding utf-8
    """
    result = create_database(folder, sample, ImportOptions(**chosen))
    content = f"with {result.loaded} sample titles; their holdings are illustrative" if sample else "empty"
    output.say(*result.causes, f"Created {result.path}, {content}.")
    if not result.complete:
        raise click.exceptions.Exit(1)


@click.command("import")
@click.argument("source", type=options.PATH)
@click.argument("folder", type=options.PATH)
@import_options
def import_(source: Path, folder: Path, **chosen: Any) -> None:
    """Make a GESP database from an old one, MARC 21, KBART or a spreadsheet.

    SOURCE may be any file that isis import reads. MARC brings its holdings and patterns. Definition files
    that the source lacks are supplied. Table columns may have GESP's field names. With --force, each
    subscription follows its title.

    \b
    gesp import floppy/GESP.MST periodicals
    gesp import koha.mrc serials
    """
    if chosen["append"] and chosen["layout"]:
        raise click.UsageError("--layout is for a new database, not for --append.")
    with output.progress_bar("Importing") as progress:
        result = import_file(source, folder, progress=progress, **chosen)
    report_import(result, "Loaded")


@click.command()
@shared.centre()
@partial(export_options, more_kinds=(KBART,))
@click.option("--ranges", is_flag=True, help="For MARC: one field 863 for each unbroken run of issues.")
def export(centre: Centre, target: Path, **chosen: Any) -> None:
    """Write the titles to a file; in MARC 21 and KBART, with their holdings.

    The other kinds are those of isis export. The extension .tsv means KBART.

    \b
    gesp export demo koha.mrc
    gesp export demo titles.tsv
    """
    with output.progress_bar("Exporting") as progress:
        result = centre.export(target_or_output(target), progress=progress, **chosen)
    report_export(centre.any_db, target, result)
