"""Commands for the daily work with issues."""

from pathlib import Path
from typing import Any

import click

from gesp import Centre
from gesp.cli import options as shared
from gesp.cli.options import DAY
from gesp.tasks.issues import Recorded
from isis.cli.extension import options, output

_named_issue = click.option("--issue", metavar="3|8(3)|WORDS", help="Not needed if TITLE is the barcode of its label.")


def report(result: Recorded) -> None:
    output.say(*result.notices, result.summary)


@click.command()
@shared.centre()
@click.argument("title", required=False)
@click.option("--all", is_flag=True, help="Also those received, combined or never published.")
@click.option("--next", is_flag=True, help="Only the one that checkin would take, for each subscription.")
@click.option("--until", type=DAY, help="Only those due by this date.")
@shared.today
@options.as_json
def expected(centre: Centre, title: str | None, as_json: bool, **chosen: Any) -> None:
    """List the issues that are expected, by the date when they are due.

    \b
    gesp expected demo --until 1995-12-31
    """
    with output.progress_bar("Reading the issues") as progress:
        rows = centre.expected(title or None, progress=progress, **chosen)
    shared.write_rows(rows, "subscription title issue due state notes?", as_json, "No issue is expected.")


@click.command()
@shared.centre("r+")
@shared.which_copy
@shared.which_issue
@click.option("--through", metavar="ISSUE", help="The last of a range that starts at --issue or --unexpected.")
@click.option("--double", is_flag=True, help="It came combined with the next, as one double number.")
@click.option("--combined", type=click.IntRange(1, 366), default=1, metavar="N", help="It is N numbers in one.")
@click.option("--supplement", is_flag=True, help="A supplement to the last issue received, or to --issue.")
@click.option("--index", is_flag=True, help="The index of the last issue's volume, or of that of --issue.")
@click.option("--unexpected", metavar="STATEMENT", help="An issue that was not predicted, as its cover reads.")
@click.option("--cover", metavar="STATEMENT", help="What the expected issue's cover reads, if that differs.")
@shared.language
@click.option("--slip", type=options.PATH, help="A .txt, .html or .pdf file for the routing slip.")
@options.force
@shared.today
def checkin(centre: Centre, slip: Path | None, **chosen: Any) -> None:
    """Record that an issue has arrived, and update the title's holdings.

    TITLE may be the barcode of a label. If the subscription has a routing list, its slip is printed.

    \b
    gesp checkin demo monde
    gesp checkin demo policy --edition spa --issue 3
    gesp checkin demo monde --unexpected 'special issue, 1995'
    gesp checkin demo monde --unexpected 'no. 200, January 1993' --through 'no. 205, June 1993'
    """
    ways = [chosen[name] for name in ("double", "supplement", "index", "cover")]
    ways += [chosen["combined"] > 1, chosen["unexpected"] or chosen["through"]]
    if len([way for way in ways if way]) > 1 or (chosen["unexpected"] and chosen["issue"]):
        raise click.UsageError(
            "Give only one of --double, --combined, --supplement, --index, --cover and --unexpected; "
            "the last takes no --issue."
        )
    result = centre.checkin(slip=shared.file_or_output(slip), **chosen)
    report(result)
    if result.shelf:
        output.say(f"Shelf: {result.shelf}")
    if slip:
        output.say(f"Wrote {slip}." if result.readers else "There is no routing list, so no slip was written.")


@click.command()
@shared.centre("r+")
@shared.which_copy
@shared.which_issue
@shared.today
def unpublished(centre: Centre, **chosen: Any) -> None:
    """Record that an expected issue was never published, so that it is not claimed.

    \b
    gesp unpublished demo monde
    """
    report(centre.unpublished(**chosen))


@click.command()
@shared.centre("r+")
@shared.which_copy
@click.option("--until", type=DAY, required=True, help="When it is now due. The grace days count from then.")
@shared.which_issue
@shared.today
def postpone(centre: Centre, **chosen: Any) -> None:
    """Expect an issue later.

    \b
    gesp postpone demo monde --until 1996-02-01
    """
    report(centre.postpone(**chosen))


@click.command()
@shared.centre("r+")
@shared.which_copy
@click.argument("fate", metavar="lost|damaged|discarded", type=click.Choice(["lost", "damaged", "discarded"]))
@_named_issue
@shared.language
@shared.today
def mark(centre: Centre, **chosen: Any) -> None:
    """Mark an issue as lost, damaged or discarded. Only a damaged one stays in the holdings.

    One that was typed into the holdings and never checked in is named as on its cover. To receive a
    replacement, check the issue in again.

    \b
    gesp mark demo monde lost --issue 223
    """
    report(centre.mark(**chosen))


@click.command()
@shared.centre("r+")
@shared.which_copy
@_named_issue
@click.option("--cover", metavar="STATEMENT", help="What its cover really reads.")
@shared.language
@click.option("--received", type=DAY, help="When it really came.")
@click.option("--note", default="", metavar="TEXT", help="Added to its notes, with today's date.")
@click.option("--remove", is_flag=True, help="Take it off the list for good.")
@shared.today
def correct(centre: Centre, **chosen: Any) -> None:
    """Correct an issue, add a note to it, or remove it. The holdings follow.

    \b
    gesp correct demo monde --issue 223 --note 'Cover torn'
    """
    report(centre.correct(**chosen))


@click.command()
@shared.centre("r+")
@shared.which_copy
@click.option("--issue", metavar="3|8(3)|WORDS", help="Default: the one last dealt with.")
@shared.today
def undo(centre: Centre, **chosen: Any) -> None:
    """Take back a check-in, a postponement, or a mark such as "lost" or "never published".

    \b
    gesp undo demo monde
    """
    report(centre.undo(**chosen))
