"""Commands that make a GESP database, and take its records out."""

from pathlib import Path
from typing import Any

import click

from gesp import Centre, definition
from gesp.cli import options as shared
from gesp.control.ledger import copy_ledger, serials_folder
from gesp.control.new_database import create_database
from isis.applications import (
    DEFAULT_ENCODING,
    ImportOptions,
    find_database,
    find_source,
    load,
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
    """Create a GESP database in FOLDER, with its definition files and an index."""
    result = create_database(folder, sample, ImportOptions(**chosen))
    content = f"with {result.loaded} sample titles; their holdings are illustrative" if sample else "empty"
    output.say(*result.causes, f"Created {result.path}, {content}.")
    if not result.complete:
        raise click.exceptions.Exit(1)


@click.command("import")
@click.argument("source", type=options.PATH)
@click.argument("folder", type=options.PATH)
@import_options
def import_(source: Path, folder: Path, fst: Path | None, **chosen: Any) -> None:
    """Make a GESP database in FOLDER from a legacy one, or from any file that isis import reads.

    Definition files that the source lacks are supplied. Table columns may have GESP's field names.
    """
    target = find_database(folder) if chosen["append"] else definition.database_in(folder)
    names = target.find("fdt") or definition.shipped("GESP.FDT")
    if chosen["append"] and chosen["layout"]:
        raise click.UsageError("--layout is for a new database, not for --append.")
    choices = ImportOptions(supply=definition.supply_missing, column_names=names, reformat=fst, **chosen)
    with output.progress_bar("Importing") as progress:
        result = load(source, target.master, choices, progress)
    if not chosen["append"] and (master := find_source(source)).suffix.lower() == ".mst":
        output.say(*copy_ledger(serials_folder(master), serials_folder(target.master)))
    report_import(result, "Loaded")


@click.command()
@shared.centre()
@export_options
def export(centre: Centre, target: Path, **chosen: Any) -> None:
    """Write records as isis export does; in MARC 21, with their holdings as fields 853, 863 and 866.

    \b
    gesp export demo koha.mrc
    """
    with output.progress_bar("Exporting") as progress:
        result = centre.export(target_or_output(target), progress=progress, **chosen)
    report_export(centre.any_db, target, result)
