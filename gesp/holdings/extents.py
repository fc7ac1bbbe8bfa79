"""Which numbers each volume or year had, judged by the pattern of its time and by its neighbours."""

from collections import Counter
from itertools import groupby
from typing import NamedTuple

from gesp.holdings.runs import END, EVERY, START, Run, Runs, between, named_numbers, size, united, within
from gesp.holdings.scales import Scale
from gesp.holdings.units import Unit
from gesp.serials.prediction.rhythm import Rhythm

# A title that comes more often seldom publishes exactly its nominal number of issues.
_MOST_ISSUES_TO_COUNT_ON = 12
# From one issue to the next, by the issues in a year.
_STEPS = {
    Scale.SEASONS: {4: 1, 2: 2},
    Scale.MONTHS: {12: 1, 6: 2, 4: 3, 3: 4, 2: 6},
    Scale.DAYS: {365: 1, 52: 7, 26: 14},
}


class Extent(NamedTuple):
    """The numbers that came out, and whether they are known to reach the start and the end of the volume."""

    numbers: Runs
    opens: bool = False
    closes: bool = False
    # Its numbers go on from those of the unit before.
    continues: bool = False


def extents_of(units: list[Unit], oldest: Rhythm) -> list[Extent]:
    """`oldest` is the earliest rhythm known, and so the best guide to what came before the ledger."""
    rhythms, rhythm = [], oldest
    for unit in units:
        rhythm = unit.rhythm or rhythm
        rhythms.append(rhythm)
    counts = _counts(units, rhythms)
    links = [_continues(*pair) for pair in zip([None, *units], units, counts, strict=False)]
    extents = []
    for place, unit in enumerate(units):
        following = units[place + 1] if place + 1 < len(units) else None
        if (unit.known == EVERY and not unit.predicted) or unit.predicted == EVERY:
            extent = Extent(between(1, counts[place]) if unit.entries and counts[place] else EVERY, True, True)
        elif unit.name.scale is Scale.NUMBERS:
            goes_on = following is not None and links[place + 1]
            extent = _numbered(unit, counts[place], units[place - 1] if links[place] else None, goes_on, rhythms[place])
        else:
            extent = _dated(unit, rhythms[place])
        extents.append(_with_ledger(extent, unit, units[place - 1] if place else None, following))
    return extents


def _ends(unit: Unit) -> tuple[int, int]:
    numbers = named_numbers(unit.known)
    return min(numbers, default=0), max(numbers, default=0)


def _counts(units: list[Unit], rhythms: list[Rhythm]) -> list[int]:
    """The number that closes each volume, or 0."""
    volumes_a_year = _volumes_a_year(units)
    highest = max((_ends(unit)[1] for unit in units), default=0)
    counts = []
    for unit, rhythm in zip(units, rhythms, strict=True):
        per_year = rhythm.issues_a_year
        if rhythm.last_number or unit.rhythm:
            counts.append(rhythm.last_number)
        elif per_year % volumes_a_year == 0 and highest <= per_year // volumes_a_year:
            counts.append(per_year // volumes_a_year)
        else:
            counts.append(per_year)
    return _with_earlier_frequencies(units, counts)


def _volumes_a_year(units: list[Unit]) -> int:
    """Not counting volumes that run into another year."""
    years_of_volume = Counter(unit.name.volume for unit in units)
    single = (unit.name for unit in units if unit.name.volume and years_of_volume[unit.name.volume] == 1)
    per_year = Counter(name.year for name in single if name.year and name.first_year == name.last_year)
    return max(per_year.values(), default=1)


def _with_earlier_frequencies(units: list[Unit], counts: list[int]) -> list[int]:
    """Two or more typed volumes that run from 1 to the same fraction of today's count, before any goes higher."""
    highs = [_ends(unit)[1] for unit in units]
    result, highest = list(counts), 0
    for known, group in groupby(range(len(units)), lambda place: units[place].known):
        places = list(group)
        high, later = highs[places[0]], max(highs[places[-1] + 1 :], default=0)
        if len(places) > 1 and size(known) == high > 1 and highest < high < later:
            for place in places:
                if not units[place].rhythm and counts[place] % high == 0:
                    result[place] = min(high, counts[place])
        highest = max(highest, high)
    return result


def _continues(before: Unit | None, unit: Unit, count: int) -> bool:
    if before is None or Scale.NUMBERS is not before.name.scale or Scale.NUMBERS is not unit.name.scale:
        return False
    (_, reached), (low, high) = _ends(before), _ends(unit)
    if unit.name.volume and unit.name.volume == before.name.volume:
        return low > reached or not (reached and high)
    if not reached or low <= reached:
        return False
    return high > count + (0 if low == reached + 1 else 1)


def _is_running(unit: Unit, count: int, rhythm: Rhythm) -> bool:
    """Whether its numbers did not start at 1, as far as it shows by itself."""
    low = _ends(unit)[0]
    if count:
        return low > count + 1
    return bool(unit.rhythm and rhythm.issues_a_year) or not unit.name.volume or low > _MOST_ISSUES_TO_COUNT_ON


def _numbered(unit: Unit, count: int, before: Unit | None, goes_on: bool, rhythm: Rhythm) -> Extent:
    low, high = _ends(unit)
    runs_on = before is not None or _is_running(unit, count, rhythm)
    first = low if runs_on else min(low, 1)
    if before and before.known and before.known[-1].last != END:
        first = _ends(before)[1] + 1
    is_counted = not (goes_on or (runs_on and not (before and before.name.volume == unit.name.volume != "")))
    is_exact = bool(unit.rhythm) or count <= _MOST_ISSUES_TO_COUNT_ON
    last = max(high, count) if is_counted and is_exact else high
    closes = is_counted and count > 0 and last >= count
    if unit.known[0].first == START and runs_on:
        first = START
    if unit.known[-1].last == END and not closes:
        last, closes = END, True
    opens = first == START or not runs_on
    return Extent(between(first, last), opens, closes, before is not None)


def _dated(unit: Unit, rhythm: Rhythm) -> Extent:
    scale = unit.name.scale
    step, last = _STEPS[scale].get(rhythm.issues_a_year), scale.last_in(unit.name.first_year)
    if unit.rhythm or not step or unit.name.volume:
        known = tuple(Run(max(run.first, 1), min(run.last, last), run.combined) for run in unit.known)
        is_all = size(known) >= (rhythm.issues_a_year or last) and not unit.name.volume
        return Extent(known, is_all, is_all)
    first = (_ends(unit)[0] - 1) % step + 1
    return Extent(united(Run(number, number) for number in range(first, last + 1, step)), True, True)


def _with_ledger(extent: Extent, unit: Unit, before: Unit | None, following: Unit | None) -> Extent:
    """Where a pattern predicted the issues, those are the ones there were, however many that makes."""
    predicted = unit.predicted
    if not predicted or predicted == EVERY:
        return extent
    inside = [predicted, *(entry.statement.runs for entry in unit.entries)]
    opens, closes = extent.opens, extent.closes
    if before and before.predicted:
        opens = not (unit.name.volume and unit.name.volume == before.name.volume)
    else:
        inside.append(_clipped(extent.numbers, START, predicted[0].first - 1))
    if following and following.predicted:
        closes = not (unit.name.volume and unit.name.volume == following.name.volume)
    else:
        inside.append(_clipped(extent.numbers, predicted[-1].last + 1, END))
    return Extent(united(*inside), opens, closes, extent.continues)


def _clipped(runs: Runs, first: int, last: int) -> Runs:
    return within(runs, between(first, last))
