"""A MARC pattern in plain words."""

from collections.abc import Iterable
from itertools import groupby

from gesp.serials.numerals import english_ordinal
from gesp.serials.prediction.enumeration import Level
from gesp.serials.prediction.field853 import Field853
from gesp.serials.prediction.frequency import Frequency
from gesp.serials.prediction.regularity import DateCode
from gesp.serials.vocabulary import month_name, reading_language, vocabulary
from isis.applications import _, term


def listed(items: Iterable[object]) -> str:
    *others, last = map(str, items)
    return _("{others} and {last}", others=", ".join(others), last=last) if others else last


def explain_field(field: Field853) -> str:
    clauses = [_timing(field), *_numbering(field)]
    if field.dates:
        clauses.append(_("dated by {units}", units=listed(map(term, field.dates))))
        if field.rules.year_span:
            clauses[-1] += ", " + _("each issue spanning {count} years", count=field.rules.year_span + 1)
    return "; ".join(clauses).rstrip(".") + "."


def _timing(field: Field853) -> str:
    rules = field.rules
    parts = [_frequency(field.frequency)] if field.frequency.wording else []
    if alone := [code for code in rules.published if not any(code in group for group in rules.combined)]:
        parts.append(_when(alone))
    if rules.omitted:
        parts.append(_("except {when}", when=_when(rules.omitted)))
    if rules.combined:
        periods = listed("/".join(map(_name, group)) for group in rules.combined)
        parts.append(_("with one issue for {periods}", periods=periods))
    return f"{_('Published')} {', '.join(parts)}".strip()


def _frequency(frequency: Frequency) -> str:
    if frequency.wording[0].isdigit():
        return _("{count} times a year", count=frequency.wording.split()[0])
    return term(frequency.wording)


def _numbering(field: Field853) -> list[str]:
    if not field.numbering:
        return [_("not numbered")]
    clauses = [_scheme(_("numbered"), field.numbering, bool(field.changes))]
    top = field.numbering[0]
    if top.restarts_alone:
        counted = _("after {count}", count=top.units) if top.units else _("each year")
        clauses = [
            _("numbered by {caption}, which restarts {when}", caption=top.caption, when=_when(field.changes) or counted)
        ]
    if field.has_only_volumes:
        clauses = [_("numbered by {caption} alone", caption=top.caption)]
    if field.has_only_volumes or (field.changes and len(field.numbering) > 1):
        clauses.append(_("a new {caption} starts {when}", caption=top.caption, when=_when(field.changes)))
    for level in field.numbering:
        rules = level.rules
        pairs = [f"{first}/{last}" for first, last in rules.combined.items()]
        for verb, numbers in (
            (_("takes only"), sorted(rules.published)),
            (_("skips"), sorted(rules.omitted)),
            (_("joins"), pairs),
        ):
            clauses += [f"{level.caption} {verb} {listed(numbers)}"] if numbers else []
    return clauses + ([_scheme(_("also numbered"), field.parallel, False)] if field.parallel else [])


def _scheme(opening: str, levels: list[Level], by_calendar: bool) -> str:
    if len(levels) == 1:
        return _("{numbered} continuously by {caption}", numbered=opening, caption=levels[0].caption)
    parts = [_("{numbered} by {captions}", numbered=opening, captions=listed(level.caption for level in levels))]
    for depth, level in enumerate(levels[1:]):
        above = levels[depth].caption
        if level.units and (depth or not by_calendar):
            above += f" ({_('{count} numbers', count=level.units)})"
        if level.runs_on:
            parts.append(_("where {caption} runs on from one {above} to the next", caption=level.caption, above=above))
        else:
            parts.append(_("where {caption} restarts with each {above}", caption=level.caption, above=above))
    return ", ".join(parts)


def _when(codes: list[DateCode]) -> str:
    phrases = []
    for are_days, group in groupby(codes, lambda code: bool(code.day or code.weekday)):
        names = listed(map(_name, group))
        phrases.append(_("on {days}", days=names) if are_days else _("in {periods}", periods=names))
    return listed(phrases) if phrases else ""


def _name(code: DateCode) -> str:
    language = reading_language()
    if code.season:
        return vocabulary(language).period(code.season)
    month = month_name(code.month, language) if code.month else ""
    if code.day and month:
        return f"{code.day} {month}"
    if code.day:
        return _("the {nth}", nth=english_ordinal(code.day) if language == "eng" else code.day)
    weekdays = _("Monday Tuesday Wednesday Thursday Friday Saturday Sunday").split()
    weekday = weekdays[code.weekday - 1] if code.weekday else ""
    if code.week:
        nth, month = _week_name(code.week), month or _("the month")
        return _("the {nth} {weekday} of {month}", nth=nth, weekday=weekday or term("week"), month=month)
    if weekday and month:
        return _("{weekday}s of {month}", weekday=weekday, month=month)
    return _("{weekday}s", weekday=weekday) if weekday else month


def _week_name(week: int) -> str:
    from_the_start = {1: _("first"), 2: _("second"), 3: _("third"), 4: _("fourth"), 5: _("fifth")}
    return (from_the_start | {97: _("third-last"), 98: _("second-last"), 99: _("last")})[week]
