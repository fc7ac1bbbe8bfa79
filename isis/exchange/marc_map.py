"""A mapping file: which MARC 21 fields to make from a record.

    leader = "nas"                 # status, type and level; two more letters give positions 17 and 18
    standard = true                # complete the record by MARC 21's rules: see `marc_standard`
    as_is = false                  # or start from the record's own fields, which are MARC 21 already
    entered = "950814"             # for a field 008 that is made

    [roles]                        # by default, the database's own
    author = ["70"]

    [[field]]
    tag = "022"
    each = 8                       # one MARC field for each occurrence of field 8, which `iocc` counts
    indicators = "  "              # two characters, or a format that gives them
    subfields.a = "v8.9"           # one subfield for each line of output

    [[field]]
    tag = "700"
    each = "author"                # one for each value of a role
    subfields.a.role = "author"
    subfields.d.role = "author.dates"

A field that comes out empty is left out.
"""

import re
import tomllib
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

import pymarc

from isis.core.core import Core
from isis.core.roles import roles_of
from isis.definition.roles import Description, FieldRoles
from isis.definition.roles.field_roles import parse_roles
from isis.definition.toml import read_toml
from isis.errors import IsisError, file_errors
from isis.exchange import marc_standard
from isis.exchange.marc_draft import draft_mapping
from isis.exchange.marc_fields import leader_of
from isis.exchange.marc_leader import PLAIN_LEADER
from isis.exchange.marc_rules import parse_rule
from isis.exchange.marc_standard import NoteDoubt
from isis.exchange.marc_stored import stored_fields, stored_leader
from isis.record import Record

_KEYS = ("leader", "standard", "as_is", "entered", "roles", "field")
_NOTHING = Description({})


def _ignore(cause: str, example: str) -> None:
    pass


class Mapping:
    """Read from `path`, unless its `values` are given."""

    def __init__(
        self, path: Path, core: Core, values: dict[str, Any] | None = None, roles: FieldRoles | None = None
    ) -> None:
        self._core = core
        values = read_toml(path) if values is None else values
        self.standard, self.as_is = (_flag(values, key, path) for key in ("standard", "as_is"))
        self._codes = _text(values, "leader", "[a-z]{3}([ 0-9a-z]{2})?")
        if "leader" in values and not self._codes:
            raise IsisError(f'{path}: leader must be the record\'s status, type and level, such as "nam".')
        self._entered = _text(values, "entered", "[0-9]{6}") or f"{date.today():%y%m%d}"
        if values.get("entered", self._entered) != self._entered:
            raise IsisError(f'{path}: entered must be a date in six digits, such as "950814".')
        rules = values.get("field", [] if self.as_is else None)
        if not isinstance(rules, list) or set(values) - set(_KEYS):
            raise IsisError(
                f"{path}: expected a leader and [[field]] tables, and nothing else but standard, as_is, entered, roles."
            )
        self.rules = [
            parse_rule(rule, f"{path}, field {number}", core, path.parent) for number, rule in enumerate(rules, 1)
        ]
        self.roles = None
        if "roles" in values:
            self.roles = _own_roles(values["roles"], f"{path}, roles")
        elif self.standard or self.as_is or any(rule.reads_roles for rule in self.rules):
            self.roles = roles or roles_of(core)

    def to_marc(self, record: Record, doubt: NoteDoubt = _ignore) -> pymarc.Record:
        """`doubt` is told of whatever was guessed or put right."""
        fields = stored_fields(record, doubt) if self.as_is else []
        description = self.roles.describe(record) if self.roles else _NOTHING
        present = description.roles
        for rule in self.rules:
            if not rule.needed_roles or not rule.needed_roles.isdisjoint(present):
                fields += rule.fields(record, self._core, description)
        if self.standard:
            fields = marc_standard.standardised(fields, description, doubt)
        codes = PLAIN_LEADER
        if self.standard or self.as_is:
            codes = marc_standard.leader_codes(description)
            fields = marc_standard.completed(fields, description, self._entered, doubt)
        if self.as_is:
            codes = stored_leader(record, codes[:3] + PLAIN_LEADER[3:])
        leader = leader_of(self._codes + codes[len(self._codes) :])
        return pymarc.Record(leader=leader, force_utf8=True, fields=fields)


def marc_converter(core: Core, roles: FieldRoles | None = None) -> Callable[[Record], pymarc.Record]:
    """By the database's own mapping file, or else by the one that a migration would write.

    `roles` are the database's, if the caller has them already.
    """
    if path := core.paths.find("marc.toml"):
        return Mapping(path, core, roles=roles).to_marc
    with file_errors(core.paths.master):
        changed = date.fromtimestamp(core.paths.master.stat().st_mtime)
    roles = roles or roles_of(core)
    values = tomllib.loads(draft_mapping(roles, changed))
    return Mapping(core.paths.spelled("marc.toml"), core, values, roles).to_marc


def _flag(values: dict[str, Any], key: str, place: object) -> bool:
    value = values.get(key, False)
    if not isinstance(value, bool):
        raise IsisError(f"{place}: {key} must be true or false.")
    return value


def _text(values: dict[str, Any], key: str, pattern: str) -> str:
    """Empty if it is absent or does not match."""
    value = values.get(key)
    return value if isinstance(value, str) and re.fullmatch(pattern, value) else ""


def _own_roles(table: Any, place: str) -> FieldRoles:
    if not isinstance(table, dict):
        raise IsisError(f'{place}: expected a table, with lines such as title = "24".')
    selectors = parse_roles({role: given for role, given in table.items() if role != "indicators"}, place)
    return FieldRoles(selectors, has_indicators=_flag(table, "indicators", place), origin="the mapping's [roles]")
