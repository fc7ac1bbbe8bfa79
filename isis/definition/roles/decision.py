"""Decide the roles of a database: by a scheme, by the names in its FDT, by its texts, and as the user corrects."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from isis.definition.fdt import FieldDefinition, FieldTable
from isis.definition.roles.contents import Found, evident_roles, guessed_roles, role_by_texts, selectors_for
from isis.definition.roles.field_roles import MARC21, FieldRoles, parse_roles
from isis.definition.roles.names import Meaning, NameReader
from isis.definition.roles.role import AUTHORS, SUBJECTS, TITLES, Role
from isis.definition.roles.sample import Sample
from isis.definition.roles.schemes import likely_schemes, scheme_roles
from isis.definition.roles.selector import LEAD, Selector
from isis.errors import IsisError
from isis.record import Record

# A name contradicts a scheme only if their roles are in different families.
_FAMILIES = (
    {*TITLES, Role.JOURNAL, Role.HOST, Role.SERIES, Role.RESPONSIBILITY},
    {*AUTHORS, Role.HOST_AUTHOR, Role.THESIS},
    {*SUBJECTS, Role.PLACE, Role.COUNTRY},
    {Role.IMPRINT, Role.PLACE, Role.PUBLISHER, Role.DATE, Role.YEAR, Role.COUNTRY},
    {Role.EXTENT, Role.PAGES, Role.ILLUSTRATIONS, Role.DIMENSIONS, Role.VOLUME, Role.ISSUE},
    {Role.NOTE, Role.CONTENTS, Role.THESIS, Role.ABSTRACT},
    {Role.CALL_NUMBER, Role.CLASSIFICATION, Role.DEWEY, Role.UDC},
)
_GUESSED = "a guess from the texts"
_MOST_CONTRADICTED = 0.3
_LEAST_SURE_SIGNS = 4
_FULL_DATE = r"^([0-9]{8}|[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4})$"


def decide_roles(records: Iterable[Record], table: FieldTable | None, corrections: Any, place: str) -> FieldRoles:
    """From a sample of the records. `corrections` is the `[roles]` table of the TOML file `place`, or None."""
    if not isinstance(corrections, dict | None):
        raise IsisError(f'{place}: roles must be a table, with lines such as title = "24".')
    corrections = dict(corrections or {})
    sample = Sample(records)
    fields = {item.tag: item for item in (table.fields if table else [])}
    reader = NameReader(item.name for item in fields.values())
    meanings = _meanings(fields, reader, sample)
    if "scheme" in corrections:
        roles = scheme_roles(corrections.pop("scheme"), place)
        roles = replace(roles, origin=f"{roles.origin}, as {place} says") if roles.scheme else roles
    else:
        roles = _recognised(sample, meanings)
    if roles.scheme != MARC21:
        roles = _with_names(roles, [(fields[tag], meaning) for tag, meaning in meanings.items()], reader, sample)
    chosen = parse_roles(corrections, f"{place}, roles")
    if not any(role in roles.selectors or role in chosen for role in (Role.TITLE, Role.JOURNAL)):
        roles = _with_guesses(roles, evident_roles(_without_role(roles, sample), sample))
        roles = _with_guesses(roles, guessed_roles(_without_role(roles, sample), sample))
    elif roles.scheme != MARC21:
        nameless = [tag for tag in _without_role(roles, sample) if tag not in fields and tag not in roles.names]
        roles = _with_guesses(roles, evident_roles(nameless, sample))
    if chosen:
        roles = replace(roles.corrected(chosen), origin=f"{roles.origin}; corrected in {place}")
    names = {tag: item.name for tag, item in fields.items() if item.name}
    return replace(roles, names={**roles.names, **names}, seen=frozenset(sample.texts))


def _meanings(fields: dict[int, FieldDefinition], reader: NameReader, sample: Sample) -> dict[int, Meaning]:
    meanings: dict[int, Meaning] = {}
    for tag, item in fields.items():
        meaning = reader.meaning(item.name)
        role = role_by_texts(meaning.role, tag, sample) if meaning else None
        # "Number" is an issue's only after the journal or the volume.
        follows_a_host = any(one.role in (Role.JOURNAL, Role.HOST, Role.VOLUME) for one in meanings.values())
        if meaning and role and (role is not Role.ISSUE or follows_a_host):
            meanings[tag] = Meaning(role, meaning.exact)
    if any(meaning.role is Role.YEAR for meaning in meanings.values()):
        # Beside the year, a full date is when the record was typed.
        for tag, meaning in list(meanings.items()):
            if meaning.role is Role.DATE and sample.mostly(tag, _FULL_DATE):
                del meanings[tag]
    return meanings


def _recognised(sample: Sample, meanings: dict[int, Meaning]) -> FieldRoles:
    for key, tags in likely_schemes(sample):
        roles = scheme_roles(key, "")
        if key == MARC21 or not _is_contradicted(roles, meanings):
            shown = ", ".join(map(str, tags))
            is_thin = not roles.has_indicators and not meanings and len(tags) < _LEAST_SURE_SIGNS
            doubts = (f"Only the fields {shown} suggest {roles.origin}.",) if is_thin else ()
            return replace(roles, origin=f"{roles.origin}, recognised by the fields {shown}", doubts=doubts)
    return FieldRoles()


def _is_contradicted(roles: FieldRoles, meanings: dict[int, Meaning]) -> bool:
    named_titles = {tag for tag, meaning in meanings.items() if meaning == Meaning(Role.TITLE, exact=True)}
    if named_titles and named_titles.isdisjoint(roles.tags(Role.TITLE)):
        return True
    shared = [tag for tag in meanings if roles.of_tag(tag)]
    return sum(_contradicts(meanings[tag], roles.of_tag(tag)) for tag in shared) > _MOST_CONTRADICTED * len(shared)


def _contradicts(meaning: Meaning, roles: list[Role]) -> bool:
    if not meaning.exact or meaning.role in roles:
        return False
    return not any(meaning.role in family and family.intersection(roles) for family in _FAMILIES)


def _with_names(
    roles: FieldRoles, named: list[tuple[FieldDefinition, Meaning]], reader: NameReader, sample: Sample
) -> FieldRoles:
    """Names fill in the fields that a scheme leaves open, and overrule it where a library has changed one."""
    found: list[tuple[Role, Selector]] = []
    doubts = []
    for item, meaning in sorted(named, key=lambda pair: not pair[1].exact):
        in_scheme = roles.of_tag(item.tag)
        is_overruled = bool(in_scheme) and not roles.has_indicators and _contradicts(meaning, in_scheme)
        is_open = not in_scheme and item.tag not in roles.names and (meaning.exact or not roles.scheme)
        if is_overruled or is_open:
            found += list(_by_subfield_names(item, meaning, reader)) or selectors_for(meaning.role, item.tag, sample)
            if not meaning.exact and item.tag in sample.texts:
                doubts.append(f"Field {item.tag}, {item.name!r}, was taken as {meaning.role} by a part of its name.")
    if not found:
        return roles
    origin = f"{roles.origin}, and the names in the FDT" if roles.scheme else "the names in the FDT"
    return _extended(roles, found, origin, doubts)


def _by_subfield_names(item: FieldDefinition, meaning: Meaning, reader: NameReader) -> Found:
    """ABCD's FDT names the subfields too, which tells the parts of an imprint, a title or a source."""
    if meaning.role not in (Role.IMPRINT, Role.PUBLISHER, Role.TITLE, Role.EXTENT, Role.JOURNAL, Role.HOST):
        return
    for position, (code, name) in enumerate(item.subfield_names):
        part = reader.meaning(name)
        selector = Selector(item.tag, code if code.isalnum() else LEAD)
        is_own_name = not part or (part.role is Role.TITLE and meaning.role in (Role.JOURNAL, Role.HOST))
        if position == 0 and is_own_name and meaning.role is not Role.IMPRINT:
            yield meaning.role, selector
        elif part:
            yield part.role, selector


def _without_role(roles: FieldRoles, sample: Sample) -> list[int]:
    return [tag for tag in sorted(sample.texts) if not roles.of_tag(tag)]


def _with_guesses(roles: FieldRoles, guesses: Found) -> FieldRoles:
    found = [(role, selector) for role, selector in guesses if role not in roles.selectors]
    if not found:
        return roles
    doubts = [f"Field {selector.tag} was taken as {role} only by the look of its texts." for role, selector in found]
    origin = f"{roles.origin}, and {_GUESSED}" if roles.selectors else _GUESSED
    if roles.origin.endswith(_GUESSED):
        origin = roles.origin
    return _extended(roles, found, origin, doubts)


def _extended(roles: FieldRoles, found: list[tuple[Role, Selector]], origin: str, doubts: list[str]) -> FieldRoles:
    tags = {selector.tag for _, selector in found}
    selectors = {role: [one for one in listed if one.tag not in tags] for role, listed in roles.selectors.items()}
    for role, selector in found:
        selectors.setdefault(role, []).append(selector)
    selectors = {role: listed for role, listed in selectors.items() if listed}
    return replace(roles, selectors=selectors, origin=origin, doubts=(*roles.doubts, *doubts))
