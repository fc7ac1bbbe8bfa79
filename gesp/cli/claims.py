"""Commands about late issues and their claims."""

import sys
from datetime import date
from pathlib import Path
from typing import Any

import click

from gesp import Centre
from gesp.cli import options as shared
from gesp.cli.issues import report
from gesp.control.claims import DAYS_BEFORE_REMINDER
from isis.cli.extension import options, output


@click.command()
@shared.centre()
@shared.today
@options.as_json
def late(centre: Centre, today: date, as_json: bool) -> None:
    """List the issues that are overdue.

    \b
    gesp late demo
    """
    columns = "subscription title issue due state supplier notes?"
    with output.progress_bar("Reading the issues") as progress:
        rows = centre.late(today=today, progress=progress)
    shared.write_rows(rows, columns, as_json, "No issue is late.")


@click.command()
@shared.centre("r+")
@click.argument("title", required=False)
@click.option("--issue", metavar="3|8(3)|WORDS", help="Only this one of TITLE, even if it was claimed lately.")
@click.option("--supplier", metavar="NAME", help="Only from this supplier.")
@click.option(
    "--wait",
    type=click.IntRange(1),
    default=DAYS_BEFORE_REMINDER,
    show_default=True,
    help="Days before a reminder, or before a new claim after an answer.",
)
@click.option("--email", is_flag=True, help="For suppliers with an address, write .eml files to serials/outbox.")
@click.option("--send", is_flag=True, help="Also send them, through the server in serials/mail.toml.")
@click.option("--resend", metavar="REFERENCE", help="Send this e-mail again, with the same Message-ID.")
@click.option("--dry-run", is_flag=True, help="Write the letters, but record and send nothing.")
@shared.today
@shared.output_file
@options.force
def claim(centre: Centre, path: Path | None, **chosen: Any) -> None:
    """Write a letter to each supplier about its late issues.

    Claims are recorded in fields 45 to 48, and one that has had no answer gets a reminder. Repeated on the
    same day, it gives the same letters again. The templates are in serials/letters. Nothing is sent without
    --send or --resend; the exit status is 1 if an e-mail was refused, or its fate is unknown.

    \b
    gesp claim demo -o claims.pdf
    gesp claim demo monde --dry-run
    """
    with output.progress_bar("Claiming", writes_results=path is None) as progress:
        result = centre.claim(output=shared.file_or_output(path), progress=progress, **chosen)
    shared.report_document(path if any(letter.is_printed for letter in result.letters) else None, result.notices)
    output.say(*(letter.summary for letter in result.letters))
    if not result.letters:
        output.say("There is nothing to claim.")
    if chosen["dry_run"]:
        output.say("Dry run: nothing was recorded.")
    if not result.complete:
        sys.exit(1)


@click.command()
@shared.centre("r+")
@shared.which_copy
@click.argument("reply", metavar="yes|no", type=click.Choice(["yes", "no"], case_sensitive=False))
@click.option("--issue", metavar="3|8(3)|WORDS", help="Default: all that are claimed.")
@click.option("--note", default="", metavar="TEXT", help="What the supplier said.")
@shared.today
def answer(centre: Centre, reply: str, **chosen: Any) -> None:
    """Record whether the supplier answered a claim or its reminder.

    An answered claim gets no reminder; if the issue still does not come, it is claimed anew.

    \b
    gesp answer demo monde yes --note 'Being reprinted'
    """
    report(centre.answer(reply=reply == "yes", **chosen))


@click.command()
@shared.centre()
@click.argument("title", required=False)
@click.option("--issue", metavar="3|8(3)|WORDS", help="Only this one.")
@shared.today
@options.as_json
def history(centre: Centre, as_json: bool, **chosen: Any) -> None:
    """List every claim and reminder, issue by issue, with its answer.

    \b
    gesp history demo monde
    """
    columns = "subscription title issue day kind reference delivery answer? answered? state"
    shared.write_rows(centre.history(**chosen), columns, as_json, "Nothing has been claimed.")
