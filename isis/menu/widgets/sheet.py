"""Draw a page of a worksheet."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from textual.containers import Horizontal, VerticalScroll
from textual.widget import Widget
from textual.widgets import Static

from isis.definition.worksheets import PAGE_COLUMNS, SheetField, SheetPage
from isis.menu.widgets.page import plain
from isis.text.plain import one_line


class SheetView(VerticalScroll, can_focus=False, inherit_bindings=False):
    def __init__(self) -> None:
        super().__init__(id="sheet")
        # One for each field of the page, in order.
        self.labels: list[Static] = []

    async def draw(
        self, page: SheetPage, box_for: Callable[[SheetField], Widget], translated: Callable[[str], str] = str
    ) -> None:
        self.labels = []
        lines = []
        for stored in page.rows():
            row = [replace(item, label=translated(item.label)) for item in stored]
            # Fields that would run off the page share what room there is.
            fits = sum(item.columns + 1 for item in row) - 1 <= PAGE_COLUMNS
            lines.append(Horizontal(*self._cells(row, box_for, fits), classes="fields"))
            lines[-1].styles.margin = (max(0, row[0].down - 1), 0, 0, 0)
        async with self.batch():
            await self.remove_children()
            await self.mount_all(lines)

    def _cells(self, row: list[SheetField], box_for: Callable[[SheetField], Widget], fits: bool) -> Iterator[Widget]:
        for at, item in enumerate(row):
            label = Static(plain(one_line(item.label)), classes="label" if item.tag else "caption")
            label.styles.margin = (0, 0, 0, item.indent + 1 if at else item.indent)
            self.labels.append(label)
            yield label
            if item.tag:
                label.styles.padding = (0, item.gap, 0, 0)
                box = box_for(item)
                box.styles.height = item.lines
                if item.width and fits:
                    # One more column, for the cursor.
                    box.styles.width = item.width + 1
                yield box
