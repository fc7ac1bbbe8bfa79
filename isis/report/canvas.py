"""Draw pages on A4, in the DejaVu fonts that ship with the package."""

import unicodedata
from collections.abc import Mapping
from functools import cache
from importlib import resources
from typing import Any, BinaryIO, NamedTuple

from reportlab.lib.pagesizes import A4
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas

from isis.report.barcodes import bars
from isis.report.pages import Page, StyledLine, styled

SANS, BOLD, MONO, MONO_BOLD = "DejaVuSans", "DejaVuSans-Bold", "DejaVuSansMono", "DejaVuSansMono-Bold"
PAGE_WIDTH, PAGE_HEIGHT = A4
MARGIN, GUTTER = 56.0, 18.0
TEXT_WIDTH = PAGE_WIDTH - 2 * MARGIN
TOP = PAGE_HEIGHT - 76.0
TEXT_HEIGHT = TOP - 60.0

BLACK, GREY, BLUE = (0.0, 0.0, 0.0), (0.35, 0.35, 0.35), (0.08, 0.22, 0.42)
BARCODE_LINES = 3
_NARROWEST_BAR = 0.96
_REPLACEMENT = "\ufffd"


class Type(NamedTuple):
    font: str
    size: float
    colour: tuple[float, float, float] = BLACK
    ruled: bool = False


_MARGINAL = Type(SANS, 8, GREY)


@cache
def _font(name: str) -> TTFont:
    with resources.files("isis.report").joinpath("fonts", f"{name}.ttf").open("rb") as file:
        font = TTFont(name, file)
    pdfmetrics.registerFont(font)
    return font


def text_width(text: str, kind: Type) -> float:
    return float(_font(kind.font).stringWidth(text, kind.size))


def column_width(columns: int) -> float:
    return (TEXT_WIDTH - GUTTER * (columns - 1)) / columns


def wrap(text: str, kind: Type, first_width: float, width: float) -> list[str]:
    """Lines broken at blanks; a word that is wider than a line is cut."""
    lines = [""]
    for word in text.split():
        room = width if len(lines) > 1 else first_width
        if text_width(joined := f"{lines[-1]} {word}".lstrip(), kind) <= room:
            lines[-1] = joined
            continue
        if lines[-1]:
            lines.append("")
        for character in word:
            if lines[-1] and text_width(lines[-1] + character, kind) > min(width, first_width):
                lines.append("")
            lines[-1] += character
    return lines


class Pdf:
    """The same pages always give the same bytes."""

    def __init__(self, stream: BinaryIO, title: str, types: Mapping[str, Type], leading: float) -> None:
        _font(SANS)
        # Otherwise the file would name Helvetica, which it does not embed.
        options: dict[str, Any] = {"initialFontName": SANS}
        self._canvas = Canvas(stream, pagesize=A4, invariant=True, pageCompression=True, **options)
        self._canvas.setTitle(title)
        self._canvas.setCreator("cdsisis")
        self._canvas.setAuthor("")
        self._canvas.setSubject("")
        self._types, self._leading = types, leading
        self._missing: set[str] = set()
        self._right_to_left = False

    def cover(self, lines: list[tuple[str, Type, float]]) -> None:
        """A page of centred lines, each with the space above it."""
        y = PAGE_HEIGHT
        for text, kind, space in lines:
            y -= space
            for part in wrap(text, kind, TEXT_WIDTH, TEXT_WIDTH):
                y -= kind.size * 1.35
                self._draw(part, kind, (PAGE_WIDTH - text_width(part, kind)) / 2, y)
            if kind.ruled:
                self._rule(PAGE_WIDTH / 2 - 60, 120, y - 24, kind.colour)
        self._canvas.showPage()

    def page(self, page: Page, title: str, columns: int = 1, numbered: bool = True) -> None:
        self._margins(page, title, numbered)
        width = column_width(columns)
        for place, column in enumerate(page.columns):
            for row, line in enumerate(column, 1):
                self._line(styled(line), MARGIN + place * (width + GUTTER), TOP - row * self._leading, width)
        for block, row in page.blocks:
            if block.anchor:
                self._canvas.bookmarkHorizontalAbsolute(block.anchor, TOP - (row - 1) * self._leading)
            if block.anchor and block.bookmark:
                self._canvas.addOutlineEntry(block.bookmark[0], block.anchor, block.bookmark[1], closed=True)
        self._canvas.showPage()

    def finish(self) -> list[str]:
        """Returns notices about text that could not be printed as it should."""
        self._canvas.save()
        notices = []
        if self._missing:
            shown = " ".join(sorted(self._missing)[:20])
            notices.append(f"The PDF's font lacks {shown}, which print as {_REPLACEMENT}. HTML output has them.")
        if self._right_to_left:
            notices.append("The PDF prints right-to-left scripts in the wrong direction. HTML output has them right.")
        return notices

    def _margins(self, page: Page, title: str, numbered: bool) -> None:
        y = TOP + 20
        head = wrap(page.running_head, _MARGINAL, TEXT_WIDTH / 2, TEXT_WIDTH)[0]
        head_width = text_width(head, _MARGINAL)
        room = TEXT_WIDTH - head_width - GUTTER
        for number, part in enumerate(reversed(wrap(title, _MARGINAL, room, room)[:4])):
            self._draw(part, _MARGINAL, MARGIN, y + 10 * number)
        self._draw(head, _MARGINAL, MARGIN + TEXT_WIDTH - head_width, y)
        if title or head:
            self._rule(MARGIN, TEXT_WIDTH, y - 5, GREY)
        if numbered:
            self._draw(str(page.number), _MARGINAL, (PAGE_WIDTH - text_width(str(page.number), _MARGINAL)) / 2, 36)

    def _line(self, line: StyledLine, x: float, y: float, width: float) -> None:
        kind = self._types[line.style]
        self._draw(line.text, kind, x + line.indent, y)
        if kind.ruled:
            self._rule(x, width, y - 4, kind.colour)
        if line.reference:
            plain = self._types["body"]
            right = x + width - text_width(line.reference, plain)
            gap = right - (x + line.indent + text_width(line.text, kind)) - 8
            dots = " ." * max(0, int(gap / text_width(" .", _MARGINAL)))
            self._draw(dots, _MARGINAL, right - 4 - text_width(dots, _MARGINAL), y)
            self._draw(line.reference, plain, right, y)
        if line.is_barcode:
            self._barcode(line.text, x, y + self._leading)
        if line.link:
            self._canvas.linkAbsolute("", line.link, (x, y - 2, x + width, y + kind.size), thickness=0)

    def _barcode(self, code: str, x: float, y: float) -> None:
        self._canvas.setFillColorRGB(*BLACK)
        height = (BARCODE_LINES - 0.5) * self._leading
        for start, width in bars(code):
            self._canvas.rect(x + start * _NARROWEST_BAR, y, width * _NARROWEST_BAR, height, stroke=0, fill=1)

    def _draw(self, text: str, kind: Type, x: float, y: float) -> None:
        if text.strip():
            self._canvas.setFillColorRGB(*kind.colour)
            self._canvas.setFont(_font(kind.font).fontName, kind.size)
            self._canvas.drawString(x, y, text if text.isascii() else self._with_glyphs(text, kind))

    def _rule(self, x: float, width: float, y: float, colour: tuple[float, float, float]) -> None:
        self._canvas.setStrokeColorRGB(*colour)
        self._canvas.setLineWidth(0.4)
        self._canvas.line(x, y, x + width, y)

    def _with_glyphs(self, text: str, kind: Type) -> str:
        """ReportLab would print an empty box and say nothing."""
        text, glyphs = unicodedata.normalize("NFC", text), _font(kind.font).face.charToGlyph
        missing = {character for character in text if ord(character) not in glyphs}
        self._missing |= missing
        self._right_to_left |= any(unicodedata.bidirectional(character) in ("R", "AL") for character in text)
        return "".join(_REPLACEMENT if character in missing else character for character in text)
