"""A set of MFNs, at one bit each."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain

from isis.speedups import twinned
from isis.system.mfn_table import runs_of

_NOT_ZERO = re.compile(rb"[^\0]+")
_BIT = tuple(1 << bit for bit in range(8))
_BITS_OF = [tuple(bit for bit in range(8) if byte >> bit & 1) for byte in range(256)]
_BYTES_AT_ONCE = 128


@twinned
def bitmap_of(mfns: Iterable[int], /) -> bytearray:
    """The lowest bit of the first byte stands for 0."""
    bitmap, room = bytearray(), 0
    for mfn in mfns:
        if mfn >= room:
            bitmap += bytes((mfn >> 3) + 512 - len(bitmap))
            room = len(bitmap) * 8
        bitmap[mfn >> 3] |= _BIT[mfn & 7]
    return bitmap


@twinned
def bits_set_in(bitmap: bytes, start: int, end: int, /) -> list[int]:
    """Those of the bytes from `start` up to `end`."""
    bits = []
    for run in _NOT_ZERO.finditer(bitmap, start, end):
        for place, byte in enumerate(run[0], run.start()):
            for bit in _BITS_OF[byte]:
                bits.append(place * 8 + bit)
    return bits


@dataclass(frozen=True)
class Hits:
    bits: int = 0

    @classmethod
    def of(cls, mfns: Iterable[int]) -> "Hits":
        return cls(int.from_bytes(bitmap_of(mfns), "little"))

    def __len__(self) -> int:
        return self.bits.bit_count()

    def __iter__(self) -> Iterator[int]:
        bitmap = self._bitmap()
        starts = range(0, len(bitmap), _BYTES_AT_ONCE)
        return chain.from_iterable(bits_set_in(bitmap, start, start + _BYTES_AT_ONCE) for start in starts)

    def __contains__(self, mfn: int) -> bool:
        return 0 <= mfn < self.bits.bit_length() and bool(self._kept_bitmap[mfn >> 3] >> (mfn & 7) & 1)

    def _bitmap(self) -> bytes:
        return self.bits.to_bytes((self.bits.bit_length() + 7) // 8, "little")

    @cached_property
    def _kept_bitmap(self) -> bytes:
        """Testing one bit of the number would copy all of it."""
        return self._bitmap()

    def __and__(self, other: "Hits") -> "Hits":
        return Hits(self.bits & other.bits)

    def __or__(self, other: "Hits") -> "Hits":
        return Hits(self.bits | other.bits)

    def __sub__(self, other: "Hits") -> "Hits":
        return Hits(self.bits & ~other.bits)

    def ranges(self) -> Iterator[range]:
        """The MFNs as runs of neighbours, which are read together."""
        return runs_of(self)
