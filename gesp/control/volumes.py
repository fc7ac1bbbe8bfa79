"""A subscription's issues as the volumes that a binder makes of them."""

from dataclasses import dataclass
from datetime import date
from itertools import islice

from gesp.control.model import Item, Status, Subscription
from gesp.serials import Issue, parse_pattern
from gesp.serials.issue import first_of, last_of
from gesp.serials.prediction.rhythm import rhythm_of

_MISSING = (Status.EXPECTED, Status.LOST, Status.DISCARDED)


@dataclass
class Volume:
    """A year stands in where a title has no volumes."""

    items: list[Item]
    is_complete: bool

    @property
    def on_shelf(self) -> list[Item]:
        return [item for item in self.items if item.on_shelf]

    @property
    def number(self) -> str:
        return self.items[0].issue.volume

    @property
    def years(self) -> list[str]:
        return list(dict.fromkeys(_year(item.issue) for item in self.items))

    @property
    def name(self) -> str:
        years = "/".join(dict.fromkeys([first_of(self.years[0]), last_of(self.years[-1])]))
        return f"v.{self.number}({years})" if self.number else years

    @property
    def sent(self) -> date | None:
        return max((item.sent_to_binder for item in self.on_shelf if item.sent_to_binder), default=None)

    @property
    def back(self) -> date | None:
        return max((item.bound for item in self.on_shelf if item.bound), default=None)

    @property
    def state(self) -> str:
        if any(item.sent_to_binder and not item.bound for item in self.on_shelf):
            return "at the binder"
        if self.back:
            return "bound"
        return "complete" if self.is_complete else "incomplete"


def volumes_of(subscription: Subscription, items: list[Item], today: date) -> list[Volume]:
    """Those of which anything is on the shelf. `items` are in the order of publication."""
    units: dict[str, list[Item]] = {}
    for item in items:
        units.setdefault(_unit(item.issue), []).append(item)
    groups, volumes = list(units.values()), []
    for place, group in enumerate(groups):
        regular = [item for item in group if not item.supplement]
        follows_another = place > 0 and bool(regular) and bool(regular[0].key) and bool(groups[place - 1][-1].key)
        is_complete = (
            bool(regular)
            and not any(item.status in _MISSING for item in regular)
            and _has_no_hole(regular)
            and (follows_another or _starts_at_its_beginning(subscription, regular))
            and _has_ended(subscription, regular, is_last=place == len(groups) - 1, today=today)
        )
        volumes.append(Volume(group, is_complete))
    return [volume for volume in volumes if volume.on_shelf]


def _year(issue: Issue) -> str:
    return issue.year or (str(issue.date.year) if issue.date else "")


def _unit(issue: Issue) -> str:
    return f"v.{issue.volume}" if issue.volume else _year(issue)


def _has_no_hole(items: list[Item]) -> bool:
    """Issues that were not predicted leave no trace of those between them."""
    numbers: set[int] = set()
    for item in items:
        first, last = first_of(item.issue.number), last_of(item.issue.number)
        if first.isdecimal() and last.isdecimal() and int(last) - int(first) < 366:
            numbers.update(range(int(first), int(last) + 1))
    return all(item.key for item in items) or not numbers or len(numbers) == max(numbers) - min(numbers) + 1


def _starts_at_its_beginning(subscription: Subscription, items: list[Item]) -> bool:
    first = items[0].issue
    if first_of(first.number) == "1":
        return True
    schedule = subscription.schedule_on(first.date)
    per_year = rhythm_of(schedule.pattern, schedule.first).issues_a_year
    return len(items) >= per_year if per_year else not first.volume


def _has_ended(subscription: Subscription, items: list[Item], is_last: bool, today: date) -> bool:
    """Whether the issue after its last belongs to another."""
    predicted = [item for item in items if item.key]
    if predicted and not is_last:
        return True
    last = (predicted or items)[-1].issue
    pattern = parse_pattern(subscription.schedule_on(last.date).pattern)
    if pattern.is_irregular or not last.anchor.get("pattern"):
        return not is_last or _year(last) < str(today.year)
    (following,) = islice(pattern.issues(last), 1, 2)
    return _unit(following) != _unit(last)
