"""Lay a document out in pages, twice: references can give page numbers only when those are known."""

from abc import ABC, abstractmethod
from dataclasses import replace

from gesp.publication.model import Document, Entry, Heading, Item, Part, Reference
from isis.report.pages import Block, Line, Page, paginate
from isis.wording import printable


class Setter(ABC):
    """How one medium turns text into lines."""

    height: int

    @abstractmethod
    def heading(self, text: str, style: str) -> list[Line]: ...

    @abstractmethod
    def entry(self, entry: Entry) -> list[Line]: ...

    @abstractmethod
    def reference(self, text: str, style: str) -> list[Line]:
        """The lines must leave room for a value at their right."""

    def pages(self, document: Document) -> list[Page]:
        blocks = [self._blocks(part) for part in document.parts]
        first = 2 if document.cover else 1
        numbers = {block.anchor: page.number for page in self._filled(blocks, first) for block, _ in page.blocks}
        for block in (block for part in blocks for block in part):
            if (last := block.lines[-1]).link:
                block.lines[-1] = replace(last, reference=str(numbers[last.link]))
        return self._filled(blocks, first)

    def _filled(self, parts: list[list[Block]], first: int) -> list[Page]:
        pages: list[Page] = []
        for blocks in parts:
            pages += paginate(blocks, self.height, first_number=first + len(pages))
        return pages

    def _blocks(self, part: Part) -> list[Block]:
        blocks, section, level = [], part.title, 0
        if part.shows_title:
            blocks.append(Block(self.heading(part.title, "part"), True, section, part.anchor, (part.title, 0)))
            level = 1 if part.anchor else 0
        for item in part.items:
            block = self._block(item)
            if isinstance(item, Heading):
                section = section if part.shows_title else one_line(item.text)
                block.bookmark = (one_line(item.text), level)
                block.lines[:0] = [Line()] * bool(blocks and blocks[-1].lines[-1] != Line())
            block.section = section
            blocks.append(block)
        return blocks

    def _block(self, item: Item) -> Block:
        match item:
            case Heading():
                return Block(self.heading(one_line(item.text), "heading"), is_heading=True, anchor=item.anchor)
            case Entry():
                return Block(self.entry(item), anchor=item.anchor)
            case Reference():
                *lines, last = self.reference(one_line(item.text), "title" if item.strong else "body")
                return Block([*lines, replace(last, reference=one_line(item.value), link=item.target)])


def one_line(text: str) -> str:
    return " ".join(printable(text).split())


def lines_of(entry: Entry, width: int) -> list[str]:
    text = printable(entry.text(width)).replace("\f", "").expandtabs()
    return [line.rstrip() for line in text.removesuffix("\n").split("\n")]
