"""ISO 2709 as ISIS writes it.

A record is a leader of 24 digits, a directory of (tag, length, start) in 3, 4 and 5 digits, and the
fields. `#` or 0x1E ends the directory and each field, and `#` or 0x1D the record. ISIS breaks each
record into lines of 80 bytes. Reading goes by the lengths, so `#` and line breaks in text are safe.
"""

import re
import struct
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from itertools import accumulate
from typing import BinaryIO

from isis.exchange.source import UnfitError
from isis.storage.records import Body, RawField, joined

MAX_RECORD, MAX_FIELD = 99_999, 9_999
LEADER_SIZE = 24
LETTERED_TAG = 1000
LEADER = re.compile(rb"[0-9]{5}[ -~]{7}[0-9]{5}[ -~]{3}45[0 ][ -~]")

_LINE, _ENTRY_SIZE = 80, 12
_LINE_CODE = f"{_LINE}s"
_DAMAGED_DIRECTORY = "its directory is damaged"
_BETWEEN_RECORDS = re.compile(rb"[#\x1d][\r\n]*(?=%s)" % LEADER.pattern)
_FILLER = re.compile(rb"(?:[\r\n\x1a\0 ]|\xef\xbb\xbf)+")
_NEXT_LEADER = re.compile(rb"[\r\n]*(%s)" % LEADER.pattern)
_RECORD_ENDS = b"#\x1d"
READ = 1 << 14


class _Numbers(dict[bytes, int]):
    """The numbers of a directory. Looking the usual ones up takes a quarter of the time of `int`."""

    def __missing__(self, digits: bytes) -> int:
        if digits.isdigit():
            return int(digits)
        if len(digits) == 3 and digits.isalnum():
            return LETTERED_TAG
        raise UnfitError(_DAMAGED_DIRECTORY)


_NUMBERS = _Numbers({shape % number: number for shape in (b"%03d", b"%04d", b"%05d") for number in range(1000)})


def parse_iso(record: bytes, length: int) -> list[RawField]:
    """The fields of an unwrapped record. A tag with letters becomes `LETTERED_TAG`."""
    base = int(record[12:17])
    if len(record) < length:
        raise UnfitError("it is cut short, or its length is not what its leader says")
    if not LEADER_SIZE < base < length or (record[-1] not in _RECORD_ENDS and record[-1] != record[base - 1]):
        raise UnfitError("its length is not what its leader says")
    fields, mark, body = [], record[base - 1], record[base:-1]
    room = size = len(body)
    count, rest = divmod(base - 1 - LEADER_SIZE, _ENTRY_SIZE)
    if rest:
        raise UnfitError(_DAMAGED_DIRECTORY)
    numbers = map(_NUMBERS.__getitem__, _repeated("3s4s5s", count).unpack_from(record, LEADER_SIZE))
    for tag, taken, start in zip(numbers, numbers, numbers):
        end = start + taken - 1
        room -= taken
        if room < 0 or not start <= end < size or body[end] != mark:
            raise UnfitError(f"field {tag:03} does not end where its directory says")
        fields.append((tag, body[start:end]))
    return fields


def plain_records(data: bytes) -> Iterator[Body]:
    """The same records as `Frames` gives, twice as fast, from a stretch of a file that has nothing unusual.

    Anything else raises `UnfitError`, whose message is of no use: `Frames` tells what is wrong.
    """
    data, at = data.translate(None, b"\r\n"), 0
    while at < len(data):
        if not LEADER.match(data, at):
            raise UnfitError
        length, base = int(data[at : at + 5]), int(data[at + 12 : at + 17])
        record, at = data[at : at + length], at + length
        count, rest = divmod(base - 1 - LEADER_SIZE, _ENTRY_SIZE)
        if rest or not LEADER_SIZE < base < length == len(record) or record[-1] not in _RECORD_ENDS:
            raise UnfitError
        numbers = list(map(_NUMBERS.__getitem__, _repeated("3s4s5s", count).unpack_from(record, LEADER_SIZE)))
        texts, taken, starts = record[base:-1].split(record[base - 1 : base]), numbers[1::3], numbers[2::3]
        sizes = list(map(len, texts))
        if sizes.pop() or taken != [size + 1 for size in sizes] or starts != [0, *accumulate(taken)][:-1]:
            # A field holds the separator, or the fields are not in the directory's order.
            yield joined(parse_iso(record, length))
        else:
            numbers[1::3], numbers[2::3] = [0, *accumulate(sizes)][:-1], sizes
            yield numbers, b"".join(texts)


@lru_cache(maxsize=64)
def _repeated(codes: str, count: int) -> struct.Struct:
    return struct.Struct(codes * count)


class Frames:
    """Cut a file into records, each as it stands in the file and unwrapped. After a bad one, find the next."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream, self._buffer, self._at = stream, b"", 0
        self._line_ends = [b"\r\n", b"\n", b"", b"\r"]

    def __iter__(self) -> Iterator[tuple[bytes, bytes, list[RawField] | UnfitError]]:
        while (found := _NEXT_LEADER.match(self._buffer, self._at)) or self._skip_filler():
            try:
                if found:
                    self._at = found.start(1)
                frame = self._frame(0, found[1] if found else self._leader(0))
            except UnfitError as error:
                raw = self._peek(0, self._next_good())
                self._at += len(raw)
                yield raw, b"", error
            else:
                self._at += len(frame[0])
                yield frame

    def _peek(self, start: int, size: int) -> bytes:
        while len(self._buffer) < self._at + start + size and (more := self._stream.read(max(READ, size))):
            self._buffer, self._at = self._buffer[self._at :] + more, 0
        start += self._at
        return self._buffer[start : start + size]

    def _skip_filler(self) -> bool:
        while ahead := self._peek(0, LEADER_SIZE):
            if not (filler := _FILLER.match(ahead)):
                return True
            self._at += filler.end()
        return False

    def _leader(self, start: int) -> bytes:
        leader = self._peek(start, LEADER_SIZE)
        if not LEADER.fullmatch(leader):
            raise UnfitError("it does not start with an ISO 2709 leader")
        return leader

    def _frame(self, start: int, leader: bytes) -> tuple[bytes, bytes, list[RawField]]:
        length = int(leader[:5])
        if length < LEADER_SIZE:
            raise UnfitError("its length is not what its leader says")
        breaks = (length - 1) // _LINE
        fault = None
        for line_end in self._line_ends:
            raw = self._peek(start, length + breaks * len(line_end))
            if record := _unwrapped(raw, line_end):
                try:
                    fields = parse_iso(record, length)
                except UnfitError as error:
                    fault = fault or str(error)
                    continue
                if breaks and line_end is not self._line_ends[0]:
                    self._line_ends.sort(key=lambda other: other != line_end)
                return raw, record, fields
        raise UnfitError(fault)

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
                    self._frame(start, found[0])
                    return start
        return len(ahead) - LEADER_SIZE if len(ahead) == 3 * MAX_RECORD else len(ahead)


def _unwrapped(data: bytes, line_end: bytes) -> bytes | None:
    """None if the lines do not end that way."""
    if not line_end or len(data) <= _LINE:
        return data
    step = _LINE + len(line_end)
    if data[_LINE::step].strip(line_end[:1]) or (line_end[1:] and data[_LINE + 1 :: step].strip(line_end[1:])):
        return None
    record = data.replace(line_end, b"")
    if len(record) == len(data) - (len(data) - 1) // step * len(line_end):
        return record
    # The text has line breaks of its own.
    return b"".join([data[at : at + _LINE] for at in range(0, len(data), step)])


def pack_iso(directory: Sequence[int], data: bytes) -> bytes:
    """In lines of 80 bytes, as CISIS on Unix writes them."""
    entries: list[int] = []
    parts, position = [b""], 0
    numbers = iter(directory)
    # An entry is written as one number, which takes half the time of three.
    for tag, at, size in zip(numbers, numbers, numbers):
        parts.append(data[at : at + size])
        size += 1
        entries.append((tag * 10_000 + size) * 100_000 + position)
        position += size
    count = len(parts) - 1
    base = LEADER_SIZE + _ENTRY_SIZE * count + 1
    length = base + position + 1
    if length > MAX_RECORD:
        raise UnfitError(f"it takes {length:,} bytes, and ISO 2709 holds {MAX_RECORD:,}")
    parts[0] = (b"%05d0000000%05d0004500" + b"%012d" * count) % (length, base, *entries)
    parts.append(b"#")
    record, full = b"#".join(parts), (length - 1) // _LINE
    return b"\n".join((*_repeated(_LINE_CODE, full).unpack_from(record), record[full * _LINE :], b""))


def next_record(stream: BinaryIO, offset: int) -> int | None:
    """Where a record seems to start, not long after an offset."""
    stream.seek(offset)
    found = _BETWEEN_RECORDS.search(stream.read(READ))
    return offset + found.end() if found else None
