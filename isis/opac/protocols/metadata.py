"""A record as Dublin Core and as MARCXML."""

from collections.abc import Callable
from functools import cached_property
from xml.etree.ElementTree import Element

import pymarc

from isis.core.handle import core_of
from isis.definition.roles import AUTHORS, SUBJECTS, Description, Role
from isis.exchange.marc_map import Mapping, marc_converter
from isis.opac.description import full_title
from isis.opac.protocols.elements import add
from isis.opac.views.summaries import stand_in_title
from isis.opac.visit import Visit
from isis.record import Record

DC = "http://purl.org/dc/elements/1.1/"
MARCXML = "http://www.loc.gov/MARC21/slim"
_CONTRIBUTORS = (Role.CONTRIBUTOR, Role.CORPORATE_CONTRIBUTOR)


class Metadata:
    """`address_of` gives the address of a record's page."""

    def __init__(self, visit: Visit, address_of: Callable[[int], str]) -> None:
        self._visit, self._address_of = visit, address_of

    def dublin_core(self, record: Record, wrapper: Element) -> Element:
        """SRU and OAI-PMH wrap the same elements differently."""
        about = self._visit.site.roles.describe(record)
        values = about.values
        elements = {
            "title": [full_title(about) or stand_in_title(self._visit, record), *values(Role.OTHER_TITLE)],
            "creator": values(*(role for role in AUTHORS if role not in _CONTRIBUTORS)),
            "contributor": values(*_CONTRIBUTORS),
            "subject": values(*SUBJECTS),
            "description": values(Role.ABSTRACT, Role.CONTENTS, Role.THESIS, Role.NOTE),
            "publisher": values(Role.PUBLISHER),
            "date": values(Role.YEAR),
            "type": ["Text", about.kind],
            "format": values(Role.EXTENT),
            "identifier": [self._address_of(record.mfn), *_identifiers(about)],
            "source": [", ".join(values(Role.JOURNAL, Role.HOST, Role.VOLUME, Role.ISSUE, Role.PAGES))],
            "language": values(Role.LANGUAGE),
            "relation": values(Role.SERIES),
        }
        wrapper.set("xmlns:dc", DC)
        for name, texts in elements.items():
            for text in filter(None, texts):
                add(wrapper, f"dc:{name}", text)
        return wrapper

    def marcxml(self, record: Record) -> Element:
        """Raises `UnfitError` for a record that the mapping cannot convert."""
        element: Element = pymarc.record_to_xml_node(self._to_marc(record))
        element.set("xmlns", MARCXML)
        return element

    @cached_property
    def _to_marc(self) -> Callable[[Record], pymarc.Record]:
        core, site = core_of(self._visit.db), self._visit.site
        if site.policy.marc_mapping and not core.paths.find("marc.toml"):
            return Mapping(site.policy.marc_mapping, core, roles=site.roles).to_marc
        return marc_converter(core, site.roles)


def _identifiers(about: Description) -> list[str]:
    return [
        *(f"urn:isbn:{number}" for number in about.values(Role.ISBN)),
        *(f"urn:issn:{number}" for number in about.values(Role.ISSN)),
        *(f"doi:{name}" for name in about.values(Role.DOI)),
        *about.values(Role.URL),
    ]
