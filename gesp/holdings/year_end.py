"""Close a year: move field 42 into 43, and list what the retention rule in field 41 says to discard."""

import re
from dataclasses import dataclass, field, replace

from gesp import tags
from gesp.holdings.fields import FIELDS, parts_in, rewritten, with_part, with_parts
from gesp.holdings.statements import Statement
from isis import Record

_RETENTION = re.compile(r"Permanent|Current (?:(?P<one>year only)|(?P<years>[1-9][0-9]?) years)")


def is_retention(text: str) -> bool:
    return bool(_RETENTION.fullmatch(text))


def years_kept(text: str) -> int | None:
    """Counting the current one. None for ever, and for a rule that is not understood."""
    found = _RETENTION.fullmatch(text)
    if not found:
        return None
    return 1 if found["one"] else int(found["years"] or 0) or None


@dataclass
class Closing:
    # As it will be.
    record: Record
    moved: list[Statement] = field(default_factory=list)
    to_discard: list[Statement] = field(default_factory=list)
    problem: str | None = None


def close_year(record: Record, year: int, discard: bool = False) -> Closing:
    """With `discard`, what is due also leaves field 43. Closing a year twice changes nothing more."""
    problems = [
        f"field {tag}: {part.fault}; it was left as it is"
        for tag in FIELDS
        for part in parts_in(record, tag)
        if part.fault
    ]
    current, earlier = parts_in(record, tags.CURRENT_HOLDINGS), parts_in(record, tags.HOLDINGS)
    closed = rewritten(current, lambda statement: [statement] if statement.last_year <= year else [])
    still_open = rewritten(current, lambda statement: [statement] if statement.last_year > year else [])
    for part in closed:
        earlier = with_part(earlier, part) if part.statements else earlier
    rule = record.get(tags.RETENTION)
    kept = years_kept(rule)
    last_due = year + 1 - kept if kept else 0
    due = [gone for part in earlier for statement in part.statements for gone in _divided(statement, last_due)[0]]
    if discard:
        earlier = rewritten(earlier, lambda statement: _divided(statement, last_due)[1])
    record = with_parts(with_parts(record, tags.CURRENT_HOLDINGS, still_open), tags.HOLDINGS, earlier)
    if not is_retention(rule):
        problems.append(f"field 41: {rule!r} is no retention rule, so everything is kept")
    moved = [statement for part in closed for statement in part.statements]
    return Closing(record, moved, due, "; ".join(problems) or None)


def _divided(statement: Statement, last_due: int) -> tuple[list[Statement], list[Statement]]:
    """What is due for discarding, and what stays. What has no year stays."""
    if not statement.year or statement.last_year > last_due:
        return [], [statement]
    if not statement.is_open:
        return [statement], []
    later = [Statement(str(year), language=statement.language) for year in range(statement.last_year + 1, last_due + 1)]
    return [replace(statement, is_open=False), *later], [
        Statement(str(last_due + 1), language=statement.language, is_open=True)
    ]
