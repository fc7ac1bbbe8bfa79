"""Excel workbooks (xlsx), through openpyxl."""

import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell import WriteOnlyCell

from isis.errors import IsisError
from isis.exchange.columns import Columns
from isis.exchange.escapes import as_cell, from_cell
from isis.exchange.export_job import Outgoing
from isis.exchange.source import UnfitError
from isis.exchange.tables import Row, TableSource
from isis.record import Record

MAX_COLUMNS, MAX_ROWS, MAX_CELL = 16_384, 1_048_576, 32_767
# Shared strings and styles are held in memory; sheets are not.
MAX_PART, MAX_SHEET = 256 << 20, 4 << 30
MAX_EXPANSION = 400


def write_xlsx(job: Outgoing, stream: BinaryIO) -> None:
    columns = Columns(job.records(), job.field_table)
    if len(columns.header) > MAX_COLUMNS:
        raise IsisError(
            f"These records need {len(columns.header):,} columns, and a sheet has {MAX_COLUMNS:,}. Use CSV."
        )
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet("Records")
    sheet.freeze_panes = "B2"

    def text_cell(text: str) -> Any:
        cell = WriteOnlyCell(sheet, text)
        # Left to itself, openpyxl takes =1+1 for a formula and #N/A for an error.
        cell.data_type, cell.number_format = "s", "@"
        return cell

    def write(record: Record) -> None:
        cells = [as_cell(cell) if cell else "" for cell in columns.row(record)[1:]]
        if any(len(cell) > MAX_CELL for cell in cells):
            raise UnfitError(f"it has a field above the {MAX_CELL:,} characters of a cell")
        if job.written + 1 >= MAX_ROWS:
            raise IsisError(f"A sheet has only {MAX_ROWS:,} rows. Export a range of MFNs, or use CSV.")
        sheet.append([record.mfn, *(text_cell(cell) if cell else None for cell in cells)])

    try:
        sheet.append([text_cell(as_cell(heading)) for heading in columns.header])
        job.write_each(write)
    except BaseException:
        sheet.close()
        raise
    book.save(stream)


class Workbook(TableSource):
    def open(self) -> None:
        stream = self._open_bytes()
        with self._faults():
            self._check_sizes(stream)
            self._book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
            self._resources.callback(self._book.close)
            filled = [sheet for sheet in self._book.worksheets if self._has_text(sheet)]
        if not filled:
            raise IsisError(f"{self.path}: the workbook is empty.")
        self._sheet = filled[0]
        if others := [repr(sheet.title) for sheet in filled[1:]]:
            self.notices.append(f"{self.path}: only sheet {self._sheet.title!r} was read, not {', '.join(others)}.")
        self._read_header()

    def _check_sizes(self, stream: BinaryIO) -> None:
        for part in zipfile.ZipFile(stream).infolist():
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
        rows = self._sheet.iter_rows()
        for number in range(1, MAX_ROWS + 1):
            with self._faults():
                row = next(rows, None)
                cells = [_text(cell.value, cell.number_format or "") for cell in row or ()]
            if row is None:
                return
            yield number, cells, None

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings(action="ignore"):
                yield
        except IsisError:
            raise
        except Exception as error:  # openpyxl has no error class of its own for a malformed file.
            raise IsisError(f"{self.path}: this is not a readable xlsx workbook ({error!s:.100}).") from None


def _text(value: object, number_format: str) -> str:
    """A value as the person who typed it would expect it."""
    match value:
        case None:
            return ""
        case str():
            return from_cell(value)
        case bool():
            return str(value).upper()
        case int() | float() if number_format.strip("0") == "" and float(value).is_integer():
            return str(int(value)).zfill(len(number_format))
        case float():
            return f"{value:.15g}"
        case datetime() if value.time() == time():
            return value.date().isoformat()
        case datetime():
            return value.isoformat(" ")
        case date() | time():
            return value.isoformat()
    return str(value)
