"""A document, described once for text, HTML and PDF: a cover and parts, each a run of headings and entries."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple


class Heading(NamedTuple):
    """It stays on the page of what follows it."""

    text: str
    anchor: str | None = None
    # Level 0 looks like the title of a part.
    level: int = 1
    # Whether it goes into the running head and the bookmarks.
    opens_section: bool = True


class Entry(NamedTuple):
    """Lines that stay on one page. Their leading blanks are kept as indentation."""

    text: str
    anchor: str | None = None
    # Whether its first line is a title.
    titled: bool = True
    # Escaped already. It stands for `text` in HTML, when it has styles of its own.
    html: str = ""
    # Whether plain text has yet to break its long lines. A format breaks its own.
    wraps: bool = False


class Reference(NamedTuple):
    """A line that leads to an anchor, or else ends in a `value` such as a price."""

    text: str
    target: str | None = None
    value: str = ""
    strong: bool = False


class Label(NamedTuple):
    """A few short lines above a Code 128 barcode. `code` is ASCII."""

    lines: list[str]
    code: str


# A bare text is an entry that has been through `setter.ready_for_pages`.
Item = Heading | Entry | Reference | Label | str


class Part(NamedTuple):
    """It starts a new page. The main part needs no title above its first heading."""

    title: str
    items: Iterable[Item]
    anchor: str | None = None


class Cover(NamedTuple):
    """A title page."""

    above: str
    title: str
    below: list[str]


@dataclass(frozen=True)
class Layout:
    """The shape of a page, in characters and lines."""

    width: int = 79
    columns: int = 1
    # Including the head. 0 means no pages.
    page_length: int = 60
    first_page: int = 1
    # Whether pages have a head and a number.
    numbered: bool = True
    # Whether HTML and PDF keep every character in its column, as a line printer did.
    fixed_pitch: bool = False


@dataclass
class Document:
    """`titles` head each page."""

    titles: list[str]
    parts: list[Part]
    cover: Cover | None = None
    layout: Layout = Layout()
    # References with a target need page numbers, so the parts are then gone through twice.
    has_references: bool = False
    # What a browser or a PDF reader calls a document without titles.
    name: str = ""


def paragraph(text: str, titled: bool = False) -> Entry:
    """Plain lines, each wrapped under its own indentation, and a blank line."""
    return Entry(text + "\n\n", titled=titled, wraps=True)
