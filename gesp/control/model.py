"""Subscriptions and the issues that belong to them, as values."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from enum import StrEnum
from typing import NamedTuple

from gesp.serials import Issue
from gesp.titles import title_of
from isis import Record

DEFAULT_GRACE = 30
RENEWAL_NOTICE = timedelta(days=60)
# Stands for an empty field 3, since an empty `updated_before` means that nothing was received.
NO_DATE = "-"


class Schedule(NamedTuple):
    """A pattern, and its first issue, from a date on."""

    start: date
    pattern: str
    first: Issue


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
    mfn: int = 0

    @property
    def copy(self) -> str:
        """What tells it from the title's other subscriptions."""
        return ", ".join(filter(None, [self.library, self.edition]))

    def schedule_on(self, day: date | None) -> Schedule:
        started = [schedule for schedule in self.schedules if day is None or schedule.start <= day]
        return started[-1] if started else self.schedules[0]

    def renewal(self, today: date) -> str:
        """One of "cancelled", "due" and nothing."""
        return "cancelled" if self.cancelled else "due" * (self.end - today <= RENEWAL_NOTICE)

    def name(self, record: Record) -> str:
        return f"{title_of(record)} ({self.copy})" if self.copy else title_of(record)


class Status(StrEnum):
    EXPECTED = "expected"
    RECEIVED = "received"
    UNPUBLISHED = "unpublished"
    # The second half of a double number.
    COMBINED = "combined"
    # An unexpected issue whose receipt was undone.
    WITHDRAWN = "withdrawn"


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
    # Of a double number: the issue as it was predicted.
    single: Issue | None = None
    supplement: str = ""
    claim: str = ""
    claimed: date | None = None
    claim_answer: str = ""
    reminder: str = ""
    reminded: date | None = None
    reminder_answer: str = ""
    # What undoing its receipt must leave in GESP: holdings that someone typed, and field 3.
    held_before: bool = False
    updated_before: str = ""
    # Rises with each action on a subscription, so that the last can be undone.
    turn: int = 0
    # The command that changed it, until that command has finished.
    unfinished: str = ""
    mfn: int = 0

    @property
    def description(self) -> str:
        return f"{self.issue.description}, {self.supplement}" if self.supplement else self.issue.description

    @property
    def identity(self) -> tuple[str, str, str, str]:
        return self.issue.year, self.issue.volume, self.issue.number or self.issue.description, self.supplement

    def state(self, subscription: Subscription, today: date) -> str:
        if self.status is not Status.EXPECTED:
            return f"{self.status} {self.received or ''}".strip()
        days = self.days_late(subscription, today)
        parts = [
            f"{days} days late" if days else "postponed" if self.due != self.issue.date else "expected",
            self.claimed and f"claimed {self.claimed}",
            self.reminded and f"reminded {self.reminded}",
            "Y" in (self.claim_answer, self.reminder_answer) and "answered",
        ]
        return ", ".join(part for part in parts if isinstance(part, str))

    def days_late(self, subscription: Subscription, today: date) -> int:
        """Counted from when it was due, once the grace days are over. Otherwise 0."""
        days = (today - self.due).days if self.due and self.status is Status.EXPECTED else 0
        return days if days > subscription.grace else 0
