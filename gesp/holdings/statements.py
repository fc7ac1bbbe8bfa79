"""What is held of one volume or year, and how the 1995 report writes it: `1994 7(1-2,4)eng; 1995 (211-221)`."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple

from gesp.holdings.runs import END, EVERY, START, Run, Runs, united, without
from gesp.holdings.scales import Scale
from isis import IsisError

# No title that numbers its issues from 1 in each volume or year is still below this with running numbers.
_SURELY_RESTARTED = 12


class HoldingsError(IsisError):
    """Text that is not a holdings statement."""


class Joint(Enum):
    """What Z39.71 puts between two ranges: a comma where issues are missing, a semicolon where none came out."""

    NONE = auto()
    GAP = auto()
    BREAK = auto()


class Bounds(NamedTuple):
    first: int
    last: int

    def covers(self, other: "Bounds") -> bool:
        return self.first <= other.first and other.last <= self.last


@lru_cache(maxsize=4096)
def bounds_of(text: str) -> Bounds:
    """Of a year or a volume: `7`, `7/8`, `1994/95` or `1990-1999`. Both are 0 where there is none."""
    found = re.fullmatch("([0-9]{1,12})(?:[-/0-9]*[-/]([0-9]{1,12}))?", text)
    if not found:
        return Bounds(0, 0)
    first, last = int(found[1]), found[2] or found[1]
    if len(found[1]) == 4 and len(last) < 4:
        opening = int(text.rpartition("-")[2][:4]) if "/" in text else first
        return Bounds(first, opening + (int(last) - opening) % 10 ** len(last))
    return Bounds(first, int(last))


@dataclass(frozen=True)
class Statement:
    """With neither numbers nor extras, all of it is held. The year, or else the volume, may be unknown.

    A year such as `1990-1999` says only that the issues came out within those years.
    """

    year: str
    volume: str = ""
    numbers: Runs = ()
    # Supplements, indexes, special issues, and those such as 45 bis.
    extras: tuple[str, ...] = ()
    language: str = ""
    scale: Scale = Scale.NUMBERS
    # Every later issue is held too.
    is_open: bool = False
    joint: Joint = field(default=Joint.NONE, compare=False)

    @property
    def is_whole(self) -> bool:
        return self.runs == EVERY

    @property
    def runs(self) -> Runs:
        return self.numbers if self.numbers or self.extras else EVERY

    @property
    def first_year(self) -> int:
        return bounds_of(self.year).first

    @property
    def last_year(self) -> int:
        return bounds_of(self.year).last

    @property
    def order(self) -> tuple[int, int]:
        return self.first_year, bounds_of(self.volume).first

    @property
    def unit(self) -> tuple[str, Bounds, str, Scale]:
        """Equal for statements about the same issues, however their year is spelled."""
        return self.language, bounds_of(self.year), self.volume, self.scale

    def with_runs(self, runs: Runs, extras: tuple[str, ...]) -> "Statement | None":
        """None if that leaves nothing."""
        if runs and runs[0].first == START and runs[0].last <= _SURELY_RESTARTED:
            runs = united(without(runs, (Run(START, 0),)))
        if runs == (Run(1, END),) and (self.year or self.volume):
            runs = EVERY
        if runs == EVERY and not extras:
            return replace(self, numbers=(), extras=(), scale=Scale.NUMBERS)
        return replace(self, numbers=runs, extras=extras) if runs or extras else None

    def may_contain(self, other: "Statement") -> bool:
        """Whether the issues of the other belong here. What either leaves unsaid agrees with anything."""
        if self.language != other.language:
            return False
        if self.year and other.year and not bounds_of(self.year).covers(bounds_of(other.year)):
            return False
        if self.is_volume_of(other):
            return True
        if self.volume and other.volume:
            return self.volume == other.volume and self._agrees_in_scale(other)
        # A number of a volume is not that of a title without volumes, unless the year shows it.
        return bool(self.year and other.year and not (self.volume and self.is_whole)) and self._agrees_in_scale(other)

    def is_volume_of(self, other: "Statement") -> bool:
        """A yearbook's only level is its volume to some and its number to others."""
        volume = bounds_of(self.volume)
        is_bare = bool(self.volume) and self.is_whole and not other.volume and other.scale is Scale.NUMBERS
        return is_bare and [run[:2] for run in other.numbers] == [volume]

    def _agrees_in_scale(self, other: "Statement") -> bool:
        if self.is_whole or not (self.numbers and other.numbers) or self.scale is other.scale:
            return True
        # Months were once written as plain numbers.
        return (self.scale, other.scale) == (Scale.NUMBERS, Scale.MONTHS) and self.numbers[-1].last <= 12

    def holds(self, other: "Statement") -> bool:
        has_extras = set(other.extras) <= set(self.extras)
        return self.may_contain(other) and has_extras and not without(other.runs, self.runs)

    def merged(self, other: "Statement") -> "Statement":
        """With a statement of the same unit."""
        new = without(other.runs, self.runs)
        scaled = self if self.numbers else replace(self, scale=other.scale)
        return scaled.with_runs(united(self.runs, new), tuple(dict.fromkeys(self.extras + other.extras))) or self

    def less(self, gone: "Statement") -> "Statement | None":
        """None if nothing is left."""
        if not self.may_contain(gone):
            return self
        runs = () if self.is_volume_of(gone) else without(self.runs, gone.runs)
        extras = tuple(extra for extra in self.extras if extra not in gone.extras)
        if (runs, extras) == (self.runs, self.extras):
            return self
        return (replace(self, scale=gone.scale) if self.is_whole else self).with_runs(runs, extras)

    def __str__(self) -> str:
        if self.is_whole and self.extras:
            return f"{replace(self, numbers=(), extras=())}; {replace(self, numbers=(), is_open=False)}"
        listed = ",".join([*(self.scale.text_of(run, self.first_year) for run in self.numbers), *self.extras])
        return _written(self.year, self.volume, listed, self.language, self.is_open)


def _written(year: str, volume: str, listed: str, language: str, is_open: bool = False) -> str:
    if not year:
        # Without their captions, these could be taken for years.
        volume = f"v.{volume}" if volume else "no."
    unit = f"{volume}({listed})" if listed else volume
    text = f"{year} {unit}".strip() + ("-" if is_open else "")
    return text + language if text.endswith(")") else f"{text} {language}".strip()


def write_holdings(statements: Iterable[Statement]) -> str:
    """Whole volumes that follow each other, one a year, become a range: `1988-1994 1-7`."""
    groups: list[list[Statement]] = []
    for statement in statements:
        if groups and _follows(groups[-1][-1], statement):
            groups[-1].append(statement)
        else:
            groups.append([statement])
    return "; ".join(_range(group[0], group[-1]) if len(group) > 1 else str(group[0]) for group in groups)


def _follows(before: Statement, after: Statement) -> bool:
    if before.numbers or before.extras or before.is_open:
        return False
    steps = [str(int(level) + 1) if level.isdecimal() else level and "?" for level in (before.year, before.volume)]
    return after == Statement(steps[0], steps[1], language=before.language)


def _range(first: Statement, last: Statement) -> str:
    years = first.year and f"{first.year}-{last.year}"
    volumes = first.volume and f"{first.volume}-{last.volume}"
    return _written(years, volumes, "", first.language)
