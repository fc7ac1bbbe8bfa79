"""The roles of one database's fields, and their form in TOML."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from isis.definition.roles.description import Description
from isis.definition.roles.role import Role
from isis.definition.roles.selector import LEAD, Selector, parse_selector
from isis.definition.roles.values import Value, values_in
from isis.errors import IsisError
from isis.record import Record

Selectors = dict[Role, list[Selector]]
MARC21 = "marc21"


@dataclass(frozen=True)
class FieldRoles:
    """Where each role is found in the records of a database."""

    selectors: Selectors = field(default_factory=dict)
    # The name of the scheme's data file, such as "unimarc", if the database follows one.
    scheme: str | None = None
    # Whether fields start with MARC's two indicators.
    has_indicators: bool = False
    # How the roles were decided, and what in that was a guess.
    origin: str = "none were found"
    doubts: tuple[str, ...] = ()
    names: Mapping[int, str] = field(default_factory=dict)
    # The tags in the records from which the roles were decided.
    seen: frozenset[int] = frozenset()

    def describe(self, record: Record) -> Description:
        """The clean values of a record."""
        by_tag: dict[int, list[str]] = {}
        for tag, text in record.fields:
            by_tag.setdefault(tag, []).append(text)
        found: dict[Role, list[Value]] = {}
        for role, selector in self._in_order:
            if selector.tag in by_tag and selector.applies(by_tag):
                for text in by_tag[selector.tag]:
                    if values := values_in(role, selector, text, self.has_indicators):
                        found.setdefault(role, []).extend(values)
        return Description(found)

    def of_tag(self, tag: int) -> list[Role]:
        """The roles that a field has, the chief one first."""
        return list(dict.fromkeys(role for role, selector in self._in_order if selector.tag == tag))

    def tags(self, *roles: Role) -> list[int]:
        """The fields that have these roles."""
        return list(dict.fromkeys(selector.tag for role in roles for selector in self.selectors.get(role, ())))

    def label(self, tag: int) -> str | None:
        """A field's name in the FDT or in the scheme, or else the name of its role."""
        roles = self.of_tag(tag)
        return self.names.get(tag) or (roles[0].label if roles else None)

    def restricted_to(self, tags: Container[int]) -> "FieldRoles":
        """The same roles, reading no other fields than these."""
        kept = {role: [one for one in selectors if one.tag in tags] for role, selectors in self.selectors.items()}
        return replace(self, selectors={role: selectors for role, selectors in kept.items() if selectors})

    def corrected(self, corrections: Selectors) -> "FieldRoles":
        """Each correction replaces its role, and takes what it reads away from the other roles."""
        taken = [selector for selectors in corrections.values() for selector in selectors]
        kept = {
            role: [selector for selector in selectors if not any(_overlap(selector, other) for other in taken)]
            for role, selectors in self.selectors.items()
        }
        return replace(self, selectors={role: found for role, found in (kept | corrections).items() if found})

    def as_table(self) -> dict[str, list[str]]:
        """The selectors of each role, as `parse_roles` reads them."""
        return {role.value: list(map(str, self.selectors[role])) for role in Role if role in self.selectors}

    @cached_property
    def _in_order(self) -> list[tuple[Role, Selector]]:
        return [(role, selector) for role in Role for selector in self.selectors.get(role, ())]


def parse_roles(table: Mapping[str, Any], place: str) -> Selectors:
    """From a TOML table with a selector, a tag or a list of them for each role."""
    selectors: Selectors = {}
    for name, given in table.items():
        role = role_named(name, place)
        try:
            selectors[role] = [parse_selector(str(text)) for text in (given if isinstance(given, list) else [given])]
        except ValueError as error:
            raise IsisError(f"{place}, {name}: {error}.") from None
    return selectors


def role_named(name: str, place: str) -> Role:
    """Raises an error that lists the roles."""
    try:
        return Role(name)
    except ValueError:
        raise IsisError(f"{place}: there is no role {name!r}. The roles are {', '.join(Role)}.") from None


def _overlap(one: Selector, other: Selector) -> bool:
    if one.tag != other.tag or other.only_if or other.unless:
        return False
    codes, other_codes = (set(selector.codes.replace(LEAD, "a")) for selector in (one, other))
    return not codes or not other_codes or bool(codes & other_codes)
