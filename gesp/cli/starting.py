"""Commands that make a GESP database."""

from pathlib import Path
from typing import Any

import click

from gesp import definition
from isis.charset.detect import DEFAULT_ENCODING
from isis.cli import options, output
from isis.cli.exchanging import importing, run_import
from isis.exchange.importing import ImportOptions
from isis.paths import find_database


@click.command()
@click.argument("folder", type=options.PATH)
@click.option("--sample", is_flag=True, help="Fill it with 25 titles, whose holdings are illustrative.")
@options.layout
@click.option("--encoding", metavar="CODEC", default=DEFAULT_ENCODING, show_default=True, help="Such as utf-8.")
@options.profile
@options.force
def init(folder: Path, sample: bool, **chosen: Any) -> None:
    """Create a GESP database in FOLDER, with its definition files and an index."""
    target = definition.database_in(folder)
    result = definition.initialise(target, sample, ImportOptions(**chosen))
    content = f"with {result.loaded} sample titles; their holdings are illustrative" if sample else "empty"
    output.say(*result.causes, f"Created {target.master}, {content}.")
    if not result.complete:
        raise click.exceptions.Exit(1)


@click.command("import")
@click.argument("source", type=options.PATH)
@click.argument("folder", type=options.PATH)
@importing
def import_(source: Path, folder: Path, **chosen: Any) -> None:
    """Make a GESP database in FOLDER from a legacy one, or from any file that isis import reads.

    Definition files that the source lacks are supplied. Table columns may have GESP's field names.
    """
    target = find_database(folder) if chosen["append"] else definition.database_in(folder)
    names = target.find("fdt") or definition.shipped("GESP.FDT")
    run_import(source, target, supply=definition.supply_missing, column_names=names, **chosen)
