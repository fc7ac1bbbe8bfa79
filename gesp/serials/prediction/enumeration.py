"""Count volumes and numbers: the captions $a to $h, each with its $u, $v and $z."""

import re
from dataclasses import dataclass, field

from gesp.serials.errors import PatternError, quoted
from gesp.serials.issue import joined
from gesp.serials.numerals import from_letters, from_roman, to_letters, to_roman
from gesp.serials.prediction.regularity import NumberRules

# The first and last number of a level: the same unless the issue is combined.
Span = tuple[int, int]


@dataclass
class Level:
    """`units` of this level make one of the level above; 0 if that is unknown."""

    code: str
    caption: str
    units: int = 0
    runs_on: bool = False
    # It has no level above it, and yet starts again at 1.
    restarts_alone: bool = False
    scheme: str = ""
    rules: NumberRules = field(default_factory=NumberRules)

    def read(self, value: str) -> Span:
        numbers = [self._number(part) for part in value.split("/")]
        return self._extended(numbers[0]) if len(numbers) == 1 else (numbers[0], numbers[-1])

    def write(self, span: Span) -> str:
        text = joined(self._numeral(span[0]), self._numeral(span[1]))
        return text.lower() if self.scheme[1:2] == "b" else text

    def _numeral(self, number: int) -> str:
        if self.scheme.startswith("b"):
            return to_letters(number)
        return to_roman(number) if "rn" in self.scheme else str(number)

    def after(self, number: int) -> Span | None:
        """None when $y publishes no later number."""
        rules = self.rules
        listed = sorted((rules.published | set(rules.combined)) - rules.omitted) if rules.published else []
        if rules.published:
            place = self._place(number)
            later = [n for n in listed if n > place] or [n + self._cycle for n in listed if self._cycle]
            return self._extended(number - place + later[0]) if later else None
        candidates = range(number + 1, number + len(rules.omitted) + 2)
        return next((self._extended(n) for n in candidates if self._place(n) not in rules.omitted), None)

    def next_span(self, number: int) -> Span:
        span = self.after(number)
        if span is None:
            raise PatternError(f"$y publishes no number of ${self.code} after {number}, so no issue follows.")
        return span

    def is_full(self, span: Span) -> bool:
        """Whether the next number belongs to a new unit of the level above."""
        following = self.after(span[1])
        if self.runs_on:
            return bool(self.units and following and (following[0] - 1) // self.units > (span[0] - 1) // self.units)
        if self.rules.published:
            return following is None
        return bool(self.units) and (following is None or following[0] > self.units)

    @property
    def _cycle(self) -> int:
        """Where numbers run on, $y speaks of places in the volume, if all its numbers fit in one."""
        named = (*self.rules.published, *self.rules.omitted, *self.rules.combined.values())
        return self.units if self.runs_on and max(named, default=0) <= self.units else 0

    def _place(self, number: int) -> int:
        return (number - 1) % self._cycle + 1 if self._cycle else number

    def _extended(self, number: int) -> Span:
        place = self._place(number)
        return number, number + self.rules.combined.get(place, place) - place

    def _number(self, text: str) -> int:
        if re.fullmatch("[0-9]{1,12}", text):
            return int(text)
        number = from_letters(text) if self.scheme.startswith("b") else from_roman(text)
        if not number:
            raise PatternError(f"First issue: {self.code} must be a number such as 7 or 7/8, not {quoted(text)}.")
        return number


def advance(levels: list[Level], values: dict[str, str], is_new_volume: bool | None) -> dict[str, str]:
    """The next numbering. `is_new_volume` is the calendar's word, or None to leave that to $u."""
    if not levels:
        return {}
    spans = [level.read(values[level.code]) for level in levels]
    if levels[0].restarts_alone:
        return {levels[0].code: _advance_alone(levels[0], spans[0], is_new_volume)}
    moving = 0 if is_new_volume else len(levels) - 1
    highest = 0 if is_new_volume is None else 1
    while moving > highest and levels[moving].is_full(_in_last_unit(spans, moving)):
        moving -= 1
    result = {}
    for depth, (level, (first, last)) in enumerate(zip(levels, spans, strict=True)):
        if depth < moving:
            span = (first, last) if level.rules.combined.get(first) == last else (last, last)
        else:
            span = level.next_span(last if depth == moving or level.runs_on else 0)
        result[level.code] = level.write(span)
    return result


def _advance_alone(level: Level, span: Span, is_new_cycle: bool | None) -> str:
    restarts = level.is_full(span) if is_new_cycle is None else is_new_cycle
    return level.write(level.next_span(0 if restarts else span[1]))


def _in_last_unit(spans: list[Span], depth: int) -> Span:
    """A double number that straddles two volumes has already opened the second."""
    (above_first, above_last), (first, last) = spans[depth - 1], spans[depth]
    return (first if above_first == above_last else last), last
