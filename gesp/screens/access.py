"""What the screens share: the centre, opened for one command at a time, and the choice of a title or an issue."""

from collections.abc import Callable, Iterable
from datetime import date
from pathlib import Path
from typing import TypeVar

from gesp import Centre
from gesp.serials.vocabulary import shown_issue
from gesp.tasks.issues import IssueRow
from gesp.titles import is_dropped, title_of
from isis.menu.extension import (
    AnswerError,
    Answers,
    Choice,
    Question,
    Session,
    _,
    ask_output,
    pick,
    read,
    shown_day,
    term,
    typed_day,
)

_T = TypeVar("_T")


def call(session: Session, work: Callable[[Centre], _T], writes: bool = False) -> _T:
    """In the caller's thread: for a form that checks its answers."""
    if writes:
        session.require_writable()
    with Centre(session.db, "r+" if writes else "r") as centre:
        return work(centre)


async def with_centre(session: Session, work: Callable[[Centre], _T], writes: bool = False) -> _T:
    return await read(lambda: call(session, work, writes))


async def pick_title(session: Session) -> int:
    titles = await read(lambda: [Choice(str(r.mfn), title_of(r)) for r in session.db if not is_dropped(r)])
    return int(await pick(_("Title"), titles))


async def pick_issue(heading: str, rows: Iterable[IssueRow]) -> str:
    """Returns its barcode."""
    return await pick(heading, (Choice(row.barcode, f"{shown_issue(row.issue)}, {row.state}") for row in rows))


async def ask_document(name: str) -> Path:
    """The first word of the name that is proposed is translated."""
    kind, dash, rest = name.partition("-")
    return await ask_output(f"{term(kind)}{dash}{rest}.pdf", ".txt  .html  .pdf")


def date_question(key: str, label: str, value: date | None = None, hint: str = "") -> Question:
    return Question(key, label, shown_day(value), f"{hint} {_('As in 1995-12-31.')}".strip())


def day_from(answers: Answers, key: str) -> date:
    try:
        return typed_day(answers[key])
    except ValueError:
        raise AnswerError(key, f"{_('Enter a date.')} {_('As in 1995-12-31.')}") from None


def optional_day_from(answers: Answers, key: str) -> date | None:
    return day_from(answers, key) if answers[key].strip() else None


def wrote(path: Path, notices: Iterable[str] = ()) -> str:
    return "\n".join([*notices, _("Wrote {path}.", path=path)])
