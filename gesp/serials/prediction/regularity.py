"""Subfield $y: an action (published, omitted, combined), a kind of code, and codes that / joins."""

import re
from calendar import monthrange
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property
from typing import NamedTuple

from gesp.serials.errors import PatternError, quoted
from gesp.serials.vocabulary import SPRING, WINTER

WEEKDAYS = ("mo", "tu", "we", "th", "fr", "sa", "su")
_MONTH = "(?P<month>0[1-9]|1[0-2])"
_DAY = "(?P<day>0[1-9]|[12][0-9]|3[01])"
_WEEK = "(?P<week>0[0-5]|9[7-9])"
_WEEKDAY = f"(?P<weekday>{'|'.join(WEEKDAYS)})"
_SHAPES = {
    "d": (_WEEKDAY, _DAY, _MONTH + _DAY),
    "m": (_MONTH,),
    "s": ("(?P<season>2[1-4])",),
    "w": (_WEEK + _WEEKDAY, _MONTH + _WEEK + _WEEKDAY, _MONTH + _WEEK, "(?P<week>9[7-9])"),
}
_EXAMPLES = {
    "d": "a day such as su, 15 or 1225",
    "m": "a month from 01 to 12",
    "s": "a season from 21 to 24",
    "w": "a week such as 02we, 1104th or 1299",
}
# Slips in the French templates: codes that are right for another kind.
_MEANT = {"m": ("d", "[0-9]{4}"), "w": ("m", "[0-9]{2}")}


class Seasons(NamedTuple):
    """A winter that closes its year starts in December. One that opens it starts in January."""

    winter_first: bool = False

    def first_month(self, season: int) -> int:
        return (season - WINTER) % 4 * 3 + 1 if self.winter_first else (season - SPRING) * 3 + 3

    def of(self, day: date) -> int:
        return SPRING + (day.month - (4 if self.winter_first else 3)) % 12 // 3

    def year_of(self, day: date) -> int:
        return day.year - (not self.winter_first and day.month < 3)


class DateCode(NamedTuple):
    """A set of days. 0 means any; `weekday` runs from 1, Monday."""

    month: int = 0
    season: int = 0
    day: int = 0
    week: int = 0
    weekday: int = 0
    whole_months: bool = False

    def holds(self, day: date, seasons: Seasons) -> bool:
        return (
            self.month in (0, day.month)
            and self.day in (0, day.day)
            and self.weekday in (0, day.isoweekday())
            and (not self.season or self.season == seasons.of(day))
            and (not self.week or self.week == _week_of(day, from_end=self.week > 5))
        )


def _week_of(day: date, from_end: bool) -> int:
    return 99 - (monthrange(day.year, day.month)[1] - day.day) // 7 if from_end else (day.day + 6) // 7


@dataclass
class NumberRules:
    published: set[int] = field(default_factory=set)
    omitted: set[int] = field(default_factory=set)
    combined: dict[int, int] = field(default_factory=dict)


@dataclass
class Regularity:
    """`numbers` is keyed by level, from 1."""

    published: list[DateCode] = field(default_factory=list)
    omitted: list[DateCode] = field(default_factory=list)
    combined: list[list[DateCode]] = field(default_factory=list)
    numbers: dict[int, NumberRules] = field(default_factory=dict)
    year_span: int = 0

    @cached_property
    def seasons(self) -> Seasons:
        """Ask only when every $y has been added."""
        listed = [code.season for code in self.published if code.season]
        return Seasons(winter_first=len(listed) > 1 and listed[0] == WINTER)

    @cached_property
    def seasons_among_months(self) -> dict[int, int]:
        """Where $y publishes months and seasons, each season by its month: its first that has no issue of its own."""
        months = {code.month for code in self.published if code.whole_months and code.month}
        months |= {code.month for group in self.combined for code in group if code.whole_months and code.month}
        placed = {}
        for season in (code.season for code in self.published if code.season and months):
            opening = self.seasons.first_month(season)
            own = [(opening + later - 1) % 12 + 1 for later in range(3)]
            if free := [month for month in own if month not in months]:
                placed[free[0]] = season
        return placed

    def add(self, text: str, warnings: list[str]) -> str:
        """Take in one $y, and give back its standard spelling."""
        rule = "".join(text.lower().split()).rstrip(".,;")
        if years := re.fullmatch("[pc]y?yyy1/yyy([2-9])", rule):
            self.year_span = int(years[1]) - 1
            return f"{rule[0]}yyyy1/yyy{years[1]}"
        found = re.fullmatch("([poc])([dmsw]|e[1-6])(.+)", rule)
        if not found:
            raise PatternError(
                f"$y {quoted(text)}: expected p, o or c, then d, m, s, w, e1 or e2 and codes, as in om08 or ce21/2; "
                "or pyyyy1/yyy2."
            )
        action, kind, codes = found.groups()
        groups = [group.split("/") for group in codes.split(",")]
        if action == "c" and any(len(set(group)) < 2 for group in groups):
            raise PatternError(f"$y {quoted(text)}: join what is combined with /, as in cm07/08.")
        if kind[0] == "e":
            self._add_numbers(action, int(kind[1]), groups, text)
            return rule
        meant = _kind_meant(kind, [code for group in groups for code in group])
        if meant != kind:
            warnings.append(f"$y {rule} was read as {action}{meant}{codes}.")
        self._add_dates(action, [[_date_code(meant, code, text) for code in group] for group in groups])
        return action + meant + codes

    def _add_dates(self, action: str, groups: list[list[DateCode]]) -> None:
        if action != "c":
            (self.published if action == "p" else self.omitted).extend(code for group in groups for code in group)
        if action != "o":
            self.combined += [group for group in groups if len(group) > 1]

    def _add_numbers(self, action: str, level: int, groups: list[list[str]], text: str) -> None:
        rules = self.numbers.setdefault(level, NumberRules())
        for group in groups:
            if not all(re.fullmatch("[0-9]{1,9}", code) for code in group) or int(group[0]) > int(group[-1]):
                raise PatternError(f"$y {quoted(text)}: {quoted('/'.join(group))} is not a number or a rising pair.")
            if action != "c":
                (rules.published if action == "p" else rules.omitted).update(map(int, group))
            if action != "o" and len(group) > 1:
                rules.combined[int(group[0])] = int(group[-1])


def _kind_meant(kind: str, codes: list[str]) -> str:
    other, shape = _MEANT.get(kind, (kind, ""))
    return other if all(re.fullmatch(shape, code) and _match(other, code) for code in codes) else kind


def _match(kind: str, code: str) -> re.Match[str] | None:
    return next(filter(None, (re.fullmatch(shape, code) for shape in _SHAPES[kind])), None)


def _date_code(kind: str, code: str, rule: str) -> DateCode:
    if kind == "m" and _match("s", code):
        # A list of months may name the season that stands for several of them.
        kind = "s"
    found = _match(kind, code.zfill(2) if kind in "dm" else code)
    if not found:
        raise PatternError(f"$y {quoted(rule)}: {quoted(code)} is not {_EXAMPLES[kind]}.")
    parts = {name: WEEKDAYS.index(v) + 1 if name == "weekday" else int(v) for name, v in found.groupdict().items()}
    if "month" in parts and parts.get("day", 1) > monthrange(2000, parts["month"])[1]:
        raise PatternError(f"$y {quoted(rule)}: no year has the day {code}.")
    return DateCode(**parts, whole_months=kind in "ms")
