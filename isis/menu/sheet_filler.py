"""Fill in a worksheet, page by page. The cursor is either in a field or at the end of the page."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from textual import events
from textual.widget import Widget

from isis.applications import Choice
from isis.definition.fdt import FieldDefinition
from isis.definition.field_checks import described
from isis.definition.worksheets import SheetField, Worksheet
from isis.entry.draft import Draft
from isis.entry.escapes import FieldText
from isis.entry.terms import without_prefix
from isis.menu.dictionary import TermPicker
from isis.menu.encodings import convert
from isis.menu.widgets.dialogs import choose, leave_if_sure, tell
from isis.menu.widgets.field_box import FieldBox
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
        self._boxes: dict[int, FieldBox] = {}
        # The field that has the cursor, or 0 at the end of the page.
        self._tag = 0
        self._choices: list[Choice] = []

    def closing_commands(self) -> list[Command]:
        return []

    def record_commands(self) -> list[Command]:
        """Those that work both in a field and at the end of a page."""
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
        self.collect()
        return self.draft.changed

    async def start(self) -> None:
        await self.turn_to(0)

    async def turn_to(self, number: int, tag: int | None = None) -> None:
        """A new record is typed at once, while a stored one is leafed through until M is pressed."""
        self.collect()
        self.page_number, self._boxes, self._tag = number, {}, 0
        self.set_focus(None)
        await self.query_one(SheetView).draw(self.sheet.page[number], self._box_for, self.draft.application.translated)
        if tag is None and self.draft.old is None:
            tag = next((tag for tag, box in self._boxes.items() if not box.text), None)
        self._enter(tag or 0)

    async def add_field(self, item: SheetField) -> None:
        """Go to a field, putting it at the end for this record if the worksheet lacks it."""
        if self._page_of(item.tag) is None:
            self.sheet.append(item)
        await self.turn_to(self._page_of(item.tag) or 0, item.tag)

    async def check_all(self) -> None:
        """Stop at the first field that cannot stay as it is."""
        self.collect()
        for item in self.sheet.fields():
            if self.draft.refusal(item.tag):
                await self.add_field(item)
                await self._check(item.tag)

    async def _check(self, tag: int) -> None:
        """Cancel the command unless the field can stay as it is, or the user accepts a way to make it so."""
        if self.draft.equivalents(tag):
            await self._offer_equivalents(tag)
        if refusal := self.draft.refusal(tag):
            self.note(f"{self.draft.name_of(tag)}: {refusal}", alert=True)
            raise Cancelled

    async def _offer_equivalents(self, tag: int) -> None:
        equivalents = self.draft.equivalents(tag)
        lack = _("The encoding {name} lacks: {c}", name=self.session.db.encoding, c=" ".join(equivalents))
        self.note(f"{self.draft.name_of(tag)}: {lack}", alert=True)
        pairs = ", ".join(f"{character} → {plain or _('nothing')}" for character, plain in equivalents.items())
        ways = {
            "P": _("Write plain equivalents: {pairs}", pairs=pairs),
            "U": _("Convert the data base to UTF-8, which has every character"),
        }
        if await choose(lack, ways) == "P":
            self.draft.write_plainly(tag)
            self.show_values()
        else:
            await convert(self.session, "utf-8")
        self.note("")

    def on_descendant_focus(self, event: events.DescendantFocus) -> None:
        """A click on a field."""
        tag = next((tag for tag, box in self._boxes.items() if box is self.focused), self._tag)
        if tag != self._tag:
            self.attempt(partial(self._go, tag))

    def _page_of(self, tag: int) -> int | None:
        return next((at for at, page in enumerate(self.sheet.page) if any(i.tag == tag for i in page.field)), None)

    def _box_for(self, item: SheetField) -> FieldBox:
        self._boxes[item.tag] = FieldBox(self.draft.values[item.tag], item.lines)
        return self._boxes[item.tag]

    def collect(self) -> None:
        """Bring the draft up to date with what has been typed."""
        self.draft.values.update({tag: box.text for tag, box in self._boxes.items()})

    def show_values(self) -> None:
        for tag, box in self._boxes.items():
            box.replace_text(self.draft.values[tag])
            if tag != self._tag:
                box.leave()

    def _field_commands(self) -> list[Command]:
        return [
            Command("f1", _("Help"), self._help),
            Command("f2", _("Clear"), self._boxes[self._tag].clear),
            Command("f6", _("Erase to end"), self._boxes[self._tag].erase_to_end),
            Command("f3", _("Dictionary"), self._pick_term),
            *([Command("f4", _("List"), self._pick_choice)] if self._choices else []),
            Command("enter", _("Next"), partial(self._step, 1)),
            Command("tab", _("Previous"), partial(self._step, -1)),
            Command("pagedown", _("End of page"), partial(self._go, 0)),
            *self.record_commands(),
            Command("f8", _("Save"), self.save_and_leave),
            Command("down", "", partial(self._arrow, 1)),
            Command("up", "", partial(self._arrow, -1)),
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
            *self.record_commands(),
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

    async def _arrow(self, step: int) -> None:
        if not self._boxes[self._tag].move_line(step):
            await self._step(step)

    async def _step(self, step: int) -> None:
        tags = [*self._boxes, 0]
        await self._go(tags[max(0, tags.index(self._tag) + step)])

    async def _go(self, tag: int) -> None:
        """Check the field that is being left."""
        left = self._tag
        self.collect()
        if left and self.draft.refusal(left):
            self.set_focus(self._boxes[left])
            await self._check(left)
        self._enter(tag)
        if left and (warnings := await self.warnings_for(left)):
            self.note("\n".join(warnings))

    def _enter(self, tag: int) -> None:
        for other_tag, other in self._boxes.items():
            if other_tag == tag:
                other.enter()
            else:
                other.leave()
        self._tag, self._choices = tag, []
        self.set_focus(self._boxes.get(tag))
        if tag:
            self._choices = self.draft.choices(tag)
        hints = [f"{value} = {label}." for value, label in self._choices if label and value == self._boxes[tag].text]
        if definition := self.draft.table.get(tag):
            hints.append(self._described(definition) + ".")
        if tag:
            hints.append(_("Type \\% for a per cent sign."))
        self.note(" ".join(hints))

    def _described(self, definition: FieldDefinition) -> str:
        return described(replace(definition, name=self.draft.application.translated(definition.name)))

    async def _help(self) -> None:
        item = next(item for item in self.sheet.fields() if item.tag == self._tag)
        definition = self.draft.table.get(item.tag)
        lines = map(self.draft.application.translated, item.help.strip().split("\n"))
        parts = ["\n".join(lines), self._described(definition) if definition else ""]
        await tell(
            "\n\n".join(filter(None, parts)) or _("There is no help for this field."), self.draft.name_of(item.tag)
        )

    async def _pick_term(self) -> None:
        self._insert(without_prefix(await answer_of(TermPicker())))

    async def _pick_choice(self) -> None:
        """A code is replaced, as is a text that leaves no room. Otherwise the choice goes in at the cursor."""
        definition, box = self.draft.table.get(self._tag), self._boxes[self._tag]
        value = await pick(self.draft.name_of(self._tag), self._choices)
        is_single = definition is not None and not definition.repeatable and not definition.subfields
        is_code = any(box.text.strip().lower() == choice.value.lower() for choice in self._choices)
        if is_code or (is_single and definition and len(box.text) + len(value) > definition.length):
            box.clear()
        self._insert(value)

    def _insert(self, text: str) -> None:
        self._boxes[self._tag].insert(FieldText([text]).shown)
