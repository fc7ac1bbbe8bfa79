"""What a check finds."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

MAX_LISTED = 100


class Finding(NamedTuple):
    # One of "master", "text", "index" and "definition".
    part: str
    message: str
    mfn: int | None = None
    # False for a note: something to know that is not damage.
    fault: bool = True

    def __str__(self) -> str:
        return f"{'fault' if self.fault else 'note'} in {self.part}: {self.message}"


@dataclass
class Findings:
    """At most `MAX_LISTED` are kept for each part. All faults are counted."""

    listed: list[Finding] = field(default_factory=list)
    faults: Counter[str] = field(default_factory=Counter)
    records: int = 0

    def fault(self, part: str, message: str, mfn: int | None = None) -> None:
        self.faults[part] += 1
        if self.faults[part] <= MAX_LISTED:
            self.listed.append(Finding(part, message, mfn))

    def note(self, part: str, message: str) -> None:
        if len(self.listed) < 4 * MAX_LISTED:
            self.listed.append(Finding(part, message, fault=False))
