"""The command that converts a database where it stands."""

from pathlib import Path
from typing import Any

import click

import isis
from isis.cli import options, output
from isis.text.plain import counted, printable


@click.command()
@click.argument("location", metavar="DB", type=options.PATH)
@click.option("--encoding", metavar="CODEC", help="The new one. Default: utf-8, or with --mend the present one.")
@click.option("--source-encoding", metavar="CODEC", help="The present one, if not the one found.")
@click.option("--mend", is_flag=True, help="Put right fields that were typed in another encoding, or converted twice.")
@click.option("--dry-run", is_flag=True, help="Show what would happen, and change nothing.")
@options.layout
@options.profile
def recode(location: Path, profile: str | None, dry_run: bool, **chosen: Any) -> None:
    """Convert a database and its definition files to another encoding, and index it again.

    The old files are replaced in one step, and only if nothing is lost. Fields that read wrongly
    are listed, with what they should read.

    \b
    isis recode CDS --dry-run
    isis recode CDS --mend
    """
    with isis.open(location, "r" if dry_run else "r+", profile=profile) as db, output.progress_bar("Converting") as bar:
        done = db.recode(dry_run=dry_run, progress=bar, **chosen)
    mended = "would be mended" if dry_run else "mended"
    lines = [f"{mended if doubt.mended else 'left'}: {doubt}" for doubt in done.text_doubts]
    if dry_run:
        lines += [f"would read: {line}" for line in done.sample]
    output.write(f"{printable(line)}\n" for line in lines)
    output.say(*done.notices)
    what = f"{counted(done.records, 'record')} of {db.path}, from {done.source_encoding} to {done.encoding}"
    if not done.changed:
        output.say(f"{db.path} is in {done.encoding}, and there is nothing to change.")
    elif dry_run:
        output.say(f"Would convert {what}. Nothing was changed.")
    else:
        output.say(f"Converted {what}.")
