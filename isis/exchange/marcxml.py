"""MARCXML, through pymarc."""

import re
import xml.sax
from collections.abc import Iterator
from typing import Any, BinaryIO
from xml.etree import ElementTree
from xml.sax.handler import LexicalHandler, feature_namespaces, property_lexical_handler

import pymarc
from pymarc.marcxml import MARC_XML_NS

from isis.charset.codec import KEPT_BYTE, codec_named
from isis.charset.detector import ALL_ASCII, Guess
from isis.errors import IsisError
from isis.exchange.export_job import Outgoing
from isis.exchange.marc import ToMarc
from isis.exchange.marc_fields import isis_fields, marc_text, notices_for
from isis.exchange.source import MAX_RECORD_TEXT, Incoming, UnfitError
from isis.exchange.textfiles import TextSource

_READ = 1 << 14
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)""")


def write_marcxml(job: Outgoing, stream: BinaryIO, convert: ToMarc) -> None:
    stream.write(f'<?xml version="1.0" encoding="UTF-8"?>\n<collection xmlns="{MARC_XML_NS}">\n'.encode())
    job.write_each(lambda record: stream.write(_xml_of(convert(record))))
    stream.write(b"</collection>\n")


def _xml_of(record: pymarc.Record) -> bytes:
    node = pymarc.record_to_xml_node(record)
    return bytes(ElementTree.tostring(node, "utf-8")) + b"\n"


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


class MarcXml(TextSource):
    """An editor that changes the encoding leaves the declaration as it was, so that is believed last."""

    any_tag = True
    rejects_suffix = ".xml"
    rejects_header = f'<collection xmlns="{MARC_XML_NS}">\n'
    rejects_footer = "</collection>\n"

    def open(self) -> None:
        self._open_text()

    def _detected(self, stream: BinaryIO) -> Guess:
        declared = _DECLARATION.match(stream.read(200))
        stream.seek(0)
        guess = super()._detected(stream)
        if declared is None or guess.encoding == "utf-8":
            return guess
        try:
            codec = codec_named(declared[1].decode())
        except IsisError as error:
            raise IsisError(f"{self.path}, line 1: {error}") from None
        if codec.name == "utf-8" or not codec.extends_ascii:
            return Guess("utf-8") if guess.doubt == ALL_ASCII else guess
        return Guess(codec.name)

    def __iter__(self) -> Iterator[Incoming]:
        for number, (record, fault) in enumerate(self._records(), 1):
            incoming = Incoming(f"record {number}", [], cause=fault, raw=_xml_of(record))
            texts = list(map(marc_text, record.fields))
            for notice in notices_for(texts):
                self._note(notice)
            try:
                incoming.fields = isis_fields(str(record.leader), texts)
            except UnfitError as error:
                incoming.cause = fault or str(error)
            yield incoming

    def _pieces(self) -> Iterator[str]:
        """Without the blanks before the declaration and DOS's Ctrl-Z, which XML forbids."""
        line = 1
        with self._text() as text:
            piece = text.read(_READ).lstrip()
            while piece:
                if kept := KEPT_BYTE.search(piece):
                    line += piece.count("\n", 0, kept.start())
                    raise IsisError(
                        f"{self.path}, line {line}: some bytes are not {self.guess.encoding}. "
                        "Correct them, or name the encoding with --source-encoding."
                    )
                line += piece.count("\n")
                following = text.read(_READ)
                yield piece if following else piece.rstrip("\x1a")
                piece = following

    def _records(self) -> Iterator[tuple[pymarc.Record, str | None]]:
        handler = _Handler()
        parser: Any = xml.sax.make_parser()
        parser.setFeature(feature_namespaces, True)
        parser.setProperty(property_lexical_handler, handler)
        parser.setContentHandler(handler)
        since_record = 0
        try:
            for piece in self._pieces():
                parser.feed(piece)
                since_record = 0 if handler.found else since_record + len(piece)
                if since_record > MAX_RECORD_TEXT:
                    raise xml.sax.SAXException(f"a record is above the limit of {MAX_RECORD_TEXT:,} characters")
                yield from handler.found if handler.is_marc else ()
                handler.found.clear()
            parser.close()
        except (xml.sax.SAXException, ValueError, LookupError) as error:
            cause = error.getMessage() if isinstance(error, xml.sax.SAXException) else error
            raise IsisError(f"{self.path}, line {parser.getLineNumber()}: {cause}.") from None
        yield from handler.found
        if not handler.is_marc:
            raise IsisError(f"{self.path}: this XML file is not MARCXML.")
