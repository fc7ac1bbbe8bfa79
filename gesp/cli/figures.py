"""Commands that add up costs and delays."""

from datetime import date

import click

from gesp import Centre
from gesp.cli import options as shared
from gesp.tasks.figures import GROUPINGS
from isis.cli.extension import options, output

_year = click.option("--year", type=click.IntRange(1, 9999), metavar="YEAR", help="Only this year.")


@click.command()
@shared.centre()
@_year
@click.option("--by", type=click.Choice(GROUPINGS), help="Add up by this alone. Default: by both.")
@options.as_json
def costs(centre: Centre, year: int | None, by: str | None, as_json: bool) -> None:
    """Add up what the subscriptions cost.

    The sums are by year, supplier and currency. A period counts in the year it starts.

    \b
    gesp costs demo --year 1995 --by supplier
    """
    result = centre.costs(year=year, by=by or GROUPINGS)
    shared.write_rows(result.rows, "year? supplier? periods amount currency", as_json, "No subscription has a price.")
    output.say(*result.notices)


@click.command()
@shared.centre()
@_year
@shared.today
@options.as_json
def suppliers(centre: Centre, year: int | None, today: date, as_json: bool) -> None:
    """Show how well each supplier delivers.

    It counts the issues due, received and late, their delay in days, and the letters they took.

    \b
    gesp suppliers demo --year 1995
    """
    columns = "supplier subscriptions due received late mean_delay longest_delay claims reminders answered"
    with output.progress_bar("Reading the issues") as progress:
        rows = centre.suppliers(year=year, today=today, progress=progress)
    shared.write_rows(rows, columns, as_json, "No issue has been predicted.")
