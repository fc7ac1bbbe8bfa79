"""The ledger's side of a title's holdings: what became of each issue, and under which pattern it came."""

from collections.abc import Sequence

from gesp import tags
from gesp.control.ledger import Ledger
from gesp.control.model import Item, Line, Schedule, Status
from gesp.holdings.collection import Collection
from gesp.holdings.fields import is_held
from gesp.holdings.issues import statement_for
from gesp.holdings.statements import Statement
from gesp.holdings.units import Entry, Fate
from gesp.holdings.year_end import years_kept
from gesp.serials.prediction.rhythm import Rhythm, rhythm_of
from isis import Record

_FATES = {
    Status.RECEIVED: Fate.HELD,
    Status.DAMAGED: Fate.HELD,
    Status.UNPUBLISHED: Fate.UNPUBLISHED,
    Status.LOST: Fate.LOST,
    Status.DISCARDED: Fate.DISCARDED,
}


def collection_of(ledger: Ledger, record: Record) -> Collection:
    """The holdings of a title, from its fields and its issues together."""
    return collection_from(record, ledger.lines(record.mfn))


def collection_from(record: Record, lines: Sequence[Line]) -> Collection:
    """`lines` are all those of the title."""
    entries = []
    for line, fate in zip(lines, fates_of(lines), strict=True):
        _, subscription, item = line
        statement = statement_of(line)
        if statement is None:
            continue
        if subscription.library and fate in (Fate.LOST, Fate.DISCARDED) and is_held(record, statement):
            # Typed holdings are the centre's own, whatever another library did with its copy.
            continue
        day = (item.single or item.issue).date
        is_regular = item.key and not statement.extras
        entries.append(Entry(statement, fate, _rhythm(subscription.schedule_on(day)) if is_regular else None))
    firsts = [line.subscription.schedules[0] for line in lines if line.subscription.schedules]
    return Collection.of(record, entries, _rhythm(min(firsts, key=lambda first: first.start)) if firsts else None)


def statement_of(line: Line) -> Statement | None:
    return statement_for(line.item.issue, line.item.supplement, line.subscription.edition)


def _rhythm(schedule: Schedule) -> Rhythm:
    return rhythm_of(schedule.pattern, schedule.first)


def fates_of(lines: Sequence[Line]) -> list[Fate]:
    """Of one title's lines.

    An issue that fields 42 and 43 no longer list has been discarded if the retention rule says that it could be.
    Version 0.1.0 recorded a discard in no other way.
    """
    kept = years_kept(lines[0].record.get(tags.RETENTION)) if lines else None
    newest = max((_year(line.item) for line in lines if line.item.has_come), default=0)
    fates = []
    for line in lines:
        fate = _FATES.get(line.item.status, Fate.AWAITED)
        is_due = kept is not None and fate is Fate.HELD and _year(line.item) <= newest + 1 - kept
        statement = statement_of(line) if is_due else None
        fates.append(Fate.DISCARDED if statement and not is_held(line.record, statement) else fate)
    return fates


def _year(item: Item) -> int:
    return item.issue.sort_key[0]
