"""Commands about what the library holds."""

import sys
from contextlib import nullcontext
from datetime import date
from pathlib import Path
from typing import Any

import click

from gesp import tags
from gesp.cli.options import today
from gesp.definition import require_gesp
from gesp.holdings.collection import Collection
from gesp.holdings.statements import write_holdings
from gesp.holdings.summary import marc_866, summaries
from gesp.holdings.year_end import close_year
from gesp.title_changes import overflows, save
from gesp.titles import find_title, is_dropped, title_of
from isis import Database, Record
from isis.applications import counted, indexed_batch, one_line
from isis.cli.extension import options, output

_DECEMBER = 12


@click.command()
@options.database()
@click.argument("title", required=False)
@click.option("--gaps", "only_gaps", is_flag=True, help="Only the titles that have gaps.")
@options.as_json
def holdings(db: Database, title: str | None, only_gaps: bool, as_json: bool) -> None:
    """Show what is held and what is missing: a grid, a Z39.71 summary and MARC 866.

    TITLE is an MFN, an ISSN or words of the title; without it, every title is shown. In the grid,
    missing numbers stand in brackets.
    """
    records = [find_title(db, title)] if title else [r for r in require_gesp(db) if not is_dropped(r)]
    collections = [(record, Collection.of(record)) for record in records]
    shown = [(record, collection) for record, collection in collections if collection.gaps or not only_gaps]
    if as_json:
        output.write_json_array(_as_json(*pair) for pair in shown)
    else:
        for pair in shown:
            _print(*pair)
    if any(collection.unread for _, collection in shown):
        sys.exit(1)


def _866_lines(collection: Collection) -> list[str]:
    return ["866 41 " + " ".join(f"${code} {value}" for code, value in field) for field in marc_866(collection)]


def _as_json(record: Record, collection: Collection) -> dict[str, Any]:
    return {
        "mfn": record.mfn,
        "title": title_of(record),
        "held": [str(row.held) for row in collection.rows if not row.absent],
        "gaps": collection.gaps,
        "summary": dict(summaries(collection)),
        "marc": _866_lines(collection),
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
        *(("MARC", line) for line in _866_lines(collection)),
        *(("Unread", f"field {tag}: {cause}") for tag, _, cause in collection.unread),
    ]
    console.print(Text("".join(f"  {label + ':':9}{one_line(text)}".rstrip() + "\n" for label, text in lines)))


@click.command("year-end")
@click.argument("location", metavar="DB", type=options.PATH)
@click.option("--year", type=click.IntRange(1600, 9999), help="To close. Default: last year, or in December this one.")
@click.option("--dry-run", is_flag=True, help="Show what would happen, and change nothing.")
@click.option("--discard", is_flag=True, help="Also take what is due for discarding out of field 43.")
@today
@options.encoding
@options.profile
def year_end(location: Path, year: int | None, dry_run: bool, discard: bool, today: date, **opening: Any) -> None:
    """Close a year: move field 42 into 43, and list what the retention rules say to discard."""
    year = year or today.year - (today.month != _DECEMBER)
    with (
        options.opened(location, "r" if dry_run else "r+", **opening) as db,
        nullcontext() if dry_run else indexed_batch(db),
    ):
        closings = [(record, close_year(record, year, discard)) for record in require_gesp(db)]
        notices = [
            notice
            for record, closing in closings
            for notice in (
                overflows(db, record, closing.record) if dry_run else save(db, record, closing.record, today)
            )
        ]
    for record, closing in closings:
        events = [("move", closing.moved), ("discarded" if discard and not dry_run else "discard", closing.to_discard)]
        lines = [*(f"{verb} {write_holdings(held)}" for verb, held in events if held), *filter(None, [closing.problem])]
        output.write(one_line(f"MFN {record.mfn}, {title_of(record)}: {line}") + "\n" for line in lines)
    moved = counted(sum(bool(closing.moved) for _, closing in closings), "title")
    output.say(*notices, f"Dry run: {year} would be closed for {moved}." if dry_run else f"Closed {year} for {moved}.")
    if any(closing.problem for _, closing in closings):
        sys.exit(1)
