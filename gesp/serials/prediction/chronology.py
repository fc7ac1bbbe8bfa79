"""Between the date levels of an issue (year, season or month, week, day) and the days that it covers."""

import re
from datetime import date
from typing import NamedTuple

from gesp.serials.errors import PatternError, quoted
from gesp.serials.issue import joined
from gesp.serials.prediction.regularity import Regularity, Seasons

_RANGES = {"year": (1, 9999), "season": (21, 24), "month": (1, 12), "week": (1, 5), "day": (1, 31)}


class Chronology(NamedTuple):
    """`codes` gives the subfield of each unit."""

    codes: dict[str, str]
    rules: Regularity

    @property
    def seasons(self) -> Seasons:
        return self.rules.seasons

    @property
    def _seasons_among_months(self) -> dict[int, int]:
        return {} if {"day", "week"} & set(self.codes) else self.rules.seasons_among_months

    def values_on(self, day: date) -> dict[str, int]:
        year = self.seasons.year_of(day) if "season" in self.codes else day.year
        week = (day.day + 6) // 7
        return {"year": year, "season": self.seasons.of(day), "month": day.month, "week": week, "day": day.day}

    def levels(self, start: date, end: date) -> dict[str, str]:
        first, last = self.values_on(start), self.values_on(end)
        for values in (first, last):
            values["month"] = self._seasons_among_months.get(values["month"], values["month"])
        return {code: joined(f"{first[unit]:02}", f"{last[unit]:02}") for unit, code in self.codes.items()}

    def typed(self, levels: dict[str, str]) -> tuple[dict[str, int], dict[str, int]]:
        """The first and the last value of each unit that the user gave."""
        levels = dict(levels)
        if (code := self.codes.get("month", "")) in levels:
            months = {str(season): str(month) for month, season in self._seasons_among_months.items()}
            levels[code] = "/".join(months.get(part, part) for part in levels[code].split("/"))
        pairs = {unit: read_values(unit, code, levels[code]) for unit, code in self.codes.items() if code in levels}
        return {unit: pair[0] for unit, pair in pairs.items()}, {unit: pair[1] for unit, pair in pairs.items()}

    def day_of(self, values: dict[str, int]) -> date:
        """The first day that has these values."""
        month = self.seasons.first_month(values["season"]) if "season" in values else values.get("month", 1)
        day = values.get("day", values.get("week", 1) * 7 - 6)
        try:
            return date(values["year"], month, day)
        except ValueError:
            raise PatternError(f"First issue: there is no day {values['year']}-{month:02}-{day:02}.") from None

    def end_of(self, start: date, last: dict[str, int]) -> date:
        """Where a typed span ends. 12/01 runs into the next year, and the days 29/05 into the next month."""
        values = {**last, "year": self.values_on(start)["year"]}
        if "day" in values and values.setdefault("month", start.month) == start.month and values["day"] < start.day:
            values["month"] = start.month % 12 + 1
        period = {unit: value for unit, value in values.items() if unit in ("year", "season", "month")}
        if self.day_of(period) < start.replace(day=1):
            values["year"] += 1
        return self.day_of(values)


def read_values(unit: str, code: str, text: str) -> tuple[int, int]:
    low, high = _RANGES[unit]
    parts = text.split("/")
    if unit == "year" and re.fullmatch("[0-9]{4}/[0-9]{2}", text):
        parts[1] = str(int(parts[0]) + (int(parts[1]) - int(parts[0])) % 100)
    shape = "[0-9]{4}" if unit == "year" else "[0-9]{1,2}"
    if not all(re.fullmatch(shape, part) and low <= int(part) <= high for part in parts):
        wanted = "of four digits" if unit == "year" else f"from {low:02} to {high:02}"
        raise PatternError(f"First issue: {code} must be a {unit} {wanted}, not {quoted(text)}.")
    if unit == "year" and int(parts[-1]) < int(parts[0]):
        raise PatternError(f"First issue: the years {quoted(text)} in {code} run backwards.")
    return int(parts[0]), int(parts[-1])
