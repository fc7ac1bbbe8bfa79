"""The command that makes a database."""

from pathlib import Path

import click

from isis.charset.codec import codec_named
from isis.charset.detector import DEFAULT_ENCODING
from isis.cli import options, output
from isis.core.creation import create_files
from isis.core.stage import staged
from isis.definition.fdt import parse_fdt
from isis.definition.profiles import budget_for, check_field_count
from isis.definition.text import dos_text, read_text
from isis.storage.layouts import layout_named
from isis.system import disk
from isis.system.paths import new_database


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
    """Create an empty database, by default in the dos layout."""
    paths, codec, chosen = new_database(location), codec_named(encoding), layout_named(layout or "dos")
    budget = budget_for(profile)
    with staged(paths, force) as stage:
        if fdt:
            text = read_text(fdt, lambda: codec)
            check_field_count(budget, parse_fdt(text, str(fdt)), fdt)
            disk.write_file(stage.spelled("fdt"), dos_text(text, codec))
        create_files(stage, chosen, codec.name, budget)
    output.say(f"Created {paths.master}: {chosen}, {codec.name}.")
