"""Commands for the documents that the centre prints."""

from datetime import date
from pathlib import Path

import click

from gesp.cli.options import output_file, publish, today
from gesp.definition import require_gesp
from gesp.semester import Semester
from isis import Database, IsisError
from isis.cli.extension import options, output
from isis.report.extension import Destination


def _semester(_context: click.Context, _option: click.Parameter, text: str | None) -> Semester | None:
    try:
        return None if text is None else Semester.parse(text)
    except IsisError as error:
        raise click.BadParameter(str(error)) from None


@click.command()
@options.database()
@click.option("--semester", metavar="1995-2", callback=_semester, help="Default: the current one.")
@today
@output_file
@options.force
def catalogue(db: Database, semester: Semester | None, today: date, path: Path | None, force: bool) -> None:
    """Print the semester catalogue, each entry through BIBLIO.PFT.

    Titles are arranged by country or region, then in filing order. Dropped collections are left out.
    """
    from gesp.catalogue import write_catalogue

    destination = Destination(db, path or output.Results(), force=force)
    output.say(*write_catalogue(require_gesp(db), semester or Semester.of(today), destination)[1])
    if path:
        output.say(f"Wrote {path}.")


@click.command("list")
@options.database()
@click.argument("name", type=click.Choice(["acquisitions", "exchanges", "purchases"], case_sensitive=False))
@output_file
@options.force
def list_(db: Database, name: str, path: Path | None, force: bool) -> None:
    """Print a working list: titles by kind of acquisition, exchange partners, or purchases with their totals."""
    from gesp.lists import working_list

    publish(db, working_list(require_gesp(db), name), path, force)
