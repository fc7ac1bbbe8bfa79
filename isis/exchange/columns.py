"""Records as the rows of a table.

A column is a tag, and a repeated field has a column for each occurrence, so no character in a cell
is special. `mfn` holds the MFN. `order`, if a record needs it, lists its tags in stored order, which
also keeps its empty fields.
"""

import re
from collections import Counter, deque
from collections.abc import Iterable, Sequence
from itertools import pairwise, repeat, zip_longest

from isis.charset.letters import fold
from isis.definition.fdt import NAME_COLUMNS, FieldDefinition, FieldTable
from isis.exchange.source import Incoming, UnfitError
from isis.record import Field, Record

MFN, ORDER = "mfn", "order"
# A title may stand above the header, with blank rows.
HEADER_REACH = 30
_MAX_TAG = 0xFFFF
_TAG = re.compile(
    r"(?:v|tag ?|field ?)?([0-9]{1,5})(?:\.0)?(?:[ :_-].*)?|\(([0-9]{1,5})\).*", re.IGNORECASE | re.DOTALL
)
_NAME_AND_TAG = re.compile(r".*\[([0-9]{1,5})\]", re.DOTALL)
_NEW_FIELD_LENGTH = 1650
_CHANGED = "it was changed during the export"

Column = int | str | None


class Columns:
    """The columns that some records need. With an FDT, each is headed like `Title [24]`."""

    def __init__(self, records: Iterable[Record], table: FieldTable | None = None) -> None:
        self._most: Counter[int] = Counter()
        self._has_order = False
        for record in records:
            for tag, count in Counter(tag for tag, _ in record.fields).items():
                self._most[tag] = max(self._most[tag], count)
            self._has_order = self._has_order or not _is_plain(record.fields)
        names = {field.tag: field.name for field in reversed(table.fields)} if table else {}
        self.header = [MFN]
        self._first: dict[int, int] = {}
        for tag, count in sorted(self._most.items()):
            self._first[tag] = len(self.header)
            heading = f"{names[tag]} [{tag}]" if names.get(tag) else str(tag)
            self.header += repeat(heading, count)
        if self._has_order:
            self.header.append(ORDER)

    def row(self, record: Record) -> list[str]:
        """A cell for each column."""
        row = [""] * len(self.header)
        row[0] = str(record.mfn)
        if not _is_plain(record.fields):
            if not self._has_order:
                raise UnfitError(_CHANGED)
            row[-1] = " ".join(str(tag) for tag, _ in record.fields)
        used: Counter[int] = Counter()
        for tag, text in record.fields:
            if used[tag] >= self._most[tag]:
                raise UnfitError(_CHANGED)
            row[self._first[tag] + used[tag]] = text
            used[tag] += 1
        return row


def _is_plain(fields: list[Field]) -> bool:
    return all(text.strip() for _, text in fields) and all(a[0] <= b[0] for a, b in pairwise(fields))


def _plain(name: str) -> str:
    return re.sub(r"[\W_]+", " ", fold(name)).strip()


class Header:
    """What the columns of a table being read stand for."""

    def __init__(self, cells: Sequence[str], table: FieldTable | None) -> None:
        self.names = [cell.strip() for cell in cells]
        by_name = {_plain(field.name): field.tag for field in reversed(table.fields)} if table else {}
        self.columns = [self._column(name, by_name) for name in self.names]
        self.unknown = [name for name, column in zip(self.names, self.columns, strict=True) if name and column is None]

    @staticmethod
    def _column(name: str, by_name: dict[str, int]) -> Column:
        if (both := _NAME_AND_TAG.fullmatch(name)) and int(both[1]) <= _MAX_TAG:
            return int(both[1])
        if _plain(name) in by_name and _plain(name):
            return by_name[_plain(name)]
        if name.lower() in (MFN, ORDER):
            return name.lower()
        tag = _TAG.fullmatch(name)
        return int(tag[1] or tag[2]) if tag and int(tag[1] or tag[2]) <= _MAX_TAG else None

    @property
    def known(self) -> int:
        return sum(column is not None for column in self.columns)

    def give_tags(self) -> FieldTable:
        """Number the columns that are only names, and describe them as an FDT."""
        taken = set(self.columns)
        free = (tag for tag in range(1, len(self.names) + 1) if tag not in taken)
        tags = {name: next(free) for name in dict.fromkeys(map(_plain, self.unknown))}
        self.columns = [
            tags[_plain(name)] if name and column is None else column
            for name, column in zip(self.names, self.columns, strict=True)
        ]
        self.unknown = []
        named = {c: name for name, c in zip(self.names, self.columns, strict=True) if isinstance(c, int) and c}
        uses = Counter(self.columns)
        return FieldTable(
            [
                FieldDefinition(
                    tag,
                    " ".join(name.split())[:NAME_COLUMNS],
                    _NEW_FIELD_LENGTH,
                    repeatable=uses[tag] > 1,
                )
                for tag, name in named.items()
            ]
        )

    def record(self, place: str, cells: Sequence[str], separator: str | None) -> Incoming:
        incoming = Incoming(place, [])
        fields: list[Field] = []
        order = ""
        for number, (column, cell) in enumerate(zip_longest(self.columns, cells), 1):
            if isinstance(column, int):
                fields += ((column, text) for text in ((cell or "").split(separator) if separator else [cell or ""]))
            elif not (cell := (cell or "").strip()):
                continue
            elif column == ORDER:
                order = cell
            elif column == MFN and re.fullmatch(r"0*[1-9][0-9]{0,8}(\.0)?", cell):
                incoming.mfn = int(float(cell))
            else:
                problem = "the MFN must be a whole number from 1" if column else f"column {number} has no heading"
                incoming.cause = f"{problem}, but holds {cell[:30]!r}"
        incoming.fields = _in_order(fields, order)
        return incoming


def _in_order(fields: list[Field], order: str) -> list[Field]:
    """Cells that someone has filled in since the export come last."""
    waiting: dict[int, deque[str]] = {}
    for tag, text in fields if order else ():
        waiting.setdefault(tag, deque()).append(text)
    listed = [(tag, waiting[tag].popleft()) for tag in map(int, re.findall("[0-9]{1,5}", order)) if waiting.get(tag)]
    rest = [(tag, text) for tag, texts in waiting.items() for text in texts] if order else fields
    return listed + [(tag, text) for tag, text in rest if text.strip()]


def find_header(rows: Sequence[Sequence[str]], table: FieldTable | None) -> tuple[int, Header] | None:
    """The first row that is as wide as the table and reads as its header, with its place among `rows`."""
    widths = [sum(bool(cell.strip()) for cell in row) for row in rows]
    headers = [Header(row, table) for row in rows]
    for place, (header, width) in enumerate(zip(headers, widths, strict=True)):
        if width and width >= max(widths[place:]) and header.known >= len(header.unknown):
            # Above a wide header, only a title can stand; a full row there is a header of plain names.
            if not any(earlier > 1 and earlier >= width for earlier in widths[:place]):
                return place, header
        elif width > 1 and header.known > len(header.unknown) and max(widths[:place], default=0) <= 1:
            return place, header
    first_wide = next((place for place, width in enumerate(widths) if width and 2 * width > max(widths)), None)
    return None if first_wide is None else (first_wide, headers[first_wide])
