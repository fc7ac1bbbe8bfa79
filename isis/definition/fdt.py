"""The field definition table (FDT).

`W:`, `F:` and `S:` lines list the worksheets, formats and FSTs in cells of 6 columns. After `***`
each line is a field: its name in 30 columns, its subfields or pattern in 20, and then its tag,
length, type and whether it repeats. ABCD's FDT, with `|` between columns, gives the same facts.
"""

import re
from dataclasses import dataclass, field, replace
from enum import IntEnum

from isis.definition.fixed_columns import in_character_columns
from isis.definition.text import numbered_lines
from isis.errors import IsisError

NAME_COLUMNS, SUBFIELD_COLUMNS, CELL_COLUMNS = 30, 20, 6
_MAX_TAG = 32_767
_NUMBERS = re.compile(r"([0-9]{1,9})\s+([0-9]{1,9})\s+([0-9]{1,9})\s+([0-9]{1,9})\Z")
_LIST = re.compile(r"\s*([WFS]):(.*)", re.IGNORECASE)
_ABCD_COLUMNS = 6


class FieldType(IntEnum):
    ALPHANUMERIC = 0
    ALPHABETIC = 1
    NUMERIC = 2
    PATTERN = 3


@dataclass(frozen=True)
class FieldDefinition:
    tag: int
    name: str
    length: int = 100
    type: FieldType = FieldType.ALPHANUMERIC
    repeatable: bool = False
    # The subfield codes, or for a pattern field its pattern of X, A and 9.
    subfields: str = ""
    # Each code with its name. Only ABCD's FDT has them.
    subfield_names: tuple[tuple[str, str], ...] = ()


@dataclass
class FieldTable:
    fields: list[FieldDefinition] = field(default_factory=list)
    worksheets: list[str] = field(default_factory=list)
    formats: list[str] = field(default_factory=list)
    select_tables: list[str] = field(default_factory=list)

    def get(self, tag: int) -> FieldDefinition | None:
        return next((definition for definition in self.fields if definition.tag == tag), None)

    def lists(self) -> dict[str, list[str]]:
        return {"W": self.worksheets, "F": self.formats, "S": self.select_tables}


def parse_fdt(text: str, name: str = "FDT") -> FieldTable:
    table = FieldTable()
    in_header = True
    for number, line in numbered_lines(text):
        try:
            if line.strip() == "***":
                in_header = False
            elif line.count("|") >= _ABCD_COLUMNS:
                _add_abcd_row(table, line)
            elif in_header and (listed := _LIST.match(line)):
                table.lists()[listed[1].upper()] += _cells(listed[2])
            else:
                _add(table, _field(line))
        except ValueError as error:
            raise IsisError(f"{name}, line {number}: {error}.") from None
    return table


def _cells(text: str) -> list[str]:
    """A name of six letters fills its cell and touches the next."""
    return [word[at : at + CELL_COLUMNS] for word in text.split() for at in range(0, len(word), CELL_COLUMNS)]


def _add(table: FieldTable, definition: FieldDefinition | None) -> None:
    if definition:
        if not 1 <= definition.tag <= _MAX_TAG:
            raise ValueError(f"the tag must be from 1 to {_MAX_TAG:,}, not {definition.tag}")
        table.fields.append(definition)


def _field(line: str) -> FieldDefinition:
    columns = NAME_COLUMNS + SUBFIELD_COLUMNS
    line = in_character_columns(line.expandtabs(), NAME_COLUMNS, columns)
    # A full pattern such as 9999 may touch the tag, so the columns come first; editors may have moved them.
    numbers = _NUMBERS.match(line, columns) or _NUMBERS.search(line[-60:].rjust(len(line)))
    if numbers is None:
        raise ValueError("expected a name in 30 columns, subfields in 20, then the tag, length, type and 0 or 1")
    tag, length, kind, repeatable = map(int, numbers.groups())
    if kind > max(FieldType) or repeatable > 1:
        raise ValueError("the type must be 0, 1, 2 or 3, and repeatable 0 or 1")
    label = line[: numbers.start()]
    name, subfields = label[:NAME_COLUMNS].strip(), label[NAME_COLUMNS:].strip()
    return FieldDefinition(tag, name, length, FieldType(kind), bool(repeatable), subfields)


def _add_abcd_row(table: FieldTable, line: str) -> None:
    """Rows for headings have no tag. One of kind S names a subfield of the field above it."""
    kind, tag, name, _principal, repeatable, subfields, *_ = (cell.strip() for cell in line.split("|"))
    if re.fullmatch("[0-9]{1,9}", tag):
        _add(table, FieldDefinition(int(tag), name, _MAX_TAG, repeatable=repeatable == "1", subfields=subfields))
    elif kind == "S" and len(subfields) == 1 and table.fields:
        above = table.fields[-1]
        table.fields[-1] = replace(above, subfield_names=(*above.subfield_names, (subfields.lower(), name)))


def format_fdt(table: FieldTable) -> str:
    lines = [
        f"{letter}:" + "".join(name.ljust(CELL_COLUMNS) for name in names[at : at + 12])
        for letter, names in table.lists().items()
        for at in range(0, max(1, len(names)), 12)
    ]
    lines.append("***")
    lines += (
        f"{item.name:{NAME_COLUMNS}}{item.subfields:{SUBFIELD_COLUMNS}}"
        f"{item.tag} {item.length} {item.type.value} {int(item.repeatable)}"
        for item in table.fields
    )
    return "\n".join(lines) + "\n"
