"""Commands for the documents that the centre prints."""

from datetime import date
from pathlib import Path

import click

from gesp import Centre
from gesp.cli import options as shared
from gesp.semester import Semester
from isis import IsisError
from isis.cli.extension import options, output


def _semester(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
    try:
        return None if text is None else str(Semester.parse(text))
    except IsisError as error:
        raise click.BadParameter(str(error)) from None


@click.command()
@shared.centre()
@click.option("--semester", metavar="1995-2", callback=_semester, help="Default: the current one.")
@shared.today
@shared.output_file
@options.force
def catalogue(centre: Centre, semester: str | None, today: date, path: Path | None, force: bool) -> None:
    """Print the semester catalogue.

    Titles are arranged by country or region, then in filing order, and each goes through BIBLIO.PFT.
    Dropped collections are left out, and so are titles entered after the semester.

    \b
    gesp catalogue demo --semester 1995-2 -o catalogue.pdf
    """
    with output.progress_bar("Formatting", writes_results=path is None) as progress:
        target = shared.file_or_output(path)
        result = centre.catalogue(target, semester=semester, force=force, today=today, progress=progress)
    shared.report_document(path, result.notices)


@click.command("list")
@shared.centre()
@click.argument("name", type=click.Choice(["acquisitions", "exchanges", "purchases"], case_sensitive=False))
@shared.output_file
@options.force
def list_(centre: Centre, name: str, path: Path | None, force: bool) -> None:
    """Print the titles by kind of acquisition, the exchanges or the purchases.

    \b
    gesp list demo purchases -o purchases.pdf
    """
    with output.progress_bar("Listing", writes_results=path is None) as progress:
        result = centre.list(name, shared.file_or_output(path), force=force, progress=progress)
    shared.report_document(path, result.notices)
