"""The ways in which issues arrive. Each function takes the desk, and returns the issues as they should be."""

from dataclasses import replace
from functools import reduce
from itertools import count, islice

from gesp.control import covers
from gesp.control.desk import Desk
from gesp.control.issue_choice import covered_by, expected_item, matches, named_item
from gesp.control.model import FATES, Item, Status
from gesp.control.schedules import is_irregular
from gesp.serials import Issue, Pattern, parse_pattern
from gesp.serials.prediction.field853 import date_unit
from isis import IsisError

MAX_RANGE = 2000


def expected(desk: Desk, which: str | None, parts: int = 1) -> list[Item]:
    """The issue named, or the next; combined with those that follow it, if it has several `parts`."""
    items = desk.items
    if not which and is_irregular(desk.subscription) and all(item.status is not Status.EXPECTED for item in items):
        raise IsisError("This title is irregular, so no issue is expected. Give its cover's words with --unexpected.")
    if which and (replaced := _to_replace(items, which)):
        return [desk.received(replace(replaced, sent_to_binder=None, bound=None))]
    item = expected_item(items, which)
    later = [other for other in items[items.index(item) + 1 :] if other.key][: parts - 1]
    if len(later) < parts - 1 or any(other.status is not Status.EXPECTED for other in later):
        if parts == 2:
            raise IsisError(f"No issue is expected after {item.description}, to make a double number with.")
        raise IsisError(
            f"The {parts - 1} issues after {item.description} are not all expected. Renew, or name another."
        )
    return _combined(desk, [item, *later])


def _to_replace(items: list[Item], which: str) -> Item | None:
    """A lost, damaged or discarded issue can come again."""
    if matches([item for item in items if item.status is Status.EXPECTED], which):
        return None
    gone = [item for item in items if item.status in FATES]
    return named_item(gone, which) if matches(gone, which) else None


def _combined(desk: Desk, parts: list[Item]) -> list[Item]:
    first, *later = parts
    if later:
        pattern = parse_pattern(desk.subscription.schedule_on(first.issue.date).pattern)
        first = replace(first, single=first.issue, issue=reduce(pattern.combine, (part.issue for part in parts)))
    return [desk.received(first), *(replace(part, status=Status.COMBINED) for part in later)]


def described(desk: Desk, which: str | None, cover: covers.Cover, language: str) -> list[Item]:
    """An expected issue whose cover differs from the prediction."""
    item = expected_item(desk.items, which)
    return [desk.received(renamed(desk, replace(item, single=item.issue), cover, language))]


def renamed(desk: Desk, item: Item, cover: covers.Cover, language: str) -> Item:
    new = replace(item, issue=covers.as_on_cover(item.issue, cover, language))
    others = (other for other in desk.items if other.mfn != item.mfn and other.status is not Status.COMBINED)
    if twin := next((other for other in others if other.identity == new.identity), None):
        raise IsisError(
            f"That is {twin.description}, which is on the list as {twin.status}. Name that one with --issue; "
            "if the publisher has changed the numbering, see: gesp change-pattern --help"
        )
    return new


def unexpected(desk: Desk, cover: covers.Cover) -> list[Item]:
    """An issue by its cover. If that names one or several that were predicted, it takes their place."""
    new = _new(desk, cover.issue)
    known = [item for item in desk.items if item.identity == new.identity] or covered_by(desk.items, cover)
    if any(item.status in FATES for item in known):
        return [desk.received(next(item for item in known if item.status in FATES))]
    if had := next((item for item in known if item.on_shelf or item.status is Status.COMBINED), None):
        raise IsisError(f"{had.description} has been received already.")
    is_combined = "/" in (cover.number or cover.issue.levels.get("j", ""))
    if len(known) > 1 and not is_combined:
        raise IsisError(
            f"{cover.issue.description} could be any of {len(known)} expected issues. Give more of its cover."
        )
    if len(known) == 1 and is_combined and known[0].identity != new.identity:
        # The rest of it lies outside the period.
        return [desk.received(replace(known[0], single=known[0].issue, issue=cover.issue))]
    return _combined(desk, known or [new])


def run_of_expected(desk: Desk, first: str | None, last: str) -> list[Item]:
    """Every expected issue from one to another."""
    items = [item for item in desk.items if item.status is Status.EXPECTED]
    start = items.index(expected_item(desk.items, first))
    end = items.index(named_item(items[start:] if matches(items[start:], last) else items, last))
    if end < start:
        raise IsisError(f"{items[end].description} comes before {items[start].description}.")
    return [desk.received(item) for item in items[start : end + 1]]


def _first_of_range(pattern: Pattern, cover: covers.Cover) -> Issue:
    try:
        return covers.issue_under(pattern, cover, None)
    except IsisError:
        units = (date_unit(caption) for _, caption in pattern.marc_subfields())
        if lacking := [unit for unit in units if unit and unit not in cover.dates]:
            raise IsisError(f"To count from {cover.issue.description}, give its {' and '.join(lacking)} too.") from None
        raise


def back_issues(desk: Desk, first: covers.Cover, last: covers.Cover) -> list[Item]:
    """Every issue from one cover to another, under the pattern of the first. Those on the shelf are passed over."""
    pattern = parse_pattern(desk.subscription.schedule_on(first.issue.date or desk.subscription.start).pattern)
    if pattern.is_irregular:
        raise IsisError("The issues of an irregular title cannot be told from a range. Check them in one by one.")
    run: list[Item] = []
    for issue in islice(pattern.issues(_first_of_range(pattern, first)), MAX_RANGE):
        run.append(_new(desk, issue))
        if covered_by(run[-1:], last):
            break
    else:
        raise IsisError(
            f"Under its pattern, {last.issue.description} is not among the {MAX_RANGE:,} issues from "
            f"{run[0].description} on. Check the numbers and dates of both."
        )
    known = {item.identity: item for item in desk.items}
    wanted = [known.get(item.identity, item) for item in run]
    new = [item for item in wanted if not item.on_shelf and item.status is not Status.COMBINED]
    if not new:
        raise IsisError("All of these have been received already.")
    return [desk.received(item) for item in new]


def extra(desk: Desk, which: str | None, kind: str) -> list[Item]:
    """A supplement or an index, to the issue named or else to the last one received."""
    regular = [item for item in desk.items if not item.supplement]
    received = [item for item in regular if item.has_come]
    if not (which or received):
        raise IsisError(f"No issue has been received yet. Say which one the {kind} goes with: --issue")
    issue = (named_item(regular, which) if which else received[-1]).issue
    taken = {item.supplement for item in desk.items if item.identity[:2] == (issue.year, issue.volume)}
    if kind == "index":
        names = (f"index {number}" if number > 1 else "index" for number in count(1))
    else:
        names = (f"suppl.{number}" for number in count(1))
    return [desk.received(replace(_new(desk, issue), supplement=next(name for name in names if name not in taken)))]


def _new(desk: Desk, issue: Issue) -> Item:
    return Item(desk.subscription.mfn, desk.subscription.title, issue)
