"""OAI-PMH 2.0. A record's date is when the cache first saw its public fields as they are."""

import re
import time
from collections.abc import Callable
from dataclasses import replace
from urllib.parse import quote
from xml.etree.ElementTree import Element

from isis.exchange.source import UnfitError
from isis.opac import limits
from isis.opac.cache import schema
from isis.opac.cache.snapshot import Entry, all_of
from isis.opac.protocols.elements import XSI, add, as_document
from isis.opac.protocols.metadata import Metadata
from isis.opac.protocols.oai_request import FORMATS, OaiError, checked, datestamp, format_of, harvest_of
from isis.opac.visit import Visit
from isis.storage.layouts import MAX_MFN

_OAI = "http://www.openarchives.org/OAI/2.0/"
# The protocol requires both, and `.invalid` says plainly that the settings give none.
_NO_DOMAIN, _NO_EMAIL = "catalogue.invalid", "unset@catalogue.invalid"


def oai_response(visit: Visit, pairs: list[tuple[str, str]], base: str, address_of: Callable[[int], str]) -> bytes:
    """`base` is the service's own address. While the cache cannot answer, this raises `NoWordIndexError`."""
    location = f"{_OAI} {_OAI}OAI-PMH.xsd"
    response = Element("OAI-PMH", {"xmlns": _OAI, "xmlns:xsi": XSI, "xsi:schemaLocation": location})
    add(response, "responseDate", datestamp(time.time()))
    request = add(response, "request", base)
    try:
        request.attrib = arguments = checked(pairs)
        response.append(_Repository(visit, base, Metadata(visit, address_of)).answer(arguments))
    except OaiError as error:
        if error.code in ("badVerb", "badArgument"):
            request.attrib = {}
        add(response, "error", error, {"code": error.code})
    return as_document(response)


class _Repository:
    def __init__(self, visit: Visit, base: str, metadata: Metadata) -> None:
        self._visit, self._base, self._metadata = visit, base, metadata
        self._prefix = f"oai:{visit.site.domain or _NO_DOMAIN}:{quote(visit.site.name, errors='replace')}/"

    def answer(self, arguments: dict[str, str]) -> Element:
        answer = Element(arguments["verb"])
        match arguments["verb"]:
            case "Identify":
                self._identify(answer)
            case "ListMetadataFormats":
                self._list_formats(answer, arguments)
            case "ListSets" if "resumptionToken" in arguments:
                raise OaiError("badResumptionToken", "This repository gave no such token.")
            case "ListSets":
                raise OaiError("noSetHierarchy", "This repository has no sets.")
            case "GetRecord":
                answer.extend(self._records([self._entry(arguments["identifier"])], format_of(arguments)))
                if len(answer) == 0:
                    raise OaiError("cannotDisseminateFormat", "This record cannot be given in this format.")
            case _:
                self._list(answer, arguments)
        return answer

    def _identify(self, answer: Element) -> None:
        site, index = self._visit.site, self._visit.word_index()
        add(answer, "repositoryName", site.title)
        add(answer, "baseURL", self._base)
        add(answer, "protocolVersion", "2.0")
        add(answer, "adminEmail", site.email or _NO_EMAIL)
        first = index.entries(index.between(schema.MFN, 1, MAX_MFN), 1, schema.STAMP)
        add(answer, "earliestDatestamp", datestamp(first[0].stamp if first else time.time()))
        # A compaction forgets deleted records, and then only the cache remembers them.
        add(answer, "deletedRecord", "transient")
        add(answer, "granularity", "YYYY-MM-DDThh:mm:ssZ")

    def _list_formats(self, answer: Element, arguments: dict[str, str]) -> None:
        if "identifier" in arguments:
            self._entry(arguments["identifier"])
        for prefix, (definition, namespace) in FORMATS.items():
            listed = add(answer, "metadataFormat")
            add(listed, "metadataPrefix", prefix)
            add(listed, "schema", definition)
            add(listed, "metadataNamespace", namespace)

    def _list(self, answer: Element, arguments: dict[str, str]) -> None:
        harvest, index = harvest_of(arguments), self._visit.word_index()
        query = all_of(
            index.between(schema.STAMP, harvest.earliest, harvest.latest),
            index.between(schema.MFN, min(harvest.last_mfn, MAX_MFN) + 1, MAX_MFN + 1),
        )
        remaining, entries = index.count(query), index.entries(query, limits.OAI_PAGE)
        if not entries:
            raise OaiError("noRecordsMatch", "No record was added, changed or deleted in that time.")
        if arguments["verb"] == "ListIdentifiers":
            answer.extend([self._header(entry, entry.deleted) for entry in entries])
        else:
            answer.extend(self._records(entries, harvest.prefix))
        position = {"completeListSize": str(harvest.cursor + remaining), "cursor": str(harvest.cursor)}
        if remaining > len(entries):
            following = replace(harvest, last_mfn=entries[-1].mfn, cursor=harvest.cursor + len(entries))
            add(answer, "resumptionToken", following.token, position)
        elif harvest.cursor:
            add(answer, "resumptionToken", None, position)

    def _entry(self, identifier: str) -> Entry:
        index = self._visit.word_index()
        found = re.fullmatch(re.escape(self._prefix) + "([1-9][0-9]{0,8})", identifier)
        entries = index.entries(index.term(schema.MFN, int(found[1])), 1) if found else []
        if not entries:
            raise OaiError("idDoesNotExist", f"There is no such record. Identifiers are like {self._prefix}1.")
        return entries[0]

    def _header(self, entry: Entry, deleted: bool) -> Element:
        header = Element("header", {"status": "deleted"} if deleted else {})
        add(header, "identifier", f"{self._prefix}{entry.mfn}")
        add(header, "datestamp", datestamp(entry.stamp))
        return header

    def _records(self, entries: list[Entry], prefix: str) -> list[Element]:
        """The protocol leaves a record out of a format that it cannot be given in."""
        elements = []
        definition, namespace = FORMATS[prefix]
        with self._visit.heavy:
            records = {record.mfn: record for record in self._visit.records(entry.mfn for entry in entries)}
            for entry in entries:
                element = Element("record")
                element.append(self._header(entry, entry.mfn not in records))
                if record := records.get(entry.mfn):
                    try:
                        if prefix == "marc21":
                            data = self._metadata.marcxml(record)
                        else:
                            data = self._metadata.dublin_core(record, Element("oai_dc:dc", {"xmlns:oai_dc": namespace}))
                    except UnfitError:
                        continue
                    data.attrib |= {"xmlns:xsi": XSI, "xsi:schemaLocation": f"{namespace} {definition}"}
                    add(element, "metadata").append(data)
                elements.append(element)
        return elements
