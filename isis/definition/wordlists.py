"""Stopwords (STW) and groups of search terms (ANY)."""

import re

from isis.definition.fixed_columns import in_character_columns
from isis.definition.text import numbered_lines
from isis.errors import IsisError

_GROUP_COLUMNS = 30
_ANY = re.compile(r"\s*ANY\s+", re.IGNORECASE)


def parse_stopwords(text: str) -> list[str]:
    """A word a line."""
    return [line.strip() for _, line in numbered_lines(text)]


def parse_any(text: str, name: str = "ANY") -> dict[str, list[str]]:
    """The members of each group. A line has `ANY` and the group's name in 30 columns, then one member."""
    groups: dict[str, list[str]] = {}
    for number, line in numbered_lines(text):
        group, tab, member = line.partition("\t")
        if not tab:
            aligned = in_character_columns(line, _GROUP_COLUMNS)
            group, member = aligned[:_GROUP_COLUMNS], aligned[_GROUP_COLUMNS:]
        if not (group.strip() and member.strip()):
            raise IsisError(f"{name}, line {number}: expected a group's name in 30 columns, and then one term.")
        lead = _ANY.match(group)
        groups.setdefault(group[lead.end() if lead else 0 :].strip(), []).append(member.strip())
    return groups
