"""MARC 21 files in ISO 2709."""

import codecs
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import BinaryIO

import pymarc

from isis.charset.codec import codec_named
from isis.charset.detector import detect_encoding
from isis.exchange import marc8
from isis.exchange.escapes import CARRIED_NOTICE
from isis.exchange.export_job import Outgoing
from isis.exchange.iso2709 import LEADER_SIZE, MAX_FIELD, MAX_RECORD, READ, tags_of
from isis.exchange.iso_source import IsoSource
from isis.exchange.marc_fields import isis_fields, notices_for, to_marc
from isis.exchange.source import UnfitError
from isis.record import Field, Record
from isis.storage.records import RawField

ToMarc = Callable[[Record], pymarc.Record]
_SAMPLE_FIELDS, _FEW_WORDS = 2_000, 5
# Shares of the accented words.
_MOST, _NEARLY_ALL = 0.75, 0.9


def tag_for_tag(job: Outgoing) -> ToMarc:
    def convert(record: Record) -> pymarc.Record:
        marc, carried = to_marc(record.fields)
        if carried:
            job.notices.add(CARRIED_NOTICE)
        return marc

    return convert


def write_marc(job: Outgoing, stream: BinaryIO, convert: ToMarc) -> None:
    job.write_each(lambda record: stream.write(marc_bytes(convert(record))))


def marc_bytes(marc: pymarc.Record) -> bytes:
    """The record in ISO 2709. Raises UnfitError if that cannot hold it."""
    data = bytes(marc.as_marc())
    for field in marc.fields if len(data) > MAX_FIELD else ():
        if len(field.as_marc("utf-8")) > MAX_FIELD:
            raise UnfitError(f"its field {field.tag} is above the {MAX_FIELD:,} bytes that MARC holds; use MARCXML")
    if len(data) > MAX_RECORD or not marc.fields:
        raise UnfitError(f"it takes {len(data):,} bytes, and MARC holds from one field to {MAX_RECORD:,} bytes")
    return data


class Marc(IsoSource):
    """A leader often lies about the encoding, so the text decides. Records in UTF-8 may lie among others."""

    rejects_suffix = ".mrc"

    def open(self) -> None:
        self._is_marc8 = (self.options.encoding or "").lower() in marc8.NAMES
        if self._is_marc8:
            self.options = replace(self.options, encoding=None)
        settled = self._open_records()
        self._is_named = settled and self.guess.encoding != "utf-8"
        if not (self._is_named or self._is_marc8 or self._is_all_utf8()):
            self._judge(list(islice(self._other_texts(), _SAMPLE_FIELDS)), settled)

    def _is_all_utf8(self) -> bool:
        try:
            for _ in codecs.iterdecode(iter(partial(self._file.read, READ), b""), "utf-8"):
                pass
        except UnicodeDecodeError:
            return False
        return True

    def _other_texts(self) -> Iterator[bytes]:
        """The accented fields of the records that do not show their encoding."""
        for texts in self._sound_records():
            data = b"\x1e".join(texts)
            if not (_is_utf8(data) or marc8.ESCAPE.search(data)):
                yield from (text for text in texts if not text.isascii())

    def _judge(self, texts: list[bytes], settled: bool) -> None:
        if not texts:
            return
        good, words = marc8.marc8_evidence(texts)
        self._is_marc8 = good >= _MOST * words
        evidence = f"{good:,} of {words:,} accented words read well as MARC-8"
        if self._is_marc8:
            self.notices.append("The source was read as MARC-8.")
            if words < _FEW_WORDS or good < _NEARLY_ALL * words:
                self.notices.append(f"That is not certain: {evidence}. If accents look wrong, use --source-encoding.")
            return
        if not settled:
            lines = (text.replace(b"\x1f", b"^") for text in texts)
            self.guess = detect_encoding(lines, self.options.target_encoding)
        if 2 * good >= words:
            self.notices.append(f"{evidence}. If accents look wrong, use --source-encoding marc-8.")

    def _fields(self, record: bytes, fields: list[RawField]) -> list[Field]:
        decode = self._decoder(b"\x1e".join(data for _, data in fields))
        tags = tags_of(record, len(fields))
        texts = [(tag, decode(data)) for tag, (_, data) in zip(tags, fields, strict=True)]
        for notice in notices_for(texts):
            self._note(notice)
        return isis_fields(record[:LEADER_SIZE].decode(), texts)

    def _decoder(self, data: bytes) -> Callable[[bytes], str]:
        if not self._is_named:
            if not data.isascii() and _is_utf8(data):
                if self._is_marc8 or self.guess.encoding != "utf-8":
                    self._note("Some records are UTF-8, unlike the rest, and were read as such.")
                return bytes.decode
            if self._is_marc8 or marc8.ESCAPE.search(data):
                return marc8.decode_marc8
        return codec_named(self.guess.encoding).decode


def _is_utf8(data: bytes) -> bool:
    return data.decode(errors="ignore").encode() == data
