"""Fill in a worksheet, page by page. The cursor is either in a field or at the end of the page."""

from collections.abc import Iterable
from functools import partial
from typing import TypeVar

from textual import events
from textual.widget import Widget
from textual.widgets import Input

from isis.applications import Choice
from isis.definition.field_checks import described
from isis.definition.worksheets import PAGE_COLUMNS, SheetField, SheetPage, Worksheet
from isis.entry.draft import Draft
from isis.entry.escapes import FieldText
from isis.entry.terms import without_prefix
from isis.menu.dictionary import TermPicker
from isis.menu.widgets.dialogs import leave_if_sure, tell
from isis.menu.widgets.forms import editing_keys
from isis.menu.widgets.lists import pick
from isis.menu.widgets.page import Cancelled, Command, Page, answer_of
from isis.menu.widgets.sheet import SheetView
from isis.text.messages import _

_T = TypeVar("_T")


class SheetFiller(Page[_T]):
    """Subclasses give `closing_commands`, `save_and_leave` and `past_last_page`."""

    AUTO_FOCUS = ""

    def __init__(self, draft: Draft, sheet: Worksheet) -> None:
        super().__init__()
        self.draft, self.sheet, self.page_number = draft, sheet, 0
        self._boxes: dict[int, Input] = {}
        # The field that has the cursor, or 0 at the end of the page.
        self._tag = 0
        self._choices: list[Choice] = []

    def closing_commands(self) -> list[Command]:
        return []

    async def save_and_leave(self) -> None:
        raise NotImplementedError

    async def past_last_page(self) -> None:
        await self.save_and_leave()

    async def warnings_for(self, tag: int) -> list[str]:
        return []

    def body(self) -> Iterable[Widget]:
        yield SheetView()

    def commands(self) -> list[Command]:
        return self._field_commands() if self._tag else self._page_commands()

    def has_unsaved_work(self) -> bool:
        self._collect()
        return self.draft.changed

    async def start(self) -> None:
        await self.turn_to(0)

    async def turn_to(self, number: int, tag: int | None = None) -> None:
        """A new record is typed at once, while a stored one is leafed through until M is pressed."""
        self._collect()
        self.page_number, self._boxes, self._tag = number, {}, 0
        self.set_focus(None)
        await self.query_one(SheetView).draw(self.sheet.page[number], self._box_for)
        if tag is None and self.draft.old is None:
            tag = next((tag for tag, box in self._boxes.items() if not box.value), None)
        self._enter(tag or 0)

    async def add_field(self, item: SheetField) -> None:
        """Go to a field, putting it on the last page for this record if the worksheet lacks it."""
        if self._page_of(item.tag) is None:
            self.sheet.page[-1] = SheetPage([*self.sheet.page[-1].field, item])
        await self.turn_to(self._page_of(item.tag) or 0, item.tag)

    async def check_all(self) -> None:
        """Stop at the first field that cannot stay as it is."""
        self._collect()
        for item in self.sheet.fields():
            if refusal := self.draft.refusal(item.tag):
                await self.add_field(item)
                self.note(refusal, alert=True)
                raise Cancelled

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        """A click on a field."""
        tag = next((tag for tag, box in self._boxes.items() if box is self.focused), self._tag)
        if tag != self._tag:
            self.attempt(partial(self._go, tag))

    def _page_of(self, tag: int) -> int | None:
        return next((at for at, page in enumerate(self.sheet.page) if any(i.tag == tag for i in page.field)), None)

    def _box_for(self, item: SheetField) -> Input:
        self._boxes[item.tag] = Input(self.draft.values[item.tag], select_on_focus=False)
        return self._boxes[item.tag]

    def _collect(self) -> None:
        self.draft.values.update({tag: box.value for tag, box in self._boxes.items()})

    def show_values(self) -> None:
        for tag, box in self._boxes.items():
            box.value = self.draft.values[tag]

    def _field_commands(self) -> list[Command]:
        return [
            Command("f1", _("Help"), self._help),
            *editing_keys(self._boxes[self._tag]),
            Command("f3", _("Dictionary"), self._pick_term),
            *([Command("f4", _("List"), self._pick_choice)] if self._choices else []),
            Command("enter", _("Next"), partial(self._step, 1)),
            Command("tab", _("Previous"), partial(self._step, -1)),
            Command("pagedown", _("End of page"), partial(self._go, 0)),
            Command("f8", _("Save"), self.save_and_leave),
            Command("down", "", partial(self._step, 1)),
            Command("up", "", partial(self._step, -1)),
            Command("shift+tab", "", partial(self._step, -1)),
            Command("pageup", "", self._previous_page),
            # Unchecked, so that a faulty field never traps the user. Saving checks it again.
            Command("escape", "", partial(self._enter, 0)),
        ]

    def _page_commands(self) -> list[Command]:
        is_last = self.page_number == len(self.sheet.page) - 1
        onwards = self.past_last_page if is_last else partial(self.turn_to, self.page_number + 1)
        modify = partial(self._enter, next(iter(self._boxes), 0))
        return [
            Command("enter", _("Save") if is_last else _("Next page"), onwards),
            Command("B", _("Previous page"), self._previous_page),
            Command("M", _("Modify"), modify),
            *self.closing_commands(),
            Command("C", _("Cancel"), partial(leave_if_sure, self)),
            Command("X", _("Save and exit"), self.save_and_leave),
            Command("f8", "", self.save_and_leave),
            Command("escape", "", partial(leave_if_sure, self)),
            Command("pagedown", "", partial(self.turn_to, min(self.page_number + 1, len(self.sheet.page) - 1))),
            Command("pageup", "", self._previous_page),
            Command("down", "", modify),
            *(Command(key, "", partial(self._enter, next(reversed(self._boxes), 0))) for key in ("tab", "up")),
        ]

    async def _previous_page(self) -> None:
        await self._go(0)
        await self.turn_to(max(0, self.page_number - 1), 0)

    async def _step(self, step: int) -> None:
        tags = [*self._boxes, 0]
        await self._go(tags[max(0, tags.index(self._tag) + step)])

    async def _go(self, tag: int) -> None:
        """Check the field that is being left."""
        left = self._tag
        self._collect()
        if left and (refusal := self.draft.refusal(left)):
            self.set_focus(self._boxes[left])
            self.note(refusal, alert=True)
            raise Cancelled
        self._enter(tag)
        if left and (warnings := await self.warnings_for(left)):
            self.note("\n".join(warnings))

    def _enter(self, tag: int) -> None:
        for other_tag, other in self._boxes.items():
            if other_tag != tag:
                other.cursor_position = 0
            elif other is not self.focused:
                other.cursor_position = len(other.value)
        self._tag, self._choices = tag, []
        self.set_focus(self._boxes.get(tag))
        if tag:
            self._choices = self.draft.application.choices(tag)
        definition = self.draft.table.get(tag)
        box = self._boxes.get(tag)
        if box and len(box.value) > (box.size.width or PAGE_COLUMNS):
            # The box shows only a part of it.
            self.note(box.value)
        else:
            self.note(described(definition) if definition else "")

    async def _help(self) -> None:
        item = next(item for item in self.sheet.fields() if item.tag == self._tag)
        definition = self.draft.table.get(item.tag)
        parts = [item.help.strip(), described(definition) if definition else ""]
        await tell("\n\n".join(filter(None, parts)) or _("There is no help for this field."), item.label)

    async def _pick_term(self) -> None:
        self._insert(without_prefix(await answer_of(TermPicker())))

    async def _pick_choice(self) -> None:
        """A code is replaced, as is a text that leaves no room. Otherwise the choice goes in at the cursor."""
        definition, box = self.draft.table.get(self._tag), self._boxes[self._tag]
        value = await pick(definition.name if definition else str(self._tag), self._choices)
        is_single = definition is not None and not definition.repeatable and not definition.subfields
        is_code = any(box.value.strip().lower() == choice.value.lower() for choice in self._choices)
        if is_code or (is_single and definition and len(box.value) + len(value) > definition.length):
            box.clear()
        self._insert(value)

    def _insert(self, text: str) -> None:
        self._boxes[self._tag].insert_text_at_cursor(FieldText([text]).shown)
