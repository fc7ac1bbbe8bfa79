"""Which of a subscription's issues the user means."""

import re

from gesp.control.model import Item, Status
from gesp.serials import Issue
from isis import IsisError
from isis.applications import fold


def expected_item(items: list[Item], which: str | None) -> Item:
    """By default the next."""
    expected = [item for item in items if item.status is Status.EXPECTED]
    if which:
        if not _matches(expected, which) and (others := _matches(items, which)):
            raise IsisError(f"{others[-1].description} is not expected: it is marked as {others[-1].status}.")
        return named_item(expected, which)
    if item := next_expected(items):
        return item
    raise IsisError("No issue is expected. Renew the subscription, or receive it as unexpected.")


def next_expected(items: list[Item]) -> Item | None:
    """The first after the last one received, since one that was skipped is missing, not next."""
    last = max((place for place, item in enumerate(items) if item.status is Status.RECEIVED and item.key), default=-1)
    return next((item for item in (*items[last + 1 :], *items) if item.status is Status.EXPECTED), None)


def _matches(items: list[Item], which: str) -> list[Item]:
    """By `3`, `8(3)`, `1995 8(3)`, or words of the description."""
    wanted = fold(" ".join(which.split()))

    def names(issue: Issue) -> set[str]:
        numbers = {issue.number, *issue.number.split("/")}
        return {form for n in numbers for form in (n, f"{issue.volume}({n})", f"{issue.year} {issue.volume}({n})")}

    exact = [
        item
        for item in items
        if (wanted in names(item.issue) and not item.supplement) or wanted == fold(item.description)
    ]
    return exact or ([] if re.fullmatch("[0-9]{1,3}", wanted) else [i for i in items if wanted in fold(i.description)])


def named_item(items: list[Item], which: str) -> Item:
    found = _matches(items, which)
    if len(found) != 1:
        listed = "".join(f"\n  {item.description}" for item in (found or items)[:12])
        raise IsisError(f"{'Several issues match' if found else 'No issue matches'} {which!r}. There are:{listed}")
    return found[0]
