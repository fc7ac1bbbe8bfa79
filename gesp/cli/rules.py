"""Commands about the cataloguing rules."""

import sys

import click

from gesp import Centre, annexes
from gesp.cli import options as shared
from isis.applications import counted, fold, one_line
from isis.cli.extension import options, output


@click.command()
@shared.centre()
@click.option("--errors-only", is_flag=True, help="Leave out the warnings.")
@options.as_json
def validate(centre: Centre, errors_only: bool, as_json: bool) -> None:
    """List the breaches of the cataloguing rules. Errors make the exit status 1; warnings do not.

    \b
    gesp validate demo --errors-only
    """
    with output.progress_bar("Checking") as progress:
        result = centre.validate(errors_only=errors_only, progress=progress)
    if as_json:
        output.write_json_array(finding._asdict() for finding in result.findings)
    else:
        output.write(one_line(line) + "\n" for line in result.lines())
    errors, warnings = counted(result.errors, "error"), counted(result.warnings, "warning")
    output.say(f"Checked {counted(result.records, 'record')}: {errors} and {warnings}.")
    if result.errors:
        sys.exit(1)


@click.command()
@click.argument("name", type=click.Choice(annexes.NAMES, case_sensitive=False))
@click.argument("text", default="")
@options.as_json
def annex(name: str, text: str, as_json: bool) -> None:
    """Show a list of codes, such as countries or languages.

    They are the annexes of the 1995 report on GESP. With TEXT, only the lines that hold it are shown.

    \b
    gesp annex countries zaire
    """
    from gesp.rules.choices import all_countries

    table = all_countries() if name == "countries" else annexes.table(name)
    rows = {key: value for key, value in table.items() if fold(text) in fold(f"{key}\t{value}")}
    if as_json:
        output.write_json(rows)
    else:
        output.write(f"{key}\t{value}\n" for key, value in rows.items())
