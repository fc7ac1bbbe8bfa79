"""A document as an A4 PDF, in proportional or fixed type."""

from typing import BinaryIO

from isis.report import canvas, text
from isis.report.canvas import BLUE, BOLD, GREY, MONO, MONO_BOLD, SANS, TEXT_HEIGHT, Type
from isis.report.document import Cover, Document, Entry, Heading, Label, Layout, Reference
from isis.report.pages import Line, StyledLine
from isis.report.setter import Setter, lines_of, squeezed
from isis.text.plain import printable

_POINTS_PER_BLANK, _HANG, _ROOM_FOR_VALUE = 3.6, 12, 90
_LARGEST_FIXED_TYPE, _LEADING_TO_SIZE = 10, 1.2
_LABEL_LINES = 4


class _ProportionalSetter(Setter):
    def __init__(self, document: Document) -> None:
        self.leading = 12.5
        self.types = {
            "body": Type(SANS, 9),
            "title": Type(BOLD, 9),
            "heading": Type(BOLD, 11.5, BLUE, ruled=True),
            "part": Type(BOLD, 16, BLUE),
        }
        self._width = canvas.column_width(document.layout.columns)
        super().__init__(document, int(TEXT_HEIGHT // self.leading))

    def heading(self, heading: Heading) -> list[Line]:
        return [*self._wrapped(heading.text, "heading" if heading.level else "part"), ""]

    def entry(self, entry: Entry) -> list[Line]:
        lines: list[Line] = []
        for line in lines_of(entry.text):
            indent = min(len(line) - len(line.lstrip()), 60) * _POINTS_PER_BLANK
            if entry.titled and not any(lines):
                lines += self._wrapped(line, "title", indent, _HANG)
            else:
                lines += self._wrapped(line, "body", indent)
        return lines

    def reference(self, reference: Reference) -> list[Line]:
        return self._wrapped(reference.text, "title" if reference.strong else "body", hang=_HANG, free=_ROOM_FOR_VALUE)

    def label(self, label: Label) -> list[Line]:
        """Padded, so that labels of the usual length stand in rows."""
        first, *others = label.lines
        lines = [*self._wrapped(first, "title"), *(line for other in others for line in self._wrapped(other, "body"))]
        room = max(0, _LABEL_LINES - len(lines)) + canvas.BARCODE_LINES
        return [*lines, *[""] * room, StyledLine(label.code, is_barcode=True), ""]

    def _wrapped(self, words: str, style: str, indent: float = 0, hang: float = 0, free: float = 0) -> list[Line]:
        width = self._width - free - indent
        first, *rest = canvas.wrap(squeezed(words), self.types[style], width, width - hang)
        if not first:
            return [""]
        return [StyledLine(first, style, indent), *(StyledLine(line, style, indent + hang) for line in rest)]


class _FixedSetter(text.TextSetter):
    """The lines of plain text, in the largest type at which a page of them fits."""

    def __init__(self, document: Document) -> None:
        layout = document.layout
        lines = max(1, (layout.page_length or Layout.page_length) - text.HEAD_LINES)
        character = canvas.column_width(layout.columns) / text.column_width(layout.width, layout.columns)
        fits_width = character / canvas.text_width("m", Type(MONO, 1))
        size = min(_LARGEST_FIXED_TYPE, fits_width, TEXT_HEIGHT / lines / _LEADING_TO_SIZE)
        self.leading = size * _LEADING_TO_SIZE
        self.types = {"body": Type(MONO, size), "heading": Type(MONO_BOLD, size, BLUE)}
        super().__init__(document, lines if layout.page_length else int(TEXT_HEIGHT // self.leading))

    def _underline(self, heading: Heading, lines: list[str]) -> list[Line]:
        return []


def write_pdf(document: Document, stream: BinaryIO) -> list[str]:
    """Returns notices."""
    layout, title = document.layout, " · ".join(map(printable, document.titles))
    setter = _FixedSetter(document) if layout.fixed_pitch else _ProportionalSetter(document)
    file = canvas.Pdf(stream, title or document.name, setter.types, setter.leading)
    if document.cover:
        file.cover(_cover(document.cover))
    for page in setter.pages():
        file.page(page, title if layout.numbered else "", layout.columns, layout.numbered)
    return file.finish()


def _cover(cover: Cover) -> list[tuple[str, Type, float]]:
    first, *rest = map(squeezed, cover.below)
    return [
        (squeezed(cover.above), Type(SANS, 12, GREY), 150),
        (cover.title, Type(BOLD, 28, BLUE, ruled=True), 110),
        (first, Type(SANS, 16), 44),
        *((line, Type(SANS, 10, GREY), 14) for line in rest),
    ]
