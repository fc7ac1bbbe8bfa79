"""Commands about subscriptions."""

from collections import defaultdict
from datetime import date
from typing import Any

import click

from gesp.cli.options import DAY, today, which_copy
from gesp.control import periods
from gesp.control.ledger import Ledger
from gesp.control.model import DEFAULT_GRACE, Status, Subscription
from gesp.definition import require_gesp
from gesp.serials import Issue, parse_pattern, summarise
from gesp.titles import find_title, supplier_of, title_of
from isis import Database
from isis.cli.extension import options, output

_pattern = click.option("--pattern", metavar="TEXT", help="A template's name, a MARC 853 pattern or an Aleph schedule.")
_first_levels = click.option("--from", "levels", metavar="a=8,b=1,i=1995,j=03", default="", help="The first issue.")


@click.command()
@options.database()
@click.argument("title")
@_pattern
@_first_levels
@click.option("--date", "day", type=DAY, help="Of the first issue, if its levels do not give it.")
@click.option("--start", type=DAY, default=date.min, help="Of the period. Default: the first issue's date.")
@click.option("--end", type=DAY, default=date.min, help="Of the period. Default: a year on.")
@click.option("--library", default="", metavar="NAME", help="Default: the centre itself.")
@click.option("--edition", default="", metavar="eng", help="The language edition, if the title has several.")
@click.option("--supplier", default="", metavar="'NAME; ADDRESS'", help="Default: as in the title's record.")
@click.option(
    "--grace", type=click.IntRange(0, 9999), default=DEFAULT_GRACE, show_default=True, help="Days before it is late."
)
@today
def subscribe(
    db: Database, title: str, pattern: str | None, levels: str, day: date | None, today: date, **chosen: Any
) -> None:
    """Take out a subscription, and predict its issues.

    TITLE is an MFN, an ISSN or words of the title. Without --pattern, it shares that of the title's
    first subscription. Issues that the holdings list already count as received.

    \b
    gesp subscribe demo 'formation emploi' --pattern 'Trimestriel V_N_A_M' --from a=7,b=1,i=1995,j=03
    gesp subscribe demo 'formation emploi' --library 'Reading room'
    """
    if pattern is None and (levels or day):
        raise click.UsageError("--from and --date go with --pattern.")
    wanted = Subscription(find_title(require_gesp(db), title).mfn, **chosen)
    if pattern is not None:
        schedule, warnings = periods.schedule_from(pattern, levels, day)
        wanted.schedules = [schedule]
        output.say(*warnings, parse_pattern(pattern).explain())
    with Ledger(db, "r+") as ledger:
        output.say(ledger.summary(periods.subscribe(ledger, wanted)))


@click.command()
@options.database()
@click.option("--renewals", is_flag=True, help="Only those that have ended, or end within 60 days.")
@today
@options.as_json
def subscriptions(db: Database, renewals: bool, today: date, as_json: bool) -> None:
    """List the subscriptions, or those due for renewal.

    Received gives the volumes or numbers from which issues have come, and Expected counts those still to come.
    """
    with Ledger(require_gesp(db)) as ledger:
        issues: defaultdict[tuple[int, Status], list[Issue]] = defaultdict(list)
        for item in ledger.items():
            issues[item.subscription, item.status].append(item.issue)
        rows = [
            {
                "subscription": f"s{s.mfn}",
                "title": title_of(db[s.title]),
                "copy": s.copy,
                "supplier": s.supplier.partition(";")[0] or supplier_of(db[s.title]).name,
                "start": str(s.start),
                "end": str(s.end),
                "received": summarise(issues[s.mfn, Status.RECEIVED]),
                "expected": len(issues[s.mfn, Status.EXPECTED]),
                "renewal": s.renewal(today),
            }
            for s in ledger.subscriptions()
            if s.title in db and (s.renewal(today) == "due" or not renewals)
        ]
    output.write_rows(
        rows, as_json, "No subscription is due for renewal." if renewals else "There are no subscriptions."
    )


@click.command()
@options.database()
@which_copy
@click.option("--until", type=DAY, help="The new last day. Default: a year more.")
@click.option("--cancel", is_flag=True, help="It will not be renewed, and ends with its period or on --until.")
@today
def renew(db: Database, until: date | None, cancel: bool, today: date, **which: Any) -> None:
    """Extend a subscription and predict its further issues, or cancel it."""
    with Ledger(require_gesp(db), "r+") as ledger:
        output.say(ledger.summary(periods.renew(ledger, ledger.subscription(**which), until, cancel)))


@click.command("change-pattern")
@options.database()
@which_copy
@click.option("--pattern", required=True, metavar="TEXT", help="The new pattern.")
@click.option("--date", "day", type=DAY, required=True, help="Of the first issue under the new pattern.")
@_first_levels
@today
def change_pattern(db: Database, pattern: str, day: date, levels: str, today: date, **which: Any) -> None:
    """Give a title another pattern from a date on, in all its subscriptions unless one is named.

    Without --from, the numbering carries on. Issues already received stay as they are.
    """
    with Ledger(require_gesp(db), "r+") as ledger:
        chosen = ledger.matching(**which)
        schedule, warnings = periods.next_schedule(chosen[0], pattern, levels, day)
        output.say(*warnings)
        periods.change_pattern(ledger, chosen, schedule)
        for subscription in chosen:
            output.say(ledger.summary(subscription))
