"""A document as pages of plain text, with a form feed between two."""

import textwrap
from collections.abc import Iterator
from itertools import zip_longest

from isis.report.document import Cover, Document, Entry, Heading, Label, Reference
from isis.report.pages import Line, Page, StyledLine
from isis.report.setter import Setter, lines_of, squeezed
from isis.text.messages import _
from isis.text.plain import printable

GUTTER = 3
# The head of a page: its title line, a rule and a blank line.
HEAD_LINES = 3
_ROOM_FOR_VALUE = 16
_RULE_BY_LEVEL = "=-~."


def column_width(width: int, columns: int) -> int:
    return (width - GUTTER * (columns - 1)) // columns


class TextSetter(Setter):
    """Every character takes one column."""

    def __init__(self, document: Document, height: int) -> None:
        super().__init__(document, height)
        self._width = column_width(document.layout.width, document.layout.columns)

    def heading(self, heading: Heading) -> list[Line]:
        lines = [part for line in printable(heading.text).split("\n") for part in textwrap.wrap(line, self._width)]
        return [*(StyledLine(line, "heading") for line in lines), *self._underline(heading, lines), ""]

    def _underline(self, heading: Heading, lines: list[str]) -> list[Line]:
        rule = _RULE_BY_LEVEL[min(heading.level, len(_RULE_BY_LEVEL) - 1)]
        return [rule * max(map(len, lines), default=0)]

    def entry(self, entry: Entry) -> list[Line]:
        return [*lines_of(_wrapped(entry.text, self._width) if entry.wraps else entry.text)]

    def reference(self, reference: Reference) -> list[Line]:
        lines = textwrap.wrap(squeezed(reference.text), self._width - _ROOM_FOR_VALUE, subsequent_indent="    ")
        return [*lines] or [""]

    def label(self, label: Label) -> list[Line]:
        """Plain text has no bars, so the code stands alone, to be typed."""
        lines = [part for line in label.lines for part in textwrap.wrap(squeezed(line), self._width)]
        return [*lines, label.code.rstrip(), ""]


def _wrapped(text: str, width: int) -> str:
    lines = []
    for line in text.split("\n"):
        indent = line[: len(line) - len(line.lstrip(" "))]
        lines += textwrap.wrap(line, width, subsequent_indent=indent, break_on_hyphens=False) or [""]
    return "\n".join(lines)


def as_text(document: Document) -> Iterator[str]:
    """A page at a time, or an item at a time if the layout has no pages."""
    layout, titles = document.layout, [printable(title) for title in document.titles]
    if not layout.page_length:
        yield from _unpaged(document, titles)
        return
    separator = ""
    if document.cover:
        yield _cover(document.cover, layout.width)
        separator = "\f"
    height = layout.page_length - HEAD_LINES - len(titles[1:])
    for page in TextSetter(document, height).pages():
        lines = _body(page, column_width(layout.width, layout.columns))
        if layout.numbered:
            yield separator + "\n".join([*_head(page, titles, layout.width), *lines]).rstrip("\n") + "\n"
        else:
            yield separator + "".join(f"{line}\n" for line in lines)
        separator = "\f"


def _unpaged(document: Document, titles: list[str]) -> Iterator[str]:
    """Entries pass as their format made them, with any codes for a printer."""
    if titles:
        yield "\n".join(titles) + "\n\n"
    setter, after_blank = TextSetter(document, 0), True
    for part in document.parts:
        for item in part.items:
            if isinstance(item, Entry) and not item.wraps:
                piece = item.text.removesuffix("\n") + "\n"
            else:
                piece = "".join(f"{line}\n" for line in _texts(setter.block(item, {}).lines, document.layout.width))
            if isinstance(item, Heading) and not after_blank:
                yield "\n"
            after_blank = piece.endswith("\n\n")
            yield piece


def _cover(cover: Cover, width: int) -> str:
    parts = [cover.above, "", "", cover.title.upper(), "=" * len(cover.title), "", *cover.below]
    lines = (line.center(width).rstrip() for part in parts for line in textwrap.wrap(squeezed(part), width) or [""])
    return "\n" * 4 + "\n".join(lines) + "\n\n"


def _head(page: Page, titles: list[str], width: int) -> list[str]:
    """The first title shares its line with the page number. Each further one takes a line more."""
    bare_number = _("Page {number}", number=page.number)
    number = f"{page.running_head}   {bare_number}".lstrip()
    first, *others = titles or [""]
    if len(first) + len(number) + 2 > width:
        number = bare_number
    return [f"{first}  {number.rjust(width - len(first) - 2)}", *others, "-" * width, ""]


def _body(page: Page, width: int) -> list[str]:
    first, *further = (_texts(column, width) for column in page.columns)
    if not further:
        return first
    rows = zip_longest(*("\n".join(column).split("\n") for column in (first, *further)), fillvalue="")
    return [(" " * GUTTER).join(cell.ljust(width) for cell in row).rstrip() for row in rows]


def _texts(lines: list[Line], width: int) -> list[str]:
    return [line if isinstance(line, str) else _styled_text(line, width) for line in lines]


def _styled_text(line: StyledLine, width: int) -> str:
    text = line.text.rstrip()
    if not line.reference:
        return text
    dots = "." * max(0, width - len(text) - len(line.reference) - 2)
    return f"{text} {dots} {line.reference}"
