"""The time and memory of `isis migrate`."""

import tempfile
from contextlib import chdir
from pathlib import Path

import click

from benchmarks.catalogue import Catalogue
from benchmarks.timing import timed


@click.command()
@click.argument("size", default=100_000, type=click.IntRange(min=1))
def main(size: int) -> None:
    """Migrate SIZE seeded records, once."""
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        Catalogue().write(Path("cat"), size)
        seconds, megabytes = timed("isis migrate cat new")
        click.echo(f"{size:,} records: {seconds:.0f} s, {megabytes} MB")


if __name__ == "__main__":
    main()
