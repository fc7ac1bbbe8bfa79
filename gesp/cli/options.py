"""The options that several `gesp` commands share."""

from datetime import date, datetime
from pathlib import Path
from typing import Any

import click

from isis import Database
from isis.cli.extension import options, output
from isis.report.extension import Destination, Document


class _Day(click.DateTime):
    name = "date"

    def __init__(self) -> None:
        super().__init__(["%Y-%m-%d", "%Y%m%d"])

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str:
        return "YYYY-MM-DD"

    def convert(self, value: object, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if isinstance(value, date):
            return value
        moment: datetime = super().convert(value, param, ctx)
        return moment.date()


DAY = _Day()
today = click.option("--today", type=DAY, default=date.today, help="Act as if this were today.")
output_file = click.option("-o", "--output", "path", type=options.PATH, help="A .txt, .html or .pdf file.")


def publish(db: Database, document: Document, path: Path | None, force: bool) -> None:
    """To the file, or else as text to standard output."""
    output.say(*Destination(db, path or output.Results(), force=force).write(document))
    if path:
        output.say(f"Wrote {path}.")


def which_copy(command: options.Command) -> options.Command:
    """Adds TITLE, `--library` and `--edition`, which are the arguments of `Ledger.subscription`."""
    shared = (
        click.argument("given", metavar="TITLE"),
        click.option("--library", metavar="NAME", help="Which library's copy. TITLE may also be a number such as s3."),
        click.option("--edition", metavar="eng", help="Which language edition."),
    )
    return options.stacked(command, shared)
