"""One line of a title's holdings: a volume within a year, with what is held of it and what is not."""

from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from gesp.holdings.runs import END, START, Run, Runs, size
from gesp.holdings.statements import Joint, Statement

# Beyond this many, the numbers of a row are shown as runs.
_MOST_CELLS = 60


class State(Enum):
    HELD = auto()
    MISSING = auto()
    UNPUBLISHED = auto()


class Row(NamedTuple):
    """A volume or year of which nothing is held is `absent`, and `held` then only names it."""

    held: Statement
    missing: Runs = ()
    absent: bool = False
    # Whether it has every issue of its volume, or of its year if there are no volumes, as far as can be told.
    complete: bool = False
    unpublished: Runs = ()
    # What lies between it and the row before, beyond their own missing and unpublished numbers.
    joint: Joint = Joint.NONE
    # Its numbers go on from those of the year or volume before.
    continues: bool = False

    @property
    def label(self) -> str:
        held = self.held
        return " ".join(filter(None, [held.year, held.volume and f"v.{held.volume}", held.language]))

    @property
    def is_vague(self) -> bool:
        """Whether it is known only between which years its issues came out."""
        return "-" in self.held.year

    @property
    def runs(self) -> Runs:
        """The numbers held."""
        return () if self.absent else self.held.runs

    @property
    def gap(self) -> str:
        if not self.missing:
            return str(self.held) if self.absent and not self.unpublished else ""
        return str(replace(self.held, numbers=self.missing, extras=(), is_open=False))

    def states(self) -> list[tuple[Run, State]]:
        """In order."""
        groups = ((self.runs, State.HELD), (self.missing, State.MISSING), (self.unpublished, State.UNPUBLISHED))
        return sorted(((run, state) for runs, state in groups for run in runs), key=lambda pair: pair[0])

    def cells(self) -> list[tuple[str, bool]]:
        """Each number in order, and whether it is held. A whole volume has none."""
        shown = [pair for pair in self.states() if pair[1] is not State.UNPUBLISHED and pair[0] != Run(START, END)]
        is_short = size(tuple(run for run, _ in shown if run.first > START and run.last < END)) <= _MOST_CELLS
        cells = [
            (self.held.scale.text_of(piece, self.held.first_year), state is State.HELD)
            for run, state in shown
            for piece in (_issues(run) if is_short else [run])
        ]
        return [*cells, *((extra, True) for extra in self.held.extras)]


def _issues(run: Run) -> list[Run]:
    if run.combined or run.first == START or run.last == END:
        return [run]
    return [Run.issue(number) for number in range(run.first, run.last + 1)]
