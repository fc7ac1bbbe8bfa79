"""Questions about many blocks of the XRF at once, which every search or save asks of the whole file."""

import struct
from functools import cache

from isis.speedups import twinned
from isis.storage.layouts import BLOCK, WORDS_PER_BLOCK

SIGN = 0x80000000
_WORD = 4
# Among all the words of the file, those that number its blocks.
_BLOCK_NUMBERS = slice(None, None, WORDS_PER_BLOCK + 1)


def column(blocks: bytes, byte: int, table: bytes) -> bytearray:
    """The same byte of every pointer, through a table."""
    that_byte_of_each_word = slice(byte, None, _WORD)
    found = bytearray(blocks[that_byte_of_each_word]).translate(table)
    del found[_BLOCK_NUMBERS]
    return found


@twinned
def blocks_with_bits(blocks: bytes, big_endian: bool, bits: int, /) -> list[int]:
    """The places, from 0, of the blocks in which some pointer has one of these bits."""
    places: set[int] = set()
    for byte, mask in enumerate(bits.to_bytes(_WORD, "big" if big_endian else "little")):
        marks, at = column(blocks, byte, _table_for(mask)) if mask else b"", 0
        while (at := marks.find(1, at)) >= 0:
            places.add(at // WORDS_PER_BLOCK)
            at += WORDS_PER_BLOCK - at % WORDS_PER_BLOCK
    return sorted(places)


@cache
def _table_for(mask: int) -> bytes:
    return bytes(bool(value & mask) for value in range(256))


@twinned
def highest_if_all_active(blocks: bytes, big_endian: bool, first_number: int, count: int, /) -> int:
    """Of the first `count` pointers. 0 if one is not an active record's, or if a block has the wrong number."""
    words = list(struct.unpack_from(f"{'>' if big_endian else '<'}{len(blocks) // BLOCK * BLOCK // _WORD}i", blocks))
    if any(abs(found) != number for number, found in enumerate(words[_BLOCK_NUMBERS], first_number)):
        return 0
    del words[_BLOCK_NUMBERS]
    del words[count:]
    return max(words) if words and min(words) > 0 else 0
