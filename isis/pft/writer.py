"""What a format writes to: wrapped lines, with the spacing commands and the styles."""

from isis.pft.limits import too_much_text
from isis.pft.lines import UNLIMITED, Lines
from isis.pft.nodes import Style


class Writer(Lines):
    """The output of one run of a format."""

    # If they are wanted: each WinISIS command, with the number of parts before it.
    styles: list[tuple[int, Style]] | None = None

    def refuse_more(self) -> None:
        raise too_much_text()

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
