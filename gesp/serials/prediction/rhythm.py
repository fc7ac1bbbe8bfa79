"""What a pattern comes to in practice, found by running it: its issues in a year and its numbers in a volume."""

import re
from datetime import date
from functools import lru_cache
from itertools import islice, pairwise
from typing import NamedTuple

from gesp.serials.errors import PatternError
from gesp.serials.frequencies import annex_name
from gesp.serials.issue import Issue, first_of, last_of
from gesp.serials.prediction.pattern_kinds import parse_pattern

# Two years of a daily.
_MOST_TRIED = 740
_YEARS_TRIED = 2
# A year is a day or two longer than 52 weeks.
_NOMINAL = {27: 26, 53: 52, 105: 104, 106: 104, 157: 156, 158: 156, 366: 365}


class Rhythm(NamedTuple):
    """`last_number` closes a volume, or a year where numbers restart without one. 0 is unknown, or running numbers."""

    issues_a_year: int = 0
    last_number: int = 0

    @property
    def frequency_name(self) -> str:
        """As field 6 has it."""
        return annex_name(self.issues_a_year)


@lru_cache(maxsize=1024)
def rhythm_of(pattern_text: str, first: Issue) -> Rhythm:
    pattern = parse_pattern(pattern_text)
    if first.date is None or pattern.is_irregular:
        return Rhythm()
    run: list[Issue] = []
    try:
        for issue in islice(pattern.issues(first), _MOST_TRIED):
            run.append(issue)
            if _years_since(first.date, issue) >= _YEARS_TRIED:
                break
    except PatternError:
        # The calendar ends with the year 9999; the issues until then say enough.
        pass
    in_a_year = sum(_years_since(first.date, issue) == 0 for issue in run)
    return Rhythm(_NOMINAL.get(in_a_year, in_a_year), _last_number(run))


def _years_since(start: date, issue: Issue) -> int:
    day = issue.date or start
    before_anniversary = (day.month, day.day) < (start.month, start.day)
    return day.year - start.year - (1 if before_anniversary else 0)


def _last_number(run: list[Issue]) -> int:
    """The lowest number after which the numbering started again."""
    numbers = [issue.number for issue in run if re.fullmatch("[0-9]{1,12}(/[0-9]{1,12})?", issue.number)]
    ends = [int(last_of(one)) for one, after in pairwise(numbers) if int(first_of(after)) < int(first_of(one))]
    return min(ends, default=0)
