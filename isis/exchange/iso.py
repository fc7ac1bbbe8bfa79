"""ISO 2709 as ISIS writes it.

A record is a leader of 24 digits, a directory of (tag, length, start) in 3, 4 and 5 digits, and the
fields. `#` or 0x1E ends the directory and each field, and `#` or 0x1D the record. ISIS breaks each
record into lines of 80 bytes. Reading goes by the lengths, so `#` and line breaks in text are safe.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from isis.charset.codec import codec_named
from isis.charset.detect import Guess, detect_encoding
from isis.exchange.escaping import CARRIED_NOTICE, CARRIER_TAG, carried, uncarried
from isis.exchange.model import Incoming, Outgoing, Source, UnfitError
from isis.record import Record

MAX_RECORD, MAX_FIELD = 99_999, 9_999
LEADER_SIZE = 24
LEADER = re.compile(rb"[0-9]{5}[ -~]{7}[0-9]{5}[ -~]{3}45[0 ][ -~]")

_LINE, _ENTRY_SIZE = 80, 12
_ENTRY = re.compile(rb"([0-9A-Za-z]{3})([0-9]{4})([0-9]{5})")
_FILLER = re.compile(rb"(?:[\r\n\x1a\0 ]|\xef\xbb\xbf)*")
_FIELD_ENDS, _RECORD_ENDS = b"#\x1e", b"#\x1d"
# Characters, each of up to four bytes.
_PIECE = 2_400
_READ = 1 << 14
_BREAKS = re.compile("[\r\n\x1a]")

RawFields = list[tuple[bytes, bytes]]


def parse_iso(record: bytes) -> RawFields:
    """The tags and the data of an unwrapped record."""
    base = int(record[12:17])
    if len(record) < int(record[:5]):
        raise UnfitError("it is cut short, or its length is not what its leader says")
    if not LEADER_SIZE < base < len(record) or record[-1] not in _RECORD_ENDS + record[base - 1 : base]:
        raise UnfitError("its length is not what its leader says")
    entries = _ENTRY.findall(record, LEADER_SIZE, base - 1)
    if len(entries) * _ENTRY_SIZE != base - 1 - LEADER_SIZE:
        raise UnfitError("its directory is damaged")
    fields, mark, total = [], record[base - 1], base + 1
    for tag, length, start in entries:
        first = base + int(start)
        end = first + int(length) - 1
        total += end + 1 - first
        if not first <= end < len(record) - 1 or record[end] != mark or total > len(record):
            raise UnfitError(f"field {tag.decode()} does not end where its directory says")
        fields.append((tag, record[first:end]))
    return fields


class Frames:
    """Cut a file into records, each as it stands in the file and unwrapped. After a bad one, find the next."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream, self._buffer, self._at = stream, b"", 0
        self._line_ends = [b"\r\n", b"\n", b"", b"\r"]

    def __iter__(self) -> Iterator[tuple[bytes, bytes, RawFields | UnfitError]]:
        while self._skip_filler():
            try:
                size, record, fields = self._frame(0)
            except UnfitError as error:
                yield self._take(self._next_good()), b"", error
            else:
                yield self._take(size), record, fields

    def _peek(self, start: int, size: int) -> bytes:
        while len(self._buffer) < self._at + start + size and (more := self._stream.read(max(_READ, size))):
            self._buffer, self._at = self._buffer[self._at :] + more, 0
        return self._buffer[self._at + start : self._at + start + size]

    def _take(self, size: int) -> bytes:
        taken = self._peek(0, size)
        self._at += len(taken)
        return taken

    def _skip_filler(self) -> bool:
        while ahead := self._peek(0, LEADER_SIZE):
            filler = _FILLER.match(ahead)
            if not filler or not filler.end():
                return True
            self._at += filler.end()
        return False

    def _frame(self, start: int) -> tuple[int, bytes, RawFields]:
        leader = self._peek(start, LEADER_SIZE)
        if not LEADER.fullmatch(leader):
            raise UnfitError("it does not start with an ISO 2709 leader")
        length = int(leader[:5])
        breaks = (max(length, LEADER_SIZE) - 1) // _LINE
        faults = []
        for line_end in self._line_ends:
            size = max(length, LEADER_SIZE) + breaks * len(line_end)
            record = _unwrapped(self._peek(start, size), line_end)
            try:
                fields = parse_iso(record) if record else None
            except UnfitError as error:
                faults.append(error)
                continue
            if record and fields is not None:
                if breaks and line_end != self._line_ends[0]:
                    self._line_ends.sort(key=lambda other: other != line_end)
                return size, record, fields
        raise faults[0]

    def _next_good(self) -> int:
        """How far it is to the next leader, or to the end of a stretch without any."""
        ahead = self._peek(0, 3 * MAX_RECORD)
        position = 1
        while found := LEADER.search(ahead, position):
            start, position = found.start(), found.start() + 1
            base = int(found[0][12:17])
            if LEADER_SIZE < base < int(found[0][:5]) and (base - LEADER_SIZE) % _ENTRY_SIZE == 1:
                if ahead[start - 1] in b"\r\n" + _RECORD_ENDS and found[0][5:12] == ahead[5:12]:
                    return start
                with suppress(UnfitError):
                    self._frame(start)
                    return start
        return len(ahead) - LEADER_SIZE if len(ahead) == 3 * MAX_RECORD else len(ahead)


def _unwrapped(data: bytes, line_end: bytes) -> bytes | None:
    """None if the lines do not end that way."""
    if not line_end or len(data) <= _LINE:
        return data
    step = _LINE + len(line_end)
    if any(data[_LINE + at :: step].strip(line_end[at : at + 1]) for at in range(len(line_end))):
        return None
    return b"".join([data[at : at + _LINE] for at in range(0, len(data), step)])


class IsisIso(Source):
    keeps_encoding = any_tag = True
    rejects_suffix = ".iso"

    def open(self) -> None:
        self._file = self._open_bytes()
        named = self.options.encoding
        self.guess = (
            Guess(codec_named(named).name) if named else detect_encoding(self._texts(), self.options.target_encoding)
        )

    def _texts(self) -> Iterator[bytes]:
        while (piece := self._file.read(_READ)) and piece.isascii():
            pass
        if piece:
            self._file.seek(0)
            for _, record, fields in Frames(self._file):
                if not record.isascii() and isinstance(fields, list):
                    yield from (data for _, data in fields)

    def __iter__(self) -> Iterator[Incoming]:
        self._file.seek(0)
        decode = codec_named(self.guess.encoding).decode
        for number, (raw, _, fields) in enumerate(Frames(self._file), 1):
            incoming = Incoming(f"record {number}", [], raw=raw if raw.endswith((b"\n", b"\x1d")) else raw + b"\n")
            if isinstance(fields, UnfitError):
                incoming.cause = str(fields)
            elif all(tag.isdigit() for tag, _ in fields):
                incoming.fields = uncarried([(int(tag), decode(data)) for tag, data in fields])
            else:
                incoming.cause = "it has a tag with letters, which ISIS cannot hold"
            yield incoming


def pack_iso(fields: list[tuple[int, bytes]]) -> bytes:
    """In lines of 80 bytes, as CISIS on Unix writes them."""
    directory, position = [], 0
    for tag, data in fields:
        directory.append(b"%03d%04d%05d" % (tag, len(data) + 1, position))
        position += len(data) + 1
    base = LEADER_SIZE + _ENTRY_SIZE * len(fields) + 1
    if base + position >= MAX_RECORD:
        raise UnfitError(f"it takes {base + position + 1:,} bytes, and ISO 2709 holds {MAX_RECORD:,}")
    head = b"%05d0000000%05d0004500%s" % (base + position + 1, base, b"".join(directory))
    record = b"#".join([head, *(data for _, data in fields), b"#"])
    return b"\n".join([record[at : at + _LINE] for at in range(0, len(record), _LINE)]) + b"\n"


def write_iso(job: Outgoing, stream: BinaryIO) -> None:
    encode = job.codec.encode

    def fits(tag: int, text: str) -> bool:
        # CISIS drops line breaks wherever it meets them, and DOS stops at Ctrl-Z.
        return tag <= CARRIER_TAG and not _BREAKS.search(text) and (len(text) < _PIECE or len(encode(text)) < MAX_FIELD)

    def write(record: Record) -> None:
        fields = carried(record.fields, fits, _PIECE)
        if fields != record.fields:
            job.notices.add(CARRIED_NOTICE)
        stream.write(pack_iso([(tag, encode(text)) for tag, text in fields]))

    job.write_each(write)
