"""A MARC pattern in plain English."""

from collections.abc import Iterable
from itertools import groupby

from gesp.serials.numerals import english_ordinal
from gesp.serials.prediction.enumeration import Level
from gesp.serials.prediction.field853 import Field853
from gesp.serials.prediction.regularity import DateCode
from gesp.serials.vocabulary import month_name, vocabulary

_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday".split()
_WEEKS = {1: "first", 2: "second", 3: "third", 4: "fourth", 5: "fifth", 97: "third-last", 98: "second-last", 99: "last"}


def listed(items: Iterable[object]) -> str:
    *others, last = map(str, items)
    return f"{', '.join(others)} and {last}" if others else last


def explain_field(field: Field853) -> str:
    clauses = [_timing(field), *_numbering(field)]
    if field.dates:
        two_years = f", each issue spanning {field.rules.year_span + 1} years" if field.rules.year_span else ""
        clauses.append(f"dated by {listed(field.dates)}{two_years}")
    return "; ".join(clauses).rstrip(".") + "."


def _timing(field: Field853) -> str:
    rules = field.rules
    parts = [f"Published {field.frequency.wording}".strip()]
    if alone := [code for code in rules.published if not any(code in group for group in rules.combined)]:
        parts.append(_when(alone))
    if rules.omitted:
        parts.append(f"except {_when(rules.omitted)}")
    if rules.combined:
        parts.append("with one issue for " + listed("/".join(map(_name, group)) for group in rules.combined))
    return ", ".join(parts).replace("Published, ", "Published ")


def _numbering(field: Field853) -> list[str]:
    if not field.numbering:
        return ["not numbered"]
    clauses = [_scheme("numbered", field.numbering, bool(field.changes))]
    top = field.numbering[0]
    if top.restarts_alone:
        counted = f"after {top.units}" if top.units else "each year"
        clauses = [f"numbered by {top.caption}, which restarts {_when(field.changes) or counted}"]
    if field.has_only_volumes:
        clauses = [f"numbered by {top.caption} alone"]
    if field.has_only_volumes or (field.changes and len(field.numbering) > 1):
        clauses.append(f"a new {field.numbering[0].caption} starts {_when(field.changes)}")
    for level in field.numbering:
        rules = level.rules
        pairs = [f"{first}/{last}" for first, last in rules.combined.items()]
        for verb, numbers in (
            ("takes only", sorted(rules.published)),
            ("skips", sorted(rules.omitted)),
            ("joins", pairs),
        ):
            clauses += [f"{level.caption} {verb} {listed(numbers)}"] if numbers else []
    return clauses + ([_scheme("also numbered", field.parallel, False)] if field.parallel else [])


def _scheme(opening: str, levels: list[Level], by_calendar: bool) -> str:
    if len(levels) == 1:
        return f"{opening} continuously by {levels[0].caption}"
    parts = [f"{opening} by {listed(level.caption for level in levels)}"]
    for depth, level in enumerate(levels[1:]):
        above = levels[depth].caption
        count = f" ({level.units} numbers)" if level.units and (depth or not by_calendar) else ""
        course, ending = ("runs on from one", " to the next") if level.runs_on else ("restarts with each", "")
        parts.append(f"where {level.caption} {course} {above}{count}{ending}")
    return ", ".join(parts)


def _when(codes: list[DateCode]) -> str:
    groups = groupby(codes, lambda code: "on" if code.day or code.weekday else "in")
    return " and ".join(f"{preposition} {listed(map(_name, group))}" for preposition, group in groups)


def _name(code: DateCode) -> str:
    if code.season:
        return vocabulary("eng").period(code.season)
    month = month_name(code.month, "eng") if code.month else ""
    if code.day:
        return f"{code.day} {month}" if month else f"the {english_ordinal(code.day)}"
    weekday = _WEEKDAYS[code.weekday - 1] if code.weekday else ""
    if code.week:
        return f"the {_WEEKS[code.week]} {weekday or 'week'} of {month or 'the month'}"
    return f"{weekday}s{month and ' of ' + month}" if weekday else month
