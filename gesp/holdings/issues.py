"""One issue, predicted or read from its cover, as a holdings statement."""

import re
from dataclasses import replace
from datetime import date

from gesp.holdings.notation.points import extra_name
from gesp.holdings.runs import Run
from gesp.holdings.scales import Scale, day_number
from gesp.holdings.statements import Statement
from gesp.serials import Issue
from gesp.serials.issue import first_of, last_of
from gesp.serials.numerals import from_letters, from_roman
from gesp.serials.vocabulary import SPRING, caption_kind, in_any_language

_EXTRAS = {"supplement": "suppl.", "index": "index", "special": "special"}
_WORD = re.compile(r"(?i:hors[- ]s[eé]rie)|[^\W\d_]+")


def statement_for(issue: Issue, supplement: str, edition: str) -> Statement | None:
    """None if its numbering cannot be said that way. `supplement` is such as suppl.1 or index."""
    year = issue.year or (str(issue.date.year) if issue.date else "")
    volume = _run_of(issue.volume.partition(" ")[0])
    if (issue.volume and not volume) or not re.fullmatch("([12][0-9]{3}(/[0-9]{2,4})?)?", year):
        return None
    # Where the year is the top level of the numbering, it is no volume.
    has_volume = volume and issue.volume != issue.year
    unit = Statement(year, Scale.NUMBERS.text_of(volume, 0) if volume and has_volume else "", language=edition)
    if extra := supplement or _extra_of(issue):
        return replace(unit, volume=unit.volume or _volume_indexed(issue, extra), extras=(extra,))
    if not issue.number:
        return _dated(unit, issue) if year else None
    number = _run_of(issue.number.partition(" t. ")[0])
    return replace(unit, numbers=(number,)) if number else None


def _run_of(value: str) -> Run | None:
    first, last = _number(first_of(value)), _number(last_of(value))
    # 12/1 runs into the next volume, and counts with the one that it closes.
    return None if first is None or last is None else Run.issue(first, max(first, last))


def _number(text: str) -> int | None:
    if re.fullmatch("[0-9]{1,12}", text):
        return int(text)
    # Alone, C and D are more often the third and fourth of a lettered run.
    roman = 0 if text.upper() in ("C", "D", "M") else from_roman(text)
    return roman or (from_letters(text) if len(text) == 1 else 0) or None


def _kinds(text: str) -> list[str]:
    return [word.kind for word in map(in_any_language, _WORD.findall(text)) if word]


def _extra_of(issue: Issue) -> str:
    if re.fullmatch("[0-9]{1,12}( (bis|ter|quater)|[A-H])", issue.number):
        return issue.number
    for kind in _kinds(issue.number):
        if kind in _EXTRAS:
            return extra_name(_EXTRAS[kind], "".join(re.findall("[0-9]{1,9}$", issue.number)))
    # A cover's index is filed with no volume, and with the volume that it covers as its number.
    is_index = not issue.anchor and not issue.volume and "index" in _kinds(issue.description)
    return "index" if is_index else ""


def _volume_indexed(issue: Issue, extra: str) -> str:
    covered = _run_of(issue.number)
    names_volume = any(caption_kind(word) == "volume" for word in _WORD.findall(issue.description))
    if not (extra.startswith("index") and covered and names_volume):
        return ""
    return Scale.NUMBERS.text_of(covered._replace(combined=False), 0)


def _dated(unit: Statement, issue: Issue) -> Statement:
    """With no numbers, it is known by its day, its month or its season. With only a year, it is the whole of that."""
    year_code = issue.roles.get("year", "i")
    below = [value for code, value in sorted(issue.levels.items()) if year_code < code < "m"]
    periods = _run_of(below[0]) if below else None
    if periods is None:
        return unit
    if periods.first >= SPRING:
        seasons = Run.issue(periods.first - SPRING + 1, periods.last - SPRING + 1)
        return replace(unit, numbers=(seasons,), scale=Scale.SEASONS)
    if len(below) == 1:
        return replace(unit, numbers=(periods,), scale=Scale.MONTHS)
    day = date.fromordinal(issue.anchor["start"]) if "start" in issue.anchor else issue.date
    if day is None:
        return replace(unit, numbers=(periods,), scale=Scale.MONTHS)
    return replace(unit, year=str(day.year), numbers=(Run.issue(day_number(day)),), scale=Scale.DAYS)
