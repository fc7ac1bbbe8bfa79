"""Read an Aleph schedule: `year=2014,volume=17,number=187,volume-every=1Y,issue-every=1M,...,mask=...,texts=A|B`."""

import re
from typing import NamedTuple

from dateutil.relativedelta import relativedelta

from gesp.serials.errors import PatternError, quoted
from gesp.serials.issue import NO_VOLUME

RUNNING, WITH_EACH_VOLUME = 999, 0
_KEYS = "year volume number part volume-every issue-every per-volume per-cycle mask texts".split()
_REQUIRED = "number volume-every issue-every per-volume per-cycle".split()
_UNITS = {"Y": "year", "M": "month", "W": "week", "D": "day"}


class Interval(NamedTuple):
    length: int
    unit: str

    @property
    def months(self) -> int:
        return self.length * {"Y": 12, "M": 1}.get(self.unit, 0)

    @property
    def days(self) -> int:
        return self.length * {"W": 7, "D": 1}.get(self.unit, 0)

    def times(self, number: int) -> relativedelta:
        return relativedelta(months=self.months * number, days=self.days * number)

    def __str__(self) -> str:
        return f"every {_UNITS[self.unit]}" if self.length == 1 else f"every {self.length} {_UNITS[self.unit]}s"


class Schedule(NamedTuple):
    """`first` holds the year, volume, number and part of the first issue, as far as they are given."""

    first: dict[str, str]
    volume_every: Interval
    issue_every: Interval
    per_volume: int
    per_cycle: int
    mask: str
    texts: list[str]


def read_schedule(text: str) -> Schedule:
    values = _values(text)
    if missing := [key for key in _REQUIRED if not values.get(key)]:
        raise PatternError(f"Aleph schedule: give {', '.join(missing)}.")
    first = {key: values[key] for key in _KEYS[:4] if values.get(key, "") not in ("", NO_VOLUME)}
    for key in {"volume", "number"} & {"number", *first}:
        first[key] = str(whole_number(key, values[key]))
    texts = [item.strip() for item in values["texts"].split("|")] if values.get("texts") else []
    mask = values.get("mask") or f"$Y v. $V n. $I pt. $P {'$N' if texts else '$D'}"
    if unknown := re.search(r"\$(?![YVIPDN]).?", mask):
        raise PatternError(f"Aleph mask: {quoted(unknown[0])} is not one of $Y $V $I $P $D $N.")
    if "$" not in mask:
        raise PatternError(f"Aleph mask: {quoted(mask)} has none of $Y $V $I $P $D $N. In a shell, use single quotes.")
    counts = whole_number("per-volume", values["per-volume"], 1), whole_number("per-cycle", values["per-cycle"])
    return Schedule(first, _interval("volume-every", values), _interval("issue-every", values), *counts, mask, texts)


def whole_number(key: str, text: str, least: int = 0) -> int:
    if not re.fullmatch("[0-9]{1,12}", text) or int(text) < least:
        raise PatternError(f"Aleph schedule: {key} must be a whole number from {least}, not {quoted(text)}.")
    return int(text)


def _values(text: str) -> dict[str, str]:
    values: dict[str, str] = {}
    # A mask or a text may hold commas, so only a comma before the next key divides.
    for item in re.split(r",\s*(?=[A-Za-z_-]+\s*=)", " ".join(text.split()).rstrip(",")):
        name, _, value = item.partition("=")
        key = name.strip().lower().replace("_", "-")
        if key not in _KEYS:
            raise PatternError(f"Aleph schedule: {quoted(name)} is not one of {', '.join(_KEYS)}.")
        if key in values:
            raise PatternError(f"Aleph schedule: {key} is given twice.")
        values[key] = value.strip()
    return values


def _interval(key: str, values: dict[str, str]) -> Interval:
    found = re.fullmatch("0*([1-9][0-9]{0,2}) ?([YMWD])", values[key].upper())
    if not found:
        raise PatternError(f"Aleph schedule: {key} must read as 1Y, 3M, 2W or 15D, not {quoted(values[key])}.")
    return Interval(int(found[1]), found[2])
