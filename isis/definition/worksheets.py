"""Data entry worksheets, kept in `NAME.worksheets.toml`.

The file is a list of `[[worksheet]]`, each of `[[worksheet.page]]`, each of `[[worksheet.page.field]]`.
A field is placed after the one before it, not at fixed coordinates, so a page can grow with the window.
"""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from isis.definition.fdt import FieldDefinition
from isis.definition.toml import from_table, read_toml, toml_bytes
from isis.errors import IsisError

EXTENSION = "worksheets.toml"
PAGE_COLUMNS, PAGE_LINES = 78, 16
# Legacy records may use every tag that the master file can hold.
LIMITS = {
    "tag": 0xFFFF,
    "width": PAGE_COLUMNS,
    "down": PAGE_LINES,
    "indent": PAGE_COLUMNS - 1,
    "gap": PAGE_COLUMNS - 1,
    "lines": PAGE_LINES,
}


@dataclass(frozen=True)
class SheetField:
    # 0 makes the label a caption, with nothing to fill in.
    tag: int = 0
    label: str = ""
    # 0 takes the rest of the line. The box grows downwards while longer text is typed.
    width: int = 0
    # Lines below the field before it; 0 stands beside it.
    down: int = 1
    indent: int = 0
    default: str = ""
    help: str = ""
    # Columns between the label and the box.
    gap: int = 1
    # The height of the box.
    lines: int = 1

    @property
    def columns(self) -> int:
        """From the start of its indent to the end of its box, which has one more for the cursor."""
        if not self.tag:
            return self.indent + len(self.label)
        return self.indent + len(self.label) + self.gap + self.width + 1


@dataclass
class SheetPage:
    field: list[SheetField] = field(default_factory=list)

    def rows(self) -> list[list[SheetField]]:
        rows: list[list[SheetField]] = []
        for item in self.field:
            if item.down or not rows:
                rows.append([])
            rows[-1].append(item)
        return rows


@dataclass
class Worksheet:
    name: str
    page: list[SheetPage] = field(default_factory=list)

    def fields(self) -> Iterator[SheetField]:
        """Without the captions."""
        return (item for page in self.page for item in page.field if item.tag)

    def append(self, item: SheetField) -> None:
        """At the end of the last page, or on a new one if that is full."""
        rows = self.page[-1].rows() if self.page else []
        if not self.page or sum(max(1, row[0].down) + row[0].lines - 1 for row in rows) >= PAGE_LINES:
            self.page.append(SheetPage())
        self.page[-1].field.append(item)


@dataclass
class _File:
    worksheet: list[Worksheet] = field(default_factory=list)


def read_worksheets(path: Path) -> list[Worksheet]:
    sheets = from_table(_File, read_toml(path), str(path)).worksheet
    for sheet in sheets:
        _check(sheet, f"{path}, worksheet {sheet.name}")
    return sheets


def _check(sheet: Worksheet, place: str) -> None:
    seen = set()
    for number, page in enumerate(sheet.page, 1):
        for item in page.field:
            for key, most in LIMITS.items():
                if not 0 <= getattr(item, key) <= most:
                    raise IsisError(f"{place}, page {number}, field {item.tag}: {key} must be from 0 to {most}.")
            if item.tag and item.tag in seen:
                raise IsisError(f"{place}, page {number}: field {item.tag} is on the worksheet twice.")
            seen.add(item.tag)


def worksheets_bytes(sheets: Iterable[Worksheet]) -> bytes:
    usual = asdict(SheetField())

    def table(item: SheetField) -> dict[str, Any]:
        return {key: value for key, value in asdict(item).items() if value != usual[key]}

    tables = [
        {"name": sheet.name, "page": [{"field": list(map(table, page.field))} for page in sheet.page]}
        for sheet in sheets
    ]
    return toml_bytes({"worksheet": tables})


def field_for(definition: FieldDefinition) -> SheetField:
    label = f"({definition.tag}){definition.name}:"
    is_short = not definition.repeatable and len(label) + definition.length + 2 < PAGE_COLUMNS
    return SheetField(definition.tag, label, definition.length if is_short else 0)


def laid_out(name: str, definitions: Iterable[FieldDefinition]) -> Worksheet:
    """A field a line, in the order given."""
    fields = list({definition.tag: field_for(definition) for definition in definitions}.values())
    return Worksheet(name, [SheetPage(fields[at : at + PAGE_LINES]) for at in range(0, len(fields), PAGE_LINES)])
