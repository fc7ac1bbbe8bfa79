"""The command for global changes."""

from pathlib import Path

import click

from isis.cli import options, output
from isis.text.plain import counted, one_line


@click.command()
@click.argument("location", metavar="DB", type=options.PATH)
@click.option("--proc", metavar="TEXT|@FILE", help="A format whose output is commands, such as d90 or a91#text#.")
@click.option("--gizmo", metavar="TABLE[,TAGS]", help="A database of texts to find (field 1) and to put (field 2).")
@options.selecting
@click.option("--dry-run", is_flag=True, help="Show the fields before and after, and change nothing.")
@options.allow
@options.encoding
@options.profile
def change(
    location: Path,
    proc: str | None,
    gizmo: str | None,
    mfn: str | None,
    query: str | None,
    dry_run: bool,
    allow: tuple[Path, ...],
    encoding: str | None,
    profile: str | None,
) -> None:
    """Change many records at once, with a proc format or a gizmo table.

    The records and the index change together, or not at all. Try it with --dry-run first.

    \b
    isis change CDS --query water --proc "'d50',|a51#|v50|#|" --dry-run
    isis change CDS --gizmo spelling,24,69
    """
    if (proc is None) == (gizmo is None):
        raise click.UsageError("Give either --proc or --gizmo.")
    with options.opened(location, "r" if dry_run else "r+", encoding, profile) as db:
        with output.progress_bar("Changing") as progress:
            done = db.change(
                proc=proc, gizmo=gizmo, mfn=mfn, query=query, dry_run=dry_run, allow=allow, progress=progress
            )
        if dry_run:
            for difference in done.differences:
                heading = f"MFN {difference.mfn}" + (", deleted" if difference.after is None else "")
                output.write(f"{one_line(line)}\n" for line in (heading, *difference.lines()))
            if len(done.differences) < done.changed + done.deleted:
                output.say(f"Only the first {len(done.differences):,} are shown. See others with --mfn.")
        outcome = f"{done.changed:,} of {counted(done.examined, 'record')}"
        if done.deleted:
            outcome += f", and delete {done.deleted:,}" if dry_run else f", and deleted {done.deleted:,}"
        output.say(*done.notices, f"This would change {outcome}." if dry_run else f"Changed {outcome}.")
