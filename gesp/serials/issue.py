"""One issue of a periodical, predicted or read from its cover."""

import datetime
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from gesp.serials.numerals import from_roman
from isis import IsisError

NO_VOLUME = "^"

SortKey = tuple[int, int, tuple[tuple[int, ...], ...], str]


def first_of(value: str) -> str:
    """Of a value that may be combined, such as 7/8."""
    return value.partition("/")[0]


def last_of(value: str) -> str:
    return value.rpartition("/")[2]


def joined(first: object, last: object) -> str:
    return str(first) if first == last else f"{first}/{last}"


@dataclass(frozen=True)
class Issue:
    """`levels` holds MARC 863 subfields by code.

    `anchor` is what a pattern needs to go on from this issue; only that pattern reads it.
    `roles` gives the codes of the year, volume and number where they are not the usual ones.
    """

    levels: dict[str, str]
    date: datetime.date | None
    description: str
    anchor: dict[str, int] = field(default_factory=dict)
    roles: dict[str, str] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash((frozenset(self.levels.items()), self.date, self.description))

    @property
    def year(self) -> str:
        return self._level("year")

    @property
    def volume(self) -> str:
        return self._level("volume")

    @property
    def number(self) -> str:
        return self._level("number")

    @property
    def sort_key(self) -> SortKey:
        """Time comes before numbering, which a change of pattern may restart."""
        dated = self.date.year if self.date else 0
        year = _ranks(self.year)[0] if self.year else dated
        day = self.anchor.get("start") or (self.date.toordinal() if self.date else 0)
        numbering = (self.volume, self.number, *(self.levels.get(code, "") for code in "cdef"))
        return year, day, tuple(map(_ranks, numbering)), self.description

    def to_json(self) -> dict[str, Any]:
        day = self.date.isoformat() if self.date else None
        extras = {name: dict(value) for name, value in (("anchor", self.anchor), ("roles", self.roles)) if value}
        return {"levels": dict(self.levels), "date": day, "description": self.description, **extras}

    @classmethod
    def from_json(cls, value: object) -> "Issue":
        if not isinstance(value, Mapping) or not isinstance(value.get("description"), str) or "levels" not in value:
            raise IsisError("An issue in JSON must be an object with levels, a date and a description.")
        try:
            day = None if value.get("date") is None else datetime.date.fromisoformat(value["date"])
        except (TypeError, ValueError):
            raise IsisError(f"An issue's date must read as 1990-06-01, not {value['date']!r:.40}.") from None
        levels, roles = _table(value, "levels", str), _table(value, "roles", str)
        return cls(levels, day, value["description"], _table(value, "anchor", int), roles)

    def code_of(self, role: str) -> str:
        """Which level is the year, the volume or the number. Empty if it has none such."""
        volume, number = ("a", "b") if self.levels.get("b") else ("", "a")
        return self.roles.get(role, {"year": "i", "volume": volume, "number": number}[role])

    def _level(self, role: str) -> str:
        value = self.levels.get(self.code_of(role), "")
        return "" if value == NO_VOLUME else value


def _table(issue: Mapping[str, Any], name: str, kind: type) -> dict[str, Any]:
    table = issue.get(name, {})
    if not isinstance(table, Mapping) or not all(isinstance(item, kind) for item in table.values()):
        raise IsisError(f"An issue's {name} must be an object of {'texts' if kind is str else 'whole numbers'}.")
    return dict(table)


def _ranks(value: str) -> tuple[int, ...]:
    """4 < 4 supl. < 4/5 < 10 < supl. 1: what has no number of its own closes the volume."""
    if roman := from_roman(first_of(value)):
        return (roman,)
    numbers = [int(digits) for digits in re.findall("[0-9]{1,18}", value)]
    if not value or value[0].isdigit():
        return (*numbers, *([] if value.isdigit() else [0]))
    return (10**18, *numbers)
