"""The tasks that look at a database: its description, and its records through a format."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from isis.charset.detector import ALL_ASCII
from isis.core.handle import core_of
from isis.core.selection import Mfns
from isis.database import Database, selection_of
from isis.record import Record

if TYPE_CHECKING:
    from isis.maintenance.summary import Summary


class Listing(NamedTuple):
    """The records are read as `pieces` is gone through. They are in UTF-8."""

    pieces: Iterator[bytes]
    notices: tuple[str, ...]


def describe(db: Database) -> "Summary":
    """It tells of any doubt about the encoding, which is then not repeated."""
    from isis.maintenance.summary import summarise

    core = core_of(db)
    summary = summarise(core)
    core.charset.acknowledge_doubt()
    return summary


def encoding_doubt(db: Database) -> str | None:
    """Why the text that has been read so far may have been read in the wrong encoding."""
    doubt = core_of(db).charset.doubt
    return None if doubt == ALL_ASCII else doubt


def show(
    db: Database,
    *,
    format: str | None = None,
    mfn: Mfns | None = None,
    query: str | None = None,
    width: int = 0,
    as_json: bool = False,
    allow: tuple[Path, ...] = (),
) -> Listing:
    """Formatted records, or JSON Lines of their fields with the text of any `format`."""
    from isis.core.shared_work import shared_text
    from isis.format import renderer
    from isis.named_formats import format_named, own_format
    from isis.text.json_text import json_text

    selection = selection_of(db, mfn, query)
    render = None
    if format is not None:
        render = renderer(format_named(db, format, allow), db, width)
    elif not as_json:
        render = renderer(own_format(db, allow), db, width)

    def as_json_line(record: Record) -> str:
        values: dict[str, object] = {"mfn": record.mfn, "fields": record.fields}
        if render:
            values["text"] = render(record)
        return json_text(values) + "\n"

    shown = render if render and not as_json else as_json_line
    return Listing(shared_text(core_of(db), selection, shown), selection.notices)
