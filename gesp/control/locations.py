"""Which libraries hold the issue that an article cites, and what the last one received was."""

from typing import NamedTuple

from gesp import tags
from gesp.control.ledger import Ledger
from gesp.control.model import Status
from gesp.holdings.collection import Collection
from gesp.holdings.statements import Statement
from isis import Record


class Citation(NamedTuple):
    """The three subfields of Aleph's LKR link. What is empty matches anything."""

    year: str = ""
    volume: str = ""
    number: str = ""


class Copy(NamedTuple):
    library: str
    edition: str
    issue: str


def _covers(value: str, wanted: str) -> bool:
    """7/9 covers 8."""
    first, _, last = value.partition("/")
    if wanted.isdecimal() and first.isdecimal() and (last or first).isdecimal():
        end = first[: max(0, len(first) - len(last))] + last if len(first) == 4 else last
        return int(first) <= int(wanted) <= int(end or first)
    return wanted in ("", value)


def locate(ledger: Ledger, record: Record, cited: Citation) -> list[Copy]:
    centre = record.get(tags.CENTRE) or "This library"
    copies, checked_in = [], set()
    for _, subscription, item in ledger.lines(record.mfn):
        issue = item.issue
        # A yearbook's only level is its volume to some and its number to others.
        volume = issue.volume or ("" if cited.number else issue.number)
        if item.status is Status.RECEIVED and all(map(_covers, (issue.year, volume, issue.number), cited)):
            copies.append(Copy(subscription.library or centre, subscription.edition, item.description))
            if not (item.held_before and subscription.library):
                checked_in.add((subscription.edition, issue.year, issue.volume))
    # What was typed, and never checked in, is the centre's own.
    typed = [row.held for row in Collection.of(record).rows if not row.absent and _holds(row.held, cited)]
    copies += (
        Copy(centre, held.language, str(held))
        for held in typed
        if (held.language, held.year, held.volume) not in checked_in
    )
    return copies


def _holds(held: Statement, cited: Citation) -> bool:
    has_number = held.is_whole or not cited.number or any(_covers(str(n), cited.number) for n in held.numbers)
    return _covers(held.year, cited.year) and _covers(held.volume, cited.volume) and has_number


def latest_issue(ledger: Ledger, record: Record) -> str:
    """From check-in, unless the holdings that were typed go further."""
    held = [row.held for row in Collection.of(record).rows if row.held.numbers]
    newest = max(held, key=lambda statement: (statement.order, statement.numbers[-1]), default=None)
    if newest is None:
        return ""
    cited = Citation(newest.year, newest.volume, str(newest.numbers[-1]))
    for line in ledger.lines(record.mfn):
        if line.item.received and line.item.identity[:3] == cited:
            return f"{line.item.description}, on {line.item.received}"
    return f"{f'v.{cited.volume}, ' * bool(cited.volume)}no. {cited.number} ({cited.year})"
