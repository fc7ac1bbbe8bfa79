"""From what the user says of a pattern and its first issue to a schedule, and from schedules to issues."""

import zlib
from collections.abc import Iterator
from datetime import date, timedelta
from difflib import get_close_matches
from itertools import islice

from gesp import annexes
from gesp.control import covers
from gesp.control.model import Schedule, Subscription
from gesp.serials import Issue, Pattern, parse_pattern
from gesp.serials.frequencies import known_issues_a_year
from gesp.serials.prediction.marc import MarcPattern
from isis import IsisError

MAX_ISSUES = 20_000


def schedule_from(pattern_text: str, first: str, day: date | None, language: str = "eng") -> tuple[Schedule, list[str]]:
    """With warnings. The pattern may be a frequency, and the first issue either levels or the words on its cover."""
    notices: list[str] = []
    if not covers.is_frequency(pattern_text) and (
        close := get_close_matches(pattern_text, annexes.table("frequencies"), 1, 0.8)
    ):
        raise IsisError(f"{pattern_text!r} is no frequency. Did you mean {close[0]}?")
    if covers.is_levels(first):
        if covers.is_frequency(pattern_text):
            pattern_text = _proposed_for_levels(pattern_text, first, day)
        pattern = parse_pattern(pattern_text)
        issue = pattern.first_issue(first, day)
    else:
        cover = covers.read_cover(first, language, pattern_text if covers.is_frequency(pattern_text) else "")
        if covers.is_frequency(pattern_text):
            units, cover_day = list(cover.dates), day or cover.issue.date
            pattern_text = covers.proposed_pattern(pattern_text, cover.volume, cover.number, units, cover_day)
        pattern = parse_pattern(pattern_text)
        issue, notices = covers.issue_under(pattern, cover, day or _day_by_number(pattern, cover)), cover.notices
    if issue.date is None:
        raise IsisError("This pattern has no dates of its own. Give the date of the first issue with --date.")
    if not pattern.is_irregular:
        notices = [*notices, *pattern.warnings, *pattern.start_warnings(issue)]
    return Schedule(issue.date, pattern_text, issue), notices


def _proposed_for_levels(frequency: str, first: str, day: date | None) -> str:
    if not first.strip():
        raise IsisError("Give the first issue with --from, as on its cover: 'Vol. 20, no. 1, January 2024'.")
    levels = {code.strip(): value.strip() for code, _, value in (part.partition("=") for part in first.split(","))}
    volume, number = (levels.get("a", ""), levels["b"]) if "b" in levels else ("", levels.get("a", ""))
    units = list(covers.Cover(Issue(levels, day, ""), volume, number, []).dates)
    return covers.proposed_pattern(frequency, volume, number, units, day)


def _day_by_number(pattern: Pattern, cover: covers.Cover) -> date | None:
    """A cover such as "v. 3 no. 2, 2024" has no month, but its number tells how far into the year it is."""
    per_volume = dict(pattern.marc_subfields()).get("u", "")
    if list(cover.dates) != ["year"] or not all(map(str.isdecimal, (per_volume, cover.number, cover.dates["year"]))):
        return None
    if not 1 <= int(cover.number) <= int(per_volume) <= 12:
        return None
    return date(int(cover.dates["year"]), 1 + (int(cover.number) - 1) * 12 // int(per_volume), 1)


def next_schedule(
    subscription: Subscription, pattern_text: str, first: str, day: date, language: str = "eng"
) -> tuple[Schedule, list[str]]:
    """With warnings. Without a first issue, the numbering carries on, and a volume that has begun runs its time."""
    if first:
        return schedule_from(pattern_text, first, day, language)
    earlier = [schedule for schedule in subscription.schedules if schedule.start < day] or subscription.schedules[:1]
    old = parse_pattern(earlier[-1].pattern)
    old_run = () if old.is_irregular else islice(old.issues(earlier[-1].first), MAX_ISSUES)
    to_come = (issue for issue in old_run if issue.date and issue.date >= day)
    following = next(to_come, None)
    if following is None:
        raise IsisError("The old pattern cannot tell which number comes next. Give the first issue with --from.")
    if covers.is_frequency(pattern_text):
        pattern_text = _proposed_after(pattern_text, old, following)
    pattern = parse_pattern(pattern_text)
    turning = _turning_month(following, to_come)
    if turning not in (None, day.month) and _can_take_a_turning_month(pattern):
        subfields = " ".join(f"${code} {value}" for code, value in pattern.marc_subfields())
        pattern_text = f"{subfields} $x {turning:02}"
    levels = covers.levels_under(pattern, following.volume, following.number.partition("/")[0], {})
    return schedule_from(pattern_text, levels, day)


def _proposed_after(frequency: str, old: Pattern, following: Issue) -> str:
    """Whether the numbers run on is as before. The next one cannot tell, since it may be high in mid-volume."""
    number = "1" if following.number else ""
    text = covers.proposed_pattern(frequency, following.volume, number, ["year", "month"], None)
    return text.replace("$v r", "$v c") if ("v", "c") in old.marc_subfields() else text


def _turning_month(following: Issue, to_come: Iterator[Issue]) -> int | None:
    """When the old pattern would have begun its next volume."""
    if not following.volume:
        return None
    opening = next((issue for issue in to_come if issue.volume != following.volume), None)
    return opening.date.month if opening and opening.date else None


def _can_take_a_turning_month(pattern: Pattern) -> bool:
    """One with volumes of a year that end when enough numbers have come."""
    subfields = dict(pattern.marc_subfields())
    is_yearly = subfields.get("u") == str(known_issues_a_year(subfields.get("w", "")))
    return isinstance(pattern, MarcPattern) and is_yearly and "x" not in subfields


def predicted(subscription: Subscription) -> Iterator[tuple[str, Issue]]:
    """Each issue of the period, with a key that stays the same however often it is predicted."""
    following = [schedule.start - timedelta(days=1) for schedule in subscription.schedules[1:]]
    for schedule, last in zip(subscription.schedules, [*following, date.max], strict=False):
        pattern, end = parse_pattern(schedule.pattern), min(last, subscription.end)
        if pattern.is_irregular:
            continue
        mark = zlib.crc32(ascii((schedule.pattern, schedule.first.to_json())).encode())
        for number, issue in enumerate(pattern.issues(schedule.first)):
            if issue.date is None or issue.date > end:
                break
            if number >= MAX_ISSUES:
                raise IsisError(f"The period holds more than the limit of {MAX_ISSUES:,} issues. Shorten it.")
            if issue.date >= subscription.start:
                yield f"{mark:08x}-{number}", issue


def is_irregular(subscription: Subscription) -> bool:
    """Whether its latest pattern predicts nothing."""
    return parse_pattern(subscription.schedules[-1].pattern).is_irregular
