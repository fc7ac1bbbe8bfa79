"""The command for sorted, paged reports."""

from pathlib import Path
from typing import Any

import click

from isis.cli import options, output
from isis.database import Database

_COUNT = click.IntRange(min=0)


@click.command("print")
@options.database()
@click.option("--format", metavar="TEXT|@FILE", help="Of each entry. Default: the database's own.")
@click.option("--sort", multiple=True, metavar="FORMAT", help="A sort key; up to four.")
@click.option("--heading", metavar="FORMAT", help="Printed whenever its text changes.")
@options.selecting
@click.option("--title", multiple=True, metavar="TEXT", help="A line for the head of each page.")
@click.option("--width", type=_COUNT, metavar="N", help="Characters a line. Default: 79.")
@click.option("--columns", type=_COUNT, metavar="N", help="Default: 1.")
@click.option("--page-length", type=_COUNT, metavar="N", help="Lines a page, or 0 for no pages. Default: 60.")
@click.option("--first-page", type=_COUNT, metavar="N", help="The number of the first page.")
@click.option("--worksheet", metavar="NAME", help="Start from a print worksheet saved in the menus.")
@click.option("-o", "--output", "path", type=options.PATH, help="A .txt, .html or .pdf file.")
@options.force
@options.allow
def print_(db: Database, path: Path | None, **chosen: Any) -> None:
    """Print a sorted, paged report.

    Each line that a sort key gives files the record in one place. Sorting ignores case, accents and
    a leading <article>.

    \b
    isis print CDS --sort v70 --heading v70 --format "mhl,v24(2,4)/" -o authors.pdf
    """
    with output.progress_bar("Printing", writes_results=path is None) as progress:
        printed = db.report(path or output.Results(), progress=progress, **chosen)
    output.say(*printed.notices)
    if path:
        output.say(f"Wrote {path}.")
