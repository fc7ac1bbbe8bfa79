"""Commands for what a publisher does to a title."""

from datetime import date
from typing import Any

import click

from gesp import Centre
from gesp.cli import options as shared
from gesp.cli.options import DAY
from isis.cli.extension import output


@click.command("change-pattern")
@shared.centre("r+")
@shared.which_copy
@click.option("--pattern", required=True, metavar="TEXT", help="The new frequency or pattern.")
@click.option("--date", type=DAY, required=True, help="Of the first issue under the new pattern.")
@click.option("--from", "first", metavar="COVER|a=8,b=1,i=1995,j=03", default="", help="The first issue.")
@shared.language
@shared.today
def change_pattern(centre: Centre, today: date, **chosen: Any) -> None:
    """Give a title another frequency or numbering from a date on.

    All its subscriptions change, unless one is named. Without --from, the numbering carries on, and the
    volume runs to its usual end. Issues already received stay as they are. Field 6 gets the new frequency.

    \b
    gesp change-pattern demo monde --pattern Quarterly --date 1995-10-01
    """
    for result in centre.change_pattern(**chosen):
        output.say(*result.notices, result.summary)


@click.command("change-title")
@shared.centre("r+")
@click.argument("title")
@click.argument("new_title")
@click.option("--date", type=DAY, required=True, help="Of the first issue under the new title.")
@click.option("--issn", default="", metavar="0952-8733", help="Of the new title.")
@shared.today
def change_title(centre: Centre, **chosen: Any) -> None:
    """Continue a title, and its subscriptions, in a new record. Each record names the other.

    \b
    gesp change-title demo monde '<Le> Monde éducatif' --date 1995-10-01
    """
    result = centre.change_title(**chosen)
    output.say(*result.notices, f"Continued as MFN {result.mfn}, {result.title}.")
    output.say(*(subscription.summary for subscription in result.subscriptions))


@click.command()
@shared.centre("r+")
@click.argument("title")
@click.option("--year", type=click.IntRange(1600, 9999), help="Of its last issue. Default: this year.")
@shared.today
def cease(centre: Centre, **chosen: Any) -> None:
    """Record that a title is no longer published.

    Fields 7 and 17 are filled in, and it is then neither late nor due for renewal.

    \b
    gesp cease demo monde --year 1995
    """
    result = centre.cease(**chosen)
    output.say(*result.notices, f"{result.title} has ceased.")
