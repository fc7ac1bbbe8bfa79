"""What a native print worksheet asks for. Its 17 settings are known by their position."""

import re
from enum import IntEnum

from isis.core.selection import parse_ranges
from isis.definition.native_worksheets import NativeWorksheet
from isis.errors import IsisError
from isis.report.print_worksheet import PrintWorksheet
from isis.report.text import GUTTER

# CDS/ISIS's ways of saying "every record".
_ALL_RECORDS = ("", "1/32000", "1/32767")


class _Setting(IntEnum):
    MFN_LIMITS = 1
    SAVE_FILE = 2
    FIRST_TITLE = 3
    FORMAT = 6
    LINE_WIDTH = 7
    COLUMNS = 8
    LINES_A_PAGE = 10
    FIRST_PAGE = 11
    SORT = 14


def print_settings(native: NativeWorksheet) -> PrintWorksheet:
    """Titles, format, records, width, columns and paging are taken. `ignored` tells of the rest."""
    texts, place = native.texts[0], native.files[0]
    values = [text.default.strip() for text in texts]

    def number(setting: _Setting, usual: int) -> int:
        if values[setting] and not re.fullmatch("[0-9]{1,5}", values[setting]):
            raise IsisError(f"{place}: {texts[setting].label!r} must be a number, not {values[setting]!r}.")
        return int(values[setting] or usual)

    sheet = PrintWorksheet()
    # A star made a title repeat on every page, as all of ours do.
    sheet.titles = [title.removeprefix("*") for title in values[_Setting.FIRST_TITLE : _Setting.FORMAT] if title]
    sheet.columns = max(1, number(_Setting.COLUMNS, sheet.columns))
    # There, the line width is that of one column.
    sheet.width = sheet.columns * (number(_Setting.LINE_WIDTH, sheet.width) + GUTTER) - GUTTER
    sheet.page_length = number(_Setting.LINES_A_PAGE, sheet.page_length)
    if values[_Setting.FIRST_PAGE].upper() != "N":
        sheet.first_page = max(1, number(_Setting.FIRST_PAGE, sheet.first_page))
    elif sheet.columns == 1:
        sheet.page_length = 0
    if values[_Setting.MFN_LIMITS] not in _ALL_RECORDS:
        sheet.mfn = values[_Setting.MFN_LIMITS]
        try:
            parse_ranges(sheet.mfn)
        except IsisError as error:
            raise IsisError(f"{place}: {error}") from None
    if values[_Setting.FORMAT] == "*":
        sheet.ignored.append(f"{place}: a compact index is not made; the database's own format is used.")
    else:
        sheet.format = values[_Setting.FORMAT]
    if values[_Setting.SAVE_FILE]:
        sheet.ignored.append(f"{place}: the saved search {values[_Setting.SAVE_FILE]} is not read; give it as a query.")
    if values[_Setting.SORT].upper() not in ("", "N"):
        sheet.ignored.append(f"{place}: native sort worksheets are not read; give the sort keys again.")
    return sheet
