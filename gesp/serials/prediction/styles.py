"""Write an issue's levels under the captions of its pattern, in the MARC style or the RVBI style."""

import re

from gesp.serials.issue import Issue, first_of, last_of
from gesp.serials.numerals import english_ordinal
from gesp.serials.prediction.enumeration import Level
from gesp.serials.prediction.field853 import Field853
from gesp.serials.vocabulary import look_up, vocabulary

_UNITS = ("year", "season", "month", "week", "day")
_CAPTION_KINDS = ("year", "volume", "tome", "number", "fascicle", "part")


def marc_description(field: Field853, levels: dict[str, str]) -> str:
    """`Vol. 192:no 1(2018:July 02)`. Parallel numbering and a second calendar follow an equals sign."""
    schemes = (_captioned(scheme, levels) for scheme in (field.numbering, field.parallel))
    numbering = "=".join(filter(None, map(":".join, schemes)))
    dates = "=".join(filter(None, (_marc_dates(_by_unit(field, levels)), levels.get("m"))))
    stands_for_numbering = min(field.dates.values(), default="i") < "i"
    return numbering + (dates if stands_for_numbering or not dates else f"({dates})")


def rvbi_description(field: Field853, issue: Issue, language: str) -> str:
    """`2018 v. 192 no. 1 02/07/2018`. Parallel numbering follows in parentheses."""
    numbering = field.numbering[field.year_is_volume and issue.levels.get("a") == issue.year :]
    parts = [issue.year, *_captioned(numbering, issue.levels, language)]
    if parallel := [issue.levels[level.code] for level in field.parallel if level.code in issue.levels]:
        parts.append(f"({':'.join(parallel)})")
    dates = _by_unit(field, issue.levels)
    if {"year", "month", "day"} <= set(dates):
        days = ("/".join(end(dates[unit]) for unit in ("day", "month", "year")) for end in (first_of, last_of))
        parts.append("-".join(dict.fromkeys(days)))
    elif period := dates.get("month") or dates.get("season"):
        parts.append("/".join(_period(value, language) for value in period.split("/")))
    return " ".join(filter(None, parts))


def _by_unit(field: Field853, levels: dict[str, str]) -> dict[str, str]:
    return {unit: levels[field.dates[unit]] for unit in _UNITS if field.dates.get(unit) in levels}


def _captioned(scheme: list[Level], levels: dict[str, str], language: str = "") -> list[str]:
    return [_with_caption(level.caption, levels[level.code], language) for level in scheme if level.code in levels]


def _with_caption(caption: str, value: str, language: str) -> str:
    if caption.startswith("(") and caption.endswith(")"):
        return value
    if caption.startswith("+"):
        return f"{re.sub('[0-9]+', lambda digits: english_ordinal(int(digits[0])), value)} {caption[1:]}".strip()
    word = look_up(caption.strip("[]").rstrip(".°º"), language) if language else None
    return f"{word.shown if word and word.kind in _CAPTION_KINDS else caption} {value}"


def _period(value: str, language: str) -> str:
    is_known = re.fullmatch("0?[1-9]|1[0-2]|2[1-4]", value)
    return vocabulary(language).period(int(value)) if is_known else value


def _marc_dates(dates: dict[str, str]) -> str:
    """What the two ends share is written once: `2017:July 29/Aug. 05`, `2011:Dec./2012:Jan.`."""
    first, last = ([_marc_piece(unit, end(value)) for unit, value in dates.items()] for end in (first_of, last_of))
    if first == last:
        return "".join(first).lstrip(": ")
    if first[1:] == last[1:] and "year" in dates:
        return dates["year"] + "".join(first[1:])
    shared = next(place for place, pair in enumerate(zip(first, last, strict=True)) if pair[0] != pair[1])
    return f"{''.join(first).lstrip(': ')}/{''.join(last[shared:]).lstrip(': ')}"


def _marc_piece(unit: str, value: str) -> str:
    if unit in ("season", "month"):
        return ":" + _period(value, "eng").capitalize()
    return f" week {value.lstrip('0')}" if unit == "week" else f" {value}"
