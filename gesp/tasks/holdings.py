"""What the library holds, where an issue is, and the closing of a year."""

from collections import defaultdict
from contextlib import nullcontext
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from gesp import tags
from gesp.control import locations
from gesp.control.ledger import Ledger
from gesp.control.model import Status, Subscription
from gesp.control.shelf import collection_of, statement_of
from gesp.control.situation import are_over
from gesp.holdings.citations import Citation
from gesp.holdings.collection import Collection
from gesp.holdings.statements import write_holdings
from gesp.holdings.year_end import Closing, close_year
from gesp.tasks.arguments import require_year
from gesp.tasks.office import Office
from gesp.title_changes import overflows, store
from gesp.title_search import find_title
from gesp.titles import CEASED, NOT_RECEIVED, dated, is_dropped, title_of, with_field
from isis import IsisError, Record
from isis.applications import Progress, _, no_progress, reporting

_DECEMBER = 12


class Held(NamedTuple):
    """A title's record, and its holdings."""

    record: Record
    collection: Collection


class Closed(NamedTuple):
    """What closing a year did to one title. `moved` and `to_discard` are holdings statements."""

    mfn: int
    title: str
    moved: str
    to_discard: str
    # Whether field 7 was set to Reception suspended.
    suspended: bool
    problem: str


class YearEnd(NamedTuple):
    """`titles` are those to which anything happened."""

    year: int
    titles: list[Closed]
    notices: list[str]
    discarded: bool

    def lines(self) -> list[str]:
        """A line for each thing that happened."""
        lines = []
        for mfn, title, moved, to_discard, suspended, problem in self.titles:
            events = [_("move {holdings}", holdings=moved)] if moved else []
            if to_discard and self.discarded:
                events.append(_("discarded {holdings}", holdings=to_discard))
            elif to_discard:
                events.append(_("discard {holdings}", holdings=to_discard))
            if suspended:
                events.append(_("reception suspended"))
            lines += [f"MFN {mfn}, {title}: {event}" for event in (*events, problem) if event]
        return lines


def holdings(
    office: Office, title: str | int | None = None, *, gaps: bool = False, progress: Progress | None = None
) -> list[Held]:
    """What is held and what is missing, of one title or of all; with `gaps`, only of those that have some."""
    if title is None:
        records = [record for record in office.db if not is_dropped(record)]
    else:
        records = [find_title(office.db, str(title))]
    ledger = office.ledger()
    watched = reporting(records, len(records), progress or no_progress)
    found = (Held(record, collection_of(ledger, record)) for record in watched)
    return [held for held in found if held.collection.gaps or not gaps]


def locate(
    office: Office, title: str | int, *, year: str | int = "", volume: str | int = "", number: str | int = ""
) -> list[locations.Copy]:
    """The libraries that hold a cited issue. The barcode of a label, given as `title`, names title and issue."""
    ledger, cited = office.ledger(), Citation(str(year), str(volume), str(number))
    if item := ledger.labelled(str(title)):
        lines = [line for line in ledger.lines(item.title) if line.item.mfn == item.mfn and item.on_shelf]
        return list(map(locations.copy_of, lines))
    if not any(cited):
        raise IsisError("Give at least one of the year, the volume and the number.")
    return locations.locate(ledger, find_title(office.db, str(title)), cited)


def year_end(
    office: Office,
    *,
    year: int | None = None,
    dry_run: bool = False,
    discard: bool = False,
    today: date | None = None,
    progress: Progress | None = None,
) -> YearEnd:
    """Close a year, by default the last, or in December this one: move field 42 into 43, and apply retention.

    A title whose subscriptions were all cancelled and have ended becomes "Reception suspended".
    """
    today = today or date.today()
    year = year or (today.year if today.month == _DECEMBER else today.year - 1)
    require_year(year)
    if not dry_run:
        office.require_writable()
    ledger = office.ledger(writes=not dry_run and office.ledger().exists)
    writes_ledger = ledger.exists and not dry_run
    with ledger.turn() if writes_ledger else nullcontext(), nullcontext() if dry_run else office.db.batch():
        subscriptions: defaultdict[int, list[Subscription]] = defaultdict(list)
        for subscription in ledger.subscriptions():
            subscriptions[subscription.title].append(subscription)
        changes, titles = [], []
        for record in reporting(list(office.db), len(office.db), progress or no_progress):
            closing = close_year(record, year, discard)
            suspends = are_over(subscriptions[record.mfn], today) and record.get(tags.SITUATION) not in (
                CEASED,
                NOT_RECEIVED,
            )
            changes.append((record, _closed(record, closing.record, suspends, today)))
            moved, to_discard = write_holdings(closing.moved), write_holdings(closing.to_discard)
            if moved or to_discard or suspends or closing.problem:
                titles.append(Closed(record.mfn, title_of(record), moved, to_discard, suspends, closing.problem or ""))
            if discard and writes_ledger and closing.to_discard and subscriptions[record.mfn]:
                _discard_issues(ledger, closing)
        if dry_run:
            notices = [line for old, new in changes if new != old for line in overflows(office.db, old, new)]
            return YearEnd(year, titles, notices, discarded=False)
        return YearEnd(year, titles, store(office.db, changes), discard)


def _closed(old: Record, new: Record, suspends: bool, today: date) -> Record:
    """Field 3 of a title that is no longer received goes on saying when it last was."""
    if suspends:
        return with_field(new, tags.SITUATION, NOT_RECEIVED)
    return new if new == old else dated(new, old, today)


def _discard_issues(ledger: Ledger, closing: Closing) -> None:
    gone = []
    for line in ledger.lines(closing.record.mfn):
        statement = statement_of(line)
        if line.item.on_shelf and statement and any(due.may_contain(statement) for due in closing.to_discard):
            gone.append(replace(line.item, status=Status.DISCARDED, turn=0))
    if gone:
        ledger.save_items(gone)
