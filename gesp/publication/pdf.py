"""A document as an A4 PDF in proportional type."""

from typing import BinaryIO

from gesp.publication.model import Cover, Document, Entry
from gesp.publication.paging import Setter, lines_of, one_line
from isis.report import pdf
from isis.report.pages import Line
from isis.report.pdf import BLUE, BOLD, GREY, SANS, TEXT_WIDTH, Type

_LEADING = 12.5
_TYPES = {
    "body": Type(SANS, 9),
    "title": Type(BOLD, 9),
    "heading": Type(BOLD, 11.5, BLUE, ruled=True),
    "part": Type(BOLD, 16, BLUE),
}
_POINTS_PER_BLANK, _HANG, _ROOM_FOR_VALUE = 3.6, 12, 90


def _wrapped(text: str, style: str, indent: float, hang: float, width: float = TEXT_WIDTH) -> list[Line]:
    first, *rest = pdf.wrap(text, _TYPES[style], width - indent, width - indent - hang)
    return [Line(first, style, indent), *(Line(line, style, indent + hang) for line in rest)] if first else [Line()]


class _PdfSetter(Setter):
    height = int(pdf.TEXT_HEIGHT // _LEADING)

    def heading(self, text: str, style: str) -> list[Line]:
        return [*_wrapped(text, style, 0, 0), Line()]

    def entry(self, entry: Entry) -> list[Line]:
        lines: list[Line] = []
        for text in lines_of(entry, 0):
            is_title = entry.titled and not any(line.text for line in lines)
            indent = min(len(text) - len(text.lstrip()), 60) * _POINTS_PER_BLANK
            lines += _wrapped(text, "title" if is_title else "body", indent, _HANG * is_title)
        return lines

    def reference(self, text: str, style: str) -> list[Line]:
        return _wrapped(text, style, 0, _HANG, TEXT_WIDTH - _ROOM_FOR_VALUE)


def write_pdf(document: Document, stream: BinaryIO) -> list[str]:
    """Returns notices."""
    title = one_line(document.title)
    file = pdf.Pdf(stream, title, _TYPES, _LEADING)
    if document.cover:
        file.cover(_cover(document.cover))
    for page in _PdfSetter().pages(document):
        file.page(page, title if document.numbered else "", numbered=document.numbered)
    return file.finish()


def _cover(cover: Cover) -> list[tuple[str, Type, float]]:
    first, *rest = map(one_line, cover.below)
    return [
        (one_line(cover.above), Type(SANS, 12, GREY), 150),
        (cover.title, Type(BOLD, 28, BLUE, ruled=True), 110),
        (first, Type(SANS, 16), 44),
        *((line, Type(SANS, 10, GREY), 14) for line in rest),
    ]
