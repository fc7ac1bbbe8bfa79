"""Predict from MARC 21 field 853."""

import datetime
from datetime import timedelta

from dateutil.relativedelta import relativedelta

from gesp.serials.errors import PatternError
from gesp.serials.issue import Issue, joined, last_of
from gesp.serials.prediction.chronology import Chronology, read_values
from gesp.serials.prediction.enumeration import advance
from gesp.serials.prediction.explanation import explain_field
from gesp.serials.prediction.field853 import Field853
from gesp.serials.prediction.first_issue import Anchor, first_anchor
from gesp.serials.prediction.frequency import FREQUENCIES, UNPREDICTABLE, clipped
from gesp.serials.prediction.pattern import Pattern
from gesp.serials.prediction.regularity import DateCode
from gesp.serials.prediction.styles import marc_description, rvbi_description
from gesp.serials.prediction.timetable import Timetable
from gesp.serials.vocabulary import names_series

_day = datetime.date.fromordinal
_NEW_YEAR = DateCode(month=1)


class MarcPattern(Pattern):
    _OWN_STYLE = "marc"

    def __init__(self, field: Field853) -> None:
        self._field, self.warnings = field, field.warnings
        self._chronology = Chronology(field.dates, field.rules)
        self.is_irregular = bool(field.irregular_code)
        self._counted = [*field.numbering, *field.parallel]
        self._codes = sorted([*(level.code for level in self._counted), *field.dates.values(), *"m" * field.other_year])
        self._refuse_if_barren()

    def explain(self) -> str:
        return explain_field(self._field)

    def marc_subfields(self) -> list[tuple[str, str]]:
        return list(self._field.subfields)

    def start_warnings(self, first: Issue) -> list[str]:
        if not self._is_own(first):
            return []
        anchor = _anchor_of(first)
        if self._timetable(anchor).day_after(_day(anchor.start - 1)) == _day(anchor.start):
            return []
        return [
            f"The first issue, {first.description}, falls on a date that $y does not publish. It was kept as given."
        ]

    def _refuse_if_barren(self) -> None:
        """Tried as a daily, since any first issue may yet be given."""
        timetable = Timetable(FREQUENCIES["d"], self._field.rules, datetime.date(2000, 1, 1))
        if not next(timetable.days_from(timetable.origin), None):
            raise PatternError("$y omits every day of publication, so the pattern yields no issue.")

    def _is_anchored(self, issue: Issue) -> bool:
        return set(Anchor._fields[:3]) <= set(issue.anchor) and sorted(issue.levels) == self._codes

    def _first(self, levels: dict[str, str], date: datetime.date | None) -> Issue:
        self._check_codes(levels)
        numbers = {level.code: level.write(level.read(levels[level.code])) for level in self._counted}
        if self._field.other_year:
            numbers["m"] = joined(*read_values("year", "m", levels["m"]))
        if date is None and not (self._field.dates or self._field.changes or self._field.other_year):
            return Issue(numbers, None, "", roles=self._roles())
        anchor = first_anchor(self._field, levels, date)
        # A start from which no issue follows is refused now, and not when the run is read.
        self._next_anchor(anchor)
        year = self._field.dates.get("year", "")
        if "/" in levels.get(year, ""):
            numbers[year] = joined(*read_values("year", year, levels[year]))
        return self._issue(numbers, anchor)

    def _check_codes(self, levels: dict[str, str]) -> None:
        captions = ", ".join(f"{code} {caption}" for code, caption in self._field.subfields if code in self._codes)
        if unknown := sorted(set(levels) - set(self._codes)):
            raise PatternError(f"First issue: the pattern has no ${unknown[0]}. Its levels are {captions}.")
        if missing := [code for code in self._codes if code not in levels and code not in self._field.dates.values()]:
            raise PatternError(f"First issue: give {' and '.join(missing)} in --from. The levels are {captions}.")

    def _following(self, issue: Issue) -> Issue:
        field = self._field
        if code := field.irregular_code:
            raise PatternError(f"$w {code}: a title that is {UNPREDICTABLE[code]} cannot be predicted.")
        if not issue.anchor:
            numbers = advance(field.numbering, issue.levels, None) | advance(field.parallel, issue.levels, None)
            return Issue(numbers, None, "", roles=self._roles())
        before = _anchor_of(issue)
        anchor = self._next_anchor(before)
        is_new_volume = self._is_new_volume(_day(before.start), _day(anchor.start))
        counts_itself = field.parallel and field.parallel[-1].units
        numbers = advance(field.numbering, issue.levels, is_new_volume)
        if field.has_only_volumes and not is_new_volume:
            numbers = {code: last_of(issue.levels[code]) for code in numbers}
        numbers |= advance(field.parallel, issue.levels, None if counts_itself else is_new_volume)
        if field.other_year:
            numbers["m"] = str(int(last_of(issue.levels["m"])) + _day(anchor.start).year - _day(before.start).year)
        return self._issue(numbers, anchor)

    def _timetable(self, anchor: Anchor) -> Timetable:
        return Timetable(self._field.frequency, self._field.rules, _day(anchor.origin))

    def _next_anchor(self, anchor: Anchor) -> Anchor:
        timetable = self._timetable(anchor)
        start = timetable.day_after(_day(anchor.end))
        end = timetable.end_of(start)
        if end == start and (anchor.month_span or anchor.day_span):
            following = timetable.day_after(start)
            limit = following.replace(day=1) if anchor.month_span else following
            carried = start + relativedelta(months=anchor.month_span, days=anchor.day_span)
            end = max(start, min(carried, limit - timedelta(days=1)))
        return anchor._replace(start=start.toordinal(), end=end.toordinal())

    def _is_new_volume(self, before: datetime.date, start: datetime.date) -> bool | None:
        field = self._field
        by_year = field.year_is_volume and len(field.numbering) > 1 and not field.numbering[1].units
        by_year |= any(level.restarts_alone and not level.units for level in field.numbering)
        changes = field.changes or ([_NEW_YEAR] if by_year else [])
        years = range(before.year, start.year + 1)
        return any(before < self._change(code, y) <= start for code in changes for y in years) if changes else None

    def _change(self, code: DateCode, year: int) -> datetime.date:
        return clipped(year, code.month or self._field.rules.seasons.first_month(code.season), code.day or 1)

    def _issue(self, numbers: dict[str, str], anchor: Anchor) -> Issue:
        start = _day(anchor.start)
        levels = self._chronology.levels(start, _day(anchor.end))
        if anchor.year_span and "year" in self._field.dates:
            year = self._opening_year(anchor)
            levels[self._field.dates["year"]] = f"{year}/{year + anchor.year_span}"
        date = start + relativedelta(months=anchor.lag, day=anchor.lag_day or None)
        state = {name: value for name, value in anchor._asdict().items() if value}
        return Issue(dict(sorted((levels | numbers).items())), date, "", state, self._roles())

    def _opening_year(self, anchor: Anchor) -> int:
        """A year such as 2017/2018 turns with $x, or else in the month of the first issue."""
        start = _day(anchor.start)
        if self._field.frequency.per_year <= 1:
            return start.year
        origin = _day(anchor.origin)
        turn = self._field.changes[0] if self._field.changes else DateCode(month=origin.month)
        turned = start.year if start >= self._change(turn, start.year) else start.year - 1
        # The first issue's own year opens its span, even if it comes out before the turn.
        return turned + 1 if origin < self._change(turn, origin.year) else turned

    def _roles(self) -> dict[str, str]:
        field = self._field
        codes = [level.code for level in field.numbering]
        year = field.dates.get("year", codes[0] if field.year_is_volume else "i")
        if len(codes) > 2 and names_series(field.numbering[0].caption):
            codes = codes[1:]
        if field.has_only_volumes:
            return {"year": year, "volume": codes[0], "number": ""}
        if year == "i" and codes[:2] in (["a", "b"], ["a"]):
            return {}
        volume, number = ["", "", *codes[:2]][-2:]
        return {"year": year, "volume": volume, "number": number}

    def _description(self, issue: Issue, style: str, language: str) -> str:
        if style == "marc":
            return marc_description(self._field, issue.levels)
        return rvbi_description(self._field, issue, language)


def _anchor_of(issue: Issue) -> Anchor:
    return Anchor(**{name: value for name, value in issue.anchor.items() if name in Anchor._fields})
