"""Unfold a range into one statement for each volume or year in it."""

from calendar import monthrange
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from gesp.holdings.notation.points import MONTH_STEP, Point, Range, Stretch
from gesp.holdings.runs import END, START, Run, Runs, between, united
from gesp.holdings.scales import Scale, day_number
from gesp.holdings.statements import HoldingsError, Statement, bounds_of

MOST_VOLUMES = 2000
LONGEST_RUN = 50_000
_MOST_NUMBERS_IN_A_YEAR = 366


class _Level(NamedTuple):
    """The values of years or of volumes, and how they are written."""

    stretches: list[Stretch]
    is_year: bool

    def text(self, value: Run) -> str:
        if not value.combined:
            return str(value.first)
        return f"{value.first}/{value.last % 100:02}" if self.is_year else f"{value.first}/{value.last}"

    @property
    def span(self) -> str:
        if not self.stretches:
            return ""
        first, last = self.stretches[0].opening, self.stretches[-1].closing
        return self.text(first) if first == last else f"{first.first}-{last.last}"

    def each(self) -> list[str]:
        return [self.text(value) for stretch in self.stretches for value in self._values(stretch)]

    def _values(self, stretch: Stretch) -> list[Run]:
        opening, closing = stretch
        if closing.last - opening.first > MOST_VOLUMES:
            raise HoldingsError(f"a range may span at most {MOST_VOLUMES:,} volumes or years")
        if opening == closing:
            return [opening]
        if self.is_year and opening.last - opening.first == closing.last - closing.first == 1:
            return [Run.issue(year, year + 1) for year in range(opening.first, closing.first + 1)]
        return [opening, *map(Run.issue, range(opening.last + 1, closing.first)), closing]


def unfold(stated: Range, before: Statement | None) -> list[Statement]:
    """`before` is the statement ahead of it in the same part, from which it takes what it leaves unsaid."""
    found = _of_point(stated.start, before)
    if stated.end:
        found = _joined(found, stated.start, stated.end)
    if not all(statement.year or statement.volume or statement.numbers or statement.extras for statement in found):
        raise HoldingsError("it names no year, volume or number")
    if stated.is_open:
        found[-1] = replace(_to_the_end(found[-1], (stated.end or stated.start)), is_open=True)
    found[0] = replace(found[0], joint=stated.joint)
    return [replace(statement, language=stated.language) for statement in found]


def _of_point(point: Point, before: Statement | None) -> list[Statement]:
    years, volumes = _Level(point.years, is_year=True), _Level(point.volumes, is_year=False)
    if point.extras and not (point.numbers or (point.dates and not point.volumes)):
        units = [(years.span, volumes.span)]
    elif not point.volumes:
        units = [(years.span, "")] if point.numbers or not point.years else [(year, "") for year in years.each()]
    else:
        units = _paired(years, volumes.each())
    if before and len(units) == 1:
        units = [_inherited(*units[0], point, before)]
    return [_statement(year, volume, point) for year, volume in units]


def _paired(years: _Level, volumes: list[str]) -> list[tuple[str, str]]:
    """Only where they are as many is each volume known to be of one year."""
    each = years.each()
    if len(each) == len(volumes):
        return list(zip(each, volumes, strict=True))
    units = [(years.span, volume) for volume in volumes]
    if len(each) > 1 and len(volumes) > 1:
        units[0], units[-1] = (each[0], volumes[0]), (each[-1], volumes[-1])
    return units


def _inherited(year: str, volume: str, point: Point, before: Statement) -> tuple[str, str]:
    if volume:
        # `1994 7(1-4), 8(1-2)`.
        return year or (before.year if point.numbers and not point.volume_caption else ""), volume
    is_same_year = year in ("", before.year)
    if is_same_year and (point.numbers or not year):
        return before.year, before.volume
    return year, volume


def _statement(year: str, volume: str, point: Point) -> Statement:
    statement = Statement(year, volume, extras=tuple(dict.fromkeys(point.extras)))
    if point.numbers:
        return replace(statement, numbers=united(*map(_runs, point.numbers)))
    if not point.dates or (point.extras and point.volumes):
        return statement
    if not year:
        raise HoldingsError("a date needs its year")
    last = point.date_scale.last_in(statement.first_year)
    runs: list[Runs] = []
    for stretch in point.dates:
        opening, closing = (_date_run(end, point.date_scale, statement.first_year) for end in stretch)
        if closing.first >= opening.first:
            runs.append(_runs(Stretch(opening, closing)))
        elif statement.first_year < statement.last_year or point.date_scale is Scale.SEASONS:
            runs += [between(opening.first, last), between(1, closing.last)]
        else:
            raise HoldingsError("its dates run backwards")
    return replace(statement, numbers=united(*runs), scale=point.date_scale)


def _date_run(run: Run, scale: Scale, year: int) -> Run:
    if scale is not Scale.DAYS or run.first in (START, END):
        return run
    try:
        return Run.issue(*(day_number(date(year, *divmod(end, MONTH_STEP))) for end in run[:2]))
    except ValueError:
        raise HoldingsError(f"it names a day that {year} does not have") from None


def _runs(stretch: Stretch) -> Runs:
    opening, closing = stretch
    if opening.first > START and closing.last < END and closing.last - opening.first >= LONGEST_RUN:
        raise HoldingsError(f"a run may span at most {LONGEST_RUN:,} numbers")
    return united([opening, closing], between(opening.last + 1, closing.first - 1))


def _joined(found: list[Statement], start: Point, end: Point) -> list[Statement]:
    """The statements of the start, those of the end, and all between."""
    first = found[-1]
    if not (first.year or start.years) and end.years:
        if not (end.volumes or end.numbers or end.dates) and (start.volumes or start.numbers):
            raise HoldingsError("one end of its range is a volume and the other a year")
        # `v.1-v.10(1992-2001)` and `no.1-no.3(1994)` give their years at the end.
        first = replace(first, year=_Level(end.years, is_year=True).each()[0])
        is_one_unit = not end.volumes or _Level(end.volumes, is_year=False).span == first.volume
        if end.years[0].opening == end.years[-1].closing and not is_one_unit:
            first = replace(first, year="" if not start.numbers else first.year)
        end = replace(end, years=[Stretch(end.years[-1].closing, end.years[-1].closing)])
    last, *later = _of_point(end, first)
    if last.is_whole and (last.year, last.volume) == (first.year, first.volume) and first.extras:
        return [*found[:-1], first, *later]
    if first.runs and 0 < last.last_year < first.first_year:
        raise HoldingsError("its range runs backwards")
    if first.runs and not last.runs:
        raise HoldingsError("its range ends in no issue")
    if not first.runs:
        years, volumes = (_span(*ends) for ends in ((first.year, last.year), (first.volume, last.volume)))
        return [*found[:-1], replace(first, year=years, volume=volumes), *later]
    if _is_one_sequence(first, last, start):
        return [*found[:-1], _one_sequence(first, last), *later]
    inner = whole_between(_in_its_own_year(first, last), last)
    return [*found[:-1], _to_the_end(first, start), *inner, _from_the_start(last, end), *later]


def _in_its_own_year(first: Statement, last: Statement) -> Statement:
    """Winter 1990/91 closes 1990, so the rest of 1991 comes after it."""
    closes_year = bool(first.numbers) and first.numbers[0].first == first.scale.value > 0
    if closes_year and "/" in first.year and "/" not in last.year and not first.volume:
        return replace(first, year=str(first.first_year))
    return first


def _span(first: str, last: str) -> str:
    if first == last or not (first and last):
        return first or last
    if bounds_of(last).last <= bounds_of(first).first:
        raise HoldingsError("its range runs backwards")
    return f"{bounds_of(first).first}-{bounds_of(last).last}"


def _is_one_sequence(first: Statement, last: Statement, start: Point) -> bool:
    """Whether the numbers run from one end to the other without starting again."""
    if first.volume != last.volume:
        return False
    if first.year == last.year:
        return True
    if not (first.numbers and last.numbers) or Scale.NUMBERS is not first.scale or Scale.NUMBERS is not last.scale:
        return bool(first.volume) and first.is_whole and last.is_whole
    low, high = first.numbers[0].first, last.numbers[-1].last
    if first.volume:
        return high > low
    # 1990:no.3-1994:no.12 restarts each year, and no.3(1990)-no.12(1994) runs on, if it has a number for each year.
    may_run_on = not start.year_first or high > _MOST_NUMBERS_IN_A_YEAR
    return may_run_on and high - low >= last.first_year - first.first_year


def _one_sequence(first: Statement, last: Statement) -> Statement:
    if {first.scale, last.scale} == {Scale.MONTHS, Scale.DAYS}:
        first, last = _in_days(first), _in_days(last)
    if first.numbers and last.numbers and first.scale is not last.scale:
        raise HoldingsError("one end of its range is a number and the other a date")
    low = first.numbers[-1].last if first.numbers else START
    high = last.numbers[0].first if last.numbers else END
    if high < low:
        raise HoldingsError("its range runs backwards")
    runs = united(first.numbers, last.numbers, _runs(Stretch(Run(low, low), Run(high, high))))
    unit = replace(first, year=_span(first.year, last.year), scale=first.scale if first.numbers else last.scale)
    return unit.with_runs(runs, first.extras + last.extras) or unit


def _in_days(statement: Statement) -> Statement:
    if statement.scale is Scale.DAYS:
        return statement
    year, days = statement.first_year, []
    for run in statement.numbers:
        first, last = max(run.first, 1), min(run.last, 12)
        days.append(Run(day_number(date(year, first, 1)), day_number(date(year, last, monthrange(year, last)[1]))))
    return replace(statement, numbers=united(days), scale=Scale.DAYS)


def _names_one_issue(point: Point) -> bool:
    """An end that lists several issues, as `7(1-2,4)`, holds just those."""
    listed = point.numbers or point.dates
    return len(listed) == 1 and listed[0].opening == listed[0].closing


def _to_the_end(first: Statement, point: Point) -> Statement:
    if not (first.numbers and _names_one_issue(point)):
        return first
    return first.with_runs(united(first.numbers, between(first.numbers[-1].last, END)), first.extras) or first


def _from_the_start(last: Statement, point: Point) -> Statement:
    if not (last.numbers and _names_one_issue(point)):
        return last
    opening = START if last.scale is Scale.NUMBERS else 1
    return last.with_runs(united(last.numbers, between(opening, last.numbers[0].first)), last.extras) or last


def whole_between(first: Statement, last: Statement) -> list[Statement]:
    """The volumes, or else the years, that lie between two."""
    years, volumes = (bounds_of(first.year), bounds_of(last.year)), (bounds_of(first.volume), bounds_of(last.volume))
    inner_years: list[str] = []
    if first.year and last.year and years[0].first < years[1].first:
        ends = Stretch(Run.issue(*years[0]), Run.issue(*years[1]))
        inner_years = _Level([ends], is_year=True).each()[1:-1]
    if not (first.volume and last.volume):
        if not (first.year and last.year):
            raise HoldingsError("one end of its range is a volume and the other a year")
        return [Statement(year, language=first.language) for year in inner_years]
    if volumes[1].first < volumes[0].last:
        raise HoldingsError("its volumes run backwards")
    ends = Stretch(Run.issue(*volumes[0]), Run.issue(*volumes[1]))
    inner = _Level([ends], is_year=False).each()[1:-1]
    if len(inner_years) != len(inner):
        span = _span(first.year, last.year) if first.year and last.year else ""
        inner_years = [span for _ in inner]
    return [Statement(year, volume, language=first.language) for year, volume in zip(inner_years, inner, strict=True)]
