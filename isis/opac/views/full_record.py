"""A record as labelled rows, in the visitor's language."""

from collections.abc import Mapping
from typing import NamedTuple
from urllib.parse import quote

from isis.definition.roles import BODIES, PERSONS, Description, FieldRoles, Kind, Role, Value
from isis.opac.description import as_label, language_name, readable_text
from isis.opac.facets import subjects_of
from isis.opac.search.question import Filter
from isis.record import Record
from isis.text.messages import _, language


class Item(NamedTuple):
    """One value. It may lead to the records that share it, or to an address elsewhere."""

    text: str
    note: str = ""
    shared: Filter | None = None
    address: str = ""


class Labelled(NamedTuple):
    """One row."""

    label: str
    items: list[Item]


def described_rows(about: Description, with_holdings: bool) -> list[Labelled]:
    """What the roles say, but for the title."""

    def items(*roles: Role) -> list[Item]:
        return [Item(str(value), _details(value)) for role in roles for value in about.detailed(role)]

    def names(*roles: Role) -> list[Item]:
        return [item._replace(shared=Filter("author", item.text)) for item in items(*roles)]

    def together(*roles: Role) -> list[Item]:
        return [Item(text)] if (text := ", ".join(about.values(*roles))) else []

    rows = [
        (_("Author"), names(*PERSONS) or items(Role.RESPONSIBILITY)),
        (_("Organisation"), names(*(role for role in BODIES if role is not Role.MEETING))),
        (_("Meeting"), names(Role.MEETING)),
        (_("Other title"), items(Role.OTHER_TITLE)),
        (_("Published in"), together(Role.JOURNAL, Role.HOST, Role.HOST_AUTHOR)),
        (_("Volume"), together(Role.VOLUME, Role.PART)),
        (_("Issue"), together(Role.ISSUE)),
        (_("Pages"), together(Role.PAGES)),
        (_("Edition"), items(Role.EDITION)),
        (_("Publisher"), items(Role.PUBLISHER)),
        (_("Place"), together(Role.PLACE, Role.COUNTRY)),
        (_("First published") if about.kind is Kind.SERIAL else _("Date"), items(Role.DATE)),
        (_("Frequency"), items(Role.FREQUENCY)),
        (_("Physical description"), together(Role.EXTENT, Role.ILLUSTRATIONS, Role.DIMENSIONS)),
        (_("Series"), items(Role.SERIES)),
        (_("Language"), [Item(language_name(code, language())) for code in about.values(Role.LANGUAGE)]),
        (_("Subject"), [Item(subject, shared=Filter("subject", subject)) for subject in subjects_of(about)]),
        (_("Abstract"), items(Role.ABSTRACT)),
        (_("Contents"), items(Role.CONTENTS)),
        (_("Notes"), items(Role.THESIS, Role.NOTE)),
        ("ISSN", items(Role.ISSN)),
        ("ISBN", items(Role.ISBN)),
        ("DOI", [Item(doi, address=f"https://doi.org/{quote(doi)}") for doi in about.values(Role.DOI)]),
        (_("Online"), [Item(address, address=address) for address in about.values(Role.URL)]),
        (_("Classification"), items(Role.DEWEY, Role.UDC, Role.CLASSIFICATION)),
        (_("Call number"), items(Role.CALL_NUMBER)),
        (_("Holdings"), items(Role.HOLDINGS) if with_holdings else []),
    ]
    return [Labelled(label, list(dict.fromkeys(found))) for label, found in rows if found]


def stored_rows(record: Record, roles: FieldRoles, labels: Mapping[int, str]) -> list[Labelled]:
    """The fields that have a label here, in its order, each as it was entered."""
    texts: dict[int, list[Item]] = {}
    for tag, stored in record.fields:
        if text := readable_text(stored, roles.has_indicators):
            texts.setdefault(tag, []).append(Item(text))
    return [Labelled(label, texts[tag]) for tag, label in labels.items() if tag in texts]


def field_labels(record: Record, roles: FieldRoles) -> dict[int, str]:
    """A label for each of its fields, by tag."""
    tags = sorted({tag for tag, _text in record.fields})
    return {tag: as_label(roles.label(tag) or _("Field {tag}", tag=tag)) for tag in tags}


def named_without_role(record: Record, roles: FieldRoles) -> dict[int, str]:
    """The labels of the fields that have a name, and that `described_rows` does not show."""
    labels = field_labels(record, roles)
    if not roles.selectors:
        return labels
    return {tag: label for tag, label in labels.items() if tag in roles.names and not roles.of_tag(tag)}


def _details(value: Value) -> str:
    return ", ".join(text for kind, text in value.details if text not in str(value))
