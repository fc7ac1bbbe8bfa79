"""Lay out a data entry worksheet."""

from collections.abc import Callable, Iterable
from copy import deepcopy
from dataclasses import replace
from functools import partial

from textual import events
from textual.widget import Widget
from textual.widgets import Static

from isis.applications import Choice
from isis.definition.fdt import FieldDefinition
from isis.definition.worksheets import LIMITS, PAGE_COLUMNS, SheetField, SheetPage, Worksheet, field_for
from isis.entry.definitions import undefined_field
from isis.entry.table_lines import AnswerError, number, unused_tag
from isis.menu.widgets.dialogs import leave_if_sure
from isis.menu.widgets.forms import Question, fill
from isis.menu.widgets.lists import pick
from isis.menu.widgets.page import Command, Page, plain
from isis.menu.widgets.sheet import SheetView
from isis.text.messages import _

# What a field that takes the rest of its line keeps when it is centred or set right.
_SHORT_BOX = 20


class WorksheetEditor(Page[bool]):
    def __init__(self, sheet: Worksheet, known: list[FieldDefinition], save: Callable[[Worksheet], None]) -> None:
        super().__init__()
        self._first = replace(sheet, page=sheet.page or [SheetPage()])
        self._sheet, self._known, self._save = deepcopy(self._first), {field.tag: field for field in known}, save
        self._page = self._at = 0
        self._drawn: SheetPage | None = None

    @property
    def _items(self) -> list[SheetField]:
        return self._sheet.page[self._page].field

    def heading(self) -> str:
        return f"{_('Worksheet')}: {self._sheet.name} / {self._page + 1} ({len(self._sheet.page)})"

    def body(self) -> Iterable[Widget]:
        yield SheetView()

    def commands(self) -> list[Command]:
        on_a_field = [
            Command("M", _("Modify"), self._modify),
            Command("R", _("Right just"), partial(self._align, 1)),
            Command("S", _("Shift"), self._shift),
            Command("D", _("Delete"), lambda: self._items.pop(self._at)),
            Command("C", _("Center"), partial(self._align, 2)),
        ]
        return [
            *(on_a_field if self._items else []),
            Command("A", _("Add field"), self._add),
            Command("tab", _("Previous"), partial(self._step, -1)),
            Command("enter", _("Next"), partial(self._step, 1)),
            Command("P", _("Previous page"), partial(self._turn, -1)),
            Command("N", _("Next page"), partial(self._turn, 1)),
            Command("X", _("Save and exit"), self._save_and_leave),
            Command("escape", _("Cancel"), partial(leave_if_sure, self)),
            Command("up", "", partial(self._step, -1)),
            Command("down", "", partial(self._step, 1)),
        ]

    def has_unsaved_work(self) -> bool:
        return self._result().page != [page for page in self._first.page if page.field]

    async def finish_command(self) -> None:
        view, page = self.query_one(SheetView), self._sheet.page[self._page]
        if page != self._drawn:
            await view.draw(page, lambda item: Static(plain(item.default), classes="box"))
            self._drawn = deepcopy(page)
        self._at = max(0, min(self._at, len(self._items) - 1))
        for at, label in enumerate(view.labels):
            label.set_class(at == self._at, "current")
        if view.labels:
            view.labels[self._at].scroll_visible(animate=False)

    def on_click(self, event: events.Click) -> None:
        labels = self.query_one(SheetView).labels
        if isinstance(event.widget, Static) and event.widget in labels:
            self.attempt(partial(self._step, labels.index(event.widget) - self._at))

    def _result(self) -> Worksheet:
        return replace(self._sheet, page=[page for page in self._sheet.page if page.field])

    def _step(self, step: int) -> None:
        self._at += step

    def _turn(self, step: int) -> None:
        """Past the last page there is always an empty one."""
        if self._page + step == len(self._sheet.page) and self._items:
            self._sheet.page.append(SheetPage())
        self._page, self._at = max(0, min(self._page + step, len(self._sheet.page) - 1)), 0

    async def _add(self) -> None:
        taken = {item.tag for item in self._sheet.fields()}
        choices = [Choice(str(tag), field.name) for tag, field in self._known.items() if tag not in taken]
        typed = await pick(_("Tag"), [*choices, Choice("0", _("A caption"))], free=True)
        tag = unused_tag({"tag": typed}, 0, taken)
        item = await self._edited(field_for(self._known.get(tag) or undefined_field(tag)) if tag else SheetField())
        self._at = min(self._at + 1, len(self._items))
        self._items.insert(self._at, item)

    async def _modify(self) -> None:
        self._items[self._at] = await self._edited(self._items[self._at])

    async def _edited(self, item: SheetField) -> SheetField:
        questions = [
            Question("label", _("Label"), item.label),
            Question("width", _("Length"), str(item.width), _("0 for the rest of the line.")),
            Question("default", _("Default value"), item.default),
            Question("help", _("Help"), item.help),
        ]

        def parse(answers: dict[str, str]) -> SheetField:
            # A native worksheet may have a box whose label stands elsewhere.
            if not answers["label"].strip() and (item.label or not item.tag):
                raise AnswerError("label", _("Type an answer, or press Esc."))
            if not item.tag:
                return replace(item, label=answers["label"])
            width = number(answers, "width", 0, LIMITS["width"])
            return replace(item, label=answers["label"], width=width, default=answers["default"], help=answers["help"])

        return await fill(f"{_('Tag')} {item.tag}", questions if item.tag else questions[:1], parse)

    async def _shift(self) -> None:
        item = self._items[self._at]
        questions = [
            Question("down", _("Lines down"), str(item.down), _("0 puts it beside the field before it.")),
            Question("indent", _("Columns to the right"), str(item.indent)),
        ]
        down, indent = await fill(_("Shift"), questions, lambda a: [number(a, key, 0, LIMITS[key]) for key in a])
        self._items[self._at] = replace(item, down=down, indent=indent)

    def _align(self, share: int) -> None:
        """Put all of the line's spare room before the field, or half of it."""
        item = self._items[self._at]
        if item.tag and not item.width:
            item = replace(item, width=_SHORT_BOX)
        self._items[self._at] = item = replace(item, indent=0)
        row = next(row for row in self._sheet.page[self._page].rows() if any(other is item for other in row))
        used = sum(other.columns + 1 for other in row) - 1
        self._items[self._at] = replace(item, indent=min(LIMITS["indent"], max(0, PAGE_COLUMNS - used) // share))

    def _save_and_leave(self) -> None:
        self._save(self._result())
        self.leave(True)
