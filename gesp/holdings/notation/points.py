"""One end of a range as it was written, and the lists of values that it is made of."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from gesp.holdings.notation.tokens import Cursor
from gesp.holdings.runs import END, START, Run
from gesp.holdings.scales import Scale
from gesp.holdings.statements import HoldingsError, Joint

# Until the year is known, a day is its month times this, plus its day of the month.
MONTH_STEP = 100


class Stretch(NamedTuple):
    """`1/2-5/6`: from one value to another, each of which may be combined."""

    opening: Run
    closing: Run


@dataclass
class Point:
    years: list[Stretch] = field(default_factory=list)
    volumes: list[Stretch] = field(default_factory=list)
    numbers: list[Stretch] = field(default_factory=list)
    dates: list[Stretch] = field(default_factory=list)
    date_scale: Scale = Scale.MONTHS
    extras: list[str] = field(default_factory=list)
    volume_caption: str = ""
    # Its year stands before its numbering, as in 1995, and not after it, as in Z39.71.
    year_first: bool = False

    @property
    def is_empty(self) -> bool:
        return not (self.years or self.volumes or self.numbers or self.dates or self.extras)

    @property
    def spans(self) -> bool:
        """Whether it is a range in itself, as 1990-1994."""
        return any(stretch.opening != stretch.closing for stretch in (*self.years, *self.volumes))


@dataclass
class Range:
    start: Point = field(default_factory=Point)
    end: Point | None = None
    is_open: bool = False
    language: str = ""
    joint: Joint = Joint.NONE


def take_value(at: Cursor) -> Run:
    """`7`, `7/8` or `1994/95`."""
    if at[0].kind != "value":
        raise at.refusal()
    opening = at.take()
    last = opening.value
    while at.reads("/", "value") and (opening.is_year or not at[1].is_year or at[1].value - last < 100):
        last = _in_full(last, at[1].value) if opening.is_year else at[1].value
        at.take(2)
    if last < opening.value:
        raise HoldingsError(f"{opening.value}/{last} runs backwards")
    return Run.issue(opening.value, last)


def take_stretch(at: Cursor, goes_on: Callable[[Run], bool]) -> Stretch:
    """`goes_on` is asked at a dash before a value, which may instead open the far end of a whole range."""
    is_year = at[0].is_year
    opening = closing = take_value(at)
    if at.reads("-", "value") and goes_on(opening):
        at.take()
        closing = take_value(at)
        if is_year and closing.first < 100:
            first = _in_full(opening.first, closing.first)
            closing = Run.issue(first, _in_full(first, closing.last))
        if closing.first < opening.first or (closing.first == opening.first and closing != opening):
            raise HoldingsError(f"{opening.first}-{closing.first} runs backwards")
    return Stretch(opening, closing)


def _in_full(first: int, last: int) -> int:
    """1994/95 ends in 1995, and 1999/00 in 2000."""
    return first + (last - first) % 100 if last < 100 else last


def take_dates(at: Cursor) -> tuple[Scale, list[Stretch]]:
    """`Jan.-Mar.,May`, `spring/summer`, `Jan. 1-15` or `3 May`."""
    scale, opening = _take_date(at, None)
    stretches = [Stretch(opening, opening)]
    while at[0].kind in ("-", "/", ",", "and") and _date_follows(at, scale):
        mark = at.take().kind
        before = stretches[-1]
        later_scale, value = _take_date(at, before.closing.last if scale is Scale.DAYS else None)
        if later_scale is not scale:
            raise HoldingsError("it mixes days, months and seasons in one list")
        if mark == "-":
            stretches[-1] = before._replace(closing=value)
        elif mark == "/":
            # December/January belongs to its December.
            combined = Run.issue(before.closing.first, max(before.closing.first, value.last))
            stretches[-1] = Stretch(combined if before.opening == before.closing else before.opening, combined)
        else:
            stretches.append(Stretch(value, value))
    return scale, stretches


def opens_date(at: Cursor, ahead: int = 0) -> bool:
    is_day = at[ahead].kind == "value" and at[ahead].value <= 31 and at[ahead].text[0].isdigit()
    month = ahead + 2 if at[ahead + 1].kind == "." else ahead + 1
    return at[ahead].kind in ("month", "season") or (is_day and at[month].kind == "month")


def _date_follows(at: Cursor, scale: Scale) -> bool:
    return opens_date(at, 1) or (scale is Scale.DAYS and _is_day(at, 1) and at[1].is_tight)


def _is_day(at: Cursor, ahead: int) -> bool:
    return at[ahead].kind == "value" and 1 <= at[ahead].value <= 31 and at[ahead + 1].kind != "("


def _take_date(at: Cursor, day_before: int | None) -> tuple[Scale, Run]:
    if at[0].kind == "season":
        return Scale.SEASONS, Run.issue(at.take().value)
    if at[0].kind == "month":
        month = at.take().value
        if not _is_day(at, 0):
            return Scale.MONTHS, Run.issue(month)
        return Scale.DAYS, Run.issue(month * MONTH_STEP + at.take().value)
    if day_before and not opens_date(at):
        return Scale.DAYS, Run.issue(day_before - day_before % MONTH_STEP + at.take().value)
    day = at.take(2 if at[1].kind == "." else 1).value
    return Scale.DAYS, Run.issue(at.take().value * MONTH_STEP + day)


def take_extra(at: Cursor, has_volume: bool = True) -> str:
    """In its standard form: `suppl.1`, `index`, `special 2`."""
    name = at.take().caption
    if at.reads("number", "value"):
        at.take()
    elif at[0].kind == "number":
        at.take()
        return name
    if at[0].kind != "value" or at[0].is_year or (at[1].kind in ("(", "-") and not has_volume):
        return name
    return extra_name(name, str(at.take().value))


def extra_name(kind: str, number: str) -> str:
    return kind + number if kind.endswith(".") else f"{kind} {number}".strip()


def take_contents(at: Cursor, point: Point) -> None:
    """What stands in parentheses after a volume or a year: `1-2,4,suppl.1`, `3-`, `-58` or `Jan.-Mar.`."""
    while True:
        if at[0].kind == "number":
            at.take()
        if at[0].kind == "extra":
            point.extras.append(take_extra(at))
        else:
            _take_run(at, point)
        if at[0].kind in (",", ";", "and"):
            at.take()
        elif at[0].kind not in ("extra", "value"):
            return


def _take_run(at: Cursor, point: Point) -> None:
    from_start = at[0].kind == "-"
    if from_start:
        at.take()
    if opens_date(at):
        point.date_scale, stretches = take_dates(at)
        into = point.dates
    else:
        stretches, into = [take_stretch(at, lambda _: True)], point.numbers
    if at[0].kind == "repetition":
        point.extras.append(f"{stretches[0].closing.last}{at.take().text}")
        if stretches[0].opening == stretches[0].closing:
            return
    if from_start:
        stretches[0] = stretches[0]._replace(opening=Run(START, START))
    if at[0].kind == "-":
        at.take()
        stretches[-1] = stretches[-1]._replace(closing=Run(END, END))
    into += stretches
