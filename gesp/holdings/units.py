"""Everything that is known of each volume or year, gathered from the typed fields and from the ledger."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from gesp.holdings.runs import EVERY, START, Run, Runs, named_numbers, united, without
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
        return united(received, without(self.typed, united(gone, received)))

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
    return _in_order(list(units.values()))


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
