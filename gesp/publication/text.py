"""A document as pages of plain text."""

import textwrap
from collections.abc import Iterator
from itertools import chain

from gesp.publication.model import Cover, Document, Entry
from gesp.publication.paging import Setter, lines_of, one_line
from isis.report import text
from isis.report.pages import Line

WIDTH, PAGE_LENGTH = 79, 60
_ROOM_FOR_VALUE = 16


class _TextSetter(Setter):
    height = PAGE_LENGTH - text.HEAD_LINES

    def heading(self, text: str, style: str) -> list[Line]:
        lines = textwrap.wrap(text, WIDTH) or [""]
        return [*map(Line, lines), Line(("=" if style == "part" else "-") * max(map(len, lines))), Line()]

    def entry(self, entry: Entry) -> list[Line]:
        return list(map(Line, lines_of(entry, WIDTH)))

    def reference(self, text: str, style: str) -> list[Line]:
        return list(map(Line, textwrap.wrap(text, WIDTH - _ROOM_FOR_VALUE, subsequent_indent="    ") or [""]))


def as_text(document: Document) -> Iterator[str]:
    pages = _TextSetter().pages(document)
    texts = (
        text.page_text(page, [one_line(document.title)], WIDTH)
        if document.numbered
        else "".join(text.line_text(line, WIDTH) + "\n" for line in page.columns[0])
        for page in pages
    )
    return text.separated(chain([_cover(document.cover)], texts) if document.cover else texts)


def _cover(cover: Cover) -> str:
    parts = [cover.above, "", "", cover.title.upper(), "=" * len(cover.title), "", *cover.below]
    lines = (line.center(WIDTH).rstrip() for part in parts for line in textwrap.wrap(one_line(part), WIDTH) or [""])
    return "\n" * 4 + "\n".join(lines) + "\n\n"
