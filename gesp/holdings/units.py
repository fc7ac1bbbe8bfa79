"""Everything that is known of each volume or year, gathered from the typed fields and from the ledger."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from gesp.holdings.runs import END, EVERY, START, Run, Runs, between, named_numbers, united, within, without
from gesp.holdings.scales import Scale
from gesp.holdings.statements import Joint, Statement
from gesp.serials.prediction.rhythm import Rhythm


class Fate(Enum):
    HELD = auto()
    AWAITED = auto()
    UNPUBLISHED = auto()
    LOST = auto()
    DISCARDED = auto()


class Entry(NamedTuple):
    """One copy of one issue in the ledger. `rhythm` is that of the pattern that predicted it, if one did."""

    statement: Statement
    fate: Fate
    rhythm: Rhythm | None = None


@dataclass
class Unit:
    """One volume within one year, or a year of a title without volumes."""

    # Its year, volume, language and scale.
    name: Statement
    typed_runs: list[Run] = field(default_factory=list)
    typed_extras: list[str] = field(default_factory=list)
    entries: list[Entry] = field(default_factory=list)
    # What the text put before the numbers that start there.
    joints: dict[int, Joint] = field(default_factory=dict)
    # It stands in field 43, and so its year has been closed.
    is_closed: bool = False
    is_open_ended: bool = False

    @cached_property
    def typed(self) -> Runs:
        return united(self.typed_runs)

    def numbers(self, *fates: Fate) -> Runs:
        return united(*(entry.statement.runs for entry in self.entries if entry.fate in fates))

    @cached_property
    def held(self) -> Runs:
        """Typed text gives way to what the ledger knows to be gone."""
        gone = self.numbers(Fate.LOST, Fate.DISCARDED, Fate.UNPUBLISHED)
        received = self.numbers(Fate.HELD)
        held = united(received, without(self.typed, united(gone, received)))
        # From the start of a volume up to before its no. 1 is nothing.
        return tuple(run for run in held if run != Run(START, 0))

    @property
    def extras(self) -> tuple[str, ...]:
        received = [extra for entry in self.entries if entry.fate is Fate.HELD for extra in entry.statement.extras]
        listed = {extra for entry in self.entries for extra in entry.statement.extras}
        return tuple(dict.fromkeys([*(e for e in self.typed_extras if e in received or e not in listed), *received]))

    @property
    def predicted(self) -> Runs:
        return united(*(entry.statement.runs for entry in self.entries if entry.rhythm))

    @cached_property
    def known(self) -> Runs:
        """Every number that is said to exist, held or not."""
        return united(self.typed, *(entry.statement.runs for entry in self.entries))

    @property
    def rhythm(self) -> Rhythm | None:
        """That of its last issue, which decides where it ends."""
        return next((entry.rhythm for entry in reversed(self.entries) if entry.rhythm), None)

    def add_runs(self, runs: Runs) -> None:
        self.typed_runs += runs
        for derived in ("typed", "held", "known"):
            vars(self).pop(derived, None)

    def remove_runs(self, runs: Runs) -> None:
        kept, self.typed_runs = without(self.typed, runs), []
        self.add_runs(kept)

    def absorb(self, other: "Unit") -> None:
        self.entries += other.entries
        self.typed_extras += other.typed_extras
        self.joints |= other.joints
        self.is_open_ended |= other.is_open_ended
        self.add_runs(other.typed)

    def add_typed(self, statement: Statement, is_closed: bool) -> None:
        self.add_runs(statement.runs)
        self.typed_extras += statement.extras
        self.is_closed = is_closed
        self.is_open_ended |= statement.is_open
        if statement.joint is not Joint.NONE and statement.runs:
            self.joints[statement.runs[0].first] = statement.joint


def units_of(typed: Iterable[tuple[Statement, bool]], entries: Iterable[Entry]) -> list[Unit]:
    """Of one edition, in order. Each typed statement comes with whether its year is closed."""
    units: dict[object, Unit] = {}
    near: dict[object, list[Unit]] = defaultdict(list)

    def unit_for(statement: Statement) -> Unit:
        if statement.unit not in units:
            name = replace(statement, numbers=(), extras=(), is_open=False, joint=Joint.NONE)
            units[statement.unit] = unit = Unit(name)
            near[name.first_year].append(unit)
            near[name.volume].append(unit)
            near[name.first_year, name.volume].append(unit)
        return units[statement.unit]

    for entry in entries:
        unit_for(entry.statement).entries.append(entry)
    # The precise statements come first, so that the vague ones find their places among them.
    for statement, is_closed in sorted(dict.fromkeys(typed), key=lambda pair: _vagueness(pair[0])):
        is_of_one_year = bool(statement.year) and statement.first_year == statement.last_year
        if statement.volume:
            without_volume = near[statement.first_year, ""] if is_of_one_year else []
            candidates = [*near[statement.volume], *without_volume]
        else:
            candidates = near[statement.first_year] if statement.year else []
        homes = [] if statement.unit in units else _homes(statement, candidates)
        for home in homes or [unit_for(statement)]:
            home.add_typed(_as_in(statement, home) if homes else statement, is_closed)
    return _in_order(_with_running_numbers_once(_with_extras_at_home(list(units.values()))))


def _with_extras_at_home(units: list[Unit]) -> list[Unit]:
    """A supplement has no scale, and so belongs with its year's issues even if those go by their dates."""
    dated = {unit.name.unit[:3]: unit for unit in units if unit.name.scale is not Scale.NUMBERS}
    kept = []
    for unit in units:
        home = dated.get(unit.name.unit[:3])
        if home and home is not unit and not unit.known:
            home.absorb(unit)
        else:
            kept.append(unit)
    return kept


def _with_running_numbers_once(units: list[Unit]) -> list[Unit]:
    """`no.1(2018)-no.24(2019)` does not say the year of each number, so a unit of one year may name the same issues."""
    numbered = [unit for unit in units if unit.name.scale is Scale.NUMBERS and _is_bounded(unit.known)]
    ranges = [unit for unit in numbered if "-" in unit.name.year]
    absorbed = set()
    for unit in (one for one in numbered if one.name.year and "-" not in one.name.year):
        for wide in ranges:
            if wide.name.volume != unit.name.volume or not wide.name.may_contain(unit.name) or not wide.known:
                continue
            is_inside = wide.known[0].first <= unit.known[0].first and unit.known[-1].last <= wide.known[-1].last
            if unit.predicted:
                # The pattern has told the year of these numbers.
                shared = within(wide.typed, between(unit.known[0].first, unit.known[-1].last))
                wide.remove_runs(shared)
                unit.add_runs(shared)
            elif is_inside or not unit.typed:
                wide.absorb(unit)
                absorbed.add(id(unit))
                break
    return [unit for unit in units if id(unit) not in absorbed]


def _is_bounded(runs: Runs) -> bool:
    return bool(runs) and runs[0].first > START and runs[-1].last < END


def _vagueness(statement: Statement) -> tuple[bool, bool, bool]:
    return not statement.year, statement.first_year != statement.last_year, statement.is_whole


def _homes(statement: Statement, candidates: list[Unit]) -> list[Unit]:
    """The units that a statement such as `1994` or `v.7` speaks of, if others have named them more fully."""
    fitting = (one for one in candidates if one.known and statement.may_contain(replace(one.name, numbers=one.known)))
    if statement.is_whole:
        return list(fitting)
    homes = list(islice(fitting, 2))
    is_plain = len(homes) == 1 and (bool(statement.volume) or not homes[0].name.volume or bool(homes[0].entries))
    return homes if is_plain and statement.first_year == statement.last_year else []


def _as_in(statement: Statement, home: Unit) -> Statement:
    known = replace(home.name, numbers=home.known)
    return replace(statement, numbers=known.numbers) if statement.is_volume_of(known) else statement


def _in_order(units: list[Unit]) -> list[Unit]:
    """By year. A volume without one follows the last dated volume below it."""
    dated = sorted((unit for unit in units if unit.name.year), key=_place)
    for unit in sorted((unit for unit in units if not unit.name.year), key=_place):
        volume = unit.name.order[1]
        below = (at for at in range(len(dated), 0, -1) if _is_below(dated[at - 1], volume))
        dated.insert(next(below, 0), unit)
    return dated


def _is_below(unit: Unit, volume: int) -> bool:
    return (bool(unit.name.volume) or not unit.name.year) and unit.name.order[1] <= volume


def _place(unit: Unit) -> tuple[int, int, bool, int]:
    numbers = named_numbers(unit.known) if unit.known != EVERY else []
    return *unit.name.order, unit.name.scale is not Scale.NUMBERS, min(numbers, default=START)
