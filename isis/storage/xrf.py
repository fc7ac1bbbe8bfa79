"""The cross-reference file (XRF): where each record lies in the master, and whether it is indexed.

Each block of 512 bytes is its own number (negative in the last block) and 127 pointers, one an MFN.
A pointer is `block * 2048 + flags + offset`, divided by 2^shift, and negated for a deleted record.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from isis.errors import DamagedError
from isis.storage.layouts import BLOCK, WORDS_PER_BLOCK, MasterLayout
from isis.storage.store import Store
from isis.storage.xrf_blocks import SIGN, blocks_with_bits, column, highest_if_all_active

UPDATED = 512
NEW = 1024
_PER_BLOCK = 2048
_SIGN_AS_DIGIT = b"0" * 128 + b"1" * 128


class Pointer(NamedTuple):
    offset: int
    flags: int = 0
    deleted: bool = False


def offset_of(pointer: int) -> int:
    return (pointer // _PER_BLOCK - 1) * BLOCK + pointer % BLOCK


def _unshifted_word(offset: int, flags: int) -> int:
    return (offset // BLOCK + 1) * _PER_BLOCK + flags + offset % BLOCK


def _by_block(mfns: range) -> Iterator[range]:
    while mfns:
        count = WORDS_PER_BLOCK - (mfns.start - 1) % WORDS_PER_BLOCK
        yield mfns[:count]
        mfns = mfns[count:]


def is_erased(word: int) -> bool:
    """Whether the record is physically deleted."""
    return word == -_PER_BLOCK


def pointer_from(word: int) -> Pointer | None:
    if word in (0, -_PER_BLOCK):
        return None
    return Pointer(offset_of(abs(word)), abs(word) & (UPDATED | NEW), word < 0)


def block_and_offset(offset: int) -> tuple[int, int]:
    return offset // BLOCK + 1, offset % BLOCK


class CrossReference:
    def __init__(self, store: Store, layout: MasterLayout, shift: int) -> None:
        self._store, self._layout, self._shift = store, layout, shift
        self.max_offset = (0x7FFFFFFF << shift) // _PER_BLOCK * BLOCK - 1

    def words(self, first: int, count: int) -> list[int]:
        """The pointers of `count` MFNs as numbers, with the shift undone."""
        if count <= 0:
            return []
        block, start = divmod(first - 1, WORDS_PER_BLOCK)
        data = self._blocks(first, count)
        words: list[int] = []
        for number, values in enumerate(self._layout.xrf_block.iter_unpack(data), block + 1):
            self._check_number(values[0], number)
            words += values[1:]
        words = words[start : start + count]
        return [word << self._shift for word in words] if self._shift else words

    def pointers(self, first: int, count: int) -> list[Pointer | None]:
        """None stands for an MFN that was never used, or whose record is physically deleted."""
        return list(map(pointer_from, self.words(first, count)))

    def first_block(self) -> list[Pointer | None]:
        return self.pointers(1, WORDS_PER_BLOCK)

    def has_pointer_in_block_from(self, first: int) -> bool:
        """A block past the last one may hold anything."""
        try:
            return any(self.pointers(first, WORDS_PER_BLOCK - (first - 1) % WORDS_PER_BLOCK))
        except DamagedError:
            return False

    def furthest_offset(self, spans: Iterable[tuple[int, int]]) -> int | None:
        """Of the record that lies last in the master, among those of some spans of MFNs."""
        furthest, last_block = None, 1
        # From the end, where it usually is, so that the other spans need no closer look.
        for first, count in reversed(list(spans)):
            if 0 < self.highest_if_all_active(first, count) < last_block * _PER_BLOCK:
                continue
            words = self.words(first, count)
            block = max(max(words), -min(words)) // _PER_BLOCK
            if block >= last_block:
                last_block = block
                pointers = (pointer_from(word) for word in words if abs(word) // _PER_BLOCK == block)
                furthest = max([furthest or 0, *(pointer.offset for pointer in pointers if pointer)]) or None
        return furthest

    def flagged(self, first: int, count: int) -> list[int]:
        """The MFNs among these that are marked as new or updated."""
        return [mfn for mfn, word in enumerate(self.words(first, count), first) if abs(word) & (UPDATED | NEW)]

    def deleted_bits(self, first: int, count: int) -> int:
        """A bit for each MFN, the lowest for `first`, that is set if it is deleted. `first` starts a block."""
        data = self._blocks(first, count)
        if not blocks_with_bits(data, self._layout.big_endian, SIGN):
            return 0
        signs = column(data, 0 if self._layout.big_endian else self._layout.word.size - 1, _SIGN_AS_DIGIT)
        del signs[count:]
        signs.reverse()
        return int(signs, 2) if b"1" in signs else 0

    def skip_erased(self, first: int) -> int:
        """The first MFN from here on whose block holds anything but physical deletions."""
        pack, most = self._layout.word.pack, self._store.budget.read_window // BLOCK
        erased = pack(self._word(None)) * WORDS_PER_BLOCK
        block, count = (first - 1) // WORDS_PER_BLOCK, 1
        while count:
            expected = erased.join([*map(pack, range(block + 1, block + count + 1)), b""])
            if self._store.read("xrf", block * BLOCK, count * BLOCK) == expected:
                block, count = block + count, min(2 * count, most)
            else:
                count //= 2
        return max(first, block * WORDS_PER_BLOCK + 1)

    def blocks_in_use(self, end: int) -> Iterator[int]:
        """The first MFN of each block below `end`, leaving out those that hold only physical deletions."""
        first, capacity = 1, self.capacity()
        while (first := self.skip_erased(first) if first <= capacity else first) < end:
            yield first
            first += WORDS_PER_BLOCK

    def marked_blocks(self, first: int, count: int) -> list[tuple[int, int]]:
        """The first MFN and the count of each block that may have a flag or a deletion. `first` starts a block."""
        marks = SIGN | (UPDATED | NEW) >> self._shift
        places = blocks_with_bits(self._blocks(first, count), self._layout.big_endian, marks)
        starts = [place * WORDS_PER_BLOCK for place in places]
        return [(first + start, min(WORDS_PER_BLOCK, count - start)) for start in starts]

    def highest_if_all_active(self, first: int, count: int) -> int:
        """The highest pointer of some MFNs, or 0 if they need a closer look. `first` starts a block."""
        blocks, first_number = self._blocks(first, count), first // WORDS_PER_BLOCK + 1
        return highest_if_all_active(blocks, self._layout.big_endian, first_number, count) << self._shift

    def _blocks(self, first: int, count: int) -> bytes:
        block, start = divmod(first - 1, WORDS_PER_BLOCK)
        size = -(-(start + count) // WORDS_PER_BLOCK) * BLOCK
        data = self._store.read("xrf", block * BLOCK, size)
        if len(data) < size:
            missing = max(first, (block + len(data) // BLOCK) * WORDS_PER_BLOCK + 1)
            raise self._store.damaged("xrf", f"the file ends before the entry of record {missing}")
        return data

    def get(self, mfn: int) -> Pointer | None:
        """Without unpacking the rest of its block, since this is asked for every record that is read alone."""
        block, place = divmod(mfn - 1, WORDS_PER_BLOCK)
        data, word = self._blocks(mfn, 1), self._layout.word
        self._check_number(word.unpack_from(data)[0], block + 1)
        return pointer_from(word.unpack_from(data, (place + 1) * word.size)[0] << self._shift)

    def _check_number(self, found: int, number: int) -> None:
        if abs(found) != number:
            raise self._store.damaged("xrf", f"block {number} is not a cross-reference block")

    def set(self, mfn: int, pointer: Pointer | None) -> None:
        self._put(mfn, [self._word(pointer)])

    def erase(self, mfns: range) -> None:
        """Mark a run of MFNs as physically deleted."""
        for part in _by_block(mfns):
            self._put(part.start, [self._word(None)] * len(part))

    def set_new(self, first: int, offsets: Sequence[int]) -> None:
        """The pointers of a run of new records."""
        words = [_unshifted_word(offset, NEW) >> self._shift for offset in offsets]
        for part in _by_block(range(first, first + len(words))):
            self._put(part.start, words[part.start - first : part.stop - first])

    def clear_flags(self, mfns: Sequence[int]) -> Iterator[tuple[int, Pointer]]:
        """Clear the flags of some MFNs, ascending, and yield the pointers that they had."""
        for _, group in groupby(mfns, lambda mfn: (mfn - 1) // WORDS_PER_BLOCK):
            chosen = set(group)
            first = min(chosen)
            words = self.words(first, max(chosen) - first + 1)
            for mfn in chosen:
                if pointer := pointer_from(word := words[mfn - first]):
                    words[mfn - first] = word + pointer.flags if word < 0 else word - pointer.flags
                    yield mfn, pointer
            self._put(first, [word >> self._shift for word in words])

    def capacity(self) -> int:
        """The highest MFN that the file has room for."""
        return self._store.size("xrf") // BLOCK * WORDS_PER_BLOCK

    def _put(self, first: int, words: list[int]) -> None:
        """Write words that lie in one block."""
        block, slot = divmod(first - 1, WORDS_PER_BLOCK)
        self._grow(block + 1)
        word = self._layout.word
        self._store.write("xrf", block * BLOCK + (slot + 1) * word.size, b"".join(map(word.pack, words)))

    def _word(self, pointer: Pointer | None) -> int:
        if pointer is None:
            return -_PER_BLOCK >> self._shift
        word = _unshifted_word(pointer.offset, pointer.flags) >> self._shift
        return -word if pointer.deleted else word

    def _grow(self, blocks: int) -> None:
        for last in range(self._store.size("xrf") // BLOCK, blocks):
            if last:
                self._store.write("xrf", (last - 1) * BLOCK, self._layout.word.pack(last))
            self._store.write("xrf", last * BLOCK, empty_block(self._layout, last + 1))


def empty_block(layout: MasterLayout, number: int) -> bytes:
    return layout.word.pack(-number).ljust(BLOCK, b"\0")
