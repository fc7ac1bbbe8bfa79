"""Predict from an Aleph schedule, and describe each issue through its mask."""

import datetime
import re
from typing import NamedTuple

from gesp.serials.errors import PatternError
from gesp.serials.issue import NO_VOLUME, Issue, first_of, joined, last_of
from gesp.serials.prediction.chronology import read_values
from gesp.serials.prediction.field853 import read_field
from gesp.serials.prediction.frequency import FREQUENCIES, months_between
from gesp.serials.prediction.pattern import Pattern
from gesp.serials.prediction.schedule import RUNNING, WITH_EACH_VOLUME, Schedule, whole_number
from gesp.serials.prediction.styles import marc_description
from gesp.serials.vocabulary import SPRING, WINTER, look_up

_VARIABLES = {"volume": "V", "number": "I", "part": "P"}
_CAPTIONS = {"volume": "v.", "number": "no.", "part": "pt."}


class _Anchor(NamedTuple):
    """`step` counts issues from `origin`. `place` and `text` are the first issue's, in its volume and the texts."""

    origin: int
    year: int
    year_span: int
    place: int
    text: int
    step: int = 0
    # How many earlier issues a double number holds.
    doubled: int = 0


class AlephPattern(Pattern):
    _OWN_STYLE = "rvbi"

    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule
        self._codes = dict(zip((name for name in _VARIABLES if name in schedule.first), "abc", strict=False))
        periods = [_periods(text) for text in schedule.texts]
        is_of_one_kind = all(periods) and len({value >= SPRING for values in periods for value in values}) == 1
        self._periods = periods if is_of_one_kind and not schedule.issue_every.days else []
        self._field = read_field(" ".join(f"${code} {value}" for code, value in self._equivalent()))
        self.warnings = self._doubts()

    def explain(self) -> str:
        schedule = self._schedule
        restarts = {RUNNING: "run on", WITH_EACH_VOLUME: f"restart after {schedule.per_volume}"}
        volumes = "with no volumes" if "volume" not in self._codes else f"with a new volume {schedule.volume_every}"
        return (
            f"Published {schedule.issue_every}, {volumes}, in runs of {schedule.per_volume}; the numbers "
            f"{restarts.get(schedule.per_cycle, f'restart after {schedule.per_cycle}')}; described as {schedule.mask}."
        )

    def marc_subfields(self) -> list[tuple[str, str]]:
        return self._equivalent()

    def _equivalent(self) -> list[tuple[str, str]]:
        schedule, step = self._schedule, self._schedule.issue_every
        subfields = []
        for name, code in self._codes.items():
            subfields.append((code, _caption(schedule.mask, _VARIABLES[name]) or _CAPTIONS[name]))
            if name == "number" and code == "b":
                restarts = schedule.per_cycle in (WITH_EACH_VOLUME, schedule.per_volume)
                subfields += [("u", str(min(schedule.per_volume, 999_999))), ("v", "r" if restarts else "c")]
        subfields.append(("i", "(year)"))
        if self._periods or step.months < 12:
            subfields.append(("j", "(season)" if self._periods and self._periods[0][0] >= SPRING else "(month)"))
        if step.days:
            subfields.append(("k", "(day)"))
        same = (code for code, known in FREQUENCIES.items() if known[1:] == (1, step.months, step.days))
        per_year = max(1, 12 // step.months if step.months else 365 // step.days)
        return [*subfields, ("w", next(same, str(per_year)))]

    def _doubts(self) -> list[str]:
        schedule = self._schedule
        doubts = []
        if "$N" in schedule.mask and not schedule.texts:
            doubts.append("The mask has $N, but there are no texts.")
        if schedule.texts and "$N" not in schedule.mask:
            doubts.append("The texts are not shown, since the mask has no $N.")
        if schedule.texts and schedule.per_volume % len(schedule.texts) and len(schedule.texts) % schedule.per_volume:
            doubts.append(f"There are {len(schedule.texts)} texts for {schedule.per_volume} issues a volume.")
        if self._spare_issues() < -2:
            doubts.append("per-volume issues take longer than volume-every; a volume changes after per-volume issues.")
        return doubts

    def _spare_issues(self) -> float:
        """How many more issues the time of a volume could hold, at the least."""
        volume, step = self._schedule.volume_every, self._schedule.issue_every
        if volume.months and step.months:
            return volume.months / step.months - self._schedule.per_volume
        shortest = volume.days or volume.months // 12 * 365 + max(0, volume.months % 12 * 30 - 2)
        return shortest / (step.days or step.months * 31) - self._schedule.per_volume

    def _identity(self) -> list[object]:
        schedule = self._schedule
        steps = (str(schedule.volume_every), str(schedule.issue_every), schedule.per_volume, schedule.per_cycle)
        return [*self._codes, *steps, *schedule.texts]

    def _is_anchored(self, issue: Issue) -> bool:
        return set(issue.anchor) >= set(_Anchor._fields) and set(self._codes.values()) <= set(issue.levels)

    def _first(self, levels: dict[str, str], date: datetime.date | None) -> Issue:
        if date is None:
            raise PatternError("An Aleph schedule needs the date of its first issue, as in --date 2025-01-01.")
        if levels.get("a") == NO_VOLUME and "volume" not in self._codes:
            raised = {"b": "a", "c": "b"}
            levels = {raised.get(code, code): value for code, value in levels.items() if code != "a"}
        if unknown := sorted(set(levels) - {*self._codes.values(), *"ijk"}):
            known = ", ".join(f"{code} ({name})" for name, code in self._codes.items())
            raise PatternError(f"First issue: the schedule has no level {unknown[0]}. It has {known} and i (year).")
        numbers = {code: levels.get(code, self._schedule.first[name]) for name, code in self._codes.items()}
        for name in {"volume", "number"} & set(self._codes):
            ends = (whole_number(name, end(numbers[self._codes[name]])) for end in (first_of, last_of))
            numbers[self._codes[name]] = joined(*ends)
        typed_year = levels.get("i") or self._schedule.first.get("year") or f"{date.year:04}"
        year, last_year = read_values("year", "year", typed_year.replace("-", "/"))
        place, text = self._opening(int(last_of(numbers[self._codes["number"]])), date)
        issue = self._issue(numbers, _Anchor(date.toordinal(), year, last_year - year, place, text))
        for code in sorted({*"jk"} & set(levels)):
            if first_of(levels[code]).zfill(2) != first_of(issue.levels.get(code, "")):
                raise PatternError(f"First issue: {code}={levels[code]} disagrees with the schedule's date, {date}.")
        return issue

    def _opening(self, number: int, date: datetime.date) -> tuple[int, int]:
        """Restarting numbers tell how far into its volume the first issue is; so do texts that name months."""
        schedule = self._schedule
        limit = schedule.per_cycle or schedule.per_volume
        if schedule.per_cycle != RUNNING and number > limit:
            raise PatternError(f"Aleph schedule: number {number} is past the {limit} of a cycle. Is per-cycle 999?")
        months = [index for index, values in enumerate(self._periods) if values[0] == date.month]
        if schedule.per_cycle != RUNNING and limit % schedule.per_volume == 0:
            place = max(number - 1, 0)
            return place % schedule.per_volume, months[0] if months else place
        return (months[0] % schedule.per_volume, months[0]) if months else (0, 0)

    def _following(self, issue: Issue) -> Issue:
        schedule, before = self._schedule, _anchor_of(issue)
        anchor = before._replace(step=before.step + 1, doubled=0)
        is_new_volume = (anchor.place + anchor.step) % schedule.per_volume == 0
        numbers = {code: issue.levels[code] for code in self._codes.values()}
        if "volume" in self._codes:
            numbers["a"] = str(whole_number("volume", last_of(numbers["a"])) + is_new_volume)
        number = whole_number("number", last_of(numbers[self._codes["number"]]))
        restarts = {RUNNING: False, WITH_EACH_VOLUME: is_new_volume and number > 0}
        is_restart = restarts.get(schedule.per_cycle, number >= schedule.per_cycle)
        numbers[self._codes["number"]] = "1" if is_restart else str(number + 1)
        return self._issue(numbers, anchor)

    def _date(self, anchor: _Anchor) -> datetime.date:
        schedule, origin = self._schedule, datetime.date.fromordinal(anchor.origin)
        # 24 issues, 15 days apart, leave five days of the year: less than an issue, but they would add up.
        if self._spare_issues() < (0 if schedule.issue_every.unit == "D" and schedule.issue_every.days > 1 else 1):
            return origin + schedule.issue_every.times(anchor.step)
        # The volume is complete before its time is up, so publication pauses until the next one.
        volumes, place = divmod(anchor.place + anchor.step, schedule.per_volume)
        step = schedule.issue_every
        if step.months and schedule.volume_every.months:
            return origin + (schedule.volume_every.times(volumes) + step.times(place - anchor.place))
        opening = origin + step.times(-anchor.place) + schedule.volume_every.times(volumes)
        same_weekday = datetime.timedelta((origin - opening).days % 7 if step.unit == "W" else 0)
        return opening + same_weekday + step.times(place) if volumes else origin + step.times(anchor.step)

    def _issue(self, numbers: dict[str, str], anchor: _Anchor) -> Issue:
        date, origin = self._date(anchor), datetime.date.fromordinal(anchor.origin)
        turn = (anchor.text + anchor.step) % max(len(self._periods), 1)
        periods = self._periods[turn] if self._periods else [date.month]
        if anchor.year_span:
            year = anchor.year + months_between(origin, date) // 12
        else:
            # A winter that is not the first text closes the old year, even when it comes out in the new one.
            is_late_winter = periods[0] == WINTER and turn > 0 and anchor.step > 0 and date.month <= 3
            dated = self._date(anchor._replace(step=anchor.step - 1)) if is_late_winter else date
            year = anchor.year + max(dated.year, date.year - 1) - origin.year
        period = joined(f"{periods[0]:02}", f"{periods[-1]:02}")
        dates = {"i": joined(year, year + anchor.year_span), "j": period, "k": f"{date.day:02}"}
        levels = numbers | {code: dates[code] for code in self._field.dates.values()}
        roles = {"volume": "", "number": "a"} if self._codes.get("part") == "b" else {}
        return Issue(levels, date, "", anchor._asdict(), roles)

    def _combined_anchor(self, first: dict[str, int], last: dict[str, int]) -> dict[str, int]:
        return last | {"doubled": first.get("doubled", 0) + last.get("doubled", 0) + 1}

    def _description(self, issue: Issue, style: str, language: str) -> str:
        if style == "marc":
            return marc_description(self._field, issue.levels)
        values = {letter: issue.levels.get(self._codes.get(name, ""), "") for name, letter in _VARIABLES.items()}
        day = f"{issue.date:%d/%m}/{issue.date.year:04}" if issue.date else ""
        values |= {"Y": issue.year, "D": day, "N": self._text(issue)}
        mask = self._schedule.mask
        for letter in "VP":
            # A caption goes with its missing value: no "v." without a volume.
            mask = mask if values[letter] else re.sub(rf"(?:(?<![^\s,:(])[^\s$,:(]+ ?)?\${letter}[,:]?", "", mask)
        return " ".join(re.sub(r"\$(.)", lambda variable: values[variable[1]], mask).split())

    def _text(self, issue: Issue) -> str:
        texts = self._schedule.texts
        if not texts or not self._is_anchored(issue):
            return ""
        anchor = _anchor_of(issue)
        first, last = (texts[(anchor.text + anchor.step - back) % len(texts)] for back in (anchor.doubled, 0))
        return joined(first_of(first), last_of(last)) if anchor.doubled else last


def _anchor_of(issue: Issue) -> _Anchor:
    return _Anchor(*(issue.anchor[name] for name in _Anchor._fields))


def _caption(mask: str, letter: str) -> str:
    found = re.search(rf"(?<![^\s,:(])([^\W\d_]+[.°]?) ?\${letter}", mask)
    return found[1] if found else ""


def _periods(text: str) -> list[int]:
    """The months or seasons that a text names, if that is all it does."""
    words = [look_up(word.strip(" ."), "por") for word in re.split("[/-]", text)]
    values = [word.value for word in words if word and word.kind in ("month", "season")]
    return values if len(values) == len(words) else []
