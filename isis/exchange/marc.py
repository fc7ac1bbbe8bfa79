"""MARC 21 files, as ISO 2709 and as MARCXML, through pymarc."""

import io
import logging
import warnings
import xml.sax
from collections.abc import Callable, Iterator
from contextlib import redirect_stderr
from typing import Any, BinaryIO
from xml.etree import ElementTree
from xml.sax.handler import LexicalHandler, feature_namespaces, property_lexical_handler

import pymarc
from pymarc.marcxml import MARC_XML_NS

from isis.charset.codec import KEEP_BYTES, codec_named
from isis.charset.detector import Guess
from isis.errors import IsisError
from isis.exchange.escapes import CARRIED_NOTICE
from isis.exchange.export_job import Outgoing
from isis.exchange.iso2709 import MAX_FIELD, MAX_RECORD, Frames
from isis.exchange.marc_fields import from_marc, to_marc
from isis.exchange.source import MAX_RECORD_TEXT, Incoming, Source, UnfitError
from isis.record import Record

ToMarc = Callable[[Record], pymarc.Record]
_READ = 1 << 14
_CARET_NOTICE = "Some MARC text holds ^, which ISIS takes for the start of a subfield."


def tag_for_tag(job: Outgoing) -> ToMarc:
    def convert(record: Record) -> pymarc.Record:
        marc, carried = to_marc(record.fields)
        if carried:
            job.notices.add(CARRIED_NOTICE)
        return marc

    return convert


def write_marc(job: Outgoing, stream: BinaryIO, convert: ToMarc) -> None:
    def write(record: Record) -> None:
        marc = convert(record)
        for field in marc.fields:
            if len(field.as_marc("utf-8")) > MAX_FIELD:
                raise UnfitError(f"its field {field.tag} is above the {MAX_FIELD:,} bytes that MARC holds; use MARCXML")
        data = marc.as_marc()
        if len(data) > MAX_RECORD or not marc.fields:
            raise UnfitError(f"it takes {len(data):,} bytes, and MARC holds from one field to {MAX_RECORD:,} bytes")
        stream.write(data)

    job.write_each(write)


def write_marcxml(job: Outgoing, stream: BinaryIO, convert: ToMarc) -> None:
    stream.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{MARC_XML_NS}">\n'.encode())
    job.write_each(lambda record: stream.write(_xml_of(convert(record))))
    stream.write(b"</collection>\n")


def _xml_of(record: pymarc.Record) -> bytes:
    node = pymarc.record_to_xml_node(record)
    return bytes(ElementTree.tostring(node, "utf-8")) + b"\n"


class _MarcSource(Source):
    any_tag = True

    def _incoming(self, number: int, record: pymarc.Record, raw: bytes) -> Incoming:
        carets = any("^" in value for field in record.fields for _, value in field.subfields or ())
        if carets and _CARET_NOTICE not in self.notices:
            self.notices.append(_CARET_NOTICE)
        try:
            return Incoming(f"record {number}", from_marc(record), raw=raw)
        except UnfitError as error:
            return Incoming(f"record {number}", [], cause=str(error), raw=raw)


class Marc(_MarcSource):
    rejects_suffix = ".mrc"

    def open(self) -> None:
        self._file = self._open_bytes()
        self.guess = Guess(codec_named(self.options.encoding or "utf-8").name)
        # pymarc logs a missing indicator, which it reads as a blank.
        logging.getLogger("pymarc").addHandler(logging.NullHandler())

    def __iter__(self) -> Iterator[Incoming]:
        for number, (raw, record, fields) in enumerate(Frames(self._file), 1):
            try:
                if isinstance(fields, UnfitError):
                    raise fields
                yield self._incoming(number, self._decoded(record), raw)
            except UnfitError as error:
                yield Incoming(f"record {number}", [], cause=str(error), raw=raw)

    def _decoded(self, data: bytes) -> pymarc.Record:
        """Many files are UTF-8 without saying so in the leader; the others are MARC-8."""
        named = self.guess.encoding
        utf8 = named == "utf-8" and (data[9:10] == b"a" or (b"\x1b" not in data and _is_utf8(data)))
        data = data[:9] + (b"a" if utf8 else b" ") + data[10:]
        encoding = "iso8859-1" if named == "utf-8" else "latin_1" if named == "iso8859-1" else named
        # pymarc reports a character that MARC-8 lacks only by printing, and then writes a blank.
        with redirect_stderr(io.StringIO()) as printed, warnings.catch_warnings(action="ignore"):
            try:
                record = pymarc.Record(data, file_encoding=encoding, utf8_handling=KEEP_BYTES)
            except (pymarc.PymarcException, ValueError, IndexError, TypeError) as error:
                raise UnfitError(f"it is not valid MARC ({error or type(error).__name__})") from None
        if printed.getvalue():
            raise UnfitError("its text is neither UTF-8 nor MARC-8; name its encoding with --source-encoding")
        return record


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data


class _Handler(pymarc.XmlHandler, LexicalHandler):
    """Collects each record with its fault, if it has one."""

    def __init__(self) -> None:
        super().__init__()
        self.found: list[tuple[pymarc.Record, str | None]] = []
        self.is_marc = False
        self._fault: str | None = None

    def startDTD(self, name: str, public_id: str | None, system_id: str | None) -> None:  # noqa: N802
        raise xml.sax.SAXException("MARCXML needs no DOCTYPE, and one is not accepted")

    def startElementNS(self, name: Any, qname: Any, attrs: Any) -> None:  # noqa: N802
        self.is_marc |= name[0] == MARC_XML_NS or name[1] in ("leader", "datafield", "controlfield")
        try:
            super().startElementNS(name, qname, attrs)
        except (KeyError, ValueError):
            self._fault = f"a <{name[1]}> lacks its tag or code"

    def endElementNS(self, name: Any, qname: Any) -> None:  # noqa: N802
        try:
            super().endElementNS(name, qname)
        except pymarc.PymarcException:
            self._fault = "its leader does not have 24 characters"

    def process_record(self, record: pymarc.Record) -> None:
        self.found.append((record, self._fault))
        self._fault = None


class MarcXml(_MarcSource):
    rejects_suffix = ".xml"
    rejects_header = f'<collection xmlns="{MARC_XML_NS}">\n'
    rejects_footer = "</collection>\n"

    def open(self) -> None:
        self._file = self._open_bytes()

    def __iter__(self) -> Iterator[Incoming]:
        for number, (record, fault) in enumerate(self._records(), 1):
            incoming = self._incoming(number, record, _xml_of(record))
            incoming.cause = fault or incoming.cause
            yield incoming

    def _records(self) -> Iterator[tuple[pymarc.Record, str | None]]:
        handler = _Handler()
        parser: Any = xml.sax.make_parser()
        parser.setFeature(feature_namespaces, True)
        parser.setProperty(property_lexical_handler, handler)
        parser.setContentHandler(handler)
        since_record = 0
        try:
            while piece := self._file.read(_READ):
                parser.feed(piece)
                since_record = 0 if handler.found else since_record + len(piece)
                if since_record > MAX_RECORD_TEXT:
                    raise xml.sax.SAXException(f"a record is above the limit of {MAX_RECORD_TEXT:,} bytes")
                yield from handler.found if handler.is_marc else ()
                handler.found.clear()
            parser.close()
        except (xml.sax.SAXException, ValueError, LookupError) as error:
            cause = error.getMessage() if isinstance(error, xml.sax.SAXException) else error
            raise IsisError(f"{self.path}, line {parser.getLineNumber()}: {cause}.") from None
        yield from handler.found
        if not handler.is_marc:
            raise IsisError(f"{self.path}: this XML file is not MARCXML.")
