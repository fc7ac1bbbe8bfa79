"""A title's holdings as a whole: what is there, what is missing, and what never came out.

Fields 42 and 43 and the ledger's issues are gathered into units, each unit is measured against the pattern of its
time, and the result is one row a unit. Every view of the holdings is drawn from these rows.
"""

from bisect import bisect_right
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import groupby

from gesp import tags
from gesp.holdings.extents import Extent, extents_of
from gesp.holdings.fields import FIELDS, parts_in
from gesp.holdings.notation.ranges import MOST_VOLUMES, whole_between
from gesp.holdings.rows import Row
from gesp.holdings.runs import END, EVERY, START, Runs, between, united, within, without
from gesp.holdings.statements import HoldingsError, Joint, Statement, bounds_of
from gesp.holdings.units import Entry, Fate, Unit, units_of
from gesp.serials.frequencies import known_issues_a_year
from gesp.serials.prediction.rhythm import Rhythm
from isis import Record

# More absent years or volumes in a row are shown as one range.
_MOST_ABSENT_ROWS = 30


@dataclass
class Collection:
    rows: list[Row]
    # The tag, the text and the fault of each part of a field that cannot be read.
    unread: list[tuple[int, str, str]]

    @classmethod
    def of(cls, record: Record, entries: Sequence[Entry] = (), oldest: Rhythm | None = None) -> "Collection":
        """`oldest` is the rhythm of the title's first pattern. Without one, field 6 is all there is to go by."""
        typed: dict[str, list[tuple[Statement, bool]]] = {}
        unread = []
        for tag in FIELDS:
            for part in parts_in(record, tag):
                unread += [(tag, part.text.strip(), part.fault)] if part.fault else []
                # Z39.71 marks its own gaps, so what follows its last issue is none.
                is_closed = tag == tags.HOLDINGS and not part.is_z39
                for statement in part.statements:
                    typed.setdefault(statement.language, []).append((statement, is_closed))
        oldest = oldest or Rhythm(known_issues_a_year(record.get(tags.FREQUENCY)) or 0)
        ended = bounds_of(record.get(tags.LAST_YEAR).strip()).first
        rows = []
        for language in dict.fromkeys([*typed, *(entry.statement.language for entry in entries)]):
            own = [entry for entry in entries if entry.statement.language == language]
            rows += _rows(units_of(typed.get(language, []), own), oldest, ended)
        return cls(rows, unread)

    @property
    def gaps(self) -> list[str]:
        return [row.gap for row in self.rows if row.gap]

    def editions(self) -> list[tuple[str, list[Row]]]:
        return [(language, list(rows)) for language, rows in groupby(self.rows, lambda row: row.held.language)]


def _rows(all_units: list[Unit], oldest: Rhythm, ended: int) -> list[Row]:
    units = _with_open_ends([unit for unit in all_units if unit.known], ended)
    measured = list(zip(units, extents_of(units, oldest), strict=True))
    places = [place for place, unit in enumerate(units) if unit.held or unit.numbers(Fate.LOST)]
    rows: list[Row] = []
    if places:
        # Issues awaited before the first one held are missing, unless their time went with what was discarded.
        discarded = [place + 1 for place in range(places[0]) if units[place].numbers(Fate.DISCARDED)]
        rows = _main_rows(measured[max(discarded, default=0) : places[-1] + 1], ended)
    with_numbers = {row.held.unit for row in rows if row.held.extras}
    apart = [unit for unit in all_units if unit.extras and unit.name.unit not in with_numbers]
    for unit in apart:
        place = bisect_right(rows, unit.name.order, key=lambda row: row.held.order) if unit.name.year else len(rows)
        rows.insert(place, Row(replace(unit.name, extras=unit.extras)))
    return rows


def _with_open_ends(units: list[Unit], ended: int) -> list[Unit]:
    """An open range runs up to whatever is stated next, or else to the end of publication, if there was one."""
    result: list[Unit] = []
    for unit, following in zip(units, [*units[1:], None], strict=False):
        result.append(unit)
        if not unit.is_open_ended:
            continue
        if following is None and ended and unit.name.year:
            unit.is_open_ended = False
            later = between(unit.name.last_year + 1, ended)
            result += [Unit(_named_by_years(unit.name, run.first, run.last), list(EVERY)) for run in later]
        elif following:
            unit.is_open_ended = False
            result += [
                Unit(statement, list(EVERY)) for statement in _whole_between(unit.name, following.name, len(result))
            ]
            if following.predicted:
                following.add_runs(between(START, following.predicted[0].first - 1))
    return result


def _named_by_years(like: Statement, first: int, last: int) -> Statement:
    return Statement(f"{first}-{last}" if last > first else str(first), language=like.language)


def _whole_between(first: Statement, last: Statement, listed: int) -> list[Statement]:
    if listed <= MOST_VOLUMES:
        with suppress(HoldingsError):
            return whole_between(first, last)
    # A new series has begun, or there are too many volumes to list: the years still tell.
    years = between(first.last_year + 1, last.first_year - 1) if first.year else ()
    return [_named_by_years(first, run.first, run.last) for run in years]


def _main_rows(measured: list[tuple[Unit, Extent]], ended: int) -> list[Row]:
    rows: list[Row] = []
    for place, (unit, extent) in enumerate(measured):
        before = measured[place - 1][0] if place else None
        following = measured[place + 1][0] if place + 1 < len(measured) else None
        absent = _absent(before, unit, extent) if before else []
        row = _row(unit, extent, _in_question(unit, extent, before, following, ended), following)
        if absent and extent.continues:
            # The numbers between belong to the absent years.
            row = row._replace(missing=without(row.missing, between(START, unit.known[0].first)))
        if before and _restarts_volumes(before, unit):
            row = row._replace(joint=Joint.BREAK)
        rows += [*absent, row]
    return rows


def _in_question(unit: Unit, extent: Extent, before: Unit | None, following: Unit | None, ended: int) -> Runs:
    """Where a number that is not held is a gap. Before a collection begins, and after its latest issue, it is none."""
    present = united(unit.held, unit.numbers(Fate.LOST))
    first, last = START, END
    if before is None:
        discarded = within(unit.numbers(Fate.DISCARDED), between(START, present[0].first if present else END))
        if discarded:
            first = discarded[-1].last + 1
        elif unit.entries or unit.known[-1].last == END or unit.name.scale.value:
            first = unit.known[0].first
    if following is None:
        has_stopped = 0 < ended <= unit.name.last_year or unit.known[0].first == START
        if not unit.is_closed or has_stopped or (unit.name.scale.value and not unit.entries):
            last = present[-1].last
        elif unit.entries:
            last = unit.known[-1].last
    return between(first, last)


def _row(unit: Unit, extent: Extent, in_question: Runs, following: Unit | None) -> Row:
    held = unit.held
    if held != EVERY and extent.numbers != EVERY:
        # "To the end of the volume" can now be said in numbers.
        is_bounded = [run.first > START and run.last < END for run in held]
        reach = united(extent.numbers, [run for run, bounded in zip(held, is_bounded, strict=True) if bounded])
        held = within(held, reach) or held
    lacking = without(extent.numbers, held)
    unpublished = united(without(unit.numbers(Fate.UNPUBLISHED), held), _breaks(unit, lacking, following))
    lacking = without(lacking, unpublished)
    missing = united(within(lacking, in_question), without(unit.numbers(Fate.LOST), held))
    complete = bool(held) and not (lacking or missing) and (held == EVERY or (extent.opens and extent.closes))
    joint = unit.joints.get(held[0].first, Joint.NONE) if held else Joint.NONE
    if not held:
        return Row(
            unit.name, () if missing == EVERY else missing, absent=True, unpublished=() if missing else unpublished
        )
    statement = replace(unit.name, is_open=unit.is_open_ended)
    if held != EVERY:
        statement = replace(statement, numbers=held, extras=unit.extras)
    return Row(statement, missing, False, complete, unpublished, joint, extent.continues or not extent.opens)


def _breaks(unit: Unit, lacking: Runs, following: Unit | None) -> Runs:
    """The numbers that a semicolon of Z39.71 says were never published."""
    resumed = {number for number, joint in unit.joints.items() if joint is Joint.BREAK}
    never = [run for run in lacking if run.last + 1 in resumed]
    if following and _opens_with_break(following) and unit.held:
        never += within(lacking, between(unit.held[-1].last, END))
    return tuple(never)


def _opens_with_break(unit: Unit) -> bool:
    return bool(unit.typed) and unit.joints.get(unit.typed[0].first) is Joint.BREAK


def _restarts_volumes(before: Unit, unit: Unit) -> bool:
    return bool(unit.name.volume) and unit.name.order[1] < before.name.order[1]


def _absent(before: Unit, unit: Unit, extent: Extent) -> list[Row]:
    """Years are absent only if the numbering shows that something came out in them."""
    if _opens_with_break(unit) or (before.predicted and unit.predicted):
        return []
    first, last = before.name, unit.name
    volumes = between(bounds_of(first.volume).last + 1, last.order[1] - 1) if first.volume else ()
    years = between(first.last_year + 1, last.first_year - 1) if first.year else ()
    has_volumes = bool(first.volume and last.volume) and not _restarts_volumes(before, unit)
    is_next_number = extent.continues and before.known[-1].last + 1 == unit.known[0].first
    if is_next_number or (has_volumes and not volumes):
        return []
    names = []
    if years:
        names = [Statement(year, language=first.language) for year in _listed(years[0].first, years[0].last)]
    elif has_volumes:
        names = [Statement("", volume, language=first.language) for volume in _listed(*volumes[0][:2])]
    return [Row(name, absent=True) for name in names]


def _listed(first: int, last: int) -> list[str]:
    return [f"{first}-{last}"] if last - first >= _MOST_ABSENT_ROWS else [str(n) for n in range(first, last + 1)]
