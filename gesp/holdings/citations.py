"""Whether holdings include the issue that an article cites."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from gesp.holdings.notation.parts import parse_holdings
from gesp.holdings.runs import Run, within
from gesp.holdings.scales import Scale, date_of
from gesp.holdings.statements import Bounds, HoldingsError, Statement, bounds_of
from gesp.serials.errors import quoted

_LEAP_YEAR = 2000


class Citation(NamedTuple):
    """The three subfields of Aleph's LKR link. What is empty matches anything."""

    year: str = ""
    volume: str = ""
    number: str = ""


class Wanted(NamedTuple):
    """A citation as read. `issue` has the numbers, dates or extras that it names, if any."""

    cited: Citation
    year: Bounds | None
    volume: Bounds | None
    issue: Statement | None
    this_year: int

    def is_in(self, held: Statement) -> bool:
        if held.is_open and self._is_later_than(held):
            return self.year is None or self.year.first <= self.this_year
        names_extra = bool(self.issue and self.issue.extras)
        if not (held.runs or names_extra):
            return False
        year, volume = _agrees(self.year, held.year), _agrees(self.volume, held.volume)
        if volume is None and self.volume and not self.issue and held.numbers and held.scale is Scale.NUMBERS:
            # A yearbook's only level is its volume to some and its number to others.
            volume = bool(within(held.numbers, (Run(*self.volume),)))
        if year is False or volume is False:
            return False
        is_placed = bool(year or volume)
        if self.issue is None:
            return is_placed or not (self.year or self.volume)
        if not is_placed and (self.volume or (self.year and held.volume) or held.is_whole):
            # Nothing ties the number to this volume or year.
            return held.is_whole and held.is_volume_of(self.issue) and not self.volume
        return _has_issue(held, self.issue)

    def _is_later_than(self, held: Statement) -> bool:
        """And so within its open range."""
        known = [
            (cited, text) for cited, text in ((self.year, held.year), (self.volume, held.volume)) if cited and text
        ]
        if not known:
            is_running = bool(self.issue and self.issue.numbers and held.numbers and not held.volume)
            return is_running and self.issue is not None and self.issue.numbers[0].first >= held.numbers[0].first
        steps = [cited.first - bounds_of(text).last for cited, text in known]
        return min(steps) >= 0 and max(steps) > 0 and not (self.issue and self.issue.extras)


def wanted_by(cited: Citation, this_year: int) -> Wanted:
    """Its levels are read as holdings are, so `XII`, `7/8`, `March` and `45 bis` will do."""
    year = _read("year", cited.year, cited.year, "1994 or 1994/95")
    if year and (not year.year or year.volume):
        raise HoldingsError(f"The year {quoted(cited.year)} cannot be read. Give one such as 1994 or 1994/95.")
    volume = _read("volume", cited.volume, f"v. {cited.volume}", "7 or VII")
    within_year = year.first_year if year else _LEAP_YEAR
    issue = _read("number", cited.number, f"{within_year} ({cited.number})", "3, 7/8, March, 15 March or suppl.1")
    return Wanted(
        cited,
        bounds_of(year.year) if year else None,
        bounds_of(volume.volume) if volume else None,
        issue and replace(issue, year=""),
        this_year,
    )


def _read(level: str, given: str, text: str, examples: str) -> Statement | None:
    if not given.strip():
        return None
    with suppress(HoldingsError):
        if len(statements := parse_holdings(text)) == 1:
            return statements[0]
    raise HoldingsError(f"The {level} {quoted(given)} cannot be read. Give one such as {examples}.")


def _agrees(cited: Bounds | None, held: str) -> bool | None:
    """None where either is silent."""
    if cited is None or not held:
        return None
    bounds = bounds_of(held)
    return bounds.first <= cited.last and cited.first <= bounds.last


def _has_issue(held: Statement, issue: Statement) -> bool:
    if issue.extras:
        return any(extra.startswith(issue.extras[0].rstrip(".")) for extra in held.extras)
    numbers = issue.numbers
    if held.is_whole:
        return True
    if held.scale is Scale.DAYS and issue.scale is Scale.MONTHS:
        days = (day for run in held.numbers for day in range(max(run.first, 1), min(run.last, 366) + 1))
        return any(within((Run.issue(date_of(day, held.first_year).month),), numbers) for day in days)
    # A title that has only months or seasons is cited by their place in the year, too.
    is_comparable = issue.scale is held.scale or (issue.scale is Scale.NUMBERS and held.scale is not Scale.DAYS)
    return is_comparable and bool(within(numbers, held.numbers))
