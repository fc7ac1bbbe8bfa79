"""Fill pages and columns with blocks of lines. A block is split only if no column could hold it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field


@dataclass(slots=True)
class Line:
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
    # The blocks that start here, each with the number of lines above it.
    blocks: list[tuple[Block, int]] = field(default_factory=list)
    sections: list[str] = field(default_factory=list)

    @property
    def running_head(self) -> str:
        return " – ".join(dict.fromkeys(self.sections[:1] + self.sections[-1:]))


def _is_blank(line: Line) -> bool:
    return not (line.text.strip() or line.reference)


def _kept_together(blocks: Iterable[Block]) -> Iterator[list[Block]]:
    group: list[Block] = []
    for block in blocks:
        group.append(block)
        if not block.is_heading:
            yield group
            group = []
    if group:
        yield group


def _height(lines: list[Line]) -> int:
    """Blank lines at the end may fall off the foot of a column."""
    height = len(lines)
    while height and _is_blank(lines[height - 1]):
        height -= 1
    return height


def paginate(blocks: Iterable[Block], height: int, columns: int = 1, first_number: int = 1) -> Iterator[Page]:
    """There is always at least one page."""
    filler = _Filler(height, columns, first_number)
    for group in _kept_together(blocks):
        lines, room = [line for block in group for line in block.lines], height - filler.used
        if len(lines) > room and _height(lines) > room and (_height(group[-1].lines) <= height or room < 4):
            filler.next_column()
        for block in group:
            filler.add(block)
        yield from filler.full_pages
        filler.full_pages.clear()
    yield filler.page


class _Filler:
    def __init__(self, height: int, columns: int, first_number: int) -> None:
        self._height, self._columns = height, columns
        self.page = Page(first_number)
        self.full_pages: list[Page] = []

    @property
    def used(self) -> int:
        return len(self.page.columns[-1])

    def next_column(self) -> None:
        if not self.used:
            return
        if len(self.page.columns) < self._columns:
            self.page.columns.append([])
        else:
            self.full_pages.append(self.page)
            self.page = Page(self.page.number + 1)

    def add(self, block: Block) -> None:
        column = self.page.columns[-1]
        if 0 < len(column) <= self._height - len(block.lines) and block.lines:
            self._note(block, starts=True)
            column += block.lines
            return
        if self.used + _height(block.lines) > self._height >= _height(block.lines):
            self.next_column()
        started = False
        for line in block.lines:
            if _is_blank(line) and (self.used >= self._height or not self.used):
                continue
            if self.used >= self._height:
                self.next_column()
            self._note(block, starts=not started)
            started = True
            self.page.columns[-1].append(line)

    def _note(self, block: Block, starts: bool) -> None:
        page = self.page
        if starts:
            page.blocks.append((block, len(page.columns[-1])))
        if block.section and page.sections[-1:] != [block.section]:
            page.sections.append(block.section)
