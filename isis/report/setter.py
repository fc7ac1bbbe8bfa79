"""Set a document's items as blocks of lines, and fill pages with them."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace

from isis.report.document import Document, Entry, Heading, Item, Label, Part, Reference
from isis.report.pages import Block, Line, Page, is_blank, paginate, styled
from isis.text.plain import printable, trimmed_lines

# The page of each anchor.
_PageNumbers = dict[str | None, int]


class Setter(ABC):
    """How one medium turns items into lines. A column holds `height` of them."""

    def __init__(self, document: Document, height: int) -> None:
        self._document, self._height = document, height

    @abstractmethod
    def heading(self, heading: Heading) -> list[Line]: ...

    @abstractmethod
    def entry(self, entry: Entry) -> list[Line]: ...

    @abstractmethod
    def reference(self, reference: Reference) -> list[Line]:
        """The lines must leave room for a value at their right."""

    @abstractmethod
    def label(self, label: Label) -> list[Line]: ...

    def pages(self) -> Iterator[Page]:
        numbers: _PageNumbers = {}
        if self._document.has_references:
            numbers = {block.anchor: page.number for page in self._filled({}) for block, _ in page.blocks}
        return self._filled(numbers)

    def _filled(self, numbers: _PageNumbers) -> Iterator[Page]:
        layout = self._document.layout
        number = layout.first_page + 1 if self._document.cover else layout.first_page
        for part in self._document.parts:
            for page in paginate(self._blocks(part, numbers), self._height, layout.columns, number):
                number = page.number + 1
                yield page

    def _blocks(self, part: Part, numbers: _PageNumbers) -> Iterator[Block | str]:
        section, after_blank = part.title, True
        bookmark_level = 1 if part.title and part.anchor else 0
        if part.title:
            yield Block(self.heading(Heading(part.title, level=0)), True, section, part.anchor, (part.title, 0))
        for item in part.items:
            if isinstance(item, str):
                after_blank = not item or item[-1] == "\n"
                yield item
                continue
            block = self.block(item, numbers)
            if isinstance(item, Heading):
                if item.opens_section:
                    section = part.title or squeezed(item.text)
                    block.bookmark = (squeezed(item.text), bookmark_level)
                if not after_blank:
                    block.lines.insert(0, "")
            block.section, after_blank = section, is_blank(block.lines[-1])
            yield block

    def block(self, item: Item, numbers: _PageNumbers) -> Block:
        match item:
            case Entry():
                return Block(self.entry(item), anchor=item.anchor)
            case Heading():
                return Block(self.heading(item), is_heading=True, anchor=item.anchor)
            case Reference():
                *lines, last = self.reference(item)
                value = str(numbers.get(item.target, "")) if item.target else squeezed(item.value)
                return Block([*lines, replace(styled(last), reference=value, link=item.target)])
            case Label():
                return Block(self.label(item))
            case str():
                return Block([*item.split("\n")])


def squeezed(text: str) -> str:
    """On one line, with single blanks."""
    return " ".join(printable(text).split())


def lines_of(text: str) -> list[str]:
    """Without blanks at their ends."""
    return ready_for_pages(text).split("\n")


def ready_for_pages(text: str) -> str:
    """An entry's lines as they are printed, with line breaks only between them."""
    text = printable(text)
    if "\f" in text:
        text = text.replace("\f", "")
    if "\t" in text:
        text = text.expandtabs()
    return trimmed_lines(text)
