"""Commands that bring records in and take them out."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from isis.cli import options, output
from isis.core.handle import core_of
from isis.core.selection import Selection
from isis.database import Database
from isis.exchange.kinds import KINDS, find_source, kind_for_name
from isis.system.paths import DatabasePaths, find_database, new_database
from isis.text.plain import counted

if TYPE_CHECKING:
    from isis.exchange.exporter import ExportOptions
    from isis.exchange.importer import Imported

source_encoding = click.option(
    "--source-encoding", metavar="CODEC", help="The source's encoding, if not the one found."
)
_reformat = click.option("--fst", "reformat", type=options.PATH, help="A reformatting FST: each line makes a field.")


def importing(command: options.Command) -> options.Command:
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


def run_import(source: Path, target: DatabasePaths, profile: str | None, **chosen: Any) -> "Imported":
    from isis.exchange.importer import ImportOptions, import_file

    if chosen["append"] and (chosen["layout"] or chosen.get("new_tags")):
        raise click.UsageError("--layout and --new-tags are for a new database, not for --append.")
    with output.progress_bar("Importing") as progress:
        return import_file(find_source(source), target, ImportOptions(profile, **chosen), progress)


def report_import(result: "Imported", verb: str, target: DatabasePaths) -> None:
    deleted = f", and {result.deleted:,} marked as deleted," * bool(result.deleted)
    indexed = " and indexed them" * result.indexed
    output.say(*result.causes, *result.notices)
    output.say(f"{verb} {counted(result.loaded, 'record')}{deleted} into {target.master} ({result.encoding}){indexed}.")
    if result.rejected:
        output.say(f"Rejected {counted(result.rejected, 'record')}. What could be read of them is in {result.rejects}.")
    sys.exit(0 if result.complete else 1)


@click.command("import")
@click.argument("source", type=options.PATH)
@click.argument("location", metavar="DB", type=options.PATH)
@importing
@click.option("--fdt", type=options.PATH, help="The FDT of the new database, which also names table columns.")
@click.option("--new-tags", is_flag=True, help="In tables: give tags to columns that are only names.")
def import_(source: Path, location: Path, **chosen: Any) -> None:
    """Load records into a new database, or append them to one.

    The kind of SOURCE is found from its content: an ISIS master or backup (with its definition
    files), ISO 2709, MARC 21, MARCXML, .id text, JSON Lines, CSV or xlsx. It is never changed. Bad
    records go to a rejects file while the rest load.

    \b
    isis import floppy/CDS.MST books/cds --encoding utf-8
    isis import gifts.xlsx books/cds --append
    """
    target = find_database(location) if chosen["append"] else new_database(location)
    report_import(run_import(source, target, **chosen), "Loaded", target)


def exporting(command: options.Command) -> options.Command:
    """The options that `isis export` and `gesp export` share."""
    shared = (
        click.argument("target", type=click.Path(path_type=Path, allow_dash=True)),
        click.option("--to", "kind", type=click.Choice(KINDS, case_sensitive=False), help="Default: by the extension."),
        options.selecting,
        click.option("--mapping", type=options.PATH, help="For MARC. Default: DB.marc.toml, or else tag for tag."),
        options.force,
    )
    return options.stacked(command, shared)


def run_export(db: Database, target: Path, chosen: "ExportOptions") -> None:
    from isis.exchange.exporter import export

    to_output = str(target) == "-"
    with output.progress_bar("Exporting") as progress:
        job = export(core_of(db), sys.stdout.buffer if to_output else target, chosen, progress)
    output.say(*(f"{db.path}, {line}; it was left out." for line in job.skipped), *sorted(job.notices))
    output.say(f"Exported {counted(job.written, 'record')}{'' if to_output else f' to {target}'} ({job.codec.name}).")
    if job.skipped:
        sys.exit(1)


def export_kind(target: Path, kind: str | None) -> str:
    return kind or ("jsonl" if str(target) == "-" else kind_for_name(target))


@click.command()
@options.database()
@exporting
@click.option("--to-encoding", metavar="CODEC", help="Default: the database's own for iso and mst, or else utf-8.")
@click.option("--names", is_flag=True, help="In tables: head the columns with the FDT's field names.")
@_reformat
def export(
    db: Database, target: Path, kind: str | None, selection: Selection, to_encoding: str | None, **chosen: Any
) -> None:
    """Write records to a file; - is standard output, as JSON Lines unless --to says otherwise.

    \b
    isis export CDS cds.xlsx --names
    isis export CDS water.iso --query water
    isis export CDS koha.mrc --mapping cds.marc.toml
    """
    from isis.exchange.exporter import ExportOptions

    run_export(db, target, ExportOptions(export_kind(target, kind), selection, encoding=to_encoding, **chosen))
