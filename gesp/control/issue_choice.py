"""Which of a subscription's issues the user means."""

import re

from gesp.control.covers import Cover
from gesp.control.model import Item, Status, is_barcode
from gesp.serials import Issue
from gesp.serials.issue import first_of, last_of
from isis import IsisError
from isis.applications import fold


def expected_item(items: list[Item], which: str | None) -> Item:
    """By default the next."""
    expected = [item for item in items if item.status is Status.EXPECTED]
    if which:
        if not matches(expected, which) and (others := matches(items, which)):
            raise IsisError(f"{others[-1].description} is not expected: it is marked as {others[-1].status}.")
        return named_item(expected, which)
    if item := next_expected(items):
        return item
    raise IsisError("No issue is expected. Renew the subscription, or receive it as unexpected.")


def next_expected(items: list[Item]) -> Item | None:
    """The first after the last one received, since one that was skipped is missing, not next."""
    last = max((place for place, item in enumerate(items) if item.has_come and item.key), default=-1)
    return next((item for item in (*items[last + 1 :], *items) if item.status is Status.EXPECTED), None)


def matches(items: list[Item], which: str) -> list[Item]:
    """By `3`, `8(3)`, `1995 8(3)`, a barcode, or words of the description."""
    wanted = fold(" ".join(which.split()))
    if is_barcode(wanted):
        return [item for item in items if item.mfn == int(wanted[1:])]
    exact = [
        item
        for item in items
        if (wanted in _names(item.issue) and not item.supplement) or wanted == fold(item.description)
    ]
    if exact or re.fullmatch("[0-9]{1,3}", wanted):
        return exact
    return [item for item in items if wanted in fold(item.description)]


def _names(issue: Issue) -> set[str]:
    numbers = {issue.number, *issue.number.split("/")}
    first, last = first_of(issue.number), last_of(issue.number)
    if first.isdecimal() and last.isdecimal():
        numbers.update(map(str, range(int(first), int(last))[:366]))
    return {form for n in numbers for form in (n, f"{issue.volume}({n})", f"{issue.year} {issue.volume}({n})")}


def named_item(items: list[Item], which: str) -> Item:
    """A part of a double number gives way to the double number itself."""
    found = matches(items, which)
    found = [item for item in found if item.status is not Status.COMBINED] or found
    if len(found) != 1:
        listed = "".join(f"\n  {item.description}" for item in (found or items)[:12])
        raise IsisError(f"{'Several issues match' if found else 'No issue matches'} {which!r}. There are:{listed}")
    return found[0]


def covered_by(items: list[Item], cover: Cover) -> list[Item]:
    """The issues that a cover stands for: one, or those of a combined number. None if it does not say enough."""
    if cover.is_extra or (not (cover.volume or cover.issue.year) and any(item.issue.volume for item in items)):
        return []
    found = [item for item in items if not item.supplement and _is_covered(item.issue, cover)]
    return found if len({item.issue.volume for item in found}) == 1 else []


def _is_covered(issue: Issue, cover: Cover) -> bool:
    if cover.issue.year and issue.year and not _overlap(cover.issue.year, issue.year):
        return False
    if cover.volume and issue.volume and not _overlap(cover.volume, issue.volume):
        return False
    if cover.number:
        return _overlap(cover.number, issue.number)
    if "month" in cover.dates and issue.date:
        same_day = _overlap(cover.dates.get("day", "1/31"), str(issue.date.day))
        return same_day and _overlap(cover.dates["month"], str(issue.date.month))
    if "season" in cover.dates:
        return _overlap(cover.dates["season"], issue.levels.get("j", ""))
    # A yearbook's only level is its volume on the cover and its number in the prediction.
    is_plain = cover.issue.number == cover.volume
    return is_plain and not issue.volume and bool(cover.volume) and _overlap(cover.volume, issue.number)


def _overlap(one: str, other: str) -> bool:
    """1/3 overlaps 2."""
    ends = [first_of(one), last_of(one), first_of(other), last_of(other)]
    if not all(end.isdecimal() for end in ends):
        return one == other
    first, last, other_first, other_last = map(int, ends)
    return first <= max(other_first, other_last) and other_first <= max(first, last)
