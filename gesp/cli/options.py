"""The options that several `gesp` commands share."""

from datetime import date, datetime
from functools import partial
from pathlib import Path
from typing import Any

import click

from gesp.publication.model import Document
from isis import Database
from isis.cli import options, output
from isis.system.paths import DatabasePaths, refuse_own_file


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
    from gesp.publication.text import as_text
    from gesp.publication.writing import write_document
    from isis.report.sorted_report import kind_for

    if path is None:
        output.write(as_text(document))
    else:
        kind = kind_for(path)
        refuse_own_file(DatabasePaths(db.path), path, force)
        output.write_to_file(path, partial(write_document, document, kind))


def which_copy(command: options.Command) -> options.Command:
    """Adds TITLE, `--library` and `--edition`, which are the arguments of `Ledger.subscription`."""
    shared = (
        click.argument("given", metavar="TITLE"),
        click.option("--library", metavar="NAME", help="Which library's copy. TITLE may also be a number such as s3."),
        click.option("--edition", metavar="eng", help="Which language edition."),
    )
    return options.stacked(command, shared)
