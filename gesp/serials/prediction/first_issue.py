"""Place the first issue of a MARC pattern in time, from its typed levels and perhaps a date."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from gesp.serials.errors import PatternError
from gesp.serials.prediction.chronology import Chronology
from gesp.serials.prediction.field853 import Field853
from gesp.serials.prediction.frequency import clipped, months_between
from gesp.serials.prediction.timetable import Timetable

_LONGEST_LAG_MONTHS = 60
_DATES_A_YEAR = {"year": 1, "season": 4, "month": 12, "week": 366, "day": 366}


class Anchor(NamedTuple):
    """Where a run stands. `origin`, `start` and `end` are cover dates, as ordinals.

    An issue comes out `lag` months after its cover date, on `lag_day`. The spans are those of the first issue.
    """

    origin: int
    start: int
    end: int
    lag: int = 0
    lag_day: int = 0
    month_span: int = 0
    day_span: int = 0
    year_span: int = 0


def first_anchor(field: Field853, levels: dict[str, str], given: date | None) -> Anchor:
    chronology = Chronology(field.dates, field.rules)
    first, last = chronology.typed(levels)
    timetable = Timetable(field.frequency, field.rules, given or date.min)
    start = _cover_date(chronology, timetable, first, given) if given else _undated(chronology, timetable, first)
    timetable = replace(timetable, origin=start)
    anchor = Anchor(start.toordinal(), start.toordinal(), timetable.end_of(start).toordinal())
    anchor = anchor._replace(year_span=field.rules.year_span)
    if given and given != start:
        anchor = anchor._replace(lag=months_between(start, given), lag_day=given.day)
    years = last.get("year", 0) - first.get("year", 0)
    if any(first[unit] != last[unit] for unit in first if unit != "year"):
        return _with_typed_span(anchor, chronology, timetable, chronology.end_of(start, last))
    if years and (len(field.dates) == 1 or field.frequency.per_year <= 1):
        return anchor._replace(year_span=years)
    return anchor


def _with_typed_span(anchor: Anchor, chronology: Chronology, timetable: Timetable, end: date) -> Anchor:
    """A span is carried forward, unless $y explains it or it swallows the next issue: then it is one double number."""
    start = timetable.origin
    by_day = bool({"day", "week"} & set(chronology.codes))
    if not by_day:
        end = clipped(end.year, end.month, 31)
    if anchor.end == anchor.start and end < timetable.day_after(start):
        span = {"day_span": (end - start).days} if by_day else {"month_span": months_between(start, end)}
        anchor = anchor._replace(**span)
    return anchor._replace(end=end.toordinal())


def _undated(chronology: Chronology, timetable: Timetable, typed: dict[str, int]) -> date:
    missing = [f"{code} (the {unit})" for unit, code in chronology.codes.items() if unit not in typed]
    if missing:
        raise PatternError(f"First issue: give {' and '.join(missing)} in --from, or its date in --date.")
    frequency = timetable.frequency
    room = max((_DATES_A_YEAR[unit] for unit in typed), default=1)
    if "year" not in typed or (frequency.per_year > room and (room == 1 or frequency.within_months)):
        raise PatternError(
            "First issue: its levels do not tell when it comes out. Give its date, as --date 2025-01-01."
        )
    opening = chronology.day_of(typed)
    if "day" in typed or not timetable.rules.published:
        return opening
    day = next(replace(timetable, origin=opening).days_from(opening), opening)
    return day if _agrees(chronology, typed, day) else opening


def _cover_date(chronology: Chronology, timetable: Timetable, typed: dict[str, int], given: date) -> date:
    """A yearbook for 2017 may come out in 2018, and the June issue in May."""
    is_seasonal = "season" in chronology.codes and not timetable.counts_days and timetable.frequency.per_year <= 4
    if _agrees(chronology, typed, given) and not is_seasonal:
        return given
    values = {unit: value for unit, value in chronology.values_on(given).items() if unit in chronology.codes}
    cover = chronology.day_of({"year": given.year, "month": given.month, **values, **typed})
    if timetable.counts_days or "day" in values or abs(months_between(cover, given)) > _LONGEST_LAG_MONTHS:
        shown = ", ".join(f"{unit} {value:02}" for unit, value in typed.items())
        raise PatternError(f"First issue: the date {given} disagrees with its levels ({shown}).")
    return clipped(cover.year, cover.month, given.day)


def _agrees(chronology: Chronology, typed: dict[str, int], day: date) -> bool:
    return typed.items() <= chronology.values_on(day).items()
