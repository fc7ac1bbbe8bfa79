"""Subfield $w, and the days on which a frequency falls."""

import re
from calendar import monthrange
from datetime import date
from typing import NamedTuple

from gesp.serials.errors import PatternError, quoted
from gesp.serials.prediction.regularity import DateCode, Regularity


class Frequency(NamedTuple):
    """So many `issues` in every cycle of so many `months` or `days`."""

    wording: str
    issues: int = 1
    months: int = 0
    days: int = 0

    @property
    def per_year(self) -> float:
        return self.issues * (12 / self.months if self.months else 365 // self.days)

    @property
    def within_months(self) -> bool:
        """Whether a month can hold several issues."""
        return self.per_year > 12

    def days_of(self, year: int, month: int, origin: date) -> list[date]:
        """Always counted from the origin, so that the 31st comes back after a shorter month."""
        if self.days:
            offsets = {n * self.days // self.issues for n in range(self.issues)}
            return [day for day in whole_month(year, month) if (day - origin).days % self.days in offsets]
        if self.months == 1:
            return sorted({clipped(year, month, day) for day in self._days_of_month(origin.day)})
        if self.within_months:
            offsets = {n * 365 // self.issues for n in range(self.issues)}
            return [day for day in whole_month(year, month) if _since_anniversary(day, origin) in offsets]
        offsets = {n * self.months // self.issues for n in range(self.issues)}
        is_due = months_between(origin, date(year, month, 1)) % self.months in offsets
        return [clipped(year, month, origin.day)] if is_due else []

    def _days_of_month(self, first: int) -> list[int]:
        if self.issues == 2:
            return [first, first + 14 if first < 15 else first - 14]
        if self.issues == 3:
            return [first + 10 * (n - min((first - 1) // 10, 2)) for n in range(3)]
        return [first]


FREQUENCIES = {
    "h": Frequency("every three years", months=36),
    "g": Frequency("every two years", months=24),
    "a": Frequency("once a year", months=12),
    "f": Frequency("twice a year", months=6),
    "t": Frequency("three times a year", months=4),
    "q": Frequency("every three months", months=3),
    "b": Frequency("every two months", months=2),
    "m": Frequency("every month", months=1),
    "s": Frequency("twice a month", 2, months=1),
    "e": Frequency("every two weeks", days=14),
    "j": Frequency("three times a month", 3, months=1),
    "w": Frequency("every week", days=7),
    "c": Frequency("twice a week", 2, days=7),
    "i": Frequency("three times a week", 3, days=7),
    "d": Frequency("every day", days=1),
}
UNPREDICTABLE = {"k": "continuously updated", "x": "completely irregular", "z": "of another frequency"}


def whole_month(year: int, month: int) -> list[date]:
    return [date(year, month, day) for day in range(1, monthrange(year, month)[1] + 1)]


def clipped(year: int, month: int, day: int) -> date:
    return date(year, month, min(day, monthrange(year, month)[1]))


def months_between(earlier: date, later: date) -> int:
    return (later.year - earlier.year) * 12 + later.month - earlier.month


def _since_anniversary(day: date, origin: date) -> int:
    anniversary = clipped(day.year, origin.month, origin.day)
    return (day - (anniversary if anniversary <= day else clipped(day.year - 1, origin.month, origin.day))).days


def frequency_code(text: str) -> str:
    return text.lower().rstrip(".")


def read_frequency(text: str | None, rules: Regularity, warnings: list[str]) -> Frequency:
    """The frequency before $y omits and combines anything."""
    if text is None and rules.published:
        return FREQUENCIES["m"]._replace(wording="")
    if text is None:
        raise PatternError("$w is missing: give the frequency, such as $w m for monthly.")
    code = frequency_code(text)
    if code in UNPREDICTABLE:
        # The length of this cycle serves only to date the first issue.
        return Frequency("irregularly", months=12)
    if code in FREQUENCIES:
        stated = FREQUENCIES[code]
        if code in "ci" and not rules.published:
            warnings.append(f"$w {code} names no weekdays, so the week is divided evenly. Name them as in $y pdmo,th.")
        return _before_losses(stated, rules) or stated
    if not re.fullmatch("[0-9]{1,3}", code) or not 0 < int(code) <= 366:
        raise PatternError(
            f"$w {quoted(text)}: expected one of {' '.join(sorted(FREQUENCIES))}, or 1 to 366 issues a year."
        )
    stated = Frequency("once a year" if int(code) == 1 else f"{int(code)} times a year", int(code), months=12)
    return _before_losses(stated, rules) or _nearest_regular(stated, rules, warnings)._replace(wording=stated.wording)


def _before_losses(stated: Frequency, rules: Regularity) -> Frequency | None:
    """Ten a year with two months omitted is a monthly. Three a year with two seasons joined is a quarterly."""
    for code, issues, unit in (("m", 12, "month"), ("q", 4, "season")):

        def place(of: DateCode, unit: str = unit) -> int:
            return int(getattr(of, unit)) if of.whole_months else 0

        lost = len({place(omitted) for omitted in rules.omitted} - {0})
        lost += sum((place(group[-1]) - place(group[0])) % issues for group in rules.combined)
        if lost and stated.per_year + lost == issues:
            return FREQUENCIES[code]._replace(wording=stated.wording)
    return None


def _nearest_regular(stated: Frequency, rules: Regularity, warnings: list[str]) -> Frequency:
    issues = {53: 52, 366: 365}.get(stated.issues, stated.issues)
    regular = next(known for known in FREQUENCIES.values() if known.per_year >= issues)
    if regular.per_year == issues:
        return regular
    if rules.published or rules.omitted or rules.combined:
        if issues < 12:
            return FREQUENCIES["m"]
        return FREQUENCIES["w"] if 26 < issues < 52 else regular
    warnings.append(f"$w {issues} names no dates, so the year is divided evenly. Name them in $y, as in $y om07,08.")
    return stated
