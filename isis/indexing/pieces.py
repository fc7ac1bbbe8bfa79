"""The FST's techniques: from the output of a format to pieces, each with an occurrence and a position.

`%` starts the next occurrence. Within one, technique 0 takes each line, 1 each subfield, 2 each
`<term>`, 3 each `/term/` and 4 each word. Techniques 5 to 8 are 1 to 4 with a prefix, which the
output gives first between any two like characters, as in `'/TI=/'`.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable

from isis.charset.letters import Folding
from isis.speedups import twinned
from isis.storage.postings import MAX_OCCURRENCE, MAX_POSITION, OCCURRENCE_SHIFT

WORDS = 4
_PIECES: dict[int, Callable[[str], list[str]]] = {
    0: re.compile(r"[^\n]+").findall,
    # An empty subfield counts for a position, unless it ends its line.
    1: re.compile(r"(?:^(?=[^^\n])|\^[^\n](?=[^\n]))([^^\n]*)", re.MULTILINE).findall,
    2: re.compile(r"<([^>\n]*)>?").findall,
    3: re.compile(r"/([^/\n]*)/?").findall,
}
PostingsByPiece = defaultdict[str, "array[int]"]


def cutter(output: str, technique: int, folding: Folding) -> Callable[[str], list[str]]:
    """What cuts this output, or any part of it, into pieces."""
    return folding.word_cutter(output) if technique == WORDS else _PIECES[technique]


@twinned
def gather(postings: PostingsByPiece, output: str, technique: int, folding: Folding, base: int, /) -> int:
    """Add a posting for each piece, and count them. `base` is a posting with only its MFN and its tag."""
    cut, count = cutter(output, technique, folding), 0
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
    return count


@twinned
def sort_postings(postings: "array[int]", /) -> None:
    """In place."""
    if len(postings) > 1:
        postings[:] = array("Q", sorted(postings))
