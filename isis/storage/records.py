"""A master record as bytes: a leader, a directory of (tag, position, length), then the fields' data."""

from collections.abc import Sequence
from typing import AnyStr, NamedTuple

from isis.storage.layouts import BLOCK, CONTROL_SIZE, MAX_MFN, MasterLayout, directory_format
from isis.storage.xrf import block_and_offset

RawField = tuple[int, bytes]
# Pointers keep their flags in bits 9 and 10, which a larger shift would drop.
MAX_SHIFT = 9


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

    def cut(self, data: AnyStr) -> list[tuple[int, AnyStr]]:
        """The fields, taken from `data` itself or from a decoding of it with a character for each byte."""
        entries = iter(self.directory)
        return [(tag, data[at : at + size]) for tag, at, size in zip(entries, entries, entries, strict=True)]

    @property
    def fields(self) -> list[RawField]:
        return self.cut(self.data)


def record_length(layout: MasterLayout, buffer: bytes, start: int = 0) -> int:
    """The length that a leader claims, once the leader is seen to be consistent."""
    if start + layout.leader.size > len(buffer):
        raise MalformedError("ends past the end of the file")
    _, length, _, _, base, count, status = layout.leader.unpack_from(buffer, start)
    if base != layout.leader.size + layout.entry.size * count or not base <= abs(length) or status > 1:
        raise MalformedError("has a damaged leader")
    if abs(length) > _LONGEST_RECORD:
        raise MalformedError(f"claims a length of {abs(length):,} bytes")
    return int(abs(length))


# Above the 1 MB that we write: CISIS can be built, or told with `mfrl=`, to allow longer records.
_LONGEST_RECORD = 16 << 20


def parse_record(layout: MasterLayout, buffer: bytes, start: int = 0) -> StoredRecord:
    end = start + record_length(layout, buffer, start)
    if end > len(buffer):
        raise MalformedError("ends past the end of the file")
    mfn, length, back_block, back_offset, base, count, status = layout.leader.unpack_from(buffer, start)
    directory = directory_format(layout.entry.format, count).unpack_from(buffer, start + layout.leader.size)
    data = buffer[start + base : end]
    sizes = directory[2::3]
    if count and (sum(sizes) > len(data) or max(map(int.__add__, directory[1::3], sizes)) > len(data)):
        raise MalformedError("has a field that ends past the end of the record")
    previous = (back_block - 1) * BLOCK + back_offset % BLOCK if back_block > 0 else 0
    return StoredRecord(mfn, directory, data, end - start, status == 1, length < 0, previous)


def packed_length(layout: MasterLayout, shift: int, fields: Sequence[RawField]) -> int:
    size = layout.leader.size + layout.entry.size * len(fields) + sum(len(data) for _, data in fields)
    return size + -size % alignment(shift)


def pack_leader(layout: MasterLayout, mfn: int, length: int, count: int, deleted: bool, previous: int) -> bytes:
    back = block_and_offset(previous) if previous else (0, 0)
    return layout.leader.pack(mfn, length, *back, layout.leader.size + layout.entry.size * count, count, deleted)


def pack_record(
    layout: MasterLayout,
    mfn: int,
    fields: Sequence[RawField],
    length: int,
    deleted: bool = False,
    previous: int = 0,
) -> bytes:
    directory: list[int] = []
    position = 0
    for tag, data in fields:
        directory += (tag, position, len(data))
        position += len(data)
    parts = [
        pack_leader(layout, mfn, length, len(fields), deleted, previous),
        directory_format(layout.entry.format, len(fields)).pack(*directory),
        *(data for _, data in fields),
    ]
    return b"".join(parts).ljust(length)


def alignment(shift: int) -> int:
    return max(2, 1 << shift)


def next_start(layout: MasterLayout, shift: int, offset: int) -> int:
    """The first place from `offset` on where a record may start."""
    offset = max(offset, CONTROL_SIZE)
    offset += -offset % alignment(shift)
    return offset + -offset % BLOCK if offset % BLOCK > layout.last_start else offset
