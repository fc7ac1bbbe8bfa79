"""Import and export ISO 2709 as ISIS writes it."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, starmap
from typing import BinaryIO

from isis.charset.codec import KEEP_BYTES, codec_named
from isis.charset.detector import detect_encoding
from isis.charset.double_encoding import may_be_double_encoded
from isis.core import shared_work
from isis.exchange.editor_pages import find_misreading
from isis.exchange.escapes import CARRIED_NOTICE, CARRIER_TAG, LETTERED_NOTICE, carried, numbered, uncarried
from isis.exchange.export_job import Outgoing
from isis.exchange.iso2709 import (
    LEADER_SIZE,
    LETTERED_TAG,
    MAX_FIELD,
    READ,
    next_record,
    pack_iso,
    tags_of,
)
from isis.exchange.iso_frames import Frames
from isis.exchange.iso_plain import plain_iso, plain_records
from isis.exchange.iso_source import IsoSource
from isis.exchange.marc_leader import with_leader
from isis.record import Field
from isis.storage.records import SIZES, STARTS, TAGS, Body, RawField, StoredRecord, joined
from isis.system import workers

# Characters, each of up to four bytes.
_PIECE = 2_400
_SAMPLE_FIELDS = 300
# CISIS drops line breaks wherever it meets them, and DOS stops at Ctrl-Z.
# MARC's subfield mark would come back as ^.
_BREAKS = re.compile("[\r\n\x1a]|\x1f[0-9A-Za-z]")
_UNIT = 0x1F
_MARC_SUBFIELD = re.compile(rb"\x1f(?=[0-9A-Za-z])")
_SUBFIELD_NOTICE = "The file marks subfields as MARC does, with 0x1F. They were stored with ^."
_Packer = Callable[[Sequence[int], bytes], bytes | None]
# Packed records, and the fields of those that may be double-encoded, each with its record's place among them.
_Piece = tuple[list[bytes], list[tuple[int, list[Field]]]]


class IsisIso(IsoSource):
    keeps_encoding = True
    rejects_suffix = ".iso"

    def open(self) -> None:
        if not self._open_records():
            self.guess = detect_encoding(self._texts(), self.options.target_encoding)
        self._decode: Callable[[bytes], str] = codec_named(self.guess.encoding).decode
        if self.guess.encoding == "utf-8" and not self.options.encoding:
            self._undo_misreading()

    def _undo_misreading(self) -> None:
        self._file.seek(0)
        fields = Frames(self._file).recoded_fields(_SAMPLE_FIELDS)
        if not fields or not (misreading := find_misreading(fields)):
            return
        taken_for, really = misreading
        if really.doubt:
            self.notices.append(
                f"{self.path}: an editor may have taken {really.encoding} text for {taken_for}, but {really.doubt}. "
                "It was loaded as it stands. If accents look wrong, use: isis recode --mend"
            )
        else:
            self._decode = misreading.decode
            self.notices.append(
                f"{self.path}: an editor took {really.encoding} text for {taken_for}, which was undone."
            )

    def _texts(self) -> Iterator[bytes]:
        while (piece := self._file.read(READ)) and piece.isascii():
            pass
        if piece:
            for texts in self._sound_records():
                yield from (_MARC_SUBFIELD.sub(b"^", data) for data in texts if not data.isascii())

    def _fields(self, record: bytes, fields: list[RawField]) -> list[Field]:
        decode = self._decode
        # A user may have chosen that byte as the separator.
        if _UNIT in record and any(_MARC_SUBFIELD.search(data) for _, data in fields):
            self._note(_SUBFIELD_NOTICE)
            fields = [(tag, _MARC_SUBFIELD.sub(b"^", data)) for tag, data in fields]
        texts = [(tag, decode(data)) for tag, data in fields]
        if fields and max(fields)[0] >= CARRIER_TAG:
            if max(fields)[0] == LETTERED_TAG:
                self._note(LETTERED_NOTICE)
                texts = [numbered(tag, text) for tag, (_, text) in zip(tags_of(record, len(texts)), texts, strict=True)]
            texts = uncarried(texts)
        status_type_and_level = record[5:8]
        if not status_type_and_level.strip(b"0123456789 "):
            return texts
        return with_leader(record[:LEADER_SIZE].decode(), texts)

    def packed(self, pack: _Packer, prepare: Callable[[], None]) -> Iterator[_Piece]:
        """Whole pieces of a large file, up to the first that needs any attention. Iterating goes on from there."""
        budget = self.options.budget
        if (
            self._size < shared_work.WORTH_SHARING
            or self._is_wide
            or budget.limits_records
            or budget.sort_buffer < 16 * shared_work.PIECE
        ):
            return
        offsets = (
            next_record(self._file, offset) for offset in range(shared_work.PIECE, self._size, shared_work.PIECE)
        )
        pieces = list(pairwise([0, *filter(None, offsets), self._size]))
        count = workers.available(budget.processes)
        results = workers.in_order(lambda piece: self._pack_piece(*piece, pack), pieces, count, prepare)
        for (_, end), packed in zip(pieces, map(list, results)):
            if not packed:
                return
            records, suspects = packed[0]
            self._resume_at, self._taken = self._file.seek(end), self._taken + len(records)
            yield records, suspects

    def _pack_piece(self, start: int, end: int, pack: _Packer) -> list[_Piece]:
        """All of its records as one result, or no result."""
        if end - start > 2 * shared_work.PIECE:
            return []
        with self.path.open("rb") as file:
            file.seek(start)
            data = file.read(end - start)
        bodies = None if _UNIT in data else plain_records(data)
        if bodies is None or not (data.isascii() or self._can_be_decoded(bodies)):
            return []
        records = list(filter(None, starmap(pack, bodies)))
        if not records or len(records) < len(bodies):
            return []
        return [(records, list(_suspects(bodies)) if self.guess.encoding == "utf-8" else [])]

    def _can_be_decoded(self, bodies: list[Body]) -> bool:
        if codec_named(self.guess.encoding).is_complete:
            return True
        try:
            for _, data in bodies:
                data.decode(self.guess.encoding)
        except UnicodeDecodeError:
            return False
        return True


def _suspects(bodies: list[Body]) -> Iterator[tuple[int, list[Field]]]:
    if not may_be_double_encoded(b" ".join(data for _, data in bodies)):
        return
    for place, (directory, data) in enumerate(bodies):
        if may_be_double_encoded(data):
            entries = zip(directory[TAGS], directory[STARTS], directory[SIZES], strict=True)
            yield place, [(tag, data[start : start + size].decode(errors=KEEP_BYTES)) for tag, start, size in entries]


def write_iso(job: Outgoing, stream: BinaryIO) -> None:
    encode, as_stored, charset = job.codec.encode, job.as_stored, job.core.charset

    def fits(tag: int, text: str) -> bool:
        return tag <= CARRIER_TAG and not _BREAKS.search(text) and (len(text) < _PIECE or len(encode(text)) < MAX_FIELD)

    def convert(stored: StoredRecord) -> bytes:
        if as_stored and (plain := plain_iso(stored.directory, stored.data)):
            if not (plain.isascii() or charset.is_known):
                # Only so that the summary can name the encoding.
                charset.decode(plain)
            return plain
        record = job.decode(stored)
        fields = carried(record.fields, fits, _PIECE)
        if fields != record.fields:
            job.notices.add(CARRIED_NOTICE)
        return pack_iso(*joined([(tag, encode(text)) for tag, text in fields]))

    job.write_converted(convert, stream)
