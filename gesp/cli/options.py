"""The options that several `gesp` commands share."""

from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import wraps
from pathlib import Path
from typing import Any, NamedTuple

import click

import gesp
from isis.cli.extension import options, output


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
which_issue = click.option("--issue", metavar="3|8(3)|WORDS", help="Default: the next one expected.")
language = click.option(
    "--language",
    type=click.Choice(("por", "eng", "spa", "fre", "ger", "ita")),
    default="eng",
    show_default=True,
    help="Of the words on a cover.",
)


def centre(mode: str = "r") -> Callable[[options.Command], options.Command]:
    """Adds DB, `--encoding` and `--profile`, and calls the command with the open centre first.

    A dry run opens it for reading only.
    """

    def decorate(command: options.Command) -> options.Command:
        @click.argument("location", metavar="DB", type=options.PATH)
        @wraps(command)
        def run(location: Path, encoding: str | None, profile: str | None, **chosen: Any) -> None:
            needed = "r" if chosen.get("dry_run") else mode
            with options.opened(location, needed, encoding, profile) as db, gesp.Centre(db, needed) as opened:
                command(opened, **chosen)

        return options.last(run, options.encoding, options.profile)

    return decorate


def which_copy(command: options.Command) -> options.Command:
    """Adds TITLE, `--library` and `--edition`, which together name one subscription."""
    shared = (
        click.argument("title"),
        click.option("--library", metavar="NAME", help="Which library's copy. TITLE may also be a number such as s3."),
        click.option("--edition", metavar="eng", help="Which language edition."),
    )
    return options.stacked(command, shared)


def file_or_output(path: Path | None) -> Path | output.Results:
    return path or output.Results()


def report_document(path: Path | None, notices: Iterable[str] = ()) -> None:
    output.say(*notices)
    if path:
        output.say(f"Wrote {path}.")


def write_rows(rows: Sequence[NamedTuple], columns: str, as_json: bool, when_empty: str) -> None:
    """JSON has every field, and a table these `columns`. One that ends in ? is left out if it is empty throughout."""
    values = [{name: _plain(value) for name, value in row._asdict().items()} for row in rows]
    if not as_json:
        optional = [name[:-1] for name in columns.split() if name.endswith("?")]
        empty = {name for name in optional if not any(row[name] for row in values)}
        names = [name for name in columns.replace("?", "").split() if name not in empty]
        values = [{name.replace("_", " "): _cell(row[name]) for name in names} for row in values]
    output.write_rows(values, as_json, when_empty)


def _plain(value: object) -> object:
    if value is None:
        return ""
    return str(value) if isinstance(value, date | Decimal) else value


def _cell(value: object) -> object:
    return "; ".join(value) if isinstance(value, list) else value
