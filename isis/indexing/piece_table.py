"""The postings of each piece of text that the FST's formats have given."""

from array import array
from collections import defaultdict
from functools import partial

from isis.charset.letters import Folding
from isis.indexing.pieces import cutter
from isis.speedups import twinned
from isis.storage.layouts import POSTING
from isis.storage.postings import MAX_OCCURRENCE, MAX_POSITION, OCCURRENCE_SHIFT, to_bytes, to_numbers

# Measured with tracemalloc: the entry, its text, its array, and its key while it is sorted.
_BYTES_PER_PIECE = 400
_BYTES_PER_POSTING = 10


@twinned
class PieceTable:
    """It is filled, and then emptied."""

    def __init__(self) -> None:
        self._postings: defaultdict[str, array[int]] = defaultdict(partial(array, "Q"))

    def gather(self, output: str, technique: int, folding: Folding, base: int, /) -> int:
        """Add a posting for each piece, where `base` has the MFN and the tag. Returns about how many bytes it took."""
        postings, cut = self._postings, cutter(output, technique, folding)
        known, count = len(postings), 0
        # A posting has no room for higher numbers, so later pieces share the last occurrence or position.
        for occurrence, text in enumerate(output.split("%"), 1):
            if text:
                posting = base | (occurrence if occurrence < MAX_OCCURRENCE else MAX_OCCURRENCE) << OCCURRENCE_SHIFT
                last = posting + MAX_POSITION
                for piece in cut(text):
                    if posting < last:
                        posting += 1
                    postings[piece].append(posting)
                    count += 1
        if new := len(postings) - known:
            return count * _BYTES_PER_POSTING + new * _BYTES_PER_PIECE + len(output)
        return count * _BYTES_PER_POSTING

    def pop(self) -> tuple[str, bytes] | None:
        """Take out the newest piece, with its postings in the order in which they came."""
        if not self._postings:
            return None
        piece, postings = self._postings.popitem()
        return piece, to_bytes(postings)


@twinned
def sorted_postings(postings: bytes, /) -> bytes:
    """Ascending."""
    return postings if len(postings) == POSTING.size else to_bytes(sorted(to_numbers(postings)))
