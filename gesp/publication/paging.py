"""Lay a document out in pages, twice: references can give page numbers only when those are known."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import replace

from gesp.publication.model import Document, Entry, Heading, Item, Part, Reference
from isis.report.pages import Block, Line, Page, paginate
from isis.text.plain import printable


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

    def pages(self, document: Document) -> Iterator[Page]:
        numbers = {block.anchor: page.number for page in self._filled(document, {}) for block, _ in page.blocks}
        return self._filled(document, numbers)

    def _filled(self, document: Document, numbers: dict[str | None, int]) -> Iterator[Page]:
        number = 2 if document.cover else 1
        for part in document.parts:
            for page in paginate(self._blocks(part, numbers), self.height, first_number=number):
                number = page.number + 1
                yield page

    def _blocks(self, part: Part, numbers: dict[str | None, int]) -> Iterator[Block]:
        section, level, last = part.title, 0, Line()
        if part.shows_title:
            yield Block(self.heading(part.title, "part"), True, section, part.anchor, (part.title, 0))
            level = 1 if part.anchor else 0
        for item in part.items:
            block = self._block(item)
            if isinstance(item, Heading):
                section = section if part.shows_title else one_line(item.text)
                block.bookmark = (one_line(item.text), level)
                block.lines[:0] = [Line()] * (last != Line())
            block.section, last = section, block.lines[-1]
            if last.link:
                last.reference = str(numbers.get(last.link, ""))
            yield block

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
