"""CSV, written for a spreadsheet to open and read as a spreadsheet saved it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import BinaryIO

from isis.errors import IsisError
from isis.exchange.columns import HEADER_REACH, Columns, find_header
from isis.exchange.escapes import as_cell, defused, from_cell, undefused
from isis.exchange.export_job import Outgoing
from isis.exchange.source import MAX_RECORD_TEXT
from isis.exchange.tables import Row, TableSource
from isis.exchange.textfiles import TextSource

_DELIMITERS = ",;\t|"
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
        hint = _HINT.fullmatch("".join(islice(self._lines(), 1)))
        self._delimiter = hint[1] if hint else max(_DELIMITERS, key=self._columns_with)
        self._read_header()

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

        reader = csv.reader(lines(), delimiter=self._delimiter)
        number = 0
        try:
            for number, cells in enumerate(reader, 1):
                if _END in taken:
                    raise csv.Error("a quotation mark is never closed")
                raw = "".join(taken)
                taken.clear()
                if number > 1 or not _HINT.fullmatch(raw):
                    yield number, [from_cell(undefused(cell)) for cell in cells], raw.rstrip("\r\n") + "\r\n"
        except csv.Error as error:
            raise IsisError(f"{self.path}, row {number + (_END not in taken)}: {error}.") from None
