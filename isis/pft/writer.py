"""The lines of output: wrapping, indentation and the spacing commands.

The rules are those of CISIS, found by comparing output. A line holds at most `width` characters and
keeps the blank at which it was broken. A line that comes out full is ended at once.
"""

from isis.pft.fields import SENTENCE_ENDS
from isis.pft.limits import MAX_CHARACTERS, too_much_text
from isis.pft.nodes import Style

UNLIMITED = MAX_CHARACTERS


class Writer:
    __slots__ = ("column", "newline", "parts", "spent", "styles", "width", "wrap_at")

    def __init__(self, width: int = UNLIMITED, newline: str = "\n", spent: int = 0) -> None:
        self.parts: list[str] = []
        self.column = 0
        self.width = self.wrap_at = width
        self.newline = newline
        # The characters that the whole run has produced, apart from the current line.
        self.spent = spent
        # Each WinISIS command, with the number of parts before it.
        self.styles: list[tuple[int, Style]] | None = None

    def text(self) -> str:
        return "".join(self.parts)

    def put(self, text: str) -> None:
        column = self.column + len(text)
        if column >= self.wrap_at:
            self.put_indented(text, 0, 0)
        elif text:
            self.parts.append(text)
            self.column = column

    def put_indented(self, text: str, first: int, rest: int, slack: int = 0) -> None:
        """`first` applies if the text starts a line, and `rest` to the lines that it runs on to.

        The text is wrapped as if it were `slack` characters longer.
        """
        parts, width = self.parts, self.wrap_at
        # An indentation that leaves no room for text would never end.
        indent = first if first <= width else 0
        # The slack takes room even after the text has run out.
        left = len(text) + slack
        while left:
            column = self.column
            fresh = not column
            if fresh and indent:
                parts.append(" " * indent)
                self.column = column = indent
            room = width - column
            if left < room:
                if text:
                    parts.append(text)
                    self.column = column + len(text)
                return
            taken = _break_point(text, room, fresh) if room > 0 else 0
            if taken and text:
                parts.append(text[:taken])
                self.column = column + taken
                text = text[taken:]
            left -= taken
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
        self.put_indented(text, first, rest, slack)
        if slack and self.column and self.wrap_at - self.column == slack + 1:
            # Where the full stop would just have filled the line, CISIS loses count of one character.
            self.column -= 1

    def end_line(self) -> None:
        """`#`"""
        self.spent += self.column + len(self.newline)
        if self.spent >= MAX_CHARACTERS:
            raise too_much_text()
        if self.newline:
            self.parts.append(self.newline)
        self.column = 0

    def start_line(self) -> None:
        """`/`. It looks at the output, so a line break that came inside a text counts too."""
        if not self.parts or (last := self.parts[-1]) is (newline := self.newline):
            return
        if not last.endswith(newline) and not (len(newline) > 1 and self._ends_with(newline)):
            self.end_line()

    def drop_blank_lines(self) -> None:
        """`%`"""
        parts, newline = self.parts, self.newline
        while parts and parts[-1] == newline and (len(parts) == 1 or parts[-2].endswith(newline)):
            parts.pop()

    def skip(self, count: int) -> None:
        """`xN`"""
        if self.column + count >= self.width - 1:
            self.end_line()
        elif count:
            self.parts.append(" " * count)
            self.column += count

    def move_to(self, column: int) -> None:
        """`cN`, counting from 1."""
        if column > self.width:
            return
        if self.column >= column:
            self.end_line()
        if self.column < column - 1:
            self.parts.append(" " * (column - 1 - self.column))
            self.column = column - 1

    def set_width(self, width: float) -> None:
        """`lw(N)`. 0 stops wrapping."""
        self.width = min(max(0, int(width)), UNLIMITED)
        self.wrap_at = self.width or UNLIMITED

    def style(self, style: Style) -> None:
        if style.name == "np":
            self.start_line()
        elif style.name == "tab" and self.column and not self.parts[-1].endswith(" "):
            self.put(" ")
        if self.styles is not None:
            self.spent += 1
            self.styles.append((len(self.parts), style))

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
