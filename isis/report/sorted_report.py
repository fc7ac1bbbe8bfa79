"""`isis print`: the report that a print and sort worksheet describes."""

import re
import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import BinaryIO

from isis.charset.codec import show_kept_bytes
from isis.core.handle import Handle
from isis.core.selection import Selection
from isis.errors import IsisError
from isis.format import Format
from isis.named_formats import format_named, own_format
from isis.record import Record
from isis.report import html, text
from isis.report.entries import Entry, Heading, SortKey, arranged
from isis.report.pages import Block, Line, Page, paginate
from isis.report.worksheets import PrintWorksheet
from isis.system.progress import Progress, no_progress
from isis.text.plain import printable

KINDS = {".txt": "text", ".lst": "text", ".html": "html", ".htm": "html", ".pdf": "pdf"}
MIN_COLUMN, MAX_WIDTH = 10, 500
_BARE_FIELD = re.compile(r"\s*(m[phd][lu]\s*,\s*)?(v[0-9]+(\^.)?)\s*", re.IGNORECASE)


def _check(sheet: PrintWorksheet) -> None:
    shortest = text.HEAD_LINES + max(1, len(sheet.titles)) + 1
    if sheet.columns < 1 or sheet.width > MAX_WIDTH or text.column_width(sheet.width, sheet.columns) < MIN_COLUMN:
        raise IsisError(f"The width must be at most {MAX_WIDTH}, and leave {MIN_COLUMN} characters for each column.")
    if sheet.page_length and sheet.page_length < shortest:
        raise IsisError(f"A page needs at least {shortest} lines; 0 means no pages.")
    if sheet.columns > 1 and not sheet.page_length:
        raise IsisError("Columns need a page length.")


def kind_for(path: Path | None) -> str:
    if path is not None and path.suffix.lower() not in KINDS:
        raise IsisError(f"{path}: the name must end in .txt, .html or .pdf.")
    return KINDS[path.suffix.lower()] if path else "text"


class Report:
    def __init__(
        self, db: Handle, sheet: PrintWorksheet, folders: tuple[Path, ...] = (), progress: Progress = no_progress
    ) -> None:
        _check(sheet)

        def repeating(given: str) -> Format:
            """A bare field stands for each of its occurrences."""
            bare = _BARE_FIELD.fullmatch(given)
            return format_named(db, f"{bare[1] or ''}({bare[2]}/)" if bare else given, folders)

        self._db, self._sheet, self._progress = db, sheet, progress
        self._format = format_named(db, sheet.format, folders) if sheet.format else own_format(db, folders)
        self._keys = [SortKey(repeating(key.format), key.length, key.heading) for key in sheet.keys if key.format]
        self._heading = repeating(sheet.heading) if sheet.heading else None
        self._column = text.column_width(sheet.width, sheet.columns)
        self._titles = [printable(title) for title in sheet.titles]
        self.entries = 0

    def text(self, records: Selection) -> Iterator[str]:
        sheet = self._sheet
        if not sheet.page_length:
            return self._unpaged(records)
        pages = self._pages(records, sheet.page_length - text.HEAD_LINES - max(0, len(sheet.titles) - 1))
        return text.separated(text.page_text(page, self._titles, sheet.width, sheet.columns) for page in pages)

    def write(self, records: Selection, kind: str, stream: BinaryIO) -> list[str]:
        """Returns notices."""
        if kind == "pdf":
            return self._pdf(records, stream)
        for piece in self.text(records) if kind == "text" else self._html(records):
            stream.write(show_kept_bytes(piece).encode(errors="backslashreplace"))
        return []

    def _items(self, records: Selection, render: Callable[[Record], str]) -> Iterator[Heading | Entry]:
        for item in arranged(self._db, records, render, self._keys, self._heading, self._progress):
            self.entries += isinstance(item, Entry)
            yield item

    def _render(self, record: Record) -> str:
        return self._format.render(record, self._db, self._column)

    def _unpaged(self, records: Selection) -> Iterator[str]:
        yield "".join(f"{title}\n" for title in self._titles) + "\n" * bool(self._titles)
        after_blank = True
        for item in self._items(records, self._render):
            if isinstance(item, Entry):
                piece = item.text if item.text.endswith("\n") else item.text + "\n"
            else:
                piece = "".join(line.text + "\n" for line in self._heading_lines(item, after_blank))
            after_blank = piece.endswith("\n\n")
            yield piece

    def _pages(self, records: Selection, height: int, for_pdf: bool = False) -> Iterator[Page]:
        return paginate(self._blocks(records, for_pdf), height, self._sheet.columns, self._sheet.first_page)

    def _blocks(self, records: Selection, for_pdf: bool) -> Iterator[Block]:
        section, after_blank = "", True
        for number, item in enumerate(self._items(records, self._render)):
            if isinstance(item, Entry):
                lines = printable(item.text).replace("\f", "").expandtabs().removesuffix("\n").split("\n")
                block = Block(list(map(Line, lines)), section=section)
            else:
                block = Block(self._heading_lines(item, after_blank, for_pdf), is_heading=True)
                if not item.level:
                    section = " ".join(printable(item.text).split())
                    block.anchor, block.bookmark = f"h{number}", (section, 0)
            after_blank = not block.lines[-1].text.strip()
            yield block

    def _heading_lines(self, heading: Heading, after_blank: bool, for_pdf: bool = False) -> list[Line]:
        lines = [part for line in printable(heading.text).split("\n") for part in textwrap.wrap(line, self._column)]
        rule = [] if for_pdf else [Line("=-~."[min(heading.level, 3)] * max(map(len, lines), default=0))]
        return [*[Line()] * (not after_blank), *(Line(line, "heading") for line in lines), *rule, Line()]

    def _pdf(self, records: Selection, stream: BinaryIO) -> list[str]:
        from isis.report import pdf

        sheet = self._sheet
        column = (pdf.TEXT_WIDTH - pdf.GUTTER * (sheet.columns - 1)) / sheet.columns
        lines = max(1, (sheet.page_length or PrintWorksheet.page_length) - text.HEAD_LINES)
        fits_width = column / self._column / pdf.text_width("m", pdf.Type(pdf.MONO, 1))
        size = min(10, fits_width, pdf.TEXT_HEIGHT / lines / 1.2)
        types = {"body": pdf.Type(pdf.MONO, size), "heading": pdf.Type(pdf.MONO_BOLD, size, pdf.BLUE)}
        title = " · ".join(self._titles)
        document = pdf.Pdf(stream, title or self._db.path.stem, types, size * 1.2)
        for page in self._pages(records, lines if sheet.page_length else document.lines_per_page, for_pdf=True):
            document.page(page, title, sheet.columns)
        return document.finish()

    def _html(self, records: Selection) -> Iterator[str]:
        def render(record: Record) -> str:
            return printable(self._format.render_html(record, self._db, self._column))

        def body() -> Iterator[str]:
            for number, title in enumerate(self._titles):
                yield f"<p>{html.escaped(title)}</p>\n" if number else f"<h1>{html.escaped(title)}</h1>\n"
            yield f'<main style="column-count:{self._sheet.columns}">\n'
            for item in self._items(records, render):
                if isinstance(item, Entry):
                    yield f'<div class="entry fixed">{item.text}</div>\n'
                else:
                    yield f"<h{item.level + 2}>{html.escaped(item.text)}</h{item.level + 2}>\n"
            yield "</main>\n"

        return html.document(self._titles[0] if self._titles else self._db.path.stem, body())
