"""What a publisher does to a title: a new pattern, a new name, or an end."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from gesp import tags
from gesp.control import periods, schedules, succession
from gesp.control.ledger import current
from gesp.serials.prediction.rhythm import rhythm_of
from gesp.tasks.arguments import require_year
from gesp.tasks.office import Office
from gesp.tasks.subscriptions import Subscribed, standing
from gesp.title_changes import save, store
from gesp.title_search import find_title
from gesp.titles import title_of, with_field
from isis import IsisError
from isis.applications import indexed_batch


class TitleChanged(NamedTuple):
    """The record that was closed or made, and the subscriptions that a new title has taken over."""

    mfn: int
    title: str
    subscriptions: list[Subscribed]
    notices: list[str]


def change_pattern(
    office: Office,
    title: str | int,
    *,
    pattern: str,
    date: date,
    first: str = "",
    language: str = "eng",
    library: str | None = None,
    edition: str | None = None,
) -> list[Subscribed]:
    """Give a title's subscriptions another pattern from a date on, and field 6 its frequency.

    `pattern` and `first` are as for `subscribe`. Without `first`, the numbering carries on.
    """
    ledger = office.ledger(writes=True)
    with ledger.turn():
        changed = []
        for old in current(ledger.matching(str(title), library, edition)):
            schedule, notices = schedules.next_schedule(old, pattern, first, date, language)
            earlier = [other for other in old.schedules if other.start < schedule.start]
            changed.append(replace(old, schedules=[*earlier, schedule]))
            periods.check(changed[-1])
        for subscription in changed:
            periods.store(ledger, subscription)
        record, frequency = office.db[old.title], rhythm_of(schedule.pattern, schedule.first).frequency_name
        if frequency != record.get(tags.FREQUENCY):
            notices += store(office.db, [(record, with_field(record, tags.FREQUENCY, frequency))])
            notices.append(f"Field 6 now reads {frequency}.")
        return [standing(ledger, one, notices if one is changed[0] else []) for one in changed]


def change_title(
    office: Office, title: str | int, new_title: str, *, date: date, issn: str = "", today: date | None = None
) -> TitleChanged:
    """Close a title on the eve of a date, and continue it, with its subscriptions, in a new record."""
    from gesp.rules.checks import CHECKS

    ledger, old = office.ledger(writes=True), find_title(office.db, str(title))
    require_year(date.year)
    if issn and (breach := next(CHECKS["issn"](issn, old), None)):
        raise IsisError(breach.message)
    new, notices = succession.change_title(ledger, old, new_title, issn, date, today or date.today())
    taken_over = [standing(ledger, subscription) for subscription in ledger.subscriptions(new.mfn)]
    return TitleChanged(new.mfn, title_of(new), taken_over, notices)


def cease(office: Office, title: str | int, *, year: int | None = None, today: date | None = None) -> TitleChanged:
    """Record that a title is no longer published, after this `year`. It is then neither late nor due for renewal."""
    office.require_writable()
    record, today = find_title(office.db, str(title)), today or date.today()
    with indexed_batch(office.db, [record.mfn]):
        notices = save(office.db, record, succession.ceased(record, require_year(year or today.year)), today)
    return TitleChanged(record.mfn, title_of(record), [], notices)
