"""Whatever was guessed, put right or left out, with the records concerned."""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, field

_MOST_EXAMPLES, _LONGEST_EXAMPLE = 100, 120


@dataclass
class Doubt:
    """One cause, every record that it concerns, and the text in the first of them."""

    cause: str
    mfns: "array[int]" = field(default_factory=lambda: array("I"))
    examples: list[tuple[int, str]] = field(default_factory=list)

    @property
    def ranges(self) -> str:
        """The MFNs as `--mfn` takes them, such as "1-3, 7"."""
        runs: list[list[int]] = []
        for mfn in self.mfns:
            if runs and runs[-1][1] == mfn - 1:
                runs[-1][1] = mfn
            else:
                runs.append([mfn, mfn])
        return ", ".join(str(first) if first == last else f"{first}-{last}" for first, last in runs)


class Doubts:
    """Grouped by cause. Records must be added in the order of their MFNs."""

    def __init__(self) -> None:
        self._by_cause: dict[str, Doubt] = {}

    def add(self, mfn: int, cause: str, example: str = "") -> None:
        """Note that `cause` holds for a record."""
        doubt = self._by_cause.get(cause) or self._by_cause.setdefault(cause, Doubt(cause))
        if not doubt.mfns or doubt.mfns[-1] != mfn:
            doubt.mfns.append(mfn)
        if example and len(doubt.examples) < _MOST_EXAMPLES:
            doubt.examples.append((mfn, shortened(example)))

    def __iter__(self) -> Iterator[Doubt]:
        return iter(self._by_cause.values())


def shortened(example: str) -> str:
    """For a cell of the report."""
    return example if len(example) <= _LONGEST_EXAMPLE else example[:_LONGEST_EXAMPLE] + "…"
