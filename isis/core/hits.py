"""A set of MFNs, at one bit each."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from isis.system.mfn_table import runs_of

_NOT_ZERO = re.compile(rb"[^\0]+")
_BITS_OF = [tuple(bit for bit in range(8) if byte >> bit & 1) for byte in range(256)]


@dataclass(frozen=True)
class Hits:
    bits: int = 0

    @classmethod
    def of(cls, mfns: Iterable[int]) -> "Hits":
        bitmap = bytearray()
        for mfn in mfns:
            if mfn >> 3 >= len(bitmap):
                bitmap += bytes((mfn >> 3) + 512 - len(bitmap))
            bitmap[mfn >> 3] |= 1 << (mfn & 7)
        return cls(int.from_bytes(bitmap, "little"))

    def __len__(self) -> int:
        return self.bits.bit_count()

    def __iter__(self) -> Iterator[int]:
        for run in _NOT_ZERO.finditer(self.bits.to_bytes((self.bits.bit_length() + 7) // 8, "little")):
            for place, byte in enumerate(run[0], run.start()):
                for bit in _BITS_OF[byte]:
                    yield place * 8 + bit

    def __contains__(self, mfn: int) -> bool:
        return bool(self.bits >> mfn & 1)

    def __and__(self, other: "Hits") -> "Hits":
        return Hits(self.bits & other.bits)

    def __or__(self, other: "Hits") -> "Hits":
        return Hits(self.bits | other.bits)

    def __sub__(self, other: "Hits") -> "Hits":
        return Hits(self.bits & ~other.bits)

    def ranges(self) -> Iterator[range]:
        """The MFNs as runs of neighbours, which are read together."""
        return runs_of(self)
