"""The lines of output: wrapping and indentation.

The rules are those of CISIS, found by comparing output. A line holds at most `width` characters and
keeps the blank at which it was broken. A line that comes out full is ended at once.
"""

from isis.pft.fields import SENTENCE_ENDS
from isis.pft.limits import MAX_CHARACTERS
from isis.speedups import twinned

UNLIMITED = MAX_CHARACTERS


@twinned
class Lines:
    """The part of a `Writer` that every format keeps busy."""

    __slots__ = ("column", "newline", "parts", "spent", "width", "wrap_at")

    def __init__(self, width: int = UNLIMITED, newline: str = "\n", spent: int = 0, /) -> None:
        self.parts: list[str] = []
        self.column = 0
        self.width = self.wrap_at = width
        self.newline = newline
        # The characters that the whole run has produced, apart from the current line.
        self.spent = spent

    def refuse_more(self) -> None:
        """Raises the error for too much output. A subclass words it."""
        raise NotImplementedError

    def text(self) -> str:
        return "".join(self.parts)

    def put(self, text: str) -> None:
        column = self.column + len(text)
        if column >= self.wrap_at:
            self._wrap(text, 0, 0, 0)
        elif text:
            self.parts.append(text)
            self.column = column

    def put_indented(self, text: str, first: int, rest: int) -> None:
        """`first` applies if the text starts a line, and `rest` to the lines that it runs on to."""
        self._wrap(text, first, rest, 0)

    def _wrap(self, text: str, first: int, rest: int, slack: int) -> None:
        """The text is wrapped as if it were `slack` characters longer."""
        parts, width, length = self.parts, self.wrap_at, len(text)
        # An indentation that leaves no room for text would never end.
        indent = first if first <= width else 0
        at = 0
        # The slack takes room even after the text has run out.
        while left := length + slack - at:
            column = self.column
            fresh = not column
            if fresh and indent:
                parts.append(" " * indent)
                self.column = column = indent
            room = width - column
            if left < room:
                if at < length:
                    parts.append(text[at:])
                    self.column = column + length - at
                return
            taken = _break_point(text[at : at + room + 1], room, fresh) if room > 0 else 0
            if taken and at < length:
                parts.append(text[at : at + taken])
                self.column = column + taken
            at += taken
            if taken or fresh:
                indent = rest if rest < width else 0
            self.end_line()

    def put_field(self, text: str, first: int, rest: int, suffix_in_data_mode: bool) -> None:
        """In data mode a suffix takes the place of the full stop, but CISIS still leaves some room for that."""
        column = self.column + len(text)
        if column + 3 < self.wrap_at and text and not first:
            self.parts.append(text)
            self.column = column
            return
        slack = 0
        if suffix_in_data_mode:
            slack = 1 if text.endswith(SENTENCE_ENDS) else 2
        self._wrap(text, first, rest, slack)
        if slack and self.column and self.wrap_at - self.column == slack + 1:
            # Where the full stop would just have filled the line, CISIS loses count of one character.
            self.column -= 1

    def end_line(self) -> None:
        """`#`"""
        self.spent += self.column + len(self.newline)
        if self.spent >= MAX_CHARACTERS:
            self.refuse_more()
        if self.newline:
            self.parts.append(self.newline)
        self.column = 0

    def start_line(self) -> None:
        """`/`. It looks at the output, so a line break that came inside a text counts too."""
        if not self.parts or self.parts[-1].endswith(self.newline):
            return
        if len(self.newline) == 1 or not self._ends_with(self.newline):
            self.end_line()

    def _ends_with(self, text: str) -> bool:
        return "".join(self.parts[-len(text) :]).endswith(text)


def _break_point(text: str, room: int, fresh: bool) -> int:
    """How much of a text that does not fit goes on this line. Only a fresh line splits a word."""
    end = len(text[:room].rstrip(" ")) if text[room : room + 1] == " " else room
    if not end:
        return room if room > 1 or fresh else 0
    blank = text.rfind(" ", 1, end)
    if blank > 0:
        return blank + 1
    return end if fresh else 0
