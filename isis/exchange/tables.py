"""What CSV files and workbooks share when they are read."""

import re
from abc import abstractmethod
from collections.abc import Iterator
from itertools import islice, zip_longest

from isis.errors import IsisError
from isis.exchange.columns import HEADER_REACH, Header, find_header
from isis.exchange.source import Incoming, Source

# A row's number, its cells, and its text in the file if it has one.
Row = tuple[int, list[str], str | None]
_TOTAL = re.compile(r"\s*(grand )?tota(ls?|ux|is|les):?\s*", re.IGNORECASE)


class TableSource(Source):
    _header: Header
    _header_number: int

    @abstractmethod
    def _rows(self) -> Iterator[Row]: ...

    def _read_header(self) -> None:
        rows = list(islice(self._rows(), HEADER_REACH))
        found = find_header([cells for _, cells, _ in rows], self.options.field_table)
        if found is None:
            raise IsisError(f"{self.path}: there is no header row of tags or field names.")
        place, self._header = found
        self._header_number, _, raw = rows[place]
        self.rejects_header = raw or ""
        if skipped := [str(number) for number, cells, _ in rows[:place] if any(map(str.strip, cells))]:
            self.notices.append(
                f"{self.path}: taken as a title above the header, and not loaded: row {', '.join(skipped)}."
            )
        if self.options.any_columns:
            self.new_field_table = self._header.give_tags()
        elif self._header.unknown:
            names = ", ".join(repr(name[:30]) for name in self._header.unknown[:5])
            hint = "Correct the header" if self.options.field_table else "Use tags, or give an FDT with --fdt"
            if not (self.options.new_tags and self.options.field_table is None):
                raise IsisError(
                    f"{self.path}, row {self._header_number}: these columns are neither tags nor names in the FDT: "
                    f"{names}. {hint}{'' if self.options.field_table else ', or let --new-tags number them'}."
                )
            self.new_field_table = self._header.give_tags()

    def __iter__(self) -> Iterator[Incoming]:
        last: tuple[int, list[str]] = 0, []
        for number, cells, raw in self._rows():
            if number > self._header_number and any(map(str.strip, cells)):
                incoming = self._header.record(f"row {number}", cells, self.options.separator)
                incoming.raw = raw
                incoming.cause = self._misfit(cells) or incoming.cause
                last = (number, []) if incoming.cause else (number, cells)
                yield incoming
        number, cells = last
        if _TOTAL.fullmatch(next(filter(str.strip, cells), "")):
            self.notices.append(f"{self.path}, row {number}: this looks like a total, but was loaded as a record.")

    def _misfit(self, cells: list[str]) -> str | None:
        """Rows that came from other files, when several were joined."""
        names = self._header.names
        if len(names) > 1 and all(_as_heading(cell) == name for cell, name in zip_longest(cells, names, fillvalue="")):
            return "it repeats the header"
        return None


def _as_heading(cell: str) -> str:
    """A joined file brings its byte-order mark, which makes text of the quotation marks after it."""
    if cell.startswith("\ufeff"):
        cell = cell[1:].strip('"')
    return cell.strip()
