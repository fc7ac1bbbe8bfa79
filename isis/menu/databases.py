"""Choosing the database, its formats and some of its records: what several services share."""

from collections.abc import Mapping
from pathlib import Path
from typing import TypedDict

from isis.core.selection import parse_ranges
from isis.entry.definitions import checked_name
from isis.entry.table_lines import AnswerError
from isis.errors import IsisError
from isis.exchange.import_job import Imported
from isis.menu.session import Session
from isis.menu.widgets.dialogs import tell
from isis.menu.widgets.files import pick_file
from isis.menu.widgets.forms import Question
from isis.menu.widgets.lists import pick
from isis.menu.widgets.tasks import read
from isis.named_formats import format_names
from isis.system.paths import DatabasePaths, new_database
from isis.tasks.views import encoding_doubt
from isis.text.messages import _

USUAL_ENCODINGS = ("cp850", "cp437", "cp1252", "utf-8")


async def open_database(session: Session, location: Path) -> None:
    await read(lambda: session.open(location))
    encoding = await read(lambda: session.db.encoding)
    if encoding_doubt(session.db):
        await tell(_("The encoding {name} is a guess. If accents look wrong, use E in ISISUTL.", name=encoding))


async def change_database(session: Session) -> None:
    await open_database(session, await pick_file(_("Data Base Name:"), (".mst",)))


async def require_database(session: Session, writable: bool = False) -> None:
    if not session.is_open:
        await change_database(session)
    if writable:
        session.require_writable()


def unused_database(session: Session, typed: str) -> DatabasePaths:
    checked_name(session.path(typed).stem if typed.strip() else "")
    paths = new_database(session.path(typed))
    if paths.master.exists():
        raise IsisError(_("{name} exists already. Choose another name.", name=paths.master))
    return paths


def is_in_use(folder: Path) -> bool:
    return folder.is_dir() and any(folder.iterdir())


async def pick_encoding(title: str = "", first: str = USUAL_ENCODINGS[0]) -> str:
    return await pick(title or _("Encoding"), dict.fromkeys([first, *USUAL_ENCODINGS]), free=True)


async def pick_format(session: Session) -> str:
    return "@" + await pick(_("Format"), format_names(session.db))


def selection_questions(answers: Mapping[str, str]) -> list[Question]:
    return [
        Question("mfns", _("MFN or range"), answers.get("mfns", ""), _("Such as 1-10,15. Blank for all records.")),
        Question("query", _("Search expression"), answers.get("query", ""), _("Or a search set, such as #1.")),
    ]


def checked_selection(answers: dict[str, str]) -> dict[str, str]:
    try:
        if answers["mfns"].strip():
            parse_ranges(answers["mfns"])
    except IsisError as error:
        raise AnswerError("mfns", str(error)) from None
    return answers


class Chosen(TypedDict):
    """The arguments by which a task chooses its records."""

    mfn: str | None
    query: str | None


def chosen_records(answers: Mapping[str, str]) -> Chosen:
    return Chosen(mfn=answers.get("mfns", "").strip() or None, query=answers.get("query", "").strip() or None)


async def report_import(result: Imported, *more: str) -> None:
    lines = [_("Records loaded: {count}", count=result.loaded)]
    if result.rejected:
        lines.append(_("Records rejected: {count}. See {name}", count=result.rejected, name=result.rejects))
    await tell("\n".join([*lines, *more, *result.notices, *result.causes]))
