"""`isis print`: the report that a print and sort worksheet describes."""

import re
from collections.abc import Iterator
from pathlib import Path

from isis.core.handle import Handle
from isis.core.selection import Selection
from isis.errors import IsisError
from isis.format import Format, renderer
from isis.named_formats import format_named, own_format
from isis.record import Record
from isis.report import text
from isis.report.document import Document, Entry, Item, Layout, Part
from isis.report.entries import SortKey, arranged
from isis.report.setter import ready_for_pages
from isis.report.worksheets import PrintWorksheet
from isis.system.progress import Progress, no_progress
from isis.text.plain import printable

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
        self.entries = 0

    def document(self, records: Selection, kind: str) -> Document:
        """The records are formatted and sorted as it is written."""
        sheet = self._sheet
        layout = Layout(sheet.width, sheet.columns, sheet.page_length, sheet.first_page, fixed_pitch=True)
        parts = [Part("", self._items(records, kind))]
        return Document(sheet.titles, parts, layout=layout, name=self._db.path.stem)

    def _items(self, records: Selection, kind: str) -> Iterator[Item]:
        is_html, is_paged_text = kind == "html", kind == "text" and self._sheet.page_length > 0
        render = self._as_html if is_html else renderer(self._format, self._db, self._column)

        def entry_text(record: Record) -> str | None:
            text = render(record)
            if not text or text.isspace():
                return None
            # Done here, it is shared among the workers.
            return ready_for_pages(text) if is_paged_text else text

        for item in arranged(self._db, records, entry_text, self._keys, self._heading, self._progress):
            if not isinstance(item, str):
                yield item
                continue
            self.entries += 1
            if is_paged_text:
                yield item
            else:
                yield Entry("", html=item) if is_html else Entry(item)

    def _as_html(self, record: Record) -> str:
        return printable(self._format.render_html(record, self._db, self._column))
