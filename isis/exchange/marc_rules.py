"""The `[[field]]` tables of a mapping file: each makes MARC fields from formats or from field roles."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import pymarc

from isis.charset.codec import show_kept_bytes
from isis.definition.roles import Description, Role, Value
from isis.definition.roles.field_roles import role_named
from isis.definition.roles.role import DETAILS
from isis.errors import IsisError
from isis.exchange.source import UnfitError
from isis.pft.context import Context, Reach
from isis.pft.program import Program
from isis.pft.runtime import Subject
from isis.pft.source import Source
from isis.record import Record

_KEYS = {"tag", "data", "each", "indicators", "subfields"}
_INDICATORS = re.compile("[0-9a-z #]{2}")
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\ufffe\uffff]")
_REJECTED = "rejected"
# Side by side in one subfield, bare numbers would not say what they count.
_CAPTIONS = {Role.VOLUME: "v. ", Role.ISSUE: "no. ", Role.PAGES: "p. "}

# Roles, each with the name of one of its details or else "".
RoleParts = list[tuple[Role, str]]


@dataclass
class Rule:
    """`each` is the ISIS field or the role for each of whose values a MARC field is made."""

    tag: str
    each: int | Role | None
    data: Program | None
    indicators: Program | pymarc.Indicators
    subfields: dict[str, Program | RoleParts]

    @cached_property
    def programs(self) -> list[Program]:
        """All its formats."""
        return [part for part in (self.data, self.indicators, *self.subfields.values()) if isinstance(part, Program)]

    @cached_property
    def needed_roles(self) -> frozenset[Role]:
        """A record must have one of these for the rule to make anything. Empty if there is no telling."""
        if isinstance(self.each, Role):
            return frozenset([self.each])
        if self.programs:
            return frozenset()
        return frozenset(role for part in self.subfields.values() if isinstance(part, list) for role, _ in part)

    @property
    def reads_roles(self) -> bool:
        """Whether it needs the record's description."""
        return isinstance(self.each, Role) or any(isinstance(part, list) for part in self.subfields.values())

    def fields(self, record: Record, context: Context, description: Description) -> Iterator[pymarc.Field]:
        """Those that are not empty."""
        subject = Subject(context, record.mfn, record.fields) if self.programs else None
        if isinstance(self.each, Role):
            found = (self._field(subject, description, value) for value in description.detailed(self.each))
            yield from filter(None, found)
        elif self.each is None:
            if field := self._field(subject, description, None):
                yield field
        else:
            others = [field for field in record.fields if field[0] != self.each]
            for number, text in enumerate(record.get_all(self.each), 1):
                subject = Subject(context, record.mfn, [*others, (self.each, text)], number)
                if field := self._field(subject, description, None):
                    yield field

    @cached_property
    def _parts_without_details(self) -> dict[str, Program | RoleParts]:
        """Most values have no details, and most subfields of a name or a subject ask for one."""
        return {
            code: part
            for code, part in self.subfields.items()
            if isinstance(part, Program) or any(role is not self.each or name not in DETAILS for role, name in part)
        }

    def _field(self, subject: Subject | None, description: Description, value: Value | None) -> pymarc.Field | None:
        if self.data:
            data = _output(self.data, subject).replace("\n", "")
            return pymarc.Field(self.tag, data=data) if data.strip() else None
        subfields = []
        parts = self._parts_without_details if value and not value.details else self.subfields
        for code, part in parts.items():
            if isinstance(part, Program):
                texts = [line.strip() for line in _output(part, subject).split("\n")]
            else:
                texts = self._texts(part, description, value)
            for text in filter(None, texts):
                subfields.append(pymarc.Subfield(code, text))
        if not subfields:
            return None
        indicators = self.indicators
        if isinstance(indicators, Program):
            text = _output(indicators, subject)
            if not _INDICATORS.fullmatch(text):
                raise UnfitError(f"the mapping gives field {self.tag} the indicators {text[:10]!r}")
            indicators = _indicators(text)
        return pymarc.Field(self.tag, indicators, subfields)

    def _texts(self, parts: RoleParts, description: Description, current: Value | None) -> list[str]:
        texts: list[str] = []
        for role, detail in parts:
            if detail == _REJECTED:
                texts += description.rejected.get(role, ())
                continue
            for value in [current] if current and role is self.each else description.detailed(role):
                if detail:
                    texts += value.detail(detail)
                elif role in _CAPTIONS and len(parts) > 1 and value.text[0].isdecimal():
                    texts.append(_CAPTIONS[role] + value.text)
                else:
                    texts.append(value.text)
        return list(dict.fromkeys(texts)) if len(texts) > 1 else texts


def _indicators(text: str) -> pymarc.Indicators:
    return pymarc.Indicators(*text.replace("#", " "))


def _output(program: Program, subject: Subject | None) -> str:
    assert subject
    return _CONTROL.sub(" ", show_kept_bytes(program.text(subject)))


def parse_rule(values: Any, place: str, context: Context, folder: Path) -> Rule:
    """Its formats may include those in `folder`."""

    def program(name: str, text: Any) -> Program:
        if not isinstance(text, str):
            raise IsisError(f"{place}: {name} must be a format in quotes.")
        return Program.of_format(Source(text, f"{place}, {name}"), context, Reach(home=folder))

    if not isinstance(values, dict) or set(values) - _KEYS:
        raise IsisError(f"{place}: the keys of a field are {', '.join(sorted(_KEYS))}.")
    tag, each = str(values.get("tag", "")).zfill(3), values.get("each")
    if isinstance(each, str) and each.isidentifier() and not re.fullmatch("v[0-9]+", each):
        each = role_named(each, place)
    if not re.fullmatch("(?!000)[0-9]{3}", tag) or not isinstance(each, int | Role | None):
        raise IsisError(f'{place}: tag must be like "245", and each must be the number of an ISIS field, or a role.')
    if tag < "010":
        return Rule(tag, each, program("data", values.get("data")), _indicators("  "), {})
    subfields = values.get("subfields")
    if not (isinstance(subfields, dict) and subfields and all(re.fullmatch("[0-9a-z]", code) for code in subfields)):
        raise IsisError(f'{place}: expected subfields, such as subfields.a = "v24".')
    parts: dict[str, Program | RoleParts] = {}
    for code, given in subfields.items():
        if isinstance(given, dict):
            parts[code] = _role_parts(given, f"{place}, subfield {code}")
        else:
            parts[code] = program(f"subfield {code}", given)
    indicators = values.get("indicators", "  ")
    if isinstance(indicators, str) and _INDICATORS.fullmatch(indicators):
        return Rule(tag, each, None, _indicators(indicators), parts)
    return Rule(tag, each, None, program("indicators", indicators), parts)


def _role_parts(given: dict[str, Any], place: str) -> RoleParts:
    names = given.get("role")
    if set(given) != {"role"} or not isinstance(names, str) or not names.split():
        raise IsisError(f'{place}: expected a format, or a role as in subfields.a.role = "title".')
    parts = []
    for name in names.split():
        role, _, detail = name.partition(".")
        if detail not in ("", _REJECTED, *DETAILS):
            raise IsisError(f"{place}: there is no detail {detail!r}. The details are {', '.join(DETAILS)}.")
        parts.append((role_named(role, place), detail))
    return parts
