"""Import and export ISO 2709 as ISIS writes it."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import BinaryIO

from isis.charset.codec import codec_named
from isis.charset.detector import Guess, detect_encoding
from isis.core import shared_work
from isis.exchange.escapes import CARRIED_NOTICE, CARRIER_TAG, carried, uncarried
from isis.exchange.export_job import Outgoing
from isis.exchange.iso2709 import LETTERED_TAG, MAX_FIELD, READ, Frames, next_record, pack_iso, plain_records
from isis.exchange.source import Incoming, Source, UnfitError
from isis.storage.records import Body, StoredRecord, joined
from isis.system import workers

# Characters, each of up to four bytes.
_PIECE = 2_400
# CISIS drops line breaks wherever it meets them, and DOS stops at Ctrl-Z.
_BREAKS = re.compile("[\r\n\x1a]")
_CR, _LF, _CTRL_Z = b"\r\n\x1a"


class IsisIso(Source):
    keeps_encoding = any_tag = True
    rejects_suffix = ".iso"

    def open(self) -> None:
        self._file = self._open_bytes()
        self._resume_at = self._taken = 0
        named = self.options.encoding
        self.guess = (
            Guess(codec_named(named).name) if named else detect_encoding(self._texts(), self.options.target_encoding)
        )

    def _texts(self) -> Iterator[bytes]:
        while (piece := self._file.read(READ)) and piece.isascii():
            pass
        if piece:
            self._file.seek(0)
            for _, record, fields in Frames(self._file):
                if not record.isascii() and isinstance(fields, list):
                    yield from (data for _, data in fields)

    def __iter__(self) -> Iterator[Incoming]:
        self._file.seek(self._resume_at)
        decode = codec_named(self.guess.encoding).decode
        for number, (raw, _, fields) in enumerate(Frames(self._file), self._taken + 1):
            incoming = Incoming(f"record {number}", [], raw=raw if raw.endswith((b"\n", b"\x1d")) else raw + b"\n")
            if isinstance(fields, UnfitError):
                incoming.cause = str(fields)
            elif all(tag != LETTERED_TAG for tag, _ in fields):
                incoming.fields = uncarried([(tag, decode(data)) for tag, data in fields])
            else:
                incoming.cause = "it has a tag with letters, which ISIS cannot hold"
            yield incoming

    def packed(self, pack: Callable[[Body], bytes | None], prepare: Callable[[], None]) -> Iterator[list[bytes]]:
        """Whole pieces of a large file, up to the first that needs any attention. Iterating goes on from there."""
        budget = self.options.budget
        if (
            self._size < shared_work.WORTH_SHARING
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
        for (_, end), records in zip(pieces, map(list, results)):
            if not records:
                return
            self._resume_at, self._taken = self._file.seek(end), self._taken + len(records)
            yield records

    def _pack_piece(self, start: int, end: int, pack: Callable[[Body], bytes | None]) -> list[bytes]:
        """All of its records, or none."""
        if end - start > 2 * shared_work.PIECE:
            return []
        with self.path.open("rb") as file:
            file.seek(start)
            data = file.read(end - start)
        records, is_complete = [], codec_named(self.guess.encoding).is_complete
        try:
            for body in plain_records(data):
                if max(body[0][0::3] or [0]) >= CARRIER_TAG or not (record := pack(body)):
                    return []
                if not is_complete:
                    body[1].decode(self.guess.encoding)
                records.append(record)
        except (UnfitError, UnicodeDecodeError):
            return []
        return records


def write_iso(job: Outgoing, stream: BinaryIO) -> None:
    encode, as_stored, charset = job.codec.encode, job.as_stored, job.core.charset

    def fits(tag: int, text: str) -> bool:
        return tag <= CARRIER_TAG and not _BREAKS.search(text) and (len(text) < _PIECE or len(encode(text)) < MAX_FIELD)

    def convert(stored: StoredRecord) -> bytes:
        data = stored.data
        is_plain = len(data) < MAX_FIELD and _CR not in data and _LF not in data and _CTRL_Z not in data
        if as_stored and is_plain and max(stored.directory[0::3] or [0]) < CARRIER_TAG:
            if not (charset.is_known or data.isascii()):
                # Only so that the summary can name the encoding.
                charset.decode(data)
            return pack_iso(stored.directory, data)
        record = job.decode(stored)
        fields = carried(record.fields, fits, _PIECE)
        if fields != record.fields:
            job.notices.add(CARRIED_NOTICE)
        return pack_iso(*joined([(tag, encode(text)) for tag, text in fields]))

    job.write_converted(convert, stream)
