"""The postings file (IFP): for each term, where it occurs.

A block is its number and 127 words of 4 bytes; the first two words of the file give the next free
place. A term's list is a chain of segments, each a head of five words and then room for postings of
two words. A posting is never split between blocks, nor is a head from its first posting.

In memory a posting is the 64-bit number that its bytes spell, so numbers sort as postings do.
"""

import sys
from array import array
from collections.abc import Iterable, Iterator, Sequence, Set
from typing import NamedTuple

from isis.errors import DamagedError
from isis.speedups import twinned
from isis.storage.layouts import BLOCK, POSTING, WORDS_PER_BLOCK, IndexLayout
from isis.storage.store import Store

MFN_SHIFT, TAG_SHIFT, OCCURRENCE_SHIFT = 40, 24, 16
MAX_OCCURRENCE, MAX_POSITION = 0xFF, 0xFFFF
MAX_SEGMENT = 0x7FFF
# A block, from 1, and a word in it, from 0.
Address = tuple[int, int]
NOWHERE: Address = (0, 0)
FIRST_ADDRESS: Address = (1, 2)

WORD = 4
_HEAD_WORDS = 5
_PER_BLOCK = WORDS_PER_BLOCK // 2
_PER_READ = 32 * _PER_BLOCK


def to_numbers(data: bytes | bytearray) -> "array[int]":
    numbers = array("Q", data)
    if sys.byteorder == "little":
        numbers.byteswap()
    return numbers


def in_fields(data: bytes, identifiers: Set[int] | None) -> Sequence[int]:
    """As numbers, those of some postings that have one of these FST identifiers. None stands for any."""
    numbers = to_numbers(data)
    if identifiers is None:
        return numbers
    return [number for number in numbers if number >> TAG_SHIFT & 0xFFFF in identifiers]


@twinned
def mfns_in_fields(data: bytes, identifiers: Set[int] | None, /) -> list[int]:
    """The MFN of each posting that `in_fields` gives."""
    return [number >> MFN_SHIFT for number in in_fields(data, identifiers)]


def to_bytes(postings: Iterable[int]) -> bytes:
    numbers = array("Q", postings)
    if sys.byteorder == "little":
        numbers.byteswap()
    return numbers.tobytes()


def to_tuples(data: bytes) -> list[tuple[int, int, int, int]]:
    """(MFN, tag, occurrence, position)"""
    return [(high << 16 | low, tag, occurrence, at) for high, low, tag, occurrence, at in POSTING.iter_unpack(data)]


def byte_offset(address: Address) -> int:
    return (address[0] - 1) * BLOCK + (address[1] + 1) * WORD


def head_place(free: Address) -> Address:
    """The first address from `free` on where a segment may start."""
    return free if free[1] + _HEAD_WORDS + 2 <= WORDS_PER_BLOCK else (free[0] + 1, 0)


def slot(head: Address, index: int) -> Address:
    """The address of a segment's posting number `index`, from 0."""
    block, word = head
    beside_head = (WORDS_PER_BLOCK - word - _HEAD_WORDS) // 2
    if index < beside_head:
        return block, word + _HEAD_WORDS + 2 * index
    blocks, rest = divmod(index - beside_head, _PER_BLOCK)
    return block + 1 + blocks, 2 * rest


class Segment(NamedTuple):
    address: Address
    successor: Address
    # Of the whole list, and right only in its first segment.
    total: int
    used: int
    capacity: int


def cut(segment: Segment, index: int) -> tuple[Segment, Segment] | None:
    """Two segments in the place of one, parted at the start of the block after a posting. None if too few follow.

    The second one's head will lie over three postings, which the caller must put elsewhere.
    """
    block, word = slot(segment.address, index)
    front = index + (WORDS_PER_BLOCK - word) // 2
    passed = front + (1 + _HEAD_WORDS) // 2
    if passed >= segment.used:
        return None
    used = segment.used - passed
    return (
        Segment(*segment[:3], front, front),
        Segment((block + 1, 1), NOWHERE, used, used, segment.capacity - passed),
    )


class PostingsFile:
    def __init__(self, store: Store, layout: IndexLayout) -> None:
        self.store, self.layout = store, layout

    def segment(self, address: Address) -> Segment:
        if not self.store.exists("ifp"):
            raise self.store.damaged("ifp", "this file of the index is missing")
        head = self.layout.segment_head
        in_block = address[0] > 0 and 0 <= address[1] <= WORDS_PER_BLOCK - _HEAD_WORDS
        data = self.store.read("ifp", byte_offset(address), head.size) if in_block else b""
        if len(data) == head.size:
            block, word, total, used, capacity = head.unpack(data)
            if 0 <= used <= capacity:
                return Segment(address, (block, word) if block > 0 else NOWHERE, total, used, capacity)
        raise self.store.damaged("ifp", f"the list of postings at block {address[0]}, word {address[1]} is damaged")

    def segments(self, address: Address) -> Iterator[Segment]:
        seen: set[Address] = set()
        while address != NOWHERE or not seen:
            if address in seen:
                raise self.store.damaged("ifp", f"the list of postings at block {address[0]} runs in a circle")
            seen.add(address)
            segment = self.segment(address)
            yield segment
            address = segment.successor

    def count(self, address: Address) -> int:
        return sum(segment.used for segment in self.segments(address))

    def chunks(self, address: Address) -> Iterator[bytes]:
        """A term's postings in order, a bounded number at a time."""
        for segment in self.segments(address):
            for first in range(0, segment.used, _PER_READ):
                yield self.read(segment.address, first, min(_PER_READ, segment.used - first))

    def read(self, head: Address, first: int, count: int) -> bytes:
        if count <= 0:
            return b""
        start = slot(head, first)
        offset = byte_offset(start)
        size = byte_offset(slot(head, first + count - 1)) + POSTING.size - offset
        data = self.store.read("ifp", offset, size)
        if len(data) < size:
            raise self._cut_short(head)
        parts = [data[: (WORDS_PER_BLOCK - start[1]) // 2 * POSTING.size]]
        later_blocks = range(BLOCK - offset % BLOCK + WORD, size, BLOCK)
        parts += (data[at : at + _PER_BLOCK * POSTING.size] for at in later_blocks)
        return b"".join(parts)

    def mfn_at(self, head: Address, index: int) -> int:
        """Of one posting. A search within a segment asks this many times."""
        data = self.store.read("ifp", byte_offset(slot(head, index)), POSTING.size)
        if len(data) < POSTING.size:
            raise self._cut_short(head)
        return int.from_bytes(data) >> MFN_SHIFT

    def _cut_short(self, head: Address) -> DamagedError:
        return self.store.damaged("ifp", f"the list of postings at block {head[0]} ends past the end of the file")

    def write_head(self, segment: Segment) -> None:
        head = self.layout.segment_head.pack(*segment.successor, segment.total, segment.used, segment.capacity)
        self.store.write("ifp", byte_offset(segment.address), head)

    def write(self, head: Address, first: int, postings: bytes) -> None:
        start = slot(head, first)
        self.store.write("ifp", byte_offset(start), self.spread(start, postings))

    def spread(self, start: Address, postings: bytes) -> bytes:
        """Postings as they lie in the file from `start`, with the number of each block that they enter."""
        block, word = start
        room = (WORDS_PER_BLOCK - word) // 2 * POSTING.size
        if len(postings) <= room:
            return postings
        parts = [postings[:room].ljust((WORDS_PER_BLOCK - word) * WORD, b"\0")]
        for number, at in enumerate(range(room, len(postings), _PER_BLOCK * POSTING.size), block + 1):
            parts += (self.block_number(number), postings[at : at + _PER_BLOCK * POSTING.size], bytes(WORD))
        return b"".join(parts[:-1])

    def block_number(self, number: int) -> bytes:
        return self.layout.ifp_block_number.pack(number)

    def allocate(self, capacity: int) -> Address:
        """Make room at the end of the file for a segment."""
        shape = self.layout.ifp_address
        blocks = self.store.size("ifp") // BLOCK
        if not blocks:
            raise self.store.damaged("ifp", "the file is empty or missing")
        block, word = shape.unpack(self.store.read("ifp", WORD, shape.size))
        # Only a pointer into the last block is trusted: a stale one would overwrite live postings.
        head = head_place((block, word)) if block == blocks and word >= 0 else (blocks + 1, 0)
        self.set_end(end_of(head, capacity))
        return head

    def set_end(self, free: Address) -> None:
        for number in range(self.store.size("ifp") // BLOCK + 1, free[0] + 1):
            self.store.write("ifp", (number - 1) * BLOCK, self.block_number(number).ljust(BLOCK, b"\0"))
        self.store.write("ifp", WORD, self.layout.ifp_address.pack(*free))


def end_of(head: Address, capacity: int) -> Address:
    """The first free word after a segment."""
    block, word = slot(head, capacity - 1)
    return (block, word + 2) if word + 2 < WORDS_PER_BLOCK else (block + 1, 0)
