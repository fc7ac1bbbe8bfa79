"""Write a whole inverted file from keys that come in order."""

from collections.abc import Iterable
from itertools import chain

from isis.storage.btree import TreeBuilder
from isis.storage.inverted import Inverted, empty_index
from isis.storage.layouts import BLOCK, POSTING, WORDS_PER_BLOCK
from isis.storage.postings import (
    FIRST_ADDRESS,
    MAX_SEGMENT,
    NOWHERE,
    WORD,
    Address,
    PostingsFile,
    byte_offset,
    end_of,
    head_place,
    slot,
)

_BUFFER = 32 * BLOCK


def load_index(inverted: Inverted, terms: Iterable[tuple[bytes, Iterable[bytes]]]) -> int:
    """Replace the index. Each term is a key and its postings in pieces. Returns the number of terms."""
    for extension, content in empty_index(inverted.layout).items():
        inverted.store.clear(extension)
        inverted.store.write(extension, 0, content)
    trees = {tree: TreeBuilder(tree) for tree in inverted.trees}
    postings = _PostingsLoader(inverted.postings)
    count = 0
    for key, pieces in terms:
        trees[inverted.tree_for(key)].add(key, postings.add(pieces))
        count += 1
    for tree in trees.values():
        tree.finish()
    postings.finish()
    return count


class _PostingsLoader:
    """Appends lists to the IFP."""

    def __init__(self, file: PostingsFile) -> None:
        self._file, self._head = file, file.layout.segment_head
        self._free = FIRST_ADDRESS
        self._start = byte_offset(FIRST_ADDRESS)
        self._buffer = bytearray()

    def add(self, pieces: Iterable[bytes]) -> Address:
        pieces = iter(pieces)
        start = b""
        for piece in pieces:
            start += piece
            if len(start) > min(_BUFFER, MAX_SEGMENT * POSTING.size):
                return self._add_long(chain([start], pieces))
        head, count = self._free, len(start) // POSTING.size
        packed_head = self._head.pack(*NOWHERE, count, count, count)
        block, word = head
        end = word + (len(packed_head) + len(start)) // WORD
        if word and count and end < WORDS_PER_BLOCK:
            # Most lists are short, and end in the block that has been begun.
            self._buffer += packed_head + start
            self._free = block, end
            return head
        head = head_place(head)
        self._append(head, packed_head + self._file.spread(slot(head, 0), start))
        self._free = end_of(head, count)
        return head

    def _add_long(self, pieces: Iterable[bytes]) -> Address:
        """Its heads are filled in afterwards, when the counts are known."""
        heads = [self._open_segment(self._free)]
        used = 0
        for piece in pieces:
            while piece:
                if used == MAX_SEGMENT:
                    heads.append(self._open_segment(end_of(heads[-1], used)))
                    used = 0
                room = (MAX_SEGMENT - used) * POSTING.size
                part, piece = piece[:room], piece[room:]
                start = slot(heads[-1], used)
                self._append(start, self._file.spread(start, part))
                used += len(part) // POSTING.size
        self._free = end_of(heads[-1], used)
        total = (len(heads) - 1) * MAX_SEGMENT + used
        for head, successor in zip(heads, [*heads[1:], NOWHERE], strict=True):
            count = used if successor == NOWHERE else MAX_SEGMENT
            self._fill(head, self._head.pack(*successor, total if head == heads[0] else count, count, count))
        return heads[0]

    def finish(self) -> None:
        self._buffer += bytes(-(self._start + len(self._buffer)) % BLOCK)
        self._flush()
        self._file.set_end(self._free)

    def _open_segment(self, free: Address) -> Address:
        head = head_place(free)
        self._append(head, bytes(self._head.size))
        return head

    def _append(self, address: Address, data: bytes) -> None:
        if len(self._buffer) >= _BUFFER:
            self._flush()
        gap = byte_offset(address) - self._start - len(self._buffer)
        if gap:
            # A gap is the unused end of a block, and then the number of the next.
            number = self._file.block_number(address[0])
            self._buffer += bytes(gap - len(number)) + number
        self._buffer += data

    def _fill(self, head: Address, data: bytes) -> None:
        offset = byte_offset(head)
        if offset >= self._start:
            self._buffer[offset - self._start : offset - self._start + len(data)] = data
        else:
            self._file.store.write("ifp", offset, data)

    def _flush(self) -> None:
        self._file.store.write("ifp", self._start, bytes(self._buffer))
        self._start += len(self._buffer)
        self._buffer.clear()
