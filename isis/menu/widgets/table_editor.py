"""The line editor that CDS/ISIS uses for its FDT and FST."""

from collections.abc import Awaitable, Callable, Iterable
from functools import partial
from typing import Generic, TypeVar

from rich.text import Text
from textual.widget import Widget
from textual.widgets import DataTable

from isis.menu.widgets.dialogs import leave_if_sure
from isis.menu.widgets.page import Command, Page
from isis.text.messages import _
from isis.text.plain import one_line

_Line = TypeVar("_Line")


class TableEditor(Page[bool], Generic[_Line]):
    """Subclasses give `columns`, `cells` and `edited`. X calls `save`; if that fails, the editor stays open."""

    def __init__(self, lines: list[_Line], save: Callable[[list[_Line]], Awaitable[None]]) -> None:
        super().__init__()
        self.lines, self._first_lines, self._save = list(lines), lines, save
        self._table: DataTable[Text] = DataTable(cursor_type="row")

    def columns(self) -> list[str]:
        raise NotImplementedError

    def cells(self, line: _Line) -> Iterable[str]:
        raise NotImplementedError

    async def edited(self, line: _Line | None) -> _Line:
        """Ask for a new line, or for changes to one."""
        raise NotImplementedError

    def body(self) -> Iterable[Widget]:
        yield self._table

    def commands(self) -> list[Command]:
        table = self._table
        return [
            Command("A", _("Insert (after)"), partial(self._insert, 1)),
            Command("B", _("Insert (before)"), partial(self._insert, 0)),
            Command("C", _("Change line"), self._change),
            Command("D", _("Delete line"), self._delete),
            Command("P", _("Previous page"), table.action_page_up),
            Command("N", _("Next page"), table.action_page_down),
            Command("T", _("Top"), partial(table.move_cursor, row=0)),
            Command("E", _("Bottom"), partial(table.move_cursor, row=len(self.lines) - 1)),
            Command("enter", _("Next line"), table.action_cursor_down),
            Command("X", _("Save and exit"), self._save_and_leave),
            Command("escape", _("Cancel"), partial(leave_if_sure, self)),
        ]

    def has_unsaved_work(self) -> bool:
        return self.lines != self._first_lines

    async def start(self) -> None:
        self._table.add_columns(*map(Text, self.columns()))
        self._list(0)
        if not self.lines:
            await self._insert(0)

    def on_data_table_row_selected(self) -> None:
        self.attempt(self._change)

    def _list(self, cursor: int) -> None:
        self._table.clear()
        self._table.add_rows([Text(one_line(cell)) for cell in self.cells(line)] for line in self.lines)
        self._table.move_cursor(row=cursor)

    async def _insert(self, after: int) -> None:
        """At the end of the table, lines are asked for until Escape."""
        at = min(self._table.cursor_row + after, len(self.lines))
        while True:
            self.lines.insert(at, await self.edited(None))
            self._list(at)
            if (at := at + 1) < len(self.lines):
                return

    async def _change(self) -> None:
        if self.lines:
            at = self._table.cursor_row
            self.lines[at] = await self.edited(self.lines[at])
            self._list(at)

    def _delete(self) -> None:
        if self.lines:
            at = self._table.cursor_row
            del self.lines[at]
            self._list(at)

    async def _save_and_leave(self) -> None:
        await self._save(self.lines)
        self.leave(True)
