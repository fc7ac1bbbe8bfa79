"""The days of publication: take the published dates, remove the omitted ones, join the combined ones."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import takewhile

from gesp.serials.errors import PatternError
from gesp.serials.prediction.frequency import Frequency, clipped, months_between, whole_month
from gesp.serials.prediction.regularity import DateCode, Regularity

# Weekdays and leap days repeat within 40 years, even across a century.
_HORIZON_MONTHS = 41 * 12
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Timetable:
    """`origin`, the date of the first issue, supplies what the pattern leaves open: a weekday, a day, a month."""

    frequency: Frequency
    rules: Regularity
    origin: date

    @property
    def counts_days(self) -> bool:
        """Whether the day matters, and not just the month."""
        codes = (*self.rules.published, *self.rules.omitted, *(group[0] for group in self.rules.combined))
        return self.frequency.within_months or not all(code.whole_months for code in codes)

    def days_from(self, first: date) -> Iterator[date]:
        start = first.year * 12 + first.month - 1
        for months in range(start, start + _HORIZON_MONTHS):
            days = self._published(months // 12, months % 12 + 1)
            yield from (day for day in days if day >= first and not self._any(self.rules.omitted, day))

    def day_after(self, day: date) -> date:
        following = next(self.days_from(day + _DAY), None)
        if following is None:
            raise PatternError(f"$y leaves no day of publication after {day}, so the pattern yields no issue.")
        return following

    def end_of(self, start: date) -> date:
        """The last day that the issue of this day covers."""
        for group in self.rules.combined:
            if limit := self._end_of_group(group, start):
                if group[-1].whole_months and not self.frequency.within_months:
                    return limit
                return max(takewhile(limit.__ge__, self.days_from(start)), default=start)
        return start

    def _end_of_group(self, group: list[DateCode], start: date) -> date | None:
        if not self._any(group[:-1], start):
            return None
        day, has_left = start, False
        while not self._any(group[-1:], day):
            day += _DAY
            is_opening = self._any(group[:1], day)
            # A fifth week or a 31st may not come before the group opens again.
            if (has_left and is_opening) or (day - start).days > 366:
                return None
            has_left = has_left or not is_opening
        while self._any(group[-1:], day + _DAY) and (day - start).days < 366:
            day += _DAY
        return day

    def _any(self, codes: list[DateCode], day: date) -> bool:
        seasons = self.rules.seasons
        return any(code.holds(day, seasons) for code in codes)

    def _published(self, year: int, month: int) -> list[date]:
        if not self.rules.published:
            return self.frequency.days_of(year, month, self.origin)
        if self.frequency.months > 12 and (year - self.origin.year) % (self.frequency.months // 12):
            return []
        day_codes = [code for code in self.rules.published if not code.whole_months]
        codes = [code for code in day_codes if code.month == month]
        recurring = [code for code in day_codes if not code.month]
        days: set[date] = set()
        if self._is_open(date(year, month, 1), has_recurring_days=bool(recurring)):
            codes += recurring
            days.update([] if recurring else self._usual_days(year, month))
        days.update(day for code in codes for day in whole_month(year, month) if self._falls_on(code, day))
        return sorted(days)

    def _is_open(self, month: date, has_recurring_days: bool) -> bool:
        """Whether the month is listed or, with no such list, due by the frequency."""
        listed = [code for code in self.rules.published if code.whole_months]
        if not listed:
            step = self.frequency.months if self.frequency.issues == 1 else 1
            return has_recurring_days and months_between(self.origin, month) % (step or 1) == 0
        listed += [group[0] for group in self.rules.combined if group[0].whole_months]
        if self.rules.seasons_among_months and not self.frequency.within_months:
            return month.month in {*self.rules.seasons_among_months, *(code.month for code in listed)}
        if self.frequency.per_year >= 12 and self.frequency.wording:
            return self._any(listed, month)
        seasons = self.rules.seasons
        return any(month.month == (code.month or seasons.first_month(code.season)) for code in listed)

    def _usual_days(self, year: int, month: int) -> list[date]:
        if self.frequency.within_months:
            return self.frequency.days_of(year, month, self.origin)
        return [clipped(year, month, self.origin.day)]

    def _falls_on(self, code: DateCode, day: date) -> bool:
        if not code.holds(day, self.rules.seasons):
            return False
        if not (code.day or code.weekday):
            return self.frequency.days == 1 or day.weekday() == self.origin.weekday()
        if self.frequency.days == 14 and not (code.day or code.week or code.month):
            return ((day - self.origin).days + self.origin.weekday()) // 7 % 2 == 0
        return True
