"""Holdings statements: `1994 7(1-2,4)eng; 1995 (211-221); 1995 8(1/2,suppl.1)`.

Each gives a year, a volume if there is one, the numbers held, and a language code if the title has
several editions. Without numbers, the whole volume or year is held.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from isis import IsisError

MAX_NUMBERS = 5000
_STATEMENT = re.compile(
    r"""(?P<year>[12][0-9]{3}(?:/[0-9]{2,4})?)
        (?:\s+(?P<volume>[0-9]{1,5}(?:/[0-9]{1,5})?))?
        \s*(?:\((?P<numbers>[^()]+)\))?
        \s*(?P<language>[a-z]{3})?""",
    re.VERBOSE,
)
_NUMBER = r"([0-9]{1,6})(?:/([0-9]{1,6}))?"
_RUN = re.compile(rf"{_NUMBER}(?:\s*-\s*{_NUMBER})?")
_EXTRA = re.compile(r"(?:suppl\.?|index|special)(?: ?[0-9]{1,3})?", re.IGNORECASE)


class HoldingsError(IsisError):
    """Text that is not a holdings statement."""


class Number(NamedTuple):
    """An issue's number. A combined issue, such as 7/8, covers several."""

    first: int
    last: int

    def __str__(self) -> str:
        return str(self.first) if self.first == self.last else f"{self.first}/{self.last}"

    @property
    def covered(self) -> range:
        return range(self.first, self.last + 1)


@dataclass(frozen=True)
class Statement:
    year: str
    volume: str = ""
    numbers: tuple[Number, ...] = ()
    # Supplements, indexes and special issues.
    extras: tuple[str, ...] = ()
    language: str = ""

    @property
    def is_whole(self) -> bool:
        return not (self.numbers or self.extras)

    @property
    def first_year(self) -> int:
        return int(self.year[:4])

    @property
    def last_year(self) -> int:
        return self.first_year + ("/" in self.year)

    @property
    def covered(self) -> set[int]:
        return {covered for number in self.numbers for covered in number.covered}

    @property
    def order(self) -> tuple[int, int]:
        return self.first_year, int(self.volume.partition("/")[0] or 0)

    def same_unit(self, other: "Statement") -> bool:
        return (self.year, self.volume, self.language) == (other.year, other.volume, other.language)

    def holds(self, other: "Statement") -> bool:
        return self.is_whole or (
            not other.is_whole and other.covered <= self.covered and set(other.extras) <= set(self.extras)
        )

    def __str__(self) -> str:
        listed = ",".join([*_runs(self.numbers), *self.extras])
        unit = self.volume + (f"({listed})" if listed else "")
        return " ".join(filter(None, [self.year, unit])) + ("" if listed or not self.language else " ") + self.language


def _runs(numbers: Iterable[Number]) -> list[str]:
    runs: list[list[Number]] = []
    for number in numbers:
        previous = runs[-1][-1] if runs else None
        if previous and previous.first == previous.last and number == (previous.last + 1, previous.last + 1):
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ["-".join(map(str, run)) for run in runs]


def parse_holdings(text: str) -> list[Statement]:
    return [_statement(part.strip()) for part in text.split(";") if part.strip()]


def write_holdings(statements: Iterable[Statement]) -> str:
    return "; ".join(map(str, statements))


def _statement(text: str) -> Statement:
    found = _STATEMENT.fullmatch(text)
    if not found:
        raise HoldingsError(f"{text[:40]!r} is not a year, a volume and numbers, as in 1994 7(1-2,4)")
    items = [item.strip() for item in found["numbers"].split(",")] if found["numbers"] else []
    numbers = sorted({number for item in items if not _EXTRA.fullmatch(item) for number in parse_numbers(item)})
    extras = tuple(item for item in items if _EXTRA.fullmatch(item))
    return Statement(found["year"], found["volume"] or "", tuple(numbers), extras, found["language"] or "")


def parse_numbers(text: str) -> list[Number]:
    """One number, a combined one, or a run such as `1-4` or `1/2-5/6`."""
    found = _RUN.fullmatch(text)
    if not found:
        raise HoldingsError(f"{text[:40]!r} is not a number, a run such as 1-4 or a combined number such as 7/8")
    start = Number(int(found[1]), int(found[2] or found[1]))
    end = Number(int(found[3]), int(found[4] or found[3])) if found[3] else start
    if start.last < start.first or end.last < end.first or (end != start and end.first <= start.last):
        raise HoldingsError(f"the numbers in {text!r} run backwards")
    if end.last - start.first >= MAX_NUMBERS:
        raise HoldingsError(f"{text!r} spans more than {MAX_NUMBERS:,} numbers")
    return list(dict.fromkeys([start, *(Number(n, n) for n in range(start.last + 1, end.first)), end]))


def with_added(statements: list[Statement], new: Statement) -> list[Statement]:
    """What is held already stays as it is, so adding twice changes nothing."""
    same = [statement for statement in statements if statement.same_unit(new)]
    if any(statement.holds(new) for statement in same):
        return statements
    if not same:
        place = sum(statement.order <= new.order for statement in statements)
        return [*statements[:place], new, *statements[place:]]
    old = same[0]
    numbers = {*old.numbers, *(number for number in new.numbers if not set(number.covered) <= old.covered)}
    merged = replace(old, numbers=tuple(sorted(numbers)), extras=tuple(dict.fromkeys(old.extras + new.extras)))
    return [(new if new.is_whole else merged) if statement is old else statement for statement in statements]


def with_removed(statements: list[Statement], gone: Statement) -> list[Statement]:
    kept = []
    for statement in statements:
        if statement.same_unit(gone) and statement.is_whole == gone.is_whole:
            numbers = tuple(number for number in statement.numbers if not set(number.covered) <= gone.covered)
            statement = replace(
                statement, numbers=numbers, extras=tuple(e for e in statement.extras if e not in gone.extras)
            )
            if statement.is_whole:
                continue
        kept.append(statement)
    return kept
