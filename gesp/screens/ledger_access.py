"""What the screens share: the ledger, opened for one command at a time, and the reading of dates."""

from collections.abc import Callable
from datetime import date
from typing import TypeVar

from gesp.control.ledger import Ledger
from isis.menu.extension import AnswerError, Answers, Session, read

_T = TypeVar("_T")
DATE_HINT = "As in 1995-12-31."


async def with_ledger(session: Session, work: Callable[[Ledger], _T], writes: bool = False) -> _T:
    if writes:
        session.require_writable()

    def run() -> _T:
        with Ledger(session.db, "r+" if writes else "r") as ledger:
            return work(ledger)

    return await read(run)


def day_from(answers: Answers, key: str) -> date:
    try:
        return date.fromisoformat(answers[key].strip())
    except ValueError:
        raise AnswerError(key, f"Enter a date. {DATE_HINT}") from None


def optional_day_from(answers: Answers, key: str) -> date | None:
    return day_from(answers, key) if answers[key].strip() else None
