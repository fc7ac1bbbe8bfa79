"""Close a year: move field 42 into 43, and list what the retention rule in field 41 says to discard."""

import re
from dataclasses import dataclass, field

from gesp import tags
from gesp.holdings.statements import HoldingsError, Statement, parse_holdings, with_added, write_holdings
from gesp.titles import with_field
from isis import Record

_RETENTION = re.compile(r"Permanent|Current (?:(?P<one>year only)|(?P<years>[1-9][0-9]?) years)")


def is_retention(text: str) -> bool:
    return bool(_RETENTION.fullmatch(text))


def years_kept(text: str) -> int | None:
    """Counting the current one. None for ever, and for a rule that is not understood."""
    found = _RETENTION.fullmatch(text)
    return None if not found else 1 if found["one"] else int(found["years"] or 0) or None


def statements_in(record: Record, tag: int) -> list[Statement]:
    try:
        return [statement for text in record.get_all(tag) for statement in parse_holdings(text)]
    except HoldingsError as error:
        raise HoldingsError(f"field {tag}: {error}") from None


def with_statements(record: Record, tag: int, statements: list[Statement]) -> Record:
    """The field keeps its text as typed unless its meaning changes."""
    return record if statements == statements_in(record, tag) else with_field(record, tag, write_holdings(statements))


@dataclass
class Closing:
    # As it will be.
    record: Record
    moved: list[Statement] = field(default_factory=list)
    to_discard: list[Statement] = field(default_factory=list)
    problem: str | None = None


def close_year(record: Record, year: int, discard: bool = False) -> Closing:
    """With `discard`, what is due also leaves field 43. Closing a year twice changes nothing more."""
    try:
        current, earlier = statements_in(record, tags.CURRENT_HOLDINGS), statements_in(record, tags.HOLDINGS)
    except HoldingsError as error:
        return Closing(record, problem=f"{error}; the record was left as it is")
    moved = [statement for statement in current if statement.last_year <= year]
    for statement in moved:
        earlier = with_added(earlier, statement)
    rule = record.get(tags.RETENTION)
    kept = years_kept(rule)
    due = [statement for statement in earlier if kept and statement.last_year <= year + 1 - kept]
    record = with_statements(record, tags.CURRENT_HOLDINGS, [s for s in current if s not in moved])
    record = with_statements(record, tags.HOLDINGS, [s for s in earlier if not (discard and s in due)])
    problem = None if is_retention(rule) else f"field 41: {rule!r} is no retention rule, so everything is kept"
    return Closing(record, moved, due, problem)
