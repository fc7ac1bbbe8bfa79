"""Commands about what the library holds."""

import sys
from datetime import date
from typing import Any

import click

from gesp import Centre, tags
from gesp.cli import options as shared
from gesp.control.model import is_barcode
from gesp.holdings.collection import Collection
from gesp.holdings.summary import summaries, textual_holdings
from gesp.titles import title_of
from isis import Record
from isis.applications import counted, one_line
from isis.cli.extension import options, output


@click.command()
@shared.centre()
@click.argument("title", required=False)
@click.option("--gaps", "only_gaps", is_flag=True, help="Only the titles that have gaps.")
@options.as_json
def holdings(centre: Centre, title: str | None, only_gaps: bool, as_json: bool) -> None:
    """Show what is held and what is missing.

    Without TITLE, every title is shown. Each has a grid, in which missing numbers stand in brackets, a
    Z39.71 summary and MARC 866.

    \b
    gesp holdings demo 0952-8733
    gesp holdings demo --gaps
    """
    with output.progress_bar("Reading") as progress:
        shown = centre.holdings(title or None, gaps=only_gaps, progress=progress)
    if as_json:
        output.write_json_array(_as_json(*pair) for pair in shown)
    else:
        for pair in shown:
            _print(*pair)
    if any(collection.unread for _, collection in shown):
        sys.exit(1)


def _marc_lines(collection: Collection) -> list[str]:
    fields = textual_holdings(collection)
    return [f"{tag} 41 " + " ".join(f"${code} {value}" for code, value in subfields) for tag, subfields in fields]


def _as_json(record: Record, collection: Collection) -> dict[str, Any]:
    return {
        "mfn": record.mfn,
        "title": title_of(record),
        "held": [str(row.held) for row in collection.rows if not row.absent],
        "gaps": collection.gaps,
        "summary": dict(summaries(collection)),
        "marc": _marc_lines(collection),
        "unread": [{"field": tag, "text": text, "cause": cause} for tag, text, cause in collection.unread],
    }


def _print(record: Record, collection: Collection) -> None:
    from rich.console import Console
    from rich.text import Text

    from gesp.holdings.grid import grid

    console = Console(soft_wrap=True)
    facts = ", ".join(filter(None, [f"MFN {record.mfn}", record.get(tags.FREQUENCY), record.get(tags.RETENTION)]))
    console.print(Text.assemble((one_line(title_of(record)), "bold"), f" ({one_line(facts)})"))
    console.print(grid(collection, console.width), end="")
    lines = [
        ("Gaps", "; ".join(collection.gaps) or ("none" if collection.rows else "nothing is stated")),
        *(("Summary", f"{text} {language}") for language, text in summaries(collection)),
        *(("MARC", line) for line in _marc_lines(collection)),
        *(("Unread", f"field {tag}: {cause}") for tag, _, cause in collection.unread),
    ]
    console.print(Text("".join(f"  {label}: {one_line(text)}".rstrip() + "\n" for label, text in lines)))


@click.command()
@shared.centre()
@click.argument("title")
@click.option("--year", default="", metavar="N", help="As cited.")
@click.option("--volume", default="", metavar="N", help="In figures or Roman numerals.")
@click.option("--number", default="", metavar="N", help="Or a month, a season, a day or a supplement.")
@options.as_json
def locate(centre: Centre, title: str, as_json: bool, **cited: str) -> None:
    """Say which libraries hold the issue that an article cites. The exit status is 1 if none does.

    The barcode of a label, given as TITLE, names the issue too.

    \b
    gesp locate demo 0952-8733 --year 1993 --number 2
    """
    if not any(cited.values()) and not is_barcode(title):
        raise click.UsageError("Give at least one of --year, --volume and --number.")
    copies = centre.locate(title, **cited)
    # A column that no copy fills would only take room.
    unused = [name for name in ("shelf", "whereabouts") if not as_json and not any(getattr(c, name) for c in copies)]
    rows = [{name: value for name, value in copy._asdict().items() if name not in unused} for copy in copies]
    output.write_rows(rows, as_json, "No library holds that issue.")
    if not copies:
        sys.exit(1)


@click.command("year-end")
@shared.centre("r+")
@click.option("--year", type=click.IntRange(1600, 9999), help="To close. Default: last year, or in December this one.")
@click.option("--dry-run", is_flag=True, help="Show what would happen, and change nothing.")
@click.option("--discard", is_flag=True, help="Also take what is due for discarding out of field 43.")
@shared.today
def year_end(centre: Centre, year: int | None, dry_run: bool, discard: bool, today: date) -> None:
    """Close a year, and list what the retention rules say to discard.

    Field 42 moves into 43. A title whose subscriptions were cancelled and have ended becomes Reception suspended.

    \b
    gesp year-end demo --year 1995 --dry-run
    """
    with output.progress_bar("Closing") as progress:
        result = centre.year_end(year=year, dry_run=dry_run, discard=discard, today=today, progress=progress)
    output.write(one_line(line) + "\n" for line in result.lines())
    moved = counted(len([title for title in result.titles if title.moved]), "title")
    done = f"Dry run: {result.year} would be closed" if dry_run else f"Closed {result.year}"
    output.say(*result.notices, f"{done} for {moved}.")
    if any(title.problem for title in result.titles):
        sys.exit(1)
