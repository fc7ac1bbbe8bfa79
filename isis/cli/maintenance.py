"""Commands that look after a database."""

import sys
from pathlib import Path

import click

from isis.cli import options, output
from isis.cli.exchange import report_import
from isis.core.handle import core_of
from isis.database import Database
from isis.exchange.kinds import find_source
from isis.system.paths import find_database, new_database
from isis.text.plain import counted, printable


@click.command()
@options.database()
@options.as_json
def check(db: Database, as_json: bool) -> None:
    """Verify the master, the XRF, the text and the index against one another. Changes nothing."""
    from isis.maintenance import check

    with output.progress_bar("Checking") as progress:
        findings = check.check(core_of(db), progress)
    faults = findings.faults.total()
    if as_json:
        listed = [finding._asdict() for finding in findings.listed]
        output.write_json({"records": findings.records, "faults": faults, "findings": listed})
    else:
        output.write(f"{printable(str(finding))}\n" for finding in findings.listed)
    output.say(check.verdict(findings), *check.remedies(core_of(db), findings))
    if faults:
        sys.exit(1)


@click.command()
@click.argument("location", metavar="DB", type=options.PATH)
@click.argument("new", type=options.PATH)
@options.encoding
@options.profile
@options.force
def repair(location: Path, new: Path, encoding: str | None, profile: str | None, force: bool) -> None:
    """Salvage a damaged database into a copy, and list what could not be saved.

    The master is scanned for the newest version of each record, so the XRF and the index may be lost
    or wrong. DB is never changed. The exit status is 1 if a record was lost.
    """
    from isis.exchange.importer import ImportOptions
    from isis.maintenance import repair

    target, chosen = new_database(new), ImportOptions(profile, force=force, source_encoding=encoding)
    with output.progress_bar("Salvaging") as progress:
        result = repair.repair(find_source(location), target, chosen, progress)
    report_import(result, "Saved", target)


@click.command()
@options.database("r+")
def compact(db: Database) -> None:
    """Reclaim the space of old versions and deleted records, which can then no longer be undeleted."""
    from isis.maintenance import compaction

    with output.progress_bar("Compacting") as progress:
        done = compaction.compact(core_of(db), progress)
    output.say(
        f"{db.path}: from {done.before:,} to {done.after:,} bytes; {counted(done.removed, 'deleted record')} removed."
    )


@click.command()
@options.database()
@click.argument("path", metavar="[FILE]", type=options.PATH, required=False)
@options.force
def backup(db: Database, path: Path | None, force: bool) -> None:
    """Copy the active records to an ISIS backup file, by default DB.bkp."""
    from isis.maintenance.backups import back_up

    path = path or core_of(db).paths.locate("bkp")
    with output.progress_bar("Backing up") as progress:
        count = back_up(core_of(db), path, force, progress)
    output.say(f"Backed up {counted(count, 'record')} to {path}.")


@click.command()
@click.argument("location", metavar="DB", type=options.PATH)
@click.argument("path", metavar="[FILE]", type=options.PATH, required=False)
@options.encoding
@options.profile
@options.force
def restore(location: Path, path: Path | None, encoding: str | None, profile: str | None, force: bool) -> None:
    """Make the database again from a backup file, by default DB.bkp.

    Replacing a database that exists needs --force. It keeps its definition files.
    """
    from isis.exchange.importer import ImportOptions
    from isis.maintenance import backups

    if location.suffix.lower() == ".bkp":
        raise click.UsageError("Name the database first, and then the backup file.")
    target = find_database(location) if location.is_dir() else new_database(location)
    chosen = ImportOptions(profile, force=force, source_encoding=encoding)
    with output.progress_bar("Restoring") as progress:
        result = backups.restore(find_source(path or target.locate("bkp")), target, chosen, progress)
    report_import(result, "Restored", target)
