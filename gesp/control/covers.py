"""Issues as their covers name them, and the patterns that would predict them."""

import re
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from gesp.holdings.issues import statement_for
from gesp.serials import LANGUAGES, Issue, Pattern, StatementError, parse_statement
from gesp.serials.frequencies import known_issues_a_year
from gesp.serials.issue import NO_VOLUME, first_of
from gesp.serials.prediction.aleph import AlephPattern
from gesp.serials.prediction.field853 import date_unit
from isis import IsisError

# MARC's codes for so many issues a year.
_CODES = {
    365: "d",
    156: "i",
    104: "c",
    52: "w",
    36: "j",
    26: "e",
    24: "s",
    12: "m",
    6: "b",
    4: "q",
    3: "t",
    2: "f",
    1: "a",
}
_RARER_THAN_YEARLY = {"g": "g|bienn?i?al|bisannuel", "h": "h|trienn?i?al"}
_FIRST_SEASON = 21


class Cover(NamedTuple):
    """What was read from a cover. `volume` and `number` are only what it shows."""

    issue: Issue
    volume: str
    number: str
    notices: list[str]
    unplaced: tuple[str, ...] = ()

    @property
    def is_extra(self) -> bool:
        """Whether it is a supplement, an index or a special issue, and so no number of a volume."""
        statement = statement_for(self.issue, "", "")
        return bool(statement and statement.extras)

    @property
    def dates(self) -> dict[str, str]:
        """By unit."""
        levels = self.issue.levels
        is_season = first_of(levels.get("j", "")) >= str(_FIRST_SEASON)
        units = {"i": "year", "j": "season" if is_season else "month", "k": "day"}
        return {unit: levels[code] for code, unit in units.items() if code in levels}


def read_cover(text: str, language: str, frequency: str = "") -> Cover:
    """`frequency` may be any text from field 6. Words that `language` lacks may show that it is in another."""
    known = frequency if known_issues_a_year(frequency) else None
    read, notices = parse_statement(text, language, known), []
    for other in LANGUAGES if read.unplaced else ():
        with suppress(StatementError):
            if not (again := parse_statement(text, other, known)).unplaced:
                read, notices = again, [f"The cover was read as {other}."]
                break
    notices += read.warnings
    if read.unplaced:
        notices.append(f"Not placed: {' '.join(read.unplaced)}")
    volume, number = read.issue.levels.get("a", ""), read.issue.levels.get("b", "")
    # The standard description gives a cover with only a date a number, for sorting.
    if re.fullmatch("[0-9/]+", number) and "j" in read.issue.levels and number not in read.issue.description.split():
        number = ""
        notices = [notice for notice in notices if not notice.startswith("The number assumes")]
    return Cover(read.issue, "" if volume == NO_VOLUME else volume, number, notices, tuple(read.unplaced))


def is_levels(text: str) -> bool:
    """Whether a first issue is given as a=8,b=1, and not as on its cover."""
    return "=" in text or not text.strip()


def is_frequency(text: str) -> bool:
    return "$" not in text and "=" not in text and known_issues_a_year(text) is not None and bool(text.strip())


def proposed_pattern(frequency: str, volume: str, number: str, units: list[str], day: date | None) -> str:
    """A MARC 853 pattern for a title whose issue of this day has this volume and number, and these units of date."""
    per_year = known_issues_a_year(frequency) or 0
    parts = _numbering(per_year, volume, number)
    if per_year > 12:
        units = ["year", "month", "day"]
    elif not per_year:
        units = ["year"]
    parts += [f"${code} ({unit})" for code, unit in zip("ijk", units or ["year"])]
    rarer = (code for code, names in _RARER_THAN_YEARLY.items() if re.fullmatch(names, frequency.strip().lower()))
    code = next(rarer, _CODES.get(per_year, str(per_year))) if per_year else "x"
    parts.append(f"$w {code}")
    if volume and number and per_year > 1 and (month := _turning_month(per_year, number, day)):
        parts.append(f"$x {month:02}")
    return " ".join(parts)


def _numbering(per_year: int, volume: str, number: str) -> list[str]:
    if not (volume and number):
        return [caption for caption, value in (("$a v.", volume), ("$a no.", number)) if value]
    if not per_year:
        return ["$a v. $b no. $u var $v r"]
    return [f"$a v. $b no. $u {per_year} $v {'c' if _runs_on(per_year, number) else 'r'}"]


def _runs_on(per_year: int, number: str) -> bool:
    """Numbers above a year's worth do not start again with each volume. A weekly may have 53."""
    spare = 1 if per_year > 12 else 0
    return first_of(number).isdecimal() and int(first_of(number)) > per_year + spare


def _turning_month(per_year: int, number: str, day: date | None) -> int | None:
    """Only where counting the issues would not tell when a volume ends."""
    if _runs_on(per_year, number):
        return 1
    if per_year <= 12 or day is None or day.year < 2 or not first_of(number).isdecimal():
        return None
    first_issue = day - timedelta(days=(int(first_of(number)) - 1) * 365 // per_year)
    # The count is rough, so a day near the end of a month stands for the next.
    return (first_issue + timedelta(days=7)).month


def levels_under(pattern: Pattern, volume: str, number: str, dates: dict[str, str]) -> str:
    """The same issue in a pattern's own codes, as `first_issue` takes it."""
    captions = [(code, caption) for code, caption in pattern.marc_subfields() if code in "abcdefijkl"]
    numbering = [code for code, caption in captions if not date_unit(caption)]
    values = [volume, number] if len(numbering) > 1 else [number or volume]
    levels = dict(zip(numbering, values))
    levels |= {code: dates.get(date_unit(caption) or "", "") for code, caption in captions if date_unit(caption)}
    return ",".join(f"{code}={value}" for code, value in levels.items() if value)


def issue_under(pattern: Pattern, cover: Cover, day: date | None) -> Issue:
    """The issue with this cover, as the pattern would predict it."""
    if pattern.is_irregular or "day" in cover.dates or isinstance(pattern, AlephPattern):
        day = day or cover.issue.date
    try:
        return pattern.first_issue(levels_under(pattern, cover.volume, cover.number, cover.dates), day)
    except IsisError as error:
        raise IsisError(f"The cover was read as {cover.issue.description!r}. {error}") from None


def as_on_cover(predicted: Issue, cover: Cover, language: str) -> Issue:
    """An issue under its true name. It keeps its place in the order, and a year or volume that the cover omits."""
    omitted = []
    if predicted.volume and cover.number and not cover.volume:
        omitted.append(f"v. {predicted.volume}")
    if predicted.year and not cover.issue.year:
        omitted.append(predicted.year)
    issue = parse_statement(" ".join([*omitted, cover.issue.description]), language).issue if omitted else cover.issue
    start = {"start": predicted.anchor["start"]} if "start" in predicted.anchor else {}
    return replace(issue, date=predicted.date or issue.date, anchor=start)
