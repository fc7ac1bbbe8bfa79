"""Commands about subscriptions."""

from datetime import date
from typing import Any

import click

from gesp import Centre
from gesp.cli import options as shared
from gesp.cli.options import DAY
from gesp.control.model import DEFAULT_GRACE
from isis.applications import counted, one_line
from isis.cli.extension import options, output

_SUPPLIER = "'NAME; ADDRESS; E-MAIL'"
_GRACE = click.IntRange(0, 9999)


@click.command()
@shared.centre("r+")
@click.argument("title")
@click.option("--pattern", metavar="TEXT", help="A frequency, a template's name, MARC 853 or an Aleph schedule.")
@click.option("--from", "first", metavar="COVER|a=8,b=1,i=1995,j=03", default="", help="The first issue.")
@shared.language
@click.option("--date", type=DAY, help="Of the first issue, if --from does not give it.")
@click.option("--start", type=DAY, help="Of the period. Default: the first issue's date.")
@click.option("--end", type=DAY, help="Of the period. Default: a year on.")
@click.option("--library", default="", metavar="NAME", help="Default: the centre itself.")
@click.option("--edition", default="", metavar="eng", help="The language edition, if the title has several.")
@click.option("--supplier", default="", metavar=_SUPPLIER, help="Default: as in the title's record.")
@click.option("--grace", type=_GRACE, default=DEFAULT_GRACE, show_default=True, help="Days before it is late.")
@click.option("--shelf", default="", metavar="TEXT", help="Where its issues stand.")
@click.option("--price", metavar="'84 US$'", help="Of the period. Default: field 33 for each year.")
@click.option("--dry-run", is_flag=True, help="List the issues that would be expected, and store nothing.")
@shared.today
def subscribe(centre: Centre, title: str, today: date, **chosen: Any) -> None:
    """Take out a subscription, and predict its issues.

    With --from alone, the pattern follows from field 6. With neither --from nor --pattern, it is that of
    the title's first subscription. Issues that the holdings list already count as received.

    \b
    gesp subscribe demo 'formation emploi' --pattern Quarterly --from 'Vol. 7, no. 1, March 1995'
    gesp subscribe demo 2 --pattern 'Trimestriel V_N_A_M' --from a=40,b=1,i=1996,j=01
    gesp subscribe demo 'formation emploi' --library 'Reading room'
    """
    result = centre.subscribe(title, **chosen)
    output.say(*result.notices, result.explanation)
    if chosen["dry_run"]:
        output.write(f"{due}  {one_line(description)}\n" for due, description in result.expected)
        output.say(f"Pattern: {result.pattern}", "Dry run: nothing was stored.")
    else:
        output.say(result.summary)


@click.command()
@shared.centre()
@click.argument("title", required=False)
@click.option("--renewals", is_flag=True, help="Only those that have ended, or end within 60 days.")
@shared.today
@options.as_json
def subscriptions(centre: Centre, title: str | None, renewals: bool, today: date, as_json: bool) -> None:
    """List the subscriptions, or those due for renewal.

    Received gives the volumes or numbers from which issues have come, and Expected counts those still to come.

    \b
    gesp subscriptions demo --renewals
    """
    columns = "subscription title copy supplier start end received expected renewal shelf? notes?"
    none = "No subscription is due for renewal." if renewals else "There are no subscriptions."
    with output.progress_bar("Reading the issues") as progress:
        rows = centre.subscriptions(title, renewals=renewals, today=today, progress=progress)
    shared.write_rows(rows, columns, as_json, none)


@click.command()
@shared.centre("r+")
@shared.which_copy
@click.option("--until", type=DAY, help="The new last day. Default: a year more.")
@click.option("--cancel", is_flag=True, help="It will not be renewed, and ends with its period or on --until.")
@click.option("--price", metavar="'84 US$'", help="Of the time added. Default: field 33 for each year.")
@shared.today
def renew(centre: Centre, **chosen: Any) -> None:
    """Extend a subscription and predict its further issues, or cancel it.

    \b
    gesp renew demo monde --price '320 FF'
    gesp renew demo monde --cancel
    """
    result = centre.renew(**chosen)
    output.say(*result.notices, result.summary)


@click.command()
@shared.centre("r+")
@shared.which_copy
@click.option("--supplier", metavar=_SUPPLIER, help="From today on. '' means the one in the title's record.")
@click.option("--shelf", metavar="TEXT", help="Where its issues stand.")
@click.option("--note", default="", metavar="TEXT", help="Added to its notes, with today's date.")
@click.option("--price", metavar="'84 US$'", help="Of the period that today falls in.")
@click.option("--start", type=DAY, help="Its first day.")
@click.option("--end", type=DAY, help="Its last day.")
@click.option("--grace", type=_GRACE, help="Days before an issue is late.")
@click.option("--new-library", metavar="NAME", help="'' means the centre itself.")
@click.option("--new-edition", metavar="eng", help="The language edition that it is really for.")
@shared.today
def amend(centre: Centre, title: str, library: str | None, edition: str | None, today: date, **changes: Any) -> None:
    """Correct a subscription, change its supplier, give it a shelf, or add a note.

    \b
    gesp amend demo monde --shelf 'B 12'
    """
    if not changes["note"] and all(value is None for name, value in changes.items() if name != "note"):
        raise click.UsageError("Say what to change, as with --shelf or --supplier.")
    result = centre.amend(title, library=library, edition=edition, today=today, **changes)
    output.say(*result.notices, result.summary)


@click.command()
@shared.centre("r+")
@shared.which_copy
@click.argument("readers", nargs=-1)
@click.option("--add", multiple=True, metavar="NAME", help="At the end of the list.")
@click.option("--remove", multiple=True, metavar="NAME", help="From the list.")
@click.option("--clear", is_flag=True, help="Empty the list.")
def route(centre: Centre, **chosen: Any) -> None:
    """Show or set who reads each issue in turn. Check-in then prints a routing slip.

    \b
    gesp route demo monde 'A. Diallo' 'M. Silva'
    """
    readers = centre.route(**chosen)
    output.write(f"{place}. {one_line(name)}\n" for place, name in enumerate(readers, 1))
    if not readers:
        output.say("The routing list is empty.")


@click.command()
@shared.centre("r+")
@shared.which_copy
@click.option("--force", is_flag=True, help="Even if issues were checked in or claimed.")
@shared.today
def unsubscribe(centre: Centre, **chosen: Any) -> None:
    """Remove a subscription that was a mistake, with its issues. The holdings in fields 42 and 43 stay.

    To end one that was real, use renew --cancel.

    \b
    gesp unsubscribe demo s4 --force
    """
    output.say(f"Removed the subscription and its {counted(centre.unsubscribe(**chosen), 'issue')}.")
