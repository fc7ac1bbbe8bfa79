"""Edit a display format, over a preview that follows the typing."""

import asyncio
from collections.abc import Callable, Iterable
from functools import partial

from textual.containers import VerticalScroll
from textual.widget import Widget
from textual.widgets import Static, TextArea

from isis.database import Database
from isis.entry.escapes import Escapes
from isis.entry.status import last_mfn
from isis.errors import FormatError
from isis.format import Format
from isis.menu.widgets.dialogs import insist, leave_if_sure
from isis.menu.widgets.page import Command, Page, explained, plain
from isis.menu.widgets.tasks import read
from isis.record import Record
from isis.text.messages import _

_TYPING_PAUSE = 0.1
_PREVIEW_CHARACTERS = 20_000


class FormatEditor(Page[bool]):
    """`specimen` is previewed while the database has no record."""

    def __init__(self, name: str, text: str, specimen: Record, save: Callable[[str], None]) -> None:
        super().__init__()
        self._format_name, self._first_text, self._record, self._save = name, text, specimen, save
        self._escapes = Escapes(keep="\n\t")
        self._editor = TextArea(self._escapes.shown(text))
        self._first_shown = self._editor.text
        self._fault: FormatError | None = None
        self._is_specimen = True

    @property
    def _text(self) -> str:
        return self._escapes.stored(self._editor.text) if self.has_unsaved_work() else self._first_text

    def heading(self) -> str:
        return f"{_('Format')}: {self._format_name}"

    def body(self) -> Iterable[Widget]:
        yield self._editor
        yield Static(id="rule", classes="rule")
        yield VerticalScroll(Static(id="preview"), classes="scroll", can_focus=False)

    def commands(self) -> list[Command]:
        return [
            Command("f2", _("Clear"), self._editor.clear),
            Command("f3", _("Previous record"), partial(self._turn, -1)),
            Command("f4", _("Next record"), partial(self._turn, 1)),
            Command("f5", _("Go to the error"), self._go_to_fault),
            Command("f8", _("Save and exit"), self._save_and_leave),
            Command("escape", _("Cancel"), partial(leave_if_sure, self)),
        ]

    def has_unsaved_work(self) -> bool:
        return self._editor.text != self._first_shown

    async def start(self) -> None:
        if first := await read(partial(next, iter(self.session.db), None)):
            self._record, self._is_specimen = first, False
        await self._preview()

    def on_text_area_changed(self) -> None:
        self.run_worker(self._preview_after_pause, group="preview", exclusive=True)  # type: ignore[arg-type]

    async def _preview_after_pause(self) -> None:
        await asyncio.sleep(_TYPING_PAUSE)
        await self._preview()

    async def _turn(self, step: int) -> None:
        db = self.session.db
        mfns = range(self._record.mfn + step, last_mfn(db) + 1 if step > 0 else 0, step)
        self._record = await read(partial(next, (db[mfn] for mfn in mfns if mfn in db), self._record))
        await self._preview()

    async def _preview(self) -> None:
        rule = _("Preview") + ("" if self._is_specimen else f"    MFN {self._record.mfn}")
        self.query_one("#rule", Static).update(plain(rule))
        try:
            text = await asyncio.to_thread(_render, self._text, self._record, self.session.db, self.app.size.width - 1)
        except Exception as error:
            self._fault = error if isinstance(error, FormatError) else None
            self.note(explained(error))
        else:
            self._fault = None
            self.query_one("#preview", Static).update(plain(text[:_PREVIEW_CHARACTERS]))
            self.note("")

    def _go_to_fault(self) -> None:
        # A fault with a name is in an included file.
        if self._fault and not self._fault.name:
            before = self._escapes.shown(self._fault.source[: self._fault.position])
            self._editor.move_cursor((before.count("\n"), len(before.rpartition("\n")[2])))

    async def _save_and_leave(self) -> None:
        await self._preview()
        if self._fault:
            self._go_to_fault()
            await insist(f"{self._fault}\n\n{_('Save the format all the same?')}")
        self._save(self._text)
        self.leave(True)


def _render(text: str, record: Record, db: Database, width: int) -> str:
    return Format(text).render(record, db, width)
