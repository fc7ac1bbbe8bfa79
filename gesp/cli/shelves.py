"""Commands for labels and binding."""

from pathlib import Path
from typing import Any

import click

from gesp import Centre
from gesp.cli import options as shared
from gesp.cli.options import DAY
from isis.applications import counted
from isis.cli.extension import options, output


@click.command()
@shared.centre()
@click.argument("title", required=False)
@click.option("--issue", metavar="3|8(3)|WORDS", help="Only this one.")
@click.option("--since", type=DAY, help="For what was received from this day on. Default: today.")
@click.option("--expected", is_flag=True, help="For the issues still to come, to be scanned at check-in.")
@shared.today
@shared.output_file
@options.force
def labels(centre: Centre, path: Path | None, **chosen: Any) -> None:
    """Print barcode labels for issues.

    The commands checkin, locate, mark, correct and claim take the code in place of a title.

    \b
    gesp labels demo --expected -o labels.pdf
    """
    result = centre.labels(output=shared.file_or_output(path), **chosen)
    if result.entries:
        shared.report_document(path, [*result.notices, f"Printed {counted(result.entries, 'label')}."])
    else:
        output.say("There is no such issue to label. See --since, --issue and --expected.")


@click.command()
@shared.centre()
@click.argument("title", required=False)
@click.option("--all", is_flag=True, help="Also those that are bound or incomplete.")
@shared.today
@click.option("-o", "--output", "path", type=options.PATH, help="The list for the binder: .txt, .html or .pdf.")
@options.force
@options.as_json
def binding(centre: Centre, path: Path | None, as_json: bool, **chosen: Any) -> None:
    """List the volumes that are complete, or at the binder.

    The list for the binder has the complete ones and those sent today, each with its issues.

    \b
    gesp binding demo -o binder.pdf
    """
    with output.progress_bar("Reading the issues") as progress:
        result = centre.binding(output=path, progress=progress, **chosen)
    columns = "subscription title volume pieces state sent? back?"
    shared.write_rows(result.volumes, columns, as_json, "No volume is complete or at the binder.")
    shared.report_document(path, result.notices)


@click.command()
@shared.centre("r+")
@shared.which_copy
@click.option("--volume", metavar="N|YEAR", help="Default: all that are complete, or with --back all that are away.")
@click.option("--back", is_flag=True, help="It has come back bound.")
@click.option("--undo", is_flag=True, help="Take back the last of these two steps.")
@click.option("--force", is_flag=True, help="Send the volume although it is incomplete.")
@shared.today
def bind(centre: Centre, **chosen: Any) -> None:
    """Record that volumes go to the binder, or have come back. They stay in the holdings meanwhile.

    \b
    gesp bind demo monde --volume 1995 --force
    gesp bind demo monde --back
    """
    output.say(*(f"{row.title}, {row.volume}: {row.state}." for row in centre.bind(**chosen)))
