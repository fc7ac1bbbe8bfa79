"""Subscriptions and their issues from MARC: field 852 for the copy, 853 for its patterns and 863 for what has come."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import reduce
from itertools import islice

from dateutil.relativedelta import relativedelta

from gesp.control.model import Item, Schedule, Status, Subscription
from gesp.control.periods import check
from gesp.control.schedules import MAX_ISSUES, predicted
from gesp.exchange.marc import notes
from gesp.exchange.marc.records import MarcField, MarcRecord
from gesp.exchange.marc.statements import ends_of
from gesp.exchange.translator import Arrival
from gesp.holdings.runs import Run, within
from gesp.serials import Issue, Pattern, PatternError, parse_pattern
from gesp.serials.issue import first_of, last_of
from isis import IsisError

Levels = dict[str, str]
_NOT_PUBLISHED = "4"


@dataclass
class Copies:
    arrivals: list[Arrival] = field(default_factory=list)
    # For field 44: what could not become a subscription, and why.
    remarks: list[tuple[str, str]] = field(default_factory=list)


def copies_in(records: Sequence[MarcRecord], is_current: bool) -> Copies:
    """A title that has ceased keeps only the subscriptions that GESP itself exported."""
    copies = Copies()
    for marc in records:
        locations = marc.tagged(852) or [MarcField(852, "  ", [])]
        for location in locations:
            patterns = [f for f in marc.tagged(853) if f.get("3") == location.get("3") or len(locations) == 1]
            is_first = location is locations[0]
            if not patterns or not (is_first or location.get("3") or marc.own_mfn or _is_noted(location)):
                _note_place(copies, location)
                continue
            try:
                arrival = _arrival(marc, location, patterns, is_current)
                if any(known.subscription.copy == arrival.subscription.copy for known in copies.arrivals):
                    raise IsisError("its library has another copy of this title")
                copies.arrivals.append(arrival)
            except IsisError as error:
                _note_place(copies, location)
                copies.remarks.append((notes.note("Pattern", _pattern_text(patterns[-1])), str(error).rstrip(".")))
    return copies


def _is_noted(location: MarcField) -> bool:
    return bool(notes.values_of(location.all("x"), notes.PERIOD))


def _note_place(copies: Copies, location: MarcField) -> None:
    if place := ", ".join(location.all("bchij")):
        copies.remarks.append((notes.note("Location", place), ""))


def _pattern_text(caption: MarcField) -> str:
    return " ".join(f"${code} {value.strip()}" for code, value in caption.subfields if code not in "83")


def _arrival(marc: MarcRecord, location: MarcField, patterns: list[MarcField], is_current: bool) -> Arrival:
    remarks = location.all("x")
    edition = next(iter(notes.values_of(location.all("z"), notes.EDITION)), "")
    shelf = ", ".join(location.all("chij"))
    subscription = Subscription(0, location.get("b"), edition, shelf=shelf)
    issues = [[held for held in marc.tagged(863) if held.link == pattern.link] for pattern in patterns]
    period, firsts = notes.values_of(remarks, notes.PERIOD), notes.values_of(remarks, notes.FIRST_ISSUE)
    if period and len(firsts) == len(patterns):
        subscription.start, subscription.end = notes.noted_period(period[0])
        subscription.schedules = list(map(notes.noted_schedule, firsts, map(_pattern_text, patterns)))
        subscription.cancelled = bool(notes.values_of(remarks, notes.RENEWAL))
        check(subscription)
        return Arrival(subscription, _items(subscription, issues, remarks, adds_others=True))
    if not is_current:
        raise IsisError("the title has ceased")
    if not marc.own_mfn:
        # Another system's `$b` is a branch of the library that is importing.
        subscription.library, subscription.shelf = "", ", ".join(location.all("bchij"))
    schedule, latest = _current_schedule(_pattern_text(patterns[-1]), issues[-1], is_own=bool(marc.own_mfn))
    subscription.schedules, subscription.start = [schedule], schedule.start
    subscription.end = latest + relativedelta(years=1) if latest.year < date.max.year else latest
    check(subscription)
    return Arrival(subscription, _items(subscription, issues[-1:], [], adds_others=False))


def _current_schedule(pattern_text: str, held: list[MarcField], is_own: bool) -> tuple[Schedule, date]:
    """With the latest issue's date. Another system's starts in the latest year, so that older gaps are not claimed."""
    pattern = parse_pattern(pattern_text)
    ends = [levels for one in held for levels in ends_of(one)]
    if not ends or not ends[-1]:
        raise IsisError("field 863 names no last issue from which to predict")
    latest = _issue(pattern, ends[-1])
    if latest.date is None:
        raise IsisError("its issues have no dates")
    first = latest
    for levels in ends:
        with suppress(PatternError):
            earlier = _issue(pattern, levels)
            is_wanted = is_own or earlier.year == latest.year
            if is_wanted and not pattern.is_irregular and _leads_to(pattern, earlier, latest):
                first = earlier
                break
    return Schedule(first.date or latest.date, pattern_text, first), latest.date


def _issue(pattern: Pattern, levels: Levels) -> Issue:
    """Where the levels have no month, or end with a whole volume, the place in the volume says what is left out."""
    subfields = dict(pattern.marc_subfields())
    levels = {code: value for code, value in levels.items() if code in subfields}
    per_volume = int(subfields["u"]) if subfields.get("u", "").isdecimal() and subfields.get("v") != "c" else 0
    if per_volume and "a" in levels:
        levels.setdefault("b", str(per_volume))
    text = ",".join(f"{code}={value}" for code, value in levels.items())
    try:
        return pattern.first_issue(text)
    except PatternError:
        number, year = first_of(levels.get("b", "")), first_of(levels.get("i", ""))
        if not (
            number.isdecimal()
            and year.isdecimal()
            and len(year) == 4
            and len(number) <= 2
            and 1 <= int(number) <= per_volume <= 12
        ):
            raise
        return pattern.first_issue(text, date(max(int(year), 1), 1 + (int(number) - 1) * 12 // per_volume, 1))


def _leads_to(pattern: Pattern, first: Issue, latest: Issue) -> bool:
    run = (
        issue for issue in islice(pattern.issues(first), 400) if issue.date and issue.date >= (latest.date or date.min)
    )
    return next(run, first).levels == latest.levels


def _key(levels: Levels, codes: Sequence[str], is_last: bool) -> tuple[str, ...]:
    end = last_of if is_last else first_of
    return tuple(end(levels.get(code, "")).lstrip("0") for code in codes)


def _items(
    subscription: Subscription, issues: list[list[MarcField]], remarks: list[str], adds_others: bool
) -> list[Item]:
    items = [Item(0, 0, issue, due=issue.date, key=key) for key, issue in predicted(subscription)]
    others: list[Item] = []
    for schedule, fields in zip(subscription.schedules, issues, strict=True):
        own = [item for item in items if subscription.schedule_on(item.issue.date) == schedule]
        pattern, finder = parse_pattern(schedule.pattern), _Finder(own)
        reached = -1
        for place, held in enumerate(fields):
            first, last = ends_of(held)
            start, end = finder.place(first, is_last=False), finder.place(last, is_last=True)
            if start is None and adds_others:
                others += (Item(0, 0, issue) for issue in _unpredicted(pattern, first, last))
            if end is None:
                continue
            if place and fields[place - 1].get("w") == "n" and start is not None:
                _mark(own[reached + 1 : start], Status.UNPUBLISHED)
            covered, reached = own[start or 0 : end + 1], end
            _mark(covered, Status.UNPUBLISHED if held.indicators[1] == _NOT_PUBLISHED else Status.RECEIVED)
            if first == last and len(covered) > 1 and first.keys() == covered[0].issue.levels.keys():
                _combine(pattern, covered)
    _mark(others, Status.RECEIVED)
    for status, places in notes.noted_statuses(remarks).items():
        for run in within(places, (Run(1, len(items)),)):
            _mark(items[run.first - 1 : run.last], status)
    # As with typed holdings, undoing one of these must not take it out of fields 42 and 43.
    return [replace(item, held_before=item.has_come and not subscription.library) for item in (*items, *others)]


class _Finder:
    """Where among the predicted issues a range starts and ends, by as many levels as it gives."""

    def __init__(self, items: list[Item]) -> None:
        self._items = items
        self._places: dict[tuple[tuple[str, ...], bool], dict[tuple[str, ...], int]] = {}

    def place(self, levels: Levels, is_last: bool) -> int | None:
        codes = tuple(sorted(levels))
        if (codes, is_last) not in self._places:
            keyed = [(_key(item.issue.levels, codes, is_last), place) for place, item in enumerate(self._items)]
            self._places[codes, is_last] = dict(keyed if is_last else reversed(keyed))
        return self._places[codes, is_last].get(_key(levels, codes, is_last)) if codes else None


def _mark(items: list[Item], status: Status) -> None:
    for item in items:
        item.status = status


def _combine(pattern: Pattern, parts: list[Item]) -> None:
    first = parts[0]
    first.single, first.issue = first.issue, reduce(pattern.combine, (part.issue for part in parts))
    _mark(parts[1:], Status.COMBINED)


def _unpredicted(pattern: Pattern, first: Levels, last: Levels) -> Iterator[Issue]:
    """Back issues, and those of an irregular title. What its pattern cannot give is still in fields 42 and 43."""
    codes, found = sorted(last), []
    with suppress(PatternError):
        for issue in islice(pattern.issues(_issue(pattern, first)), MAX_ISSUES if first != last else 1):
            found.append(issue)
            if _key(issue.levels, codes, is_last=True) == _key(last, codes, is_last=True):
                yield from found
                return
