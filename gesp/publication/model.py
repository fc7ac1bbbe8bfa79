"""A document: a cover and parts, each a list of headings, entries and references."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass


@dataclass
class Heading:
    text: str
    anchor: str | None = None


@dataclass
class Entry:
    """Lines that stay on one page. Their leading blanks are kept as indentation."""

    # Given a width, or 0 for no wrapping.
    text: Callable[[int], str]
    anchor: str | None = None
    # Whether its first line is a title.
    titled: bool = True
    # Gives HTML if it has styles of its own.
    html: Callable[[], str | None] = lambda: None


@dataclass
class Reference:
    """A line that leads to an anchor, or else ends in a `value` such as a price."""

    text: str
    target: str | None = None
    value: str = ""
    strong: bool = False


Item = Heading | Entry | Reference


@dataclass
class Repeatable:
    """Items that are made afresh each time they are gone through."""

    make: Callable[[], Iterator[Item]]

    def __iter__(self) -> Iterator[Item]:
        return self.make()


@dataclass
class Part:
    """It starts a new page."""

    title: str
    items: Sequence[Item] | Repeatable
    anchor: str | None = None
    # The main part needs no title above its first heading.
    shows_title: bool = True


@dataclass
class Cover:
    above: str
    title: str
    below: list[str]


@dataclass
class Document:
    # For the head of each page.
    title: str
    parts: list[Part]
    cover: Cover | None = None
    numbered: bool = True


def paragraph(text: str, titled: bool = False) -> Entry:
    """Plain lines, each wrapped under its own indentation."""

    def wrapped(width: int) -> str:
        lines = []
        for line in text.split("\n"):
            indent = line[: len(line) - len(line.lstrip(" "))]
            lines += textwrap.wrap(line, width, subsequent_indent=indent, break_on_hyphens=False) or [""]
        return "\n".join(lines)

    return Entry(lambda width: (wrapped(width) if width else text) + "\n\n", titled=titled)
