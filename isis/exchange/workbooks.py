"""Excel workbooks (xlsx), through openpyxl."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.read_only import EMPTY_CELL

from isis.errors import IsisError
from isis.exchange.columns import HEADER_REACH, Columns, find_header
from isis.exchange.escapes import as_cell
from isis.exchange.export_job import Outgoing
from isis.exchange.number_formats import cell_text
from isis.exchange.source import UnfitError
from isis.exchange.tables import Row, TableSource
from isis.record import Record

MAX_COLUMNS, MAX_ROWS, MAX_CELL = 16_384, 1_048_576, 32_767
# Shared strings and styles are held in memory; sheets are not.
MAX_PART, MAX_SHEET = 256 << 20, 4 << 30
MAX_EXPANSION = 400
_MOST_LOSSES = 1000
_UNCALCULATED = "its formula was never calculated, so it has no value. Open the workbook in a spreadsheet and save it"


def write_xlsx(job: Outgoing, stream: BinaryIO) -> None:
    columns = Columns(job.records(), job.field_table)
    if len(columns.header) > MAX_COLUMNS:
        raise IsisError(
            f"These records need {len(columns.header):,} columns, and a sheet has {MAX_COLUMNS:,}. Use CSV."
        )
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Records")
    sheet.freeze_panes = "B2"

    # A row is written as it is appended, so one cell serves its whole column. Styling each anew is slow.
    column_cells = [WriteOnlyCell(sheet) for _ in columns.header]
    for column_cell in column_cells:
        column_cell.number_format = "@"

    def text_cell(column: int, text: str) -> Any:
        cell = column_cells[column]
        cell.value = text
        # Left to itself, openpyxl takes =1+1 for a formula and #N/A for an error.
        cell.data_type = "s"
        return cell

    def write(record: Record) -> None:
        cells = [as_cell(cell) if cell else "" for cell in columns.row(record)[1:]]
        if any(len(cell) > MAX_CELL for cell in cells):
            raise UnfitError(f"it has a field above the {MAX_CELL:,} characters of a cell")
        if job.written + 1 >= MAX_ROWS:
            raise IsisError(f"A sheet has only {MAX_ROWS:,} rows. Export a range of MFNs, or use CSV.")
        sheet.append([record.mfn, *(text_cell(column, cell) if cell else None for column, cell in enumerate(cells, 1))])

    try:
        sheet.append([text_cell(column, as_cell(heading)) for column, heading in enumerate(columns.header)])
        job.write_each(write)
    except BaseException:
        sheet.close()
        raise
    book.save(stream)


class Workbook(TableSource):
    """Reads one sheet: the one that looks most like a table of records."""

    def open(self) -> None:
        self._file = self._open_bytes()
        with self._faults():
            self._check_sizes(self._file)
            filled = [sheet for sheet in self._load(data_only=True).worksheets if self._has_text(sheet)]
        if not filled:
            raise IsisError(f"{self.path}: the workbook is empty.")
        self._sheet = max(filled, key=self._merit) if len(filled) > 1 else filled[0]
        if others := [repr(sheet.title) for sheet in filled if sheet is not self._sheet]:
            self.notices.append(f"{self.path}: only sheet {self._sheet.title!r} was read, not {', '.join(others)}.")
        self._read_header()

    def _load(self, data_only: bool) -> Any:
        book = openpyxl.load_workbook(self._file, read_only=True, data_only=data_only, keep_links=False)
        self._resources.callback(book.close)
        return book

    def _merit(self, sheet: Any) -> tuple[int, bool, int]:
        """Notes and cover pages rank low. Of several sheets with a proper header, the first visible one wins."""
        rows = [cells for _, cells, _ in islice(self._rows_of(sheet), HEADER_REACH)]
        found = find_header(rows, self.options.field_table)
        if found is None:
            return 0, False, 0
        place, header = found
        size = sum(bool(cell.strip()) for cells in rows[place + 1 :] for cell in cells)
        is_wide, is_visible = header.known + len(header.unknown) > 1, sheet.sheet_state == "visible"
        if size and not header.unknown:
            return 3 if is_wide else 1, is_visible, 0
        if size and is_wide and (header.known or self.options.new_tags):
            return 2, is_visible, size
        return 0, is_visible, size

    def _check_sizes(self, stream: BinaryIO) -> None:
        for part in zipfile.ZipFile(stream).infolist():
            if part.header_offset + part.compress_size > self._size:
                raise zipfile.BadZipFile(f"{part.filename} runs past the end of the file")
            limit = MAX_SHEET if "worksheets/" in part.filename else MAX_PART
            if part.file_size > min(limit, MAX_EXPANSION * part.compress_size + (1 << 20)):
                raise IsisError(
                    f"{self.path}: its part {part.filename} unpacks to {part.file_size:,} bytes, above the limit."
                )

    @staticmethod
    def _has_text(sheet: Any) -> bool:
        # The stored dimensions are often wrong, and would cut rows off.
        sheet.reset_dimensions()
        return any(value is not None for row in sheet.iter_rows(max_row=1000, values_only=True) for value in row)

    def _rows(self) -> Iterator[Row]:
        self.losses.clear()
        formulas = self._formulas()
        for number, cells, row in self._rows_of(self._sheet):
            for cell in row:
                if cell.data_type == "e":
                    self._lose(cell, f"it shows the error {cell.value}, which was loaded as its text")
            # A formula without a result looks like a cell that is only styled.
            if blanks := [
                cell for cell in row if cell.value is None and cell.data_type == "n" and cell is not EMPTY_CELL
            ]:
                columns = next((columns for other, columns in formulas if other == number), set())
                for cell in blanks:
                    if cell.column in columns:
                        self._lose(cell, _UNCALCULATED)
            yield number, cells, None

    def _formulas(self) -> Iterator[tuple[int, set[int]]]:
        """For each row, the columns that hold one. This reads the sheet a second time."""
        with self._faults():
            sheet = self._load(data_only=False)[self._sheet.title]
            sheet.reset_dimensions()
        for number, _, row in self._rows_of(sheet):
            yield number, {cell.column for cell in row if cell.data_type == "f"}

    def _lose(self, cell: Any, cause: str) -> None:
        if len(self.losses) < _MOST_LOSSES:
            self.losses.append(f"{self.path}, sheet {self._sheet.title!r}, cell {cell.coordinate}: {cause}.")

    def _rows_of(self, sheet: Any) -> Iterator[tuple[int, list[str], Any]]:
        """Each row's number, texts and cells."""
        rows = sheet.iter_rows()
        for number in range(1, MAX_ROWS + 1):
            with self._faults():
                row = next(rows, None)
                cells = [cell_text(cell.value, cell.number_format or "") for cell in row or ()]
            if row is None:
                return
            yield number, cells, row

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except IsisError:
            raise
        except Exception as error:  # openpyxl has no error class of its own for a malformed file.
            raise IsisError(f"{self.path}: this is not a readable xlsx workbook ({error!s:.100}).") from None
