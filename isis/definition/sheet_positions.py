"""From a native worksheet's rows and columns to our fields, each placed after the one before it, and back."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from isis.definition import fmt
from isis.definition.fdt import FieldDefinition, FieldTable, FieldType
from isis.definition.fmt import FmtPage, Item
from isis.definition.native_worksheets import NativeWorksheet, Texts, is_field
from isis.definition.worksheets import LIMITS, PAGE_COLUMNS, SheetField, SheetPage, Worksheet

_SCREEN_COLUMNS = 80
# What a page of CDS/ISIS for DOS holds.
_NATIVE_ROWS, _NATIVE_ITEMS = 21, 19
_TYPES = {FieldType.ALPHABETIC: fmt.LETTERS, FieldType.NUMERIC: fmt.DIGITS}
# Those that real files give to fields and to constants.
_FIELD_ATTRIBUTE, _CONSTANT_ATTRIBUTE = 1, 2


class _Placed(NamedTuple):
    row: int
    column: int
    field: SheetField


def from_native(native: NativeWorksheet, notify: Callable[[str], None]) -> Worksheet:
    pages, seen = [], set[int]()
    for path, page, texts in zip(native.files, native.pages, native.texts, strict=True):
        placed: list[_Placed] = []
        for item, text in zip(page.items, texts, strict=True):
            if not is_field(item) or item.tag > LIMITS["tag"]:
                placed += _constant(item, text)
            elif item.tag in seen:
                notify(f"{path}: field {item.tag} is on the worksheet twice, and is shown only the first time.")
            else:
                seen.add(item.tag)
                placed += _field(item, text)
        pages.append(SheetPage(list(_relative(sorted(placed, key=lambda one: (one.row, one.column))))))
    return Worksheet(native.name, pages)


def _label_gap(item: Item, label: str) -> int | None:
    """The columns between a label and its value. None unless the value follows on the same row."""
    gap = item.value_column - item.label_column - len(label)
    return gap if item.value_row == item.label_row and gap >= 0 else None


def _constant(item: Item, text: Texts) -> list[_Placed]:
    label, value = text.label.rstrip(), text.default.rstrip()
    gap = _label_gap(item, label)
    if gap is not None:
        label, value = (label + " " * gap + value).rstrip(), ""
    parts = [(item.label_row, item.label_column, label), (item.value_row, item.value_column, value)]
    return [_Placed(row, column, SheetField(label=words)) for row, column, words in parts if words]


def _field(item: Item, text: Texts) -> list[_Placed]:
    label, size = text.label.rstrip(), abs(item.size)
    box = SheetField(item.tag, default=text.default.rstrip(), help=text.help.strip(), gap=0)
    if item.value_column + size <= PAGE_COLUMNS:
        box = replace(box, width=_within(size, "width"))
    else:
        box = replace(box, lines=max(1, _within((item.value_column + size - 2) // _SCREEN_COLUMNS + 1, "lines")))
    gap = _label_gap(item, label)
    if label and gap is not None:
        return [_Placed(item.label_row, item.label_column, replace(box, label=label, gap=_within(gap, "gap")))]
    caption = [_Placed(item.label_row, item.label_column, SheetField(label=label))] if label else []
    return [*caption, _Placed(item.value_row, item.value_column, box)]


def _within(number: int, key: str) -> int:
    return max(0, min(number, LIMITS[key]))


def _relative(placed: list[_Placed]) -> Iterator[SheetField]:
    """Items that would overlap are moved apart."""
    row, last_row, free_column = None, 0, 1
    for one in placed:
        if one.row == row:
            down = 0
        else:
            down = max(1, _within(one.row - last_row, "down"))
            row, last_row, free_column = one.row, one.row, 1
        item = replace(one.field, down=down, indent=_within(one.column - free_column, "indent"))
        yield item
        last_row = max(last_row, one.row + item.lines - 1)
        free_column += item.columns + 1


def to_native(sheet: Worksheet, table: FieldTable, encode: Callable[[str], bytes]) -> list[FmtPage]:
    """A page that is too much for a DOS screen becomes several."""
    pages = []
    for page in sheet.page:
        for placed in _screens(page):
            pages.append([_item(one, table.get(one.field.tag), encode) for one in placed])
    return [FmtPage(tuple(items), is_last=items is pages[-1]) for items in pages]


def _screens(page: SheetPage) -> Iterator[list[_Placed]]:
    placed: list[_Placed] = []
    last_row = 0
    for fields in page.rows():
        row, height = last_row + max(1, fields[0].down), max(item.lines for item in fields)
        if placed and (row + height - 1 > _NATIVE_ROWS or len(placed) + len(fields) > _NATIVE_ITEMS):
            yield placed
            placed, row = [], 1
        free_column = 1
        for item in fields:
            placed.append(_Placed(row, free_column + item.indent, item))
            free_column += item.columns + 1
        last_row = row + height - 1
    if placed:
        yield placed


def _item(placed: _Placed, definition: FieldDefinition | None, encode: Callable[[str], bytes]) -> Item:
    row, column, field = placed
    # The file has no way to hold a line break.
    label, help_text, default = (encode(_unbroken(text)) for text in (field.label, field.help, field.default))
    value_column = column + len(field.label) + field.gap
    if not field.tag:
        return Item(row, column, row, value_column, _CONSTANT_ATTRIBUTE, fmt.CONSTANT, 0, 0, label, b"", b"")
    size = field.width or max(1, field.lines * _SCREEN_COLUMNS - value_column + 1)
    if definition is None or definition.repeatable or definition.length > size:
        size = -size
    kind = _TYPES.get(definition.type, fmt.TEXT) if definition else fmt.TEXT
    return Item(row, column, row, value_column, _FIELD_ATTRIBUTE, kind, size, field.tag, label, help_text, default)


def _unbroken(text: str) -> str:
    return " ".join(text.replace("\x1a", " ").splitlines())
