"""What tells the issues of a volume apart: their numbers or, for a title without any, their dates."""

from datetime import date, timedelta
from enum import Enum

from gesp.holdings.runs import END, START, Run
from gesp.serials.vocabulary import SPRING, vocabulary


class Scale(Enum):
    """Months, seasons and days count from 1 within the year. The value is how many a year has."""

    NUMBERS = 0
    SEASONS = 4
    MONTHS = 12
    DAYS = 366

    def name_of(self, number: int, year: int) -> str:
        words = vocabulary("eng")
        if self is Scale.SEASONS:
            return words.period(SPRING + number - 1)
        if self is Scale.MONTHS:
            return words.period(number)
        if self is Scale.DAYS:
            day = date_of(number, year)
            return f"{words.period(day.month)} {day.day}"
        return str(number)

    def text_of(self, run: Run, year: int) -> str:
        """`3`, `1-4`, `7/8`, `3-` to the end of the volume, or `-58` from its start."""
        first = "" if run.first == START else self.name_of(run.first, year)
        last = "" if run.last == END else self.name_of(run.last, year)
        if first == last:
            return first
        return f"{first}/{last}" if run.combined else f"{first}-{last}"

    def last_in(self, year: int) -> int:
        return day_number(date(year, 12, 31)) if self is Scale.DAYS else int(self.value)


def day_number(day: date) -> int:
    return day.timetuple().tm_yday


def date_of(number: int, year: int) -> date:
    return date(year, 1, 1) + timedelta(days=number - 1)
