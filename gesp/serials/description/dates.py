"""The rules that find on a cover its years, months, days, seasons and parts of the year."""

from dataclasses import dataclass, field

from gesp.serials.description.cursor import Cursor
from gesp.serials.description.tokens import Token


@dataclass
class Dates:
    """Each in the cover's order."""

    years: list[int] = field(default_factory=list)
    months: list[int] = field(default_factory=list)
    days: list[int] = field(default_factory=list)
    seasons: list[Token] = field(default_factory=list)
    # A weekday or a date in figures: the day is what names the issue.
    is_daily: bool = False


class DateRules:
    """Each rule takes tokens and says so, or leaves the cursor where it was."""

    def __init__(self, cursor: Cursor, dates: Dates) -> None:
        self._next, self._dates = cursor, dates

    def weekday(self) -> bool:
        """Portuguese counts its weekdays: quarta-feira."""
        ahead = self._next.past(1, "-") if self._next[0].is_ordinal and self._next[0].text.isalpha() else 0
        if self._next[ahead].kind != "weekday":
            return False
        self._next.take(ahead + 1)
        self._dates.is_daily = True
        return True

    def imprint(self) -> bool:
        """A yearbook goes by the year of its contents, not of its printing."""
        ahead = self._next.past(1, "filler", "month", ":")
        if self._next[0].kind != "published" or not self._next[ahead].is_year:
            return False
        self._next.take(ahead + 1)
        return True

    def division(self) -> bool:
        """`1º semestre`, `3e et 4e trimestres`, `Quartal 2`, `Q3`."""
        at = self._next
        last = 2 if at.joins(1) and at[2].kind == "numeral" else 0
        if at[0].kind == "numeral" and at[last + 1].kind == "division":
            numbers, months, length = (at[0].value, at[last].value), at[last + 1].value, last + 2
        elif at[1].kind == "numeral" and (at[0].kind == "division" or (at[0].text == "Q" and at[1].is_tight)):
            numbers, months, length = (at[1].value, at[1].value), at[0].value or 3, 2
        else:
            return False
        if not all(1 <= number <= 12 // months for number in numbers):
            return False
        self._dates.months += [(numbers[0] - 1) * months + 1, numbers[1] * months]
        at.take(length)
        return True

    def date_in_figures(self) -> bool:
        """Day first, as the standard writes it; or ISO."""
        at = self._next
        if at.is_date_in_figures(0):
            day, month, year, length = at[0], at[2], at[4], 5
        elif at[0].is_year and (at[1].text, at[3].text) == ("-", "-") and at[3].is_tight and at.is_day(4):
            day, month, year, length = at[4], at[2], at[0], 5
        elif at.is_dotted_date(0):
            day, month, year, length = at[0], at[1], at[2], 3
        else:
            return False
        if month.kind != "numeral" or not 1 <= month.value <= 12:
            return False
        self._dates.days.append(day.value)
        self._dates.months.append(month.value)
        self._dates.years.append(year.value)
        self._dates.is_daily = True
        at.take(length)
        return True

    def month_in_figures(self) -> bool:
        """`05/1990`."""
        at = self._next
        if not (at.is_day(0) and at[0].value <= 12 and at[1].text == "/" and at[2].is_year and at[2].is_tight):
            return False
        self._dates.months.append(at.take().value)
        return True

    def day_then_month(self) -> bool:
        at = self._next
        opens_run = at.is_day(0) and at.joins(1) and (at.opens_date(2) or at.is_dotted_date(2))
        if not (at.opens_date(0) or opens_run):
            return False
        self._dates.days.append(at.take().value)
        return True

    def month(self) -> bool:
        at = self._next
        if at[0].kind != "month":
            return False
        had_day = len(self._dates.days) > len(self._dates.months)
        self._dates.months.append(at.take().value)
        if not had_day and self._is_lone_day(0):
            self._dates.days.append(at.take().value)
            if at.joins(0) and at[0].is_tight and self._is_lone_day(1):
                self._dates.days.append(at[1].value)
                at.take(2)
        return True

    def _is_lone_day(self, ahead: int) -> bool:
        at = self._next
        return at.is_day(ahead) and not at.counts_next_word(ahead) and not at.opens_date(ahead)

    def season(self) -> bool:
        if self._next[0].kind != "season":
            return False
        self._dates.seasons.append(self._next.take())
        return True

    def year(self) -> bool:
        at = self._next
        if not at[0].is_year:
            return False
        year = at.take().value
        self._dates.years.append(year)
        is_short = at.joins(0) and at[0].is_tight and at[1].is_tight and at[1].kind == "numeral" and at[1].value < 100
        last = year + (at[1].value - year) % (10 if len(at[1].text) == 1 else 100)
        if is_short and last - year <= (1 if len(at[1].text) == 1 else 20) and not at.counts_next_word(1):
            self._dates.years.append(last)
            at.take(2)
        return True
