"""Where a mapping puts each field, and what it passes over."""

from typing import NamedTuple

from isis.definition.roles import SUBJECTS, FieldRoles, Role
from isis.definition.roles.selector import LEAD, Selector, subfields_of
from isis.definition.roles.values import linking_words
from isis.exchange.marc_leader import LEADER_TAGS
from isis.exchange.marc_map import Mapping
from isis.exchange.marc_rules import Rule
from isis.exchange.marc_standard import NoteDoubt
from isis.exchange.marc_stored import LAST_TAG
from isis.pft.nodes import tags_in
from isis.record import Record

# The roles that a description may turn a role into.
_BECOMES = {
    Role.IMPRINT: (Role.PLACE, Role.PUBLISHER, Role.DATE),
    Role.YEAR: (Role.DATE,),
    Role.MEETING_DATE: (Role.MEETING,),
    Role.MEETING_PLACE: (Role.MEETING,),
    Role.PAGES: (Role.EXTENT,),
    Role.VOLUME: (Role.PART,),
    Role.ISSUE: (Role.PART,),
}
_CODED_IN = {
    **dict.fromkeys((Role.IMPRINT, Role.DATE, Role.YEAR, Role.COUNTRY, Role.LANGUAGE), "008"),
    **dict.fromkeys((Role.MATERIAL, Role.LEVEL), "leader"),
}


class Place(NamedTuple):
    """Where one field goes. Without `destinations`, it has no place in MARC."""

    roles: list[Role]
    destinations: list[str]
    # What reads it. Empty if the field goes whole, or not at all.
    selectors: list[Selector]


class Placement:
    """The places that a mapping gives."""

    def __init__(self, mapping: Mapping) -> None:
        self._mapping = mapping
        self._roles = mapping.roles or FieldRoles()
        self._subject_tags = set(self._roles.tags(*SUBJECTS))
        self._places: dict[int, Place] = {}

    def of(self, tag: int) -> Place:
        """The place of a field."""
        return self._places.get(tag) or self._places.setdefault(tag, self._find(tag))

    def note_unplaced(self, record: Record, doubt: NoteDoubt) -> None:
        """Tell of the parts of placed fields that the mapping passes over in this record."""
        tags = {tag for tag, _ in record.fields}
        for tag, text in record.fields:
            if selectors := self.of(tag).selectors:
                self._note_parts(tag, text, [selector for selector in selectors if selector.applies(tags)], doubt)

    def _note_parts(self, tag: int, text: str, selectors: list[Selector], doubt: NoteDoubt) -> None:
        if not selectors:
            doubt(f"Field {tag} has no place in MARC in records of this kind", text)
            return
        if "<" in text and tag in self._subject_tags and (words := linking_words(text)):
            doubt(f"The words outside the <brackets> of field {tag} have no place in MARC", words)
        if any(selector.at or not selector.codes for selector in selectors):
            return
        subfields = subfields_of(text, self._roles.has_indicators)
        read = set().union(*(selector.codes_read(subfields) for selector in selectors))
        for code, value in subfields:
            if code not in read:
                part = "The text outside the subfields" if code == LEAD else f"Subfield ^{code}"
                doubt(f"{part} of field {tag} has no place in MARC", value)

    def _find(self, tag: int) -> Place:
        mapping, roles = self._mapping, self._roles.of_tag(tag)
        whole = [rule.tag for rule in mapping.rules if any(tag in tags_in(program.body) for program in rule.programs)]
        if mapping.as_is and 1 <= tag <= LAST_TAG:
            whole.insert(0, f"{tag:03}")
        elif mapping.as_is and tag in LEADER_TAGS:
            whole.insert(0, "leader")
        placed = {role: places for role in roles if (places := self._places_of(role))}
        destinations = dict.fromkeys([*whole, *(place for places in placed.values() for place in places)])
        selectors = [one for role in placed for one in self._roles.selectors[role] if one.tag == tag]
        return Place([] if mapping.as_is else roles, list(destinations), [] if whole else selectors)

    def _places_of(self, role: Role) -> list[str]:
        wanted = {(one, "") for one in (role, *_BECOMES.get(role, ()))}
        places = [
            f"{self._tags_of(rule)} ${code}"
            for rule in self._mapping.rules
            for code, parts in rule.subfields.items()
            if isinstance(parts, list) and wanted.intersection(parts)
        ]
        return [*places, _CODED_IN[role]] if self._mapping.standard and role in _CODED_IN else places

    def _tags_of(self, rule: Rule) -> str:
        is_main_entry = self._mapping.standard and rule.tag in ("100", "110", "111")
        return f"{rule.tag}/7{rule.tag[1:]}" if is_main_entry else rule.tag
