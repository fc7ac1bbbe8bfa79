"""Which records a task works on: all, some ranges of MFNs, the hits of a search, or both."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from isis.core.core import Core
from isis.core.hits import Hits
from isis.errors import IsisError
from isis.record import Record
from isis.storage.layouts import MAX_MFN
from isis.storage.records import StoredRecord
from isis.system.mfn_table import parts_within, runs_of

# Such as "1-10,15", one MFN, or several.
Mfns = str | int | Iterable[int]
_RANGE = re.compile(r"\s*([0-9]{1,9})?\s*(?:([-/])\s*([0-9]{1,9})?)?\s*")


def parse_ranges(text: str) -> tuple[range, ...]:
    """`1-10,15,20-`. ISIS's `1/10` is read too."""
    ranges = []
    for part in text.split(","):
        found = _RANGE.fullmatch(part)
        if not found or not (found[1] or found[3]):
            raise IsisError(f"Expected MFNs such as 1-10,15 and not {part.strip()!r}.")
        first = int(found[1] or 1)
        last = int(found[3] or MAX_MFN) if found[2] else first
        if not 1 <= first <= last:
            raise IsisError(f"MFNs start at 1 and a range runs upwards, unlike {part.strip()!r}.")
        ranges.append(range(first, last + 1))
    return tuple(ranges)


def ranges_of(mfns: Mfns) -> tuple[range, ...]:
    """In the order given."""
    if isinstance(mfns, str):
        return parse_ranges(mfns)
    numbers = list(mfns) if isinstance(mfns, Iterable) else [mfns]
    for mfn in numbers:
        if not isinstance(mfn, int) or mfn < 1:
            raise IsisError(f"An MFN is a whole number from 1, unlike {mfn!r}.")
    return tuple(runs_of(numbers))


@dataclass(frozen=True)
class Selection:
    mfns: tuple[range, ...] | None = None
    hits: Hits | None = None
    # What the user should know about the search that made it.
    notices: tuple[str, ...] = ()

    def ranges(self) -> Iterator[range] | None:
        """None stands for every record."""
        if self.hits is None:
            return None if self.mfns is None else iter(self.mfns)
        if self.mfns is None:
            return self.hits.ranges()
        hits = self.hits
        return (part for wanted in self.mfns for part in parts_within(wanted, hits.ranges()))

    def records(self, core: Core) -> Iterator[Record]:
        return map(core.decode, self.stored(core))

    def stored(self, core: Core) -> Iterator[StoredRecord]:
        yield from core.stored(self.ranges())
        self.require_seen(core)

    def require_seen(self, core: Core) -> None:
        """A search cannot find what is out of reach, so only the MFNs narrow what may have been missed."""
        core.gate.require_seen(self.mfns)

    def size(self, core: Core) -> int:
        """At most how many records there are."""
        return sum(map(len, self.bounded_ranges(core)))

    def bounded_ranges(self, core: Core) -> Iterator[range]:
        end = core.next_mfn()
        return (range(mfns.start, min(mfns.stop, end)) for mfns in self.ranges() or [range(1, end)])
