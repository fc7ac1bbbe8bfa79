"""What a check finds."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

MAX_LISTED = 100


class Finding(NamedTuple):
    """A `fault`, or else a note of something that is not damage. `part` is master, text, index or definition."""

    part: str
    message: str
    mfn: int | None = None
    fault: bool = True

    def __str__(self) -> str:
        return f"{'fault' if self.fault else 'note'} in {self.part}: {self.message}"


@dataclass
class Findings:
    """What `Database.check` found among its active `records`.

    `faults` counts them by part, `listed` has the first hundred of each part and the notes, and `remedies`
    says what to do.
    """

    listed: list[Finding] = field(default_factory=list)
    faults: Counter[str] = field(default_factory=Counter)
    records: int = 0
    remedies: list[str] = field(default_factory=list)

    @property
    def sound(self) -> bool:
        """Whether there is no fault."""
        return not self.faults.total()

    def fault(self, part: str, message: str, mfn: int | None = None) -> None:
        """Count a fault, and list it if there is room."""
        self.faults[part] += 1
        if self.faults[part] <= MAX_LISTED:
            self.listed.append(Finding(part, message, mfn))

    def note(self, part: str, message: str) -> None:
        """List something to know that is not damage."""
        if len(self.listed) < 4 * MAX_LISTED:
            self.listed.append(Finding(part, message, fault=False))
