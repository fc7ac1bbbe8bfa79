"""Commands that look after a database."""

import sys
from pathlib import Path
from typing import Any

import click

import isis
from isis.cli import options, output
from isis.cli.exchange import report_import
from isis.database import Database
from isis.text.plain import counted, printable


@click.command()
@options.database()
@options.as_json
def check(db: Database, as_json: bool) -> None:
    """Look for damage, and change nothing.

    The master, the XRF, the text and the index are verified against one another.

    \b
    isis check CDS
    """
    with output.progress_bar("Checking") as progress:
        findings = db.check(progress=progress)
    faults = findings.faults.total()
    if as_json:
        listed = [finding._asdict() for finding in findings.listed]
        output.write_json({"records": findings.records, "faults": faults, "findings": listed})
    else:
        output.write(f"{printable(str(finding))}\n" for finding in findings.listed)
    listed_faults = sum(finding.fault for finding in findings.listed)
    found = counted(faults, "fault") if faults else "no faults"
    cut = f"; {listed_faults} are listed" if listed_faults < faults else ""
    output.say(f"Checked {counted(findings.records, 'record')} and found {found}{cut}.", *findings.remedies)
    if faults:
        sys.exit(1)


@click.command()
@click.argument("location", metavar="DB", type=options.PATH)
@click.argument("new", type=options.PATH)
@options.encoding
@options.profile
@options.force
def repair(location: Path, new: Path, **chosen: Any) -> None:
    """Salvage a damaged database into a copy, and list what could not be saved.

    The master is scanned for the newest version of each record, so the XRF and the index may be lost
    or wrong. DB is never changed. The exit status is 1 if a record was lost.

    \b
    isis repair floppy/CDS salvaged/cds
    """
    with output.progress_bar("Salvaging") as progress:
        result = isis.repair(location, new, progress=progress, **chosen)
    report_import(result, "Saved")


@click.command()
@options.database("r+")
def compact(db: Database) -> None:
    """Reclaim the space of old versions and deleted records. Those can then no longer be undeleted.

    \b
    isis compact CDS
    """
    with output.progress_bar("Compacting") as progress:
        done = db.compact(progress=progress)
    output.say(
        f"{db.path}: from {done.before:,} to {done.after:,} bytes; {counted(done.removed, 'deleted record')} removed."
    )


@click.command()
@options.database()
@click.argument("path", metavar="[FILE]", type=options.PATH, required=False)
@options.force
def backup(db: Database, path: Path | None, force: bool) -> None:
    """Copy the active records to an ISIS backup file, by default DB.bkp.

    \b
    isis backup CDS friday.bkp
    """
    with output.progress_bar("Backing up") as progress:
        done = db.backup(path, force=force, progress=progress)
    output.say(f"Backed up {counted(done.records, 'record')} to {done.path}.")


@click.command()
@click.argument("location", metavar="DB", type=options.PATH)
@click.argument("path", metavar="[FILE]", type=options.PATH, required=False)
@options.encoding
@options.profile
@options.force
def restore(location: Path, path: Path | None, **chosen: Any) -> None:
    """Make the database again from a backup file, by default DB.bkp.

    Replacing a database that exists needs --force. It keeps its definition files.

    \b
    isis restore CDS friday.bkp --force
    """
    if location.suffix.lower() == ".bkp":
        raise click.UsageError("Name the database first, and then the backup file.")
    with output.progress_bar("Restoring") as progress:
        result = isis.restore(location, path, progress=progress, **chosen)
    report_import(result, "Restored")
