"""Fill pages and columns with blocks of lines. A block is split only if no column could hold it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

# Lines. With less room than this, a block that is too long for any column starts in the next one.
_LEAST_ROOM = 4


@dataclass(slots=True)
class StyledLine:
    text: str = ""
    style: str = "body"
    # In points. Only a PDF in proportional type has any.
    indent: float = 0
    # Set at the right margin, after a row of dots.
    reference: str = ""
    # The `anchor` of the block that a click leads to.
    link: str | None = None
    # Its text is drawn as bars too, in the blank lines above it.
    is_barcode: bool = False


# Nearly every line is a bare text, in the style of the body and with no blanks at its end. In a column, a bare text
# may be several lines.
Line = str | StyledLine


@dataclass(slots=True)
class Block:
    lines: list[Line]
    # A heading stays with the block that follows it.
    is_heading: bool = False
    # For the running head.
    section: str = ""
    anchor: str | None = None
    # Its title in a PDF's list of bookmarks, and its level there.
    bookmark: tuple[str, int] | None = None


@dataclass
class Page:
    number: int
    columns: list[list[Line]] = field(default_factory=lambda: [[]])
    # The blocks with an anchor that start here, each with the number of lines above it.
    blocks: list[tuple[Block, int]] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)

    @property
    def running_head(self) -> str:
        return " – ".join(dict.fromkeys(self.sections[:1] + self.sections[-1:]))


def styled(line: Line) -> StyledLine:
    return StyledLine(line) if isinstance(line, str) else line


def is_blank(line: Line) -> bool:
    return not line if isinstance(line, str) else not (line.text.strip() or line.reference)


def _height(lines: list[Line]) -> int:
    """Blank lines at the end may fall off the foot of a column."""
    height = len(lines)
    while height and is_blank(lines[height - 1]):
        height -= 1
    return height


def paginate(blocks: Iterable[Block | str], height: int, columns: int = 1, first_number: int = 1) -> Iterator[Page]:
    """There is always at least one page. A text stands for a block of its lines, in the section of the one before."""
    filler = _Filler(height, columns, first_number)
    headings: list[Block] = []
    for block in blocks:
        if isinstance(block, str):
            if not headings and filler.add_if_it_fits(block):
                continue
            block = Block([*block.split("\n")], section=headings[-1].section if headings else filler.section)
        if block.is_heading:
            headings.append(block)
            continue
        filler.add_together([*headings, block])
        headings.clear()
        yield from filler.full_pages
        filler.full_pages.clear()
    if headings:
        filler.add_together(headings)
    yield from filler.full_pages
    yield filler.page


class _Filler:
    def __init__(self, height: int, columns: int, first_number: int) -> None:
        self._height, self._columns = height, columns
        self.page = Page(first_number)
        self._column, self._used = self.page.columns[0], 0
        self.section = ""
        self.full_pages: list[Page] = []

    def add_if_it_fits(self, text: str) -> bool:
        """Whole, in a column that has been begun."""
        used = self._used + text.count("\n") + 1
        if used > self._height or not self._used:
            return False
        self._column.append(text)
        self._used = used
        return True

    def add_together(self, blocks: list[Block]) -> None:
        lines, room = [line for block in blocks for line in block.lines], self._height - self._used
        if _height(lines) > room and (_height(blocks[-1].lines) <= self._height or room < _LEAST_ROOM):
            self._next_column()
        for block in blocks:
            self._add(block)

    def _add(self, block: Block) -> None:
        """Blank lines are dropped at the head and at the foot of a column."""
        lines, at, starts = block.lines, 0, True
        self.section = block.section
        if self._used + _height(lines) > self._height >= _height(lines):
            self._next_column()
        while at < len(lines):
            is_full = self._used >= self._height
            if (is_full or not self._used) and is_blank(lines[at]):
                at += 1
                continue
            if is_full:
                self._next_column()
            self._note(block, starts)
            some = lines[at : at + self._height - self._used]
            self._column += some
            self._used += len(some)
            at, starts = at + len(some), False

    def _next_column(self) -> None:
        if not self._used:
            return
        if len(self.page.columns) < self._columns:
            self.page.columns.append([])
        else:
            self.full_pages.append(self.page)
            self.page = Page(self.page.number + 1)
        self._column, self._used = self.page.columns[-1], 0

    def _note(self, block: Block, starts: bool) -> None:
        page = self.page
        if starts and block.anchor:
            page.blocks.append((block, self._used))
        if block.section and page.sections[-1:] != [block.section]:
            page.sections.append(block.section)
