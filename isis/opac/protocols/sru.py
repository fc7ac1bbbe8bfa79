"""SRU 1.2: the explain and searchRetrieve operations."""

import re
from collections.abc import Callable, Mapping
from urllib.parse import urlsplit
from xml.etree.ElementTree import Element

from isis.exchange.source import UnfitError
from isis.opac import limits
from isis.opac.errors import NoWordIndexError
from isis.opac.protocols.cql import CONTEXT_SETS, parse_cql
from isis.opac.protocols.cql_search import INDEXES, cql_hits
from isis.opac.protocols.diagnostics import DiagnosticError, Problem
from isis.opac.protocols.elements import add, as_document, as_text
from isis.opac.protocols.metadata import MARCXML, Metadata
from isis.opac.visit import Visit
from isis.record import Record

_SRW, _DIAGNOSTIC = "http://www.loc.gov/zing/srw/", "http://www.loc.gov/zing/srw/diagnostic/"
_ZEEREX = "http://explain.z3950.org/dtd/2.0/"
_VERSIONS = ("1.2", "1.1")
_DC, _MARC = "info:srw/schema/1/dc-v1.1", "info:srw/schema/1/marcxml-v1.1"
_SCHEMAS = {"dc": _DC, "marcxml": _MARC}
_OTHER_NAMES_OF_SCHEMAS = {_DC: _DC, _MARC: _MARC, "marc21": _MARC, MARCXML: _MARC}
_USUAL_RECORDS = 10
_PARAMETERS = set("operation version query startRecord maximumRecords recordSchema recordPacking resultSetTTL".split())
_REFUSED_PARAMETERS = {
    "recordXPath": Problem.XPATH_RETRIEVAL_UNSUPPORTED,
    "sortKeys": Problem.SORT_NOT_SUPPORTED,
    "stylesheet": Problem.STYLESHEETS_NOT_SUPPORTED,
}


def sru_response(visit: Visit, arguments: Mapping[str, str], base: str, address_of: Callable[[int], str]) -> bytes:
    """A fault in the request is a diagnostic in the response. `base` is the service's own address."""
    operation = arguments.get("operation") or ("searchRetrieve" if "query" in arguments else "explain")
    name = operation if operation in ("searchRetrieve", "scan") else "explain"
    response = Element(f"srw:{name}Response", {"xmlns:srw": _SRW})
    version = arguments.get("version") or _VERSIONS[0]
    add(response, "srw:version", version if version in _VERSIONS else _VERSIONS[0])
    packing = arguments.get("recordPacking") or "xml"
    if name == "explain":
        _add_record(response, _ZEEREX, _explanation(visit, base), packing)
    elif name == "searchRetrieve":
        add(response, "srw:numberOfRecords", 0)
    try:
        _check(arguments, operation, version, packing)
        if operation == "searchRetrieve":
            _search(response, visit, arguments, Metadata(visit, address_of), packing)
    except DiagnosticError as error:
        add(response, "srw:diagnostics").append(_diagnostic(error))
    return as_document(response)


def _check(arguments: Mapping[str, str], operation: str, version: str, packing: str) -> None:
    if version not in _VERSIONS:
        raise DiagnosticError(Problem.UNSUPPORTED_VERSION, _VERSIONS[0])
    if operation not in ("explain", "searchRetrieve"):
        raise DiagnosticError(Problem.UNSUPPORTED_OPERATION, operation)
    for name, value in arguments.items():
        if value and name not in _PARAMETERS and not name.startswith("x-"):
            raise DiagnosticError(_REFUSED_PARAMETERS.get(name, Problem.UNSUPPORTED_PARAMETER), name)
    if packing not in ("xml", "string"):
        raise DiagnosticError(Problem.UNSUPPORTED_RECORD_PACKING, packing)


def _search(response: Element, visit: Visit, arguments: Mapping[str, str], metadata: Metadata, packing: str) -> None:
    if not arguments.get("query"):
        raise DiagnosticError(Problem.MANDATORY_PARAMETER_NOT_SUPPLIED, "query")
    start = _number(arguments, "startRecord", 1, least=1)
    size = min(_number(arguments, "maximumRecords", _USUAL_RECORDS, least=0), limits.MAX_SRU_RECORDS)
    named = arguments.get("recordSchema") or "dc"
    schema = _SCHEMAS.get(named.lower()) or _OTHER_NAMES_OF_SCHEMAS.get(named)
    if schema is None:
        raise DiagnosticError(Problem.UNKNOWN_SCHEMA_FOR_RETRIEVAL, named)
    cql = parse_cql(arguments["query"])
    try:
        index = visit.word_index()
    except NoWordIndexError as error:
        raise DiagnosticError(Problem.SYSTEM_TEMPORARILY_UNAVAILABLE, str(error)) from None
    with visit.heavy:
        hits = cql_hits(index, cql)
        response[-1].text = str(hits.count)
        if start > max(1, hits.count):
            raise DiagnosticError(Problem.FIRST_RECORD_POSITION_OUT_OF_RANGE, str(start))
        mfns = hits.mfns(start - 1, size)
        if not mfns:
            return
        found, records = {record.mfn: record for record in visit.records(mfns)}, add(response, "srw:records")
        for position, mfn in enumerate(mfns, start):
            entry = _add_record(records, *_in_schema(found.get(mfn), schema, metadata), packing)
            add(entry, "srw:recordPosition", position)
    if start + len(mfns) <= hits.count:
        add(response, "srw:nextRecordPosition", start + len(mfns))


def _number(arguments: Mapping[str, str], name: str, usual: int, least: int) -> int:
    text = arguments.get(name) or str(usual)
    if not re.fullmatch("[0-9]{1,18}", text) or int(text) < least:
        raise DiagnosticError(Problem.UNSUPPORTED_PARAMETER_VALUE, name)
    return int(text)


def _in_schema(record: Record | None, schema: str, metadata: Metadata) -> tuple[str, Element]:
    """A diagnostic takes the place of a record that cannot be given."""
    problem = Problem.RECORD_DOES_NOT_EXIST
    if record and schema == _DC:
        wrapper = Element("srw_dc:dc", {"xmlns:srw_dc": "info:srw/schema/1/dc-schema"})
        return schema, metadata.dublin_core(record, wrapper)
    if record:
        try:
            return schema, metadata.marcxml(record)
        except UnfitError:
            problem = Problem.RECORD_NOT_AVAILABLE_IN_THIS_SCHEMA
    return "info:srw/schema/1/diagnostics-v1.1", _diagnostic(DiagnosticError(problem))


def _add_record(parent: Element, schema: str, data: Element, packing: str) -> Element:
    record = add(parent, "srw:record")
    add(record, "srw:recordSchema", schema)
    if packing == "string":
        add(record, "srw:recordPacking", "string")
        add(record, "srw:recordData", as_text(data))
    else:
        add(record, "srw:recordPacking", "xml")
        add(record, "srw:recordData").append(data)
    return record


def _diagnostic(error: DiagnosticError) -> Element:
    element = Element("diag:diagnostic", {"xmlns:diag": _DIAGNOSTIC})
    add(element, "diag:uri", f"info:srw/diagnostic/1/{error.problem.value}")
    if error.details:
        add(element, "diag:details", error.details)
    add(element, "diag:message", error)
    return element


def _explanation(visit: Visit, base: str) -> Element:
    explain, address = Element("explain", {"xmlns": _ZEEREX}), urlsplit(base)
    server = add(explain, "serverInfo", None, {"protocol": "SRU", "version": _VERSIONS[0], "transport": address.scheme})
    add(server, "host", address.hostname)
    add(server, "port", address.port or (443 if address.scheme == "https" else 80))
    add(server, "database", address.path.lstrip("/"))
    add(add(explain, "databaseInfo"), "title", visit.site.title)
    indexes = add(explain, "indexInfo")
    for name, identifier in CONTEXT_SETS.items():
        add(indexes, "set", None, {"name": name, "identifier": identifier})
    for full_name in INDEXES:
        context, _, name = full_name.partition(".")
        index = add(indexes, "index", None, {"search": "true", "scan": "false"})
        add(index, "title", full_name)
        add(add(index, "map"), "name", name, {"set": context})
    schemas = add(explain, "schemaInfo")
    for name, identifier in _SCHEMAS.items():
        add(add(schemas, "schema", None, {"name": name, "identifier": identifier}), "title", name)
    settings = add(explain, "configInfo")
    add(settings, "default", _USUAL_RECORDS, {"type": "numberOfRecords"})
    add(settings, "default", "dc", {"type": "retrieveSchema"})
    add(settings, "setting", limits.MAX_SRU_RECORDS, {"type": "maximumRecords"})
    return explain
