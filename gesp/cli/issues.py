"""Commands for the daily work with issues."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any

import click

from gesp.cli.options import DAY, output_file, publish, today, which_copy
from gesp.control import claims, locations
from gesp.control.desk import Desk
from gesp.control.ledger import Ledger, Line
from gesp.control.model import Status, Subscription
from gesp.definition import require_gesp
from gesp.serials import LANGUAGES, parse_statement
from gesp.titles import find_title
from isis import Database
from isis.cli.extension import options, output
from isis.report.extension import Destination

_which_issue = click.option("--issue", metavar="3|8(3)|WORDS", help="Default: the next one expected.")


@contextmanager
def _desk(db: Database, today: date, which: dict[str, Any]) -> Iterator[tuple[Desk, Subscription]]:
    with Ledger(require_gesp(db), "r+") as ledger:
        yield Desk(ledger, today, output.say), ledger.subscription(**which)


def _row(line: Line, today: date) -> dict[str, Any]:
    item = line.item
    return {
        "subscription": f"s{line.subscription.mfn}",
        "title": line.subscription.name(line.record),
        "issue": item.description,
        "due": str(item.due or ""),
        "state": item.state(line.subscription, today),
    }


@click.command()
@options.database()
@click.argument("title", required=False)
@click.option("--all", "everything", is_flag=True, help="Also those received, combined or never published.")
@click.option("--until", type=DAY, help="Only those due by this date.")
@today
@options.as_json
def expected(db: Database, title: str | None, everything: bool, until: date | None, today: date, as_json: bool) -> None:
    """List the issues that are expected, by the date when they are due."""
    with Ledger(require_gesp(db)) as ledger:
        chosen = {subscription.mfn for subscription in (ledger.matching(title) if title else ledger.subscriptions())}
        lines = [line for line in ledger.lines() if line.subscription.mfn in chosen]
    lines = [line for line in lines if everything or line.item.status is Status.EXPECTED]
    dated = sorted(
        ((line.item.due or line.item.received or date.min, line) for line in lines), key=lambda pair: pair[0]
    )
    rows = [_row(line, today) for day, line in dated if day <= (until or day)]
    output.write_rows(rows, as_json, "No issue is expected.")


@click.command()
@options.database("r+")
@which_copy
@_which_issue
@click.option("--double", is_flag=True, help="It came combined with the next, as one double number.")
@click.option("--supplement", is_flag=True, help="A supplement to the last issue received, or to --issue.")
@click.option("--unexpected", metavar="STATEMENT", help="An issue that was not predicted, as its cover reads.")
@click.option("--language", type=click.Choice(LANGUAGES), default="eng", show_default=True, help="Of --unexpected.")
@today
def checkin(
    db: Database,
    issue: str | None,
    double: bool,
    supplement: bool,
    unexpected: str | None,
    language: str,
    today: date,
    **which: Any,
) -> None:
    """Record that an issue has arrived, and update the title's holdings.

    \b
    gesp checkin demo monde
    gesp checkin demo policy --edition spa --issue 3
    gesp checkin demo monde --unexpected 'special issue, 1995'
    """
    if double + supplement + bool(unexpected) > 1 or (unexpected and issue):
        raise click.UsageError("Give only one of --double, --supplement and --unexpected; the last takes no --issue.")
    with _desk(db, today, which) as (desk, subscription):
        if unexpected:
            read = parse_statement(unexpected, language)
            output.say(*read.warnings, *[f"Not placed: {' '.join(read.unplaced)}"] * bool(read.unplaced))
            desk.check_in_unexpected(subscription, read.issue)
        elif supplement:
            desk.check_in_supplement(subscription, issue)
        else:
            desk.check_in(subscription, issue, double)


@click.command()
@options.database("r+")
@which_copy
@_which_issue
@today
def unpublished(db: Database, issue: str | None, today: date, **which: Any) -> None:
    """Record that an expected issue was never published, so that it is not claimed."""
    with _desk(db, today, which) as (desk, subscription):
        desk.mark_unpublished(subscription, issue)


@click.command()
@options.database("r+")
@which_copy
@click.option("--until", type=DAY, required=True, help="When it is now due. The grace days count from then.")
@_which_issue
@today
def postpone(db: Database, until: date, issue: str | None, today: date, **which: Any) -> None:
    """Expect an issue later."""
    with _desk(db, today, which) as (desk, subscription):
        desk.postpone(subscription, until, issue)


@click.command()
@options.database("r+")
@which_copy
@click.option("--issue", metavar="3|8(3)|WORDS", help="Default: the one last dealt with.")
@today
def undo(db: Database, issue: str | None, today: date, **which: Any) -> None:
    """Take back a check-in, a postponement or a mark of "never published"."""
    with _desk(db, today, which) as (desk, subscription):
        desk.undo(subscription, issue)


@click.command()
@options.database()
@today
@options.as_json
def late(db: Database, today: date, as_json: bool) -> None:
    """List the issues that are overdue."""
    with Ledger(require_gesp(db)) as ledger:
        lines = sorted(ledger.late(today), key=lambda line: line.subscription.mfn)
    rows = [_row(line, today) | {"supplier": claims.supplier_for(line).name} for line in lines]
    output.write_rows(rows, as_json, "No issue is late.")


@click.command()
@click.argument("location", metavar="DB", type=options.PATH)
@click.option(
    "--wait",
    type=click.IntRange(1),
    default=claims.DAYS_BEFORE_REMINDER,
    show_default=True,
    help="Days before a reminder.",
)
@click.option("--dry-run", is_flag=True, help="Write the letters, but record nothing.")
@today
@output_file
@options.force
@options.encoding
@options.profile
def claim(
    location: Path, wait: int, dry_run: bool, today: date, path: Path | None, force: bool, **opening: Any
) -> None:
    """Write one letter a supplier for the late issues, and record it in fields 45 to 48. Nothing is sent.

    A claim that has had no answer gets a reminder. Repeated on the same day, it gives the same
    letters again. The templates are in serials/letters.
    """
    mode = "r" if dry_run else "r+"
    with options.opened(location, mode, **opening) as db, Ledger(require_gesp(db), mode) as ledger:
        if path:
            Destination(db, path, force=force)
        letters = claims.write_letters(
            Desk(ledger, today, output.say), lambda document: publish(db, document, path, force), wait, dry_run
        )
    output.say(*(letter.summary for letter in letters))
    output.say(*["There is nothing to claim."] * (not letters), *["Dry run: nothing was recorded."] * dry_run)


@click.command()
@options.database("r+")
@which_copy
@click.argument("reply", metavar="yes|no", type=click.Choice(["yes", "no"], case_sensitive=False))
@today
def answer(db: Database, reply: str, today: date, **which: Any) -> None:
    """Record whether the supplier answered a claim or its reminder. An answered claim gets no reminder."""
    with _desk(db, today, which) as (desk, subscription):
        desk.record_answer(subscription, reply == "yes")


@click.command()
@options.database()
@click.argument("title")
@click.option("--year", default="", metavar="N")
@click.option("--volume", default="", metavar="N")
@click.option("--number", default="", metavar="N")
@options.as_json
def locate(db: Database, title: str, as_json: bool, **cited: str) -> None:
    """Say which libraries hold the issue that an article cites. The exit status is 1 if none does."""
    if not any(cited.values()):
        raise click.UsageError("Give at least one of --year, --volume and --number.")
    with Ledger(require_gesp(db)) as ledger:
        copies = locations.locate(ledger, find_title(db, title), locations.Citation(**cited))
    output.write_rows([copy._asdict() for copy in copies], as_json, "No library holds that issue.")
    if not copies:
        raise click.exceptions.Exit(1)
