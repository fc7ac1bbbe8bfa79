"""A format's text, and the single line that the grammar reads.

DOS saved formats broken at column 80, even inside a word or a literal, so line breaks are dropped.
People also end a line with `else` and start the next with `v10`: a break that would join two words
into nonsense counts as a blank instead.
"""

import re
from bisect import bisect_right
from collections.abc import Container
from dataclasses import dataclass
from itertools import accumulate

from isis.errors import FormatError
from isis.pft.limits import MAX_LENGTH

_BREAK = re.compile(r"[\r\n]")
_PIECE = re.compile(
    r"""
      '[^']*' | "[^"]*" | \|[^|]*\| | `[^`]*` | /\*.*?\*/ | !(?P<mark>.).*?(?P=mark) | \^. | ->\s*[\w.$-]+
    | (?:fonts|cols)\s*\((?:[^()]|\([^()]*\))*\) | date\s*\(\s*date(?:time|only)
    | (?P<include>@[^\s,)]+)
    | (?P<word>[a-z]+)
    | (?P<unclosed>['"|`!]|/\*)
    """,
    re.VERBOSE | re.IGNORECASE | re.ASCII,
)
_ENDS_FILE_NAME = re.compile(r"\.\w{3}\Z")


@dataclass(frozen=True)
class Source:
    """`start` and `end` pick the format out of a larger text, such as one line of an FST."""

    text: str
    name: str = ""
    start: int = 0
    end: int | None = None

    @property
    def beginning(self) -> "Place":
        return Place(self, self.start)

    def error(self, cause: str, position: int) -> FormatError:
        return FormatError(cause, self.text, position, self.name)


@dataclass(frozen=True)
class Place:
    source: Source
    position: int

    def error(self, cause: str) -> FormatError:
        return self.source.error(cause, self.position)


class JoinedText:
    """The format as one line, with the way back to places in the original."""

    def __init__(self, source: Source, words: Container[str]) -> None:
        self._source, self._words = source, words
        text = source.text[source.start : source.end]
        if len(text) > MAX_LENGTH:
            raise source.error(f"the format is longer than the limit of {MAX_LENGTH:,} characters", source.start)
        self._lines = _BREAK.split(text)
        self._join(set())
        self._join(self._separating_breaks())

    def place(self, position: int) -> Place:
        line = bisect_right(self._starts, position) - 1
        return Place(self._source, self._source.start + self._origins[line] + position - self._starts[line])

    def word_start(self, position: int) -> int:
        while position and self.text[position - 1 : position + 1].isalpha() and position < len(self.text):
            position -= 1
        return position

    def _join(self, blanks: set[int]) -> None:
        """`blanks` holds the numbers of the lines whose break becomes a blank."""
        lines = [f"{line} " if number in blanks else line for number, line in enumerate(self._lines)]
        self.text = "".join(lines)
        self._starts = list(accumulate(map(len, lines[:-1]), initial=0))
        self._origins = list(accumulate((len(line) + 1 for line in self._lines[:-1]), initial=0))

    def _separating_breaks(self) -> set[int]:
        blanks: set[int] = set()
        position = 0
        while piece := _PIECE.search(self.text, position):
            position = piece.end()
            if piece["unclosed"] in ("'", '"'):
                # As in mx, the end of the format closes it, and real formats rely on that.
                self._lines[-1] += piece[0]
                break
            if piece["unclosed"]:
                kind = "comment" if piece[0] == "/*" else "literal"
                closer = {"/*": "*/", "!": "delimiter"}.get(piece[0], piece[0])
                raise self.place(piece.start()).error(f"this {kind} is never closed: expected another {closer}")
            if cut := self._cut(piece):
                blanks.add(bisect_right(self._starts, cut) - 2)
                position = cut
        return blanks

    def _cut(self, piece: re.Match[str]) -> int | None:
        """Where a word or file name really ends, if that is at a line break inside it."""
        start, end = piece.span()
        breaks = self._starts[bisect_right(self._starts, start) : bisect_right(self._starts, end - 1)]
        if piece["include"]:
            return next((at for at in breaks if _ENDS_FILE_NAME.search(self.text, start, at)), None)
        if not piece["word"] or piece[0].lower() in self._words:
            return None
        for at in reversed(breaks[:10]):
            if self.text[start:at].lower() in self._words:
                return at
        raise self.place(start).error(f"unknown word {piece[0][:40]!r}: expected a command, a function or a literal")
