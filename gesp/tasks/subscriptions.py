"""Take out, list, correct, renew and remove subscriptions.

`title` is an MFN, an ISSN, words of the title, or a subscription's number such as "s3". Among a
title's subscriptions, `library` and `edition` choose.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from gesp import tags
from gesp.control import periods, schedules
from gesp.control.ledger import Ledger
from gesp.control.model import DEFAULT_GRACE, Dated, Item, Status, Subscription
from gesp.control.situation import with_situation
from gesp.serials import Issue, parse_pattern, summarise
from gesp.serials.vocabulary import shown_issue
from gesp.tasks.office import Office
from gesp.title_changes import store
from gesp.title_search import find_title
from gesp.titles import LATE, NOT_RECEIVED, title_of
from isis import IsisError
from isis.applications import Progress, _, fold


class Subscribed(NamedTuple):
    """A subscription as it now stands. `expected` has the due date and description of each issue to come."""

    subscription: str
    title: str
    start: date
    end: date
    expected: list[tuple[date | None, str]]
    pattern: str
    explanation: str
    notices: list[str]

    @property
    def summary(self) -> str:
        """All this in a line."""
        period = _("{title}, {start} to {end}.", title=self.title, start=self.start, end=self.end)
        if not self.expected:
            issues = _("0 issues expected.")
        elif len(self.expected) == 1:
            issues = _("1 issue expected, from {first}.", first=self.expected[0][1])
        else:
            issues = _(
                "{count} issues expected, from {first}.", count=f"{len(self.expected):,}", first=self.expected[0][1]
            )
        text = f"{period} {shown_issue(issues)}"
        return f"{self.subscription}: {text}" if self.subscription else text


class SubscriptionRow(NamedTuple):
    """`received` sums up the volumes that issues have come from. `renewal` is "due", "cancelled", "ceased" or ""."""

    subscription: str
    title: str
    copy: str
    supplier: str
    start: date
    end: date
    received: str
    expected: int
    renewal: str
    mfn: int
    library: str
    edition: str
    grace: int
    shelf: str
    readers: list[str]
    notes: list[str]


def standing(ledger: Ledger, subscription: Subscription, notices: Sequence[str] = ()) -> Subscribed:
    if subscription.mfn:
        items = [item for item in ledger.items_of(subscription) if item.status is Status.EXPECTED]
        expected = [(item.due, item.description) for item in items]
    else:
        expected = [(issue.date, issue.description) for _key, issue in schedules.predicted(subscription)]
    pattern, name = subscription.schedules[-1].pattern, subscription.name(ledger.gesp[subscription.title])
    number, explanation = subscription.number if subscription.mfn else "", parse_pattern(pattern).explain()
    return Subscribed(number, name, subscription.start, subscription.end, expected, pattern, explanation, [*notices])


def subscribe(
    office: Office,
    title: str | int,
    *,
    pattern: str | None = None,
    first: str = "",
    language: str = "eng",
    date: date | None = None,
    start: date | None = None,
    end: date | None = None,
    library: str = "",
    edition: str = "",
    supplier: str = "",
    grace: int = DEFAULT_GRACE,
    shelf: str = "",
    price: str | None = None,
    dry_run: bool = False,
) -> Subscribed:
    """Take out a subscription, and predict its issues.

    `pattern` is a frequency such as "Quarterly", a template's name, a MARC 853 pattern or an Aleph
    schedule; by default, field 6. `first` is the command's `--from`: the first issue as on its cover,
    or its levels. With neither, the pattern of the title's first subscription is shared.
    """
    record = find_title(office.db, str(title))
    wanted = Subscription(
        record.mfn, library.strip(), edition.strip(), supplier.strip(), grace=grace, shelf=shelf.strip()
    )
    wanted.start, wanted.end = start or wanted.start, end or wanted.end
    notices: list[str] = []
    if pattern or first or date:
        if not (pattern or record.get(tags.FREQUENCY)):
            raise IsisError(f"{title_of(record)} has no frequency in field 6. Give one with --pattern.")
        schedule, notices = schedules.schedule_from(pattern or record.get(tags.FREQUENCY), first, date, language)
        wanted.schedules = [schedule]
    ledger = office.ledger(writes=not dry_run)
    subscription = periods.completed(ledger, wanted, price) if dry_run else periods.subscribe(ledger, wanted, price)
    return standing(ledger, subscription, notices)


def subscriptions(
    office: Office,
    title: str | int | None = None,
    *,
    renewals: bool = False,
    today: date | None = None,
    progress: Progress | None = None,
) -> list[SubscriptionRow]:
    """The subscriptions, those of one title, or with `renewals` those that have ended or end within 60 days."""
    ledger, today = office.ledger(), today or date.today()
    chosen = ledger.subscriptions() if title is None else ledger.matching(str(title))
    received: defaultdict[int, list[Issue]] = defaultdict(list)
    expected: defaultdict[int, list[Item]] = defaultdict(list)
    for item in ledger.items(None if title is None else chosen[0].title, progress=progress):
        if item.has_come:
            received[item.subscription].append(item.issue)
        elif item.status is Status.EXPECTED:
            expected[item.subscription].append(item)
    rows = []
    for one in (subscription for subscription in chosen if subscription.title in office.db):
        record = office.db[one.title]
        row = SubscriptionRow(
            subscription=one.number,
            title=title_of(record),
            copy=one.copy,
            supplier=one.supplied_by(record).name,
            start=one.start,
            end=one.end,
            received=summarise(received[one.mfn]),
            expected=len(expected[one.mfn]),
            renewal=one.renewal(record, today),
            mfn=one.title,
            library=one.library,
            edition=one.edition,
            grace=one.grace,
            shelf=one.shelf,
            readers=one.readers,
            notes=[f"{day}: {text}" for day, text in one.notes],
        )
        rows.append(row)
    return [row for row in rows if row.renewal == "due" or not renewals]


def renew(
    office: Office,
    title: str | int,
    *,
    library: str | None = None,
    edition: str | None = None,
    until: date | None = None,
    cancel: bool = False,
    price: str | None = None,
    today: date | None = None,
) -> Subscribed:
    """Extend a subscription by a year or `until` a day, at a `price` other than field 33's; or `cancel` it."""
    ledger = office.ledger(writes=True)
    with ledger.turn():
        old = ledger.subscription(str(title), library, edition)
        new = periods.renewed(old, office.db[old.title], until, cancel, price)
        periods.store(ledger, new)
        return standing(ledger, new, _follow(ledger, new.title, today, resumes=not cancel))


def amend(
    office: Office,
    title: str | int,
    *,
    library: str | None = None,
    edition: str | None = None,
    new_library: str | None = None,
    new_edition: str | None = None,
    supplier: str | None = None,
    start: date | None = None,
    end: date | None = None,
    grace: int | None = None,
    shelf: str | None = None,
    price: str | None = None,
    note: str = "",
    today: date | None = None,
) -> Subscribed:
    """Correct a subscription, or add a `note`. A new `supplier` takes over today; a `price` is this period's."""
    ledger, today = office.ledger(writes=True), today or date.today()
    with ledger.turn():
        old = ledger.subscription(str(title), library, edition)
        record = office.db[old.title]
        new = periods.with_end(old, record, end or old.end)
        new.library = old.library if new_library is None else new_library.strip()
        new.edition = old.edition if new_edition is None else new_edition.strip()
        new.supplier = old.supplier if supplier is None else supplier.strip()
        new.shelf = old.shelf if shelf is None else shelf.strip()
        new.grace = old.grace if grace is None else grace
        if new.edition != old.edition and any(item.received for item in ledger.items_of(old)):
            raise IsisError(f"{old.number} has issues in the holdings under its edition. Undo their receipt first.")
        if fold(new.supplied_by(record).name) != fold(former := old.supplied_by(record).name):
            new.former_suppliers = [*old.former_suppliers, Dated(today, former)]
        if start:
            new.start, new.payments[0] = start, new.payments[0]._replace(day=start)
        if price is not None:
            current = max((place for place, paid in enumerate(new.payments) if paid.day <= today), default=0)
            new.payments[current] = new.payments[current]._replace(text=periods.checked_price(price))
        if note.strip():
            new.notes = [*old.notes, Dated(today, note.strip())]
        periods.store(ledger, new)
        return standing(ledger, new, _follow(ledger, new.title, today))


def route(
    office: Office,
    title: str | int,
    readers: Sequence[str] = (),
    *,
    library: str | None = None,
    edition: str | None = None,
    add: Sequence[str] = (),
    remove: Sequence[str] = (),
    clear: bool = False,
) -> list[str]:
    """The routing list: who reads each issue, in turn. `readers` replaces it; `add`, `remove` and `clear` change it."""
    if not (readers or add or remove or clear):
        return office.ledger().subscription(str(title), library, edition).readers
    ledger = office.ledger(writes=True)
    with ledger.turn():
        subscription = ledger.subscription(str(title), library, edition)
        kept = [] if clear or readers else subscription.readers
        names = {fold(name): name for name in (*kept, *_names(readers), *_names(add))}
        for name in _names(remove):
            if names.pop(fold(name), None) is None:
                raise IsisError(f"{name} is not on the routing list of {subscription.number}.")
        ledger.save_subscriptions([replace(subscription, readers=list(names.values()))])
    return list(names.values())


def _names(names: Sequence[str]) -> list[str]:
    return [" ".join(name.split()) for name in names if name.strip()]


def unsubscribe(
    office: Office,
    title: str | int,
    *,
    library: str | None = None,
    edition: str | None = None,
    force: bool = False,
    today: date | None = None,
) -> int:
    """Remove a subscription that was a mistake, and return how many issues went with it. Fields 42 and 43 stay.

    It needs `force` once issues have been checked in or claimed.
    """
    ledger = office.ledger(writes=True)
    with ledger.turn():
        subscription = ledger.subscription(str(title), library, edition)
        items = ledger.items_of(subscription)
        if not force and any(item.received or item.claims for item in items):
            raise IsisError(
                f"{subscription.number} has issues that were checked in or claimed. To end it and keep their record, "
                "use: gesp renew --cancel. To remove it all the same, add --force."
            )
        ledger.save_items([], items)
        ledger.save_subscriptions([], [subscription])
        if subscription.title in office.db:
            _follow(ledger, subscription.title, today)
    return len(items)


def _follow(ledger: Ledger, title: int, today: date | None, resumes: bool = False) -> list[str]:
    """A title that was late may no longer be, and one that `resumes` is received again."""
    record = ledger.gesp[title]
    if record.get(tags.SITUATION) != LATE and not (resumes and record.get(tags.SITUATION) == NOT_RECEIVED):
        return []
    new = with_situation(record, ledger.subscriptions(title), ledger.lines(title), today or date.today())
    return store(ledger.gesp, [(record, new)])
