"""Half a year, written as 1995-2."""

import re
from datetime import date
from typing import NamedTuple

from isis import IsisError
from isis.applications import _


class Semester(NamedTuple):
    year: int
    half: int

    @classmethod
    def parse(cls, text: str) -> "Semester":
        found = re.fullmatch(r"\s*([0-9]{4})[-/ ]S?([12])\s*", text, re.IGNORECASE)
        if not found:
            raise IsisError(f"Expected a semester such as 1995-2, not {text!r}.")
        return cls(int(found[1]), int(found[2]))

    @classmethod
    def of(cls, day: date) -> "Semester":
        return cls(day.year, (day.month + 5) // 6)

    def holds(self, stamp: str) -> bool:
        """Whether a date such as 19950814 falls in it."""
        months = "0[1-6]" if self.half == 1 else "(0[7-9]|1[0-2])"
        return bool(re.match(rf"{self.year:04}{months}", stamp.strip()))

    def ends_before(self, stamp: str) -> bool:
        """Whether a date such as 19950814 is later. What is no such date is not."""
        last_day = f"{self.year:04}0630" if self.half == 1 else f"{self.year:04}1231"
        return bool(re.fullmatch("[12][0-9]{3}[01][0-9][0-3][0-9]", stamp.strip())) and stamp.strip() > last_day

    @property
    def long_name(self) -> str:
        if self.half == 1:
            return _("First semester {year} (January to June)", year=self.year)
        return _("Second semester {year} (July to December)", year=self.year)

    def __str__(self) -> str:
        return f"{self.year}-{self.half}"
