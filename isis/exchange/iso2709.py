"""ISO 2709 as ISIS writes it.

A record is a leader of 24 digits, a directory of (tag, length, start) in 3, 4 and 5 digits, and the
fields. One separator ends the directory and each field, and another the record: `#` for both, 0x1E and
0x1D as in MARC, or any that the user chose. ISIS breaks each record into lines of 80 bytes. Reading
goes by the lengths, so separators and line breaks in text are safe.
"""

import re
import struct
from collections.abc import Sequence
from functools import lru_cache
from typing import BinaryIO

from isis.exchange.source import UnfitError
from isis.storage.records import RawField

MAX_RECORD, MAX_FIELD = 99_999, 9_999
LEADER_SIZE = 24
LETTERED_TAG = 1000
LEADER = re.compile(rb"[0-9]{5}[ -~]{7}[0-9]{5}[ -~]{3}45[0 ][ -~]")

LINE, ENTRY_SIZE = 80, 12
_LINE_CODE = f"{LINE}s"
_DAMAGED_DIRECTORY = "its directory is damaged"
WRONG_LENGTH = "its length is not what its leader says"
_BETWEEN_RECORDS = re.compile(rb"[#\x1d][\r\n]*(?=%s)" % LEADER.pattern)
RECORD_ENDS = b"#\x1d"
READ = 1 << 14


class _Numbers(dict[bytes, int]):
    """The numbers of a directory. Looking the usual ones up takes a quarter of the time of `int`."""

    def __missing__(self, digits: bytes) -> int:
        if digits.isdigit():
            return int(digits)
        if len(digits) == 3 and digits.isalnum():
            return LETTERED_TAG
        raise UnfitError(_DAMAGED_DIRECTORY)


NUMBERS = _Numbers({shape % number: number for shape in (b"%03d", b"%04d", b"%05d") for number in range(1000)})


def parse_iso(record: bytes, length: int) -> list[RawField]:
    """The fields of an unwrapped record. A tag with letters becomes `LETTERED_TAG`."""
    base = int(record[12:17])
    if len(record) < length:
        raise UnfitError("it is cut short, or its length is not what its leader says")
    if not LEADER_SIZE < base < length:
        raise UnfitError(WRONG_LENGTH)
    fields, mark, body = [], record[base - 1], record[base:-1]
    room = size = len(body)
    count, rest = divmod(base - 1 - LEADER_SIZE, ENTRY_SIZE)
    if rest:
        raise UnfitError(_DAMAGED_DIRECTORY)
    numbers = map(NUMBERS.__getitem__, repeated("3s4s5s", count).unpack_from(record, LEADER_SIZE))
    for tag, taken, start in zip(numbers, numbers, numbers):
        end = start + taken - 1
        room -= taken
        if room < 0 or not start <= end < size or body[end] != mark:
            raise UnfitError(f"field {tag:03} does not end where its directory says")
        fields.append((tag, body[start:end]))
    # A separator of the user's choice is believed only right after the last field.
    if record[-1] not in RECORD_ENDS and record[-1] != mark and (room or record[-1:].isalnum()):
        raise UnfitError(WRONG_LENGTH)
    return fields


def tags_of(record: bytes, count: int) -> list[str]:
    """As the directory spells them."""
    starts = range(LEADER_SIZE, LEADER_SIZE + count * ENTRY_SIZE, ENTRY_SIZE)
    return [record[at : at + 3].decode() for at in starts]


@lru_cache(maxsize=64)
def repeated(codes: str, count: int) -> struct.Struct:
    return struct.Struct(codes * count)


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
    base = LEADER_SIZE + ENTRY_SIZE * count + 1
    length = base + position + 1
    if length > MAX_RECORD:
        raise UnfitError(f"it takes {length:,} bytes, and ISO 2709 holds {MAX_RECORD:,}")
    parts[0] = (b"%05d0000000%05d0004500" + b"%012d" * count) % (length, base, *entries)
    parts.append(b"#")
    record, full = b"#".join(parts), (length - 1) // LINE
    return b"\n".join((*repeated(_LINE_CODE, full).unpack_from(record), record[full * LINE :], b""))


def next_record(stream: BinaryIO, offset: int) -> int | None:
    """Where a record seems to start, not long after an offset."""
    stream.seek(offset)
    found = _BETWEEN_RECORDS.search(stream.read(READ))
    return offset + found.end() if found else None
