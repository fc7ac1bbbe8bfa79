"""The command that lists a database's worksheets, and writes them as `.FMT` files."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from isis.cli import options, output
from isis.database import Database
from isis.text.plain import counted

if TYPE_CHECKING:
    from isis.entry.sheets import Stored


@click.command()
@options.database()
@options.as_json
@click.option(
    "--write-fmt",
    "folder",
    is_flag=False,
    flag_value="",
    metavar="[FOLDER]",
    help="Write them as .FMT files, for CDS/ISIS and WinISIS. Default: in the database's folder.",
)
@options.force
def worksheets(db: Database, as_json: bool, folder: str | None, force: bool) -> None:
    """List the worksheets for data entry and printing, native (.FMT) or TOML.

    A TOML worksheet hides a native one of the same name. A damaged one is named and skipped.

    \b
    isis worksheets CDS --write-fmt for-dos
    """
    from isis.applications import application_for
    from isis.entry.sheets import shelf_of, write_fmt

    application = application_for(db)
    shelf = shelf_of(application)
    output.say(*shelf.notices)
    if folder is not None:
        target = Path(folder) if folder else db.path.parent
        written = write_fmt(application, target, force)
        output.say(f"Wrote {counted(len(written), 'file')} in {target}." if written else "The files are up to date.")
    if as_json:
        output.write_json_array(map(_as_json, shelf.stored))
    elif folder is None:
        output.write_rows(list(map(_as_row, shelf.stored)), False, "There is none. The menus lay one out from the FDT.")


def _kind(one: "Stored") -> str:
    return "entry" if one.entry else "print"


def _as_row(one: "Stored") -> dict[str, Any]:
    pages = one.pages() if one.entry else []
    counts = {"pages": len(pages) or "", "fields": sum(map(len, pages)) or ""}
    return {"name": one.name, "kind": _kind(one), **counts, "file": one.path.name}


def _as_json(one: "Stored") -> dict[str, Any]:
    pages = [
        [{"tag": item.tag, "label": item.label, "help": item.help, "default": item.default} for item in page]
        for page in one.pages()
    ]
    values: dict[str, Any] = {"name": one.name, "kind": _kind(one), "file": str(one.path), "pages": pages}
    if one.printing:
        values["settings"] = asdict(one.printing)
    return values
