"""Subscriptions and the issues that belong to them, as values."""

import re
from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import StrEnum
from typing import NamedTuple

from gesp.holdings.issues import statement_for
from gesp.serials import Issue
from gesp.titles import Supplier, has_ceased, named_supplier, successor_of, supplier_of, title_of
from isis import Record
from isis.applications import _, fold

DEFAULT_GRACE = 30
RENEWAL_NOTICE = timedelta(days=60)
# Stands for an empty field 3, since an empty `updated_before` means that nothing was received.
NO_DATE = "-"
# In place of a price, for the rest of a period after a change of title.
PAID_ALREADY = "paid under the former title"


class Schedule(NamedTuple):
    """A pattern, and its first issue, from a date on."""

    start: date
    pattern: str
    first: Issue


class Dated(NamedTuple):
    day: date
    text: str


@dataclass
class Subscription:
    title: int
    # Empty for the centre itself.
    library: str = ""
    edition: str = ""
    # Empty for the one that the title's record names.
    supplier: str = ""
    start: date = date.min
    end: date = date.min
    grace: int = DEFAULT_GRACE
    schedules: list[Schedule] = field(default_factory=list)
    cancelled: bool = False
    shelf: str = ""
    notes: list[Dated] = field(default_factory=list)
    # The routing list, in order.
    readers: list[str] = field(default_factory=list)
    # The price of each period, from its first day.
    payments: list[Dated] = field(default_factory=list)
    # Each with the day on which the next took over.
    former_suppliers: list[Dated] = field(default_factory=list)
    mfn: int = 0

    @property
    def number(self) -> str:
        """As users name it."""
        return f"s{self.mfn}"

    @property
    def copy(self) -> str:
        """What tells it from the title's other subscriptions."""
        return ", ".join(filter(None, [self.library, self.edition]))

    def schedule_on(self, day: date | None) -> Schedule:
        started = [schedule for schedule in self.schedules if day is None or schedule.start <= day]
        return started[-1] if started else self.schedules[0]

    def renewal(self, record: Record, today: date) -> str:
        """One of "cancelled", "ceased", "due" and nothing."""
        if self.cancelled:
            return "cancelled"
        if has_ceased(record, self.end.year + 1):
            return "ceased"
        return "due" if self.end - today <= RENEWAL_NOTICE else ""

    def has_ceased(self, record: Record, year: int) -> bool:
        """One that a change of title ended is still owed the issues from before the change."""
        return has_ceased(record, year) and not (self.cancelled and successor_of(record))

    def is_over(self, today: date) -> bool:
        """Whether it was cancelled and has run out. One that nobody cancelled may still be renewed."""
        return self.cancelled and self.end <= today

    def name(self, record: Record) -> str:
        return f"{title_of(record)} ({self.copy})" if self.copy else title_of(record)

    def supplied_by(self, record: Record) -> Supplier:
        usual = supplier_of(record)
        if not self.supplier or fold(self.supplier) == fold(usual.name):
            return usual
        return named_supplier(self.supplier)

    def supplier_on(self, record: Record, day: date) -> str:
        former = (name for until, name in self.former_suppliers if day < until)
        return next(former, self.supplied_by(record).name)


class Status(StrEnum):
    EXPECTED = "expected"
    RECEIVED = "received"
    UNPUBLISHED = "unpublished"
    # A later part of a double or triple number.
    COMBINED = "combined"
    # An unexpected issue whose receipt was undone.
    WITHDRAWN = "withdrawn"
    # Taken off the list by the user. It stays, so that it is not predicted again.
    REMOVED = "removed"
    DAMAGED = "damaged"
    LOST = "lost"
    DISCARDED = "discarded"


# What can become of an issue after it has come.
FATES = (Status.LOST, Status.DAMAGED, Status.DISCARDED)


class Delivery(StrEnum):
    PAPER = "letter"
    WRITTEN = "e-mail written"
    SENT = "e-mail sent"
    UNKNOWN = "e-mail of unknown fate"
    REFUSED = "e-mail refused"


class Claim(NamedTuple):
    """One letter about one issue."""

    # "claim" or "reminder"
    kind: str
    reference: str
    day: date
    # Y, N or nothing, as in fields 46 and 48.
    answer: str = ""
    answered: date | None = None
    delivery: Delivery = Delivery.PAPER
    message_id: str = ""


@dataclass
class Item:
    """One issue of one subscription."""

    subscription: int
    title: int
    issue: Issue
    status: Status = Status.EXPECTED
    due: date | None = None
    received: date | None = None
    # Which prediction it is. Empty for an issue that was not predicted.
    key: str = ""
    # Of one that came combined, or otherwise than predicted: the issue as it was predicted.
    single: Issue | None = None
    # Such as suppl.1 or index. It is then no number of its volume.
    supplement: str = ""
    # Oldest first, refused e-mails included.
    claims: list[Claim] = field(default_factory=list)
    notes: list[Dated] = field(default_factory=list)
    sent_to_binder: date | None = None
    bound: date | None = None
    # What undoing its receipt must leave in GESP: holdings that someone typed, and field 3.
    held_before: bool = False
    updated_before: str = ""
    # Rises with each action on a subscription, so that the last can be undone.
    turn: int = 0
    # The command that changed it, until that command has finished.
    unfinished: str = ""
    # What it was called before a correction, until GESP has followed.
    corrected_from: Issue | None = None
    mfn: int = 0

    @property
    def description(self) -> str:
        return f"{self.issue.description}, {self.supplement}" if self.supplement else self.issue.description

    @property
    def identity(self) -> tuple[str, str, str, str]:
        issue = self.issue
        # The cover of an index gives the volume that it covers as its number.
        statement = None if issue.anchor or issue.volume else statement_for(issue, "", "")
        is_numbered = issue.number and not (statement and statement.extras)
        return issue.year, issue.volume, issue.number if is_numbered else issue.description, self.supplement

    @property
    def barcode(self) -> str:
        return f"i{self.mfn}"

    @property
    def on_shelf(self) -> bool:
        """Whether the library has it, if only damaged or at the binder's."""
        return self.status in (Status.RECEIVED, Status.DAMAGED)

    @property
    def has_come(self) -> bool:
        return self.status is Status.RECEIVED or self.status in FATES

    @property
    def whereabouts(self) -> str:
        """What a reader should know before going to the shelf."""
        if self.sent_to_binder and not self.bound:
            return _("at the binder since {day}", day=self.sent_to_binder)
        if self.status is Status.DAMAGED:
            return _("damaged")
        return _("bound") if self.bound else ""

    @property
    def open_claims(self) -> list[Claim]:
        """The latest claim, and its reminder if it has had one. A refused e-mail is neither."""
        made = [claim for claim in self.claims if claim.delivery is not Delivery.REFUSED]
        starts = [place for place, claim in enumerate(made) if claim.kind == "claim"]
        return made[max(starts, default=0) :]

    @property
    def claim_fields(self) -> tuple[str, str, str, str]:
        """As in GESP's fields 45 to 48."""
        match self.open_claims:
            case [claim]:
                return claim.reference, claim.answer, "", ""
            case [claim, *_, reminder]:
                return claim.reference, claim.answer or "N", reminder.reference, reminder.answer
        return "", "", "", ""


class Line(NamedTuple):
    """An issue with what it belongs to."""

    record: Record
    subscription: Subscription
    item: Item

    @property
    def name(self) -> str:
        return self.subscription.name(self.record)

    def days_late(self, today: date) -> int:
        """Counted from when it was due, once the grace days are over. Otherwise 0."""
        record, subscription, item = self
        if item.status is not Status.EXPECTED or not item.due:
            return 0
        predicted = item.issue.date or item.due
        if subscription.has_ceased(record, predicted.year) or predicted > subscription.end:
            return 0
        days = (today - item.due).days
        return days if days > subscription.grace else 0

    def state(self, today: date) -> str:
        item = self.item
        if item.status is not Status.EXPECTED:
            return _settled_state(item)
        if days := self.days_late(today):
            parts = [_("{days} days late", days=days)]
        elif item.due and self.subscription.has_ceased(self.record, item.due.year):
            parts = [_("ceased")]
        else:
            parts = [_("postponed") if item.due != item.issue.date else _("expected")]
        for claim in item.open_claims:
            parts.append(
                _("claimed {day}", day=claim.day) if claim.kind == "claim" else _("reminded {day}", day=claim.day)
            )
        if any(claim.answer == "Y" for claim in item.open_claims):
            parts.append(_("answered"))
        return ", ".join(parts)


def is_barcode(text: str) -> bool:
    return bool(re.fullmatch("[iI][0-9]{1,8}", text.strip()))


def status_name(status: Status) -> str:
    names = {
        Status.EXPECTED: _("expected"),
        Status.RECEIVED: _("received"),
        Status.UNPUBLISHED: _("unpublished"),
        Status.COMBINED: _("combined"),
        Status.DAMAGED: _("damaged"),
        Status.LOST: _("lost"),
        Status.DISCARDED: _("discarded"),
    }
    return names.get(status, _("removed"))


def _settled_state(item: Item) -> str:
    if item.status is not Status.RECEIVED:
        return status_name(item.status)
    received = _("received {day}", day=item.received) if item.received else _("received")
    return ", ".join(filter(None, [received, item.whereabouts]))
