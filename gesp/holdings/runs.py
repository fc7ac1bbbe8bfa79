"""Sets of issue numbers, kept as runs so that their size never matters."""

from collections.abc import Iterable
from typing import NamedTuple

# The first and the last number of a volume, where nothing says which they are.
START, END = -1, 10**15


class Run(NamedTuple):
    """The numbers from `first` to `last`: an issue each, or one issue such as 7/8 if `combined`."""

    first: int
    last: int
    combined: bool = False

    @classmethod
    def issue(cls, first: int, last: int | None = None) -> "Run":
        last = first if last is None else last
        return cls(first, last, last > first)


Runs = tuple[Run, ...]
EVERY: Runs = (Run(START, END),)


def united(*groups: Iterable[Run]) -> Runs:
    """In order, with no number twice. A combined issue stays one."""
    runs = sorted(run for group in groups for run in group)
    combined: list[Run] = []
    plain: list[Run] = []
    for run in runs:
        if run.combined and (not combined or combined[-1].last < run.first):
            combined.append(run)
        elif plain and run.first <= plain[-1].last + 1:
            plain[-1] = Run(plain[-1].first, max(plain[-1].last, run.last))
        else:
            plain.append(Run(run.first, run.last))
    return tuple(sorted([*combined, *without(tuple(plain), tuple(combined))]))


def without(runs: Runs, gone: Runs) -> Runs:
    """Both are in order, as `united` leaves them."""
    kept, passed = [], 0
    for run in runs:
        while passed < len(gone) and gone[passed].last < run.first:
            passed += 1
        first, at = run.first, passed
        while at < len(gone) and gone[at].first <= run.last:
            if gone[at].first > first:
                kept.append(Run(first, gone[at].first - 1))
            first, at = gone[at].last + 1, at + 1
        if first == run.first:
            kept.append(run)
        elif first <= run.last:
            kept.append(Run(first, run.last))
    return tuple(kept)


def within(runs: Runs, bounds: Runs) -> Runs:
    return without(runs, without(EVERY, bounds))


def between(first: int, last: int) -> Runs:
    return (Run(first, last),) if first <= last else ()


def size(runs: Runs) -> int:
    return sum(run.last - run.first + 1 for run in runs)


def named_numbers(runs: Runs) -> list[int]:
    """The ends that are numbers, and not just the start or the end of the volume."""
    return [end for run in runs for end in (run.first, run.last) if START < end < END]
