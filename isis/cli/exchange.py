"""Commands that bring records in and take them out."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO

import click

import isis
from isis.cli import options, output
from isis.exchange.kinds import KINDS
from isis.text.plain import counted

if TYPE_CHECKING:
    from isis import Exported, Imported

source_encoding = click.option(
    "--source-encoding", metavar="CODEC", help="The source's encoding, if not the one found."
)
_reformat = click.option("--fst", type=options.PATH, help="A reformatting FST: each line makes a field.")


def import_options(command: options.Command) -> options.Command:
    """The options that `isis import` and `gesp import` share."""
    shared = (
        click.option("--append", is_flag=True, help="Add to a database that exists, with new MFNs."),
        options.layout,
        click.option("--encoding", metavar="CODEC", help="Of the database. Default: an ISIS source's own, or utf-8."),
        source_encoding,
        _reformat,
        click.option("--separator", metavar="TEXT", help="In tables: what parts the occurrences within a cell."),
        options.profile,
        options.force,
    )
    return options.stacked(command, shared)


def report_import(result: "Imported", verb: str) -> None:
    """It ends the command, with status 1 if anything was lost."""
    deleted = f", and {result.deleted:,} marked as deleted," if result.deleted else ""
    indexed = " and indexed them" if result.indexed else ""
    output.say(*result.causes, *result.notices)
    output.say(f"{verb} {counted(result.loaded, 'record')}{deleted} into {result.path} ({result.encoding}){indexed}.")
    if result.rejected:
        output.say(f"Rejected {counted(result.rejected, 'record')}. What could be read of them is in {result.rejects}.")
    sys.exit(0 if result.complete else 1)


@click.command("import")
@click.argument("source", type=options.PATH)
@click.argument("location", metavar="DB", type=options.PATH)
@import_options
@click.option("--fdt", type=options.PATH, help="The FDT of the new database, which also names table columns.")
@click.option("--new-tags", is_flag=True, help="In tables: give tags to columns that are only names.")
def import_(source: Path, location: Path, **chosen: Any) -> None:
    """Load records into a new database, or append them to one.

    The kind of SOURCE is found from its content: an ISIS master or backup (with its definition
    files), ISO 2709, MARC 21, MARCXML, .mrk, .id text, JSON Lines, CSV or xlsx. It is never changed. Bad
    records go to a rejects file while the rest load.

    \b
    isis import floppy/CDS.MST books/cds --encoding utf-8
    isis import gifts.xlsx books/cds --append
    """
    if chosen["append"] and (chosen["layout"] or chosen["new_tags"]):
        raise click.UsageError("--layout and --new-tags are for a new database, not for --append.")
    with output.progress_bar("Importing") as progress:
        result = isis.import_file(source, location, progress=progress, **chosen)
    report_import(result, "Loaded")


def export_options(command: options.Command, more_kinds: tuple[str, ...] = ()) -> options.Command:
    """The options that `isis export` and `gesp export` share."""
    kinds = click.Choice((*KINDS, *more_kinds), case_sensitive=False)
    shared = (
        click.argument("target", type=click.Path(path_type=Path, allow_dash=True)),
        click.option("--to", type=kinds, help="Default: by the extension."),
        options.selecting,
        click.option("--mapping", type=options.PATH, help="For MARC. Default: DB.marc.toml, or else tag for tag."),
        options.force,
    )
    return options.stacked(command, shared)


def target_or_output(target: Path) -> Path | BinaryIO:
    return output.binary() if str(target) == "-" else target


def report_export(db: isis.Database, target: Path, result: "Exported") -> None:
    output.say(*(f"{db.path}, {line}; it was left out." for line in result.skipped), *result.notices)
    where = "" if str(target) == "-" else f" to {target}"
    output.say(f"Exported {counted(result.written, 'record')}{where} ({result.encoding}).")
    if not result.complete:
        sys.exit(1)


@click.command()
@options.database()
@export_options
@click.option("--to-encoding", metavar="CODEC", help="Default: the database's own for iso and mst, or else utf-8.")
@click.option("--names", is_flag=True, help="In tables: head the columns with the FDT's field names.")
@_reformat
def export(db: isis.Database, target: Path, **chosen: Any) -> None:
    """Write records to a file, such as ISO 2709, MARC 21 or a workbook.

    A TARGET of - is standard output, as JSON Lines unless --to says otherwise.

    \b
    isis export CDS cds.xlsx --names
    isis export CDS water.iso --query water
    isis export CDS koha.mrc --mapping cds.marc.toml
    """
    with output.progress_bar("Exporting") as progress:
        result = db.export(target_or_output(target), progress=progress, **chosen)
    report_export(db, target, result)
