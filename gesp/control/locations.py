"""Which libraries hold the issue that an article cites, and what the last one received was."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from gesp import tags
from gesp.control.ledger import Ledger
from gesp.control.model import Line
from gesp.control.shelf import collection_from, fates_of, statement_of
from gesp.holdings.citations import Citation, Wanted, wanted_by
from gesp.holdings.collection import Collection
from gesp.holdings.runs import END
from gesp.holdings.scales import Scale
from gesp.holdings.statements import Statement
from gesp.holdings.units import Fate
from isis import Record


class Copy(NamedTuple):
    """A `library` that has the `issue` in an `edition`, on which `shelf`, and its `whereabouts` if it is not there."""

    library: str
    edition: str
    issue: str
    shelf: str = ""
    whereabouts: str = ""


def copy_of(line: Line) -> Copy:
    record, subscription, item = line
    library = subscription.library or _centre(record)
    return Copy(library, subscription.edition, item.description, subscription.shelf, item.whereabouts)


def _centre(record: Record) -> str:
    return record.get(tags.CENTRE) or "This library"


def locate(ledger: Ledger, record: Record, cited: Citation, today: date | None = None) -> list[Copy]:
    """An open range holds nothing later than `today`."""
    wanted, lines = wanted_by(cited, (today or date.today()).year), ledger.lines(record.mfn)
    on_shelf = [line for line, fate in zip(lines, fates_of(lines), strict=True) if fate is Fate.HELD]
    copies = [copy_of(line) for line in on_shelf if _is_wanted(line, wanted)]
    # What was typed, and never checked in, is the centre's own.
    checked_in: dict[object, list[Statement]] = {}
    for line in on_shelf:
        if (statement := statement_of(line)) and not (line.item.held_before and line.subscription.library):
            checked_in.setdefault(statement.unit[:3], []).append(statement)
    shelves = {s.edition: s.shelf for s in ledger.subscriptions(record.mfn) if not s.library}
    for row in collection_from(record, lines).rows:
        typed = None if row.absent else row.held
        for statement in checked_in.get(row.held.unit[:3], []):
            typed = typed and typed.less(statement)
        if typed and wanted.is_in(typed):
            copies.append(Copy(_centre(record), typed.language, str(typed), shelves.get(typed.language, "")))
    return copies


def _is_wanted(line: Line, wanted: Wanted) -> bool:
    issue, statement = line.item.issue, statement_of(line)
    if statement:
        return wanted.is_in(statement)
    return all(
        cited in ("", level)
        for cited, level in zip(wanted.cited, (issue.year, issue.volume, issue.number), strict=True)
    )


def latest_issue(collection: Collection, lines: list[Line]) -> str:
    """From check-in, unless the holdings that were typed go further."""
    held = [row.held for row in collection.rows if not row.absent and row.held.runs]
    newest = max(held, key=lambda statement: (statement.order, statement.runs[-1]), default=None)
    if newest is None or newest.runs[-1].last == END:
        return ""
    run = newest.runs[-1]
    last = replace(newest, numbers=(run if run.combined else run._replace(first=run.last),), extras=())
    for line in reversed(lines):
        if line.item.received and line.item.on_shelf and (own := statement_of(line)) and own.holds(last):
            return f"{line.item.description}, on {line.item.received}"
    name = last.scale.text_of(last.numbers[0], last.first_year)
    levels = [last.volume and f"v.{last.volume}", f"no. {name}" if last.scale is Scale.NUMBERS else name]
    return ", ".join(filter(None, levels)) + (f" ({last.year})" if last.year else "")
