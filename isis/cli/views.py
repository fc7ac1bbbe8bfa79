"""Commands that look at a database."""

from itertools import islice
from typing import Any

import click

from isis.cli import options, output
from isis.database import Database
from isis.tasks import indexes, views
from isis.text.plain import one_line


@click.command()
@options.database()
@options.as_json
def info(db: Database, as_json: bool) -> None:
    """Describe a database: layout, encoding, records and index.

    \b
    isis info CDS
    """
    summary = views.describe(db)
    if as_json:
        output.write_json(summary.values)
    else:
        output.write(f"{label + ':':13}{one_line(text)}\n" for label, text in summary.lines)


@click.command()
@options.database()
@click.option("--format", metavar="TEXT|@FILE", help="Default: the database's own, or else every field.")
@options.selecting
@click.option("--width", type=click.IntRange(min=0), default=79, show_default=True, help="0 means no wrapping.")
@click.option("--json", "as_json", is_flag=True, help="Write JSON Lines: the fields, and the text of any --format.")
@options.allow
def show(db: Database, **chosen: Any) -> None:
    """Show records through a format.

    Nothing is put between them, so end the format with / or #.

    \b
    isis show CDS --mfn 1-3
    isis show CDS --query 'water * plant$' --format "mhl,v24/(v70/)#"
    """
    listing = views.show(db, **chosen)
    output.say(*listing.notices)
    output.write_utf8(listing.pieces)


@click.command()
@options.database()
@click.option("--from", "start", default="", metavar="TERM", help="Start at this term.")
@click.option("--limit", type=click.IntRange(0, 1 << 40), metavar="N", help="List at most N terms.")
@options.as_json
def terms(db: Database, start: str, limit: int | None, as_json: bool) -> None:
    """List the terms of the index. Each is followed by a tab and its number of postings.

    \b
    isis terms CDS --from water --limit 20
    """
    listed = islice(db.terms(start), limit)
    if as_json:
        output.write_json_array({"term": term, "postings": count} for term, count in listed)
    else:
        output.write(f"{one_line(term)}\t{count}\n" for term, count in listed)
    output.say(*filter(None, [indexes.staleness(db)]))
