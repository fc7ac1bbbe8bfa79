"""The FST's techniques: from the output of a format to pieces, each with an occurrence and a position.

`%` starts the next occurrence. Within one, technique 0 takes each line, 1 each subfield, 2 each
`<term>`, 3 each `/term/` and 4 each word. Techniques 5 to 8 are 1 to 4 with a prefix, which the
output gives first between any two like characters, as in `'/TI=/'`.
"""

import re
from collections.abc import Callable

from isis.charset.letters import Folding

WORDS = 4
_PIECES: dict[int, Callable[[str], list[str]]] = {
    0: re.compile(r"[^\n]+").findall,
    # An empty subfield counts for a position, unless it ends its line.
    1: re.compile(r"(?:^(?=[^^\n])|\^[^\n](?=[^\n]))([^^\n]*)", re.MULTILINE).findall,
    2: re.compile(r"<([^>\n]*)>?").findall,
    3: re.compile(r"/([^/\n]*)/?").findall,
}


def cutter(output: str, technique: int, folding: Folding) -> Callable[[str], list[str]]:
    """What cuts this output, or any part of it, into pieces."""
    return folding.word_cutter(output) if technique == WORDS else _PIECES[technique]
