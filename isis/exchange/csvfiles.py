"""CSV, written for a spreadsheet to open and read as a spreadsheet saved it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import count, islice
from typing import BinaryIO

from isis.errors import IsisError
from isis.exchange.columns import HEADER_REACH, Columns, find_header
from isis.exchange.escapes import as_cell, defused, from_cell, undefused
from isis.exchange.export_job import Outgoing
from isis.exchange.source import MAX_RECORD_TEXT
from isis.exchange.tables import Row, TableSource
from isis.exchange.textfiles import TextSource

_DELIMITERS = ",;\t|"
# A header of nothing but tags shows any other delimiter.
_RARELY_PARTED_TAGS = re.compile(r"(?:mfn|v?[0-9]+)([ :~^\x1f])v?[0-9]+(?:\1v?[0-9]+)*(?:\1order)?\s*", re.IGNORECASE)
# No line is empty, so this marks that the reader ran past the last one.
_END = ""
# Excel's own way of naming the delimiter, on a first line.
_HINT = re.compile(r"sep=(.)\s*", re.IGNORECASE)


def write_csv(job: Outgoing, stream: BinaryIO) -> None:
    columns = Columns(job.records(), job.field_table)

    def write(cells: list[str]) -> None:
        line = io.StringIO()
        csv.writer(line).writerow(defused(as_cell(cell)) if cell else "" for cell in cells)
        stream.write(job.codec.encode(line.getvalue()))

    if job.codec.name == "utf-8":
        # Without the mark, Excel reads UTF-8 as the Windows code page.
        stream.write("\ufeff".encode())
    write(columns.header)
    job.write_each(lambda record: write(columns.row(record)))


class Csv(TableSource, TextSource):
    rejects_suffix = ".csv"

    def open(self) -> None:
        self._open_text()
        csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD_TEXT))
        first = next(filter(str.strip, self._lines()), "")
        # Until the header is found, blanks after a delimiter must not hide the quotation marks of its cells.
        self._skips_blanks, self._is_aligned = True, False
        hint = _HINT.fullmatch(first)
        self._delimiter = hint[1] if hint else self._likeliest_delimiter(first)
        self._read_header()
        self._follow_header(self.rejects_header)

    def _likeliest_delimiter(self, first_line: str) -> str:
        scores = {delimiter: self._columns_with(delimiter) for delimiter in _DELIMITERS}
        best = max(scores, key=scores.__getitem__)
        rare = _RARELY_PARTED_TAGS.fullmatch(first_line)
        return rare[1] if rare and scores[best][0] <= 1 else best

    def _follow_header(self, line: str) -> None:
        """Blanks around the delimiters are no part of the text if the header has them too."""
        first, *others = re.sub('"[^"]*"', "x", line).rstrip("\r\n").split(self._delimiter)
        others = [cell for cell in others if cell.strip()]
        self._skips_blanks = bool(others) and all(cell.startswith(" ") for cell in others)
        self._is_aligned = self._skips_blanks and any(cell.endswith(" ") for cell in (first, *others))

    def _misfit(self, cells: list[str]) -> str | None:
        width = len(self._header.names)
        if len(cells) == 1 and width > 2:
            for other in _DELIMITERS.replace(self._delimiter, ""):
                if cells[0].count(other) == width - 1:
                    return f"its cells are parted by {other!r}, and those of the header by {self._delimiter!r}"
        return super()._misfit(cells)

    def _columns_with(self, delimiter: str) -> tuple[int, int]:
        self._delimiter = delimiter
        try:
            rows = [cells for _, cells, _ in islice(self._rows(), HEADER_REACH)]
        except IsisError:
            return -1, 0
        found = find_header(rows, self.options.field_table)
        return (found[1].known, len(found[1].unknown)) if found else (0, 0)

    def _rows(self) -> Iterator[Row]:
        taken: list[str] = []

        def lines() -> Iterator[str]:
            for line in filter(None, self._lines()):
                taken.append(line)
                yield line
            taken.append(_END)

        reader = csv.reader(lines(), delimiter=self._delimiter, skipinitialspace=self._skips_blanks, strict=True)
        for number in count(1):
            try:
                cells = next(reader, None)
            except csv.Error as error:
                cells = self._loosely_quoted(number, taken, error)
            if cells is None:
                return
            raw = "".join(taken)
            taken.clear()
            if self._is_aligned:
                cells = [cell.strip(" ") for cell in cells]
            if number > 1 or not _HINT.fullmatch(raw):
                yield number, [from_cell(undefused(cell)) for cell in cells], raw.rstrip("\r\n") + "\r\n"

    def _loosely_quoted(self, number: int, lines: list[str], error: csv.Error) -> list[str]:
        """In a row such as `"Soil" and rain,Doe` the marks are text, which the csv module would drop."""
        if "limit" in str(error):
            raise IsisError(f"{self.path}, row {number}: {error}.") from None
        if len(lines) > 1:
            raise IsisError(f"{self.path}, row {number}: a quotation mark is never closed.") from None
        delimiter, blanks = re.escape(self._delimiter), " *" if self._skips_blanks else ""
        cell = re.compile(f'{blanks}(?:"((?:[^"]|"")*)" *|([^{delimiter}]*)){delimiter}')
        found = cell.findall(lines[0].rstrip("\r\n") + self._delimiter)
        return [quoted.replace('""', '"') or plain for quoted, plain in found]
