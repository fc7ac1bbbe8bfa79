"""A master record as bytes: a leader, a directory of (tag, position, length), then the fields' data."""

import struct
from collections.abc import Sequence
from itertools import accumulate
from operator import add, itemgetter
from typing import AnyStr, NamedTuple

from isis.speedups import twinned
from isis.storage.layouts import BLOCK, CONTROL_SIZE, MAX_MFN, MasterLayout
from isis.storage.xrf import block_and_offset

RawField = tuple[int, bytes]
# A directory, as TAG, POS, LEN, TAG, POS, LEN..., and the data that it describes.
Body = tuple[Sequence[int], bytes]
# The columns of a directory.
TAGS, STARTS, SIZES = slice(0, None, 3), slice(1, None, 3), slice(2, None, 3)
# Pointers keep their flags in bits 9 and 10, which a larger shift would drop.
MAX_SHIFT = 9
# Above the 1 MB that we write: CISIS can be built, or told with `mfrl=`, to allow longer records.
_LONGEST_RECORD = 16 << 20
_data_of = itemgetter(1)


class MalformedError(Exception):
    """Bytes that are not a record. The message completes the sentence "record 17 ..."."""


class Control(NamedTuple):
    """The control record, at the start of the master."""

    next_mfn: int
    end: int
    shift: int = 0
    kind: int = 0

    @classmethod
    def parse(cls, data: bytes, layout: MasterLayout) -> "Control | None":
        if len(data) < layout.control.size:
            return None
        zero, next_mfn, block, position, kind = layout.control.unpack_from(data)
        # NXTMFP counts from 1. Rounding up also suits a program that counted from 0.
        end = (block - 1) * BLOCK + position // 2 * 2
        if zero or not 1 <= next_mfn <= MAX_MFN + 1 or block < 1 or position > BLOCK + 1 or kind >> 8 > MAX_SHIFT:
            return None
        return cls(next_mfn, end, kind >> 8, kind & 0xFF)

    def moved(self, next_mfn: int = 0, end: int = 0) -> "Control":
        return Control(next_mfn or self.next_mfn, end or self.end, self.shift, self.kind)

    def pack(self, layout: MasterLayout) -> bytes:
        block, offset = block_and_offset(self.end)
        return layout.control.pack(0, self.next_mfn, block, offset + 1, self.shift << 8 | self.kind)


class StoredRecord(NamedTuple):
    """One version of a record."""

    mfn: int
    directory: tuple[int, ...]
    data: bytes
    length: int
    deleted: bool
    locked: bool
    # The offset of the version that the index reflects, or 0.
    previous: int
    # Whether each field starts where the one before ends, as ISIS writes them.
    tidy: bool

    def marked(self, deleted: bool) -> "StoredRecord":
        """`_replace` would do, but in a loop it fills Python's stock of spare tuples, to 200 KB."""
        return StoredRecord(*self[:4], deleted, *self[5:])

    # The directory stays flat, as `struct` gives it, since a tuple for each entry would slow every read.
    @property
    def tags(self) -> tuple[int, ...]:
        return self.directory[TAGS]

    @property
    def starts(self) -> tuple[int, ...]:
        return self.directory[STARTS]

    @property
    def sizes(self) -> tuple[int, ...]:
        return self.directory[SIZES]

    @property
    def fields(self) -> list[RawField]:
        return cut_fields(self.directory, self.data)


@twinned
def cut_fields(directory: Sequence[int], data: AnyStr, /) -> list[tuple[int, AnyStr]]:
    """The fields, taken from a record's data or from a decoding of it with a character for each byte."""
    entries = iter(directory)
    return [(tag, data[at : at + size]) for tag, at, size in zip(entries, entries, entries)]


@twinned
def latin_fields(directory: Sequence[int], data: bytes, table: bytes, /) -> list[tuple[int, str]] | None:
    """The fields as text, by a table that gives each byte in Latin-1. None if it gives 0 for any."""
    latin = data.translate(table)
    return None if 0 in latin else cut_fields(directory, latin.decode("latin-1"))


@twinned
def utf8_fields(directory: Sequence[int], data: bytes, errors: str, /) -> list[tuple[int, str]]:
    """The fields as text. `errors` names a handler, as for `bytes.decode`."""
    return [(tag, part.decode("utf-8", errors)) for tag, part in cut_fields(directory, data)]


def record_length(layout: MasterLayout, buffer: bytes, start: int = 0) -> int:
    """The length that a leader claims, once the leader is seen to be consistent."""
    return abs(_leader(layout, buffer, start)[1])


def _leader(layout: MasterLayout, buffer: bytes, start: int) -> tuple[int, ...]:
    try:
        _, length, _, _, base, count, status = values = layout.leader.unpack_from(buffer, start)
    except struct.error:
        raise MalformedError("ends past the end of the file") from None
    length = abs(length)
    if base != layout.leader.size + layout.entry.size * count or base > length or status > 1:
        raise MalformedError("has a damaged leader")
    if length > _LONGEST_RECORD:
        raise MalformedError(f"claims a length of {length:,} bytes")
    return values


def parse_record(layout: MasterLayout, buffer: bytes, start: int = 0) -> StoredRecord:
    mfn, length, back_block, back_offset, base, count, status = _leader(layout, buffer, start)
    end = start + abs(length)
    if end > len(buffer):
        raise MalformedError("ends past the end of the file")
    directory = layout.directory(count).unpack_from(buffer, start + layout.leader.size)
    data = buffer[start + base : end]
    starts, sizes = directory[STARTS], directory[SIZES]
    places = (0, *accumulate(sizes))
    tidy = places[:-1] == starts and (not count or places[-1] > 0 or any(directory))
    if places[-1] > len(data) or not (tidy or max(map(add, starts, sizes)) <= len(data)):
        raise MalformedError("has a field that ends past the end of the record")
    previous = (back_block - 1) * BLOCK + back_offset % BLOCK if back_block > 0 else 0
    return StoredRecord(mfn, directory, data, end - start, status == 1, length < 0, previous, tidy)


def joined(fields: Sequence[RawField]) -> Body:
    directory: list[int] = []
    position = 0
    for tag, data in fields:
        directory += (tag, position, len(data))
        position += len(data)
    return directory, b"".join(map(_data_of, fields))


def packed_length(layout: MasterLayout, shift: int, fields: Sequence[RawField]) -> int:
    return length_for(layout, shift, len(fields), sum(map(len, map(_data_of, fields))))


def length_for(layout: MasterLayout, shift: int, count: int, data_size: int) -> int:
    size = layout.leader.size + layout.entry.size * count + data_size
    return size + -size % alignment(shift)


def pack_leader(layout: MasterLayout, mfn: int, length: int, count: int, deleted: bool, previous: int) -> bytes:
    block, offset = block_and_offset(previous) if previous else (0, 0)
    return layout.leader.pack(
        mfn, length, block, offset, layout.leader.size + layout.entry.size * count, count, deleted
    )


def pack_record(
    layout: MasterLayout, mfn: int, body: Body, length: int, deleted: bool = False, previous: int = 0
) -> bytes:
    directory, data = body
    count = len(directory) // 3
    leader = pack_leader(layout, mfn, length, count, deleted, previous)
    return (leader + layout.directory(count).pack(*directory) + data).ljust(length)


@twinned
def packed_without_mfn(
    layout: MasterLayout, unit: int, longest: int, directory: Sequence[int], data: bytes, /
) -> bytes | None:
    """A new record, padded to a multiple of `unit`, or None if it is longer than `longest`."""
    length = layout.leader.size + layout.entry.size * (len(directory) // 3) + len(data)
    length += -length % unit
    return pack_record(layout, 0, (directory, data), length)[layout.word.size :] if length <= longest else None


def alignment(shift: int) -> int:
    return 1 << shift if shift else 2


def next_start(layout: MasterLayout, shift: int, offset: int) -> int:
    """The first place from `offset` on where a record may start."""
    offset = max(offset, CONTROL_SIZE)
    offset += -offset % alignment(shift)
    return offset + -offset % BLOCK if offset % BLOCK > layout.last_start else offset
