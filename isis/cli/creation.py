"""The command that makes a database."""

from pathlib import Path

import click

import isis
from isis.charset.detector import DEFAULT_ENCODING
from isis.cli import options, output
from isis.tasks.views import describe


@click.command()
@click.argument("location", metavar="DB", type=options.PATH)
@click.option("--fdt", type=options.PATH, help="A field definition table to copy.")
@options.layout
@click.option("--encoding", metavar="CODEC", default=DEFAULT_ENCODING, show_default=True, help="Such as utf-8.")
@options.profile
@options.force
def create(
    location: Path, fdt: Path | None, layout: str | None, encoding: str, profile: str | None, force: bool
) -> None:
    """Create an empty database, by default in the dos layout.

    \b
    isis create books --fdt CDS.FDT --encoding utf-8
    """
    with isis.create(location, layout or "dos", encoding, profile, fdt=fdt, force=force) as db:
        output.say(f"Created {db.path}: {dict(describe(db).lines)['Layout']}, {db.encoding}.")
