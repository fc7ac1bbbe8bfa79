"""Commands about the cataloguing rules."""

import sys

import click

from gesp import annexes
from gesp.definition import field_table, require_gesp
from isis import Database
from isis.applications import counted, fold, one_line
from isis.cli.extension import options, output


@click.command()
@options.database()
@click.option("--errors-only", is_flag=True, help="Leave out the warnings.")
@options.as_json
def validate(db: Database, errors_only: bool, as_json: bool) -> None:
    """List the breaches of the cataloguing rules. Errors make the exit status 1; warnings do not."""
    from gesp.rules.validation import findings

    records, table = list(require_gesp(db)), field_table(db)
    found = list(findings(records, table))
    errors = [finding for finding in found if finding.severity == "error"]
    shown = errors if errors_only else found
    if as_json:
        output.write_json_array(finding._asdict() for finding in shown)
    else:
        names = {field.tag: f" ({field.name.lower()})" for field in table.fields}
        lines = (
            f"MFN {f.mfn}, {f.title}, field {f.field}{names.get(f.field, '')}: {f.severity}: {f.message}" for f in shown
        )
        output.write(one_line(line) + "\n" for line in lines)
    warnings = counted(len(found) - len(errors), "warning")
    output.say(f"Checked {counted(len(records), 'record')}: {counted(len(errors), 'error')} and {warnings}.")
    if errors:
        sys.exit(1)


@click.command()
@click.argument("name", type=click.Choice(annexes.NAMES, case_sensitive=False))
@click.argument("text", default="")
@options.as_json
def annex(name: str, text: str, as_json: bool) -> None:
    """List one of the report's annexes, or its lines that hold TEXT."""
    from gesp.rules.choices import all_countries

    table = all_countries() if name == "countries" else annexes.table(name)
    rows = {key: value for key, value in table.items() if fold(text) in fold(f"{key}\t{value}")}
    if as_json:
        output.write_json(rows)
    else:
        output.write(f"{key}\t{value}\n" for key, value in rows.items())
