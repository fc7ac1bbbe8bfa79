"""The field select table (FST): on each line an identifier, an indexing technique and a format."""

import re
from dataclasses import dataclass

from isis.errors import IsisError

MAX_TECHNIQUE = 8
_MAX_IDENTIFIER = 0xFFFF
_ENTRY = re.compile(r"\s*([0-9]{1,9})\s+([0-9]{1,9})(?![0-9])\s*(.*)", re.DOTALL)


@dataclass(frozen=True)
class FstEntry:
    identifier: int
    technique: int
    format: str
    # Where the format starts in the table's text, for error messages.
    start: int = 0


def parse_fst(text: str, name: str = "FST", faults: list[IsisError] | None = None) -> list[FstEntry]:
    """Given a list of `faults`, it adds bad lines to that instead of raising."""
    entries = []
    start = 0
    for number, line in enumerate(text.split("\n"), 1):
        if line.strip():
            found = _ENTRY.match(line.rstrip())
            if problem := _problem(found):
                error = IsisError(f"{name}, line {number}: {problem}.")
                if faults is None:
                    raise error
                faults.append(error)
            elif found:
                entries.append(FstEntry(int(found[1]), int(found[2]), found[3], start + found.start(3)))
        start += len(line) + 1
    return entries


def _problem(found: re.Match[str] | None) -> str | None:
    if found is None or not found[3]:
        return "expected an identifier, a technique and a format, such as: 24 4 mhl,v24"
    if int(found[1]) > _MAX_IDENTIFIER:
        return f"the identifier must be at most {_MAX_IDENTIFIER:,}, not {found[1]}"
    if int(found[2]) > MAX_TECHNIQUE:
        return f"the technique must be from 0 to {MAX_TECHNIQUE}, not {found[2]}"
    return None


def format_fst(entries: list[FstEntry]) -> str:
    return "".join(f"{entry.identifier} {entry.technique} {entry.format}\n" for entry in entries)
