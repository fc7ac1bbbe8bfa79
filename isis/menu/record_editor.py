"""The worksheet screens of ISISENT: one for a record, and one for the default values."""

from collections.abc import Callable
from enum import Enum
from functools import partial
from textwrap import wrap

from isis.applications import Problem
from isis.definition.worksheets import Worksheet, field_for
from isis.entry.definitions import undefined_field
from isis.entry.draft import Draft
from isis.entry.table_lines import unused_tag
from isis.errors import ConflictError, IsisError
from isis.menu.sheet_filler import SheetFiller
from isis.menu.widgets.dialogs import insist, tell
from isis.menu.widgets.forms import Question, fill
from isis.menu.widgets.page import Cancelled, Command, explained
from isis.menu.widgets.tasks import read, run_task
from isis.tasks import edits
from isis.text.messages import _

# The room for warnings above the question, at 80×25.
_DIALOG_COLUMNS, _DIALOG_LINES = 72, 12


class Next(Enum):
    STOP, ONWARDS, NEW = range(3)


class RecordEditor(SheetFiller[Next]):
    def __init__(self, draft: Draft, sheet: Worksheet, greeting: str = "") -> None:
        super().__init__(draft, sheet)
        self._greeting = greeting
        # What became of the record, for the menu to say.
        self.outcome = ""

    def heading(self) -> str:
        record = f"MFN {self.draft.old.mfn}" if self.draft.old else _("New record")
        return f"{self.sheet.name} / {self.page_number + 1} ({len(self.sheet.page)})    {record}"

    async def start(self) -> None:
        await super().start()
        if self._greeting:
            self.note(self._greeting)

    def closing_commands(self) -> list[Command]:
        return [
            Command("N", _("New record"), partial(self._finish, Next.NEW)),
            Command("A", _("Add field"), self._ask_for_field),
            *([Command("D", _("Delete"), self._delete)] if self.draft.old else []),
        ]

    async def save_and_leave(self) -> None:
        await self._finish(Next.STOP)

    async def past_last_page(self) -> None:
        await self._finish(Next.ONWARDS)

    async def warnings_for(self, tag: int) -> list[str]:
        return await _worded(partial(self.draft.warnings_for, tag))

    async def _ask_for_field(self) -> None:
        tag = await fill(_("Add field"), [Question("tag", _("Tag"))], lambda answers: unused_tag(answers, 1, ()))
        await self.add_field(field_for(self.draft.table.get(tag) or undefined_field(tag)))

    async def _finish(self, following: Next) -> None:
        await self.check_all()
        if self.draft.changed:
            await self._save()
        else:
            self.outcome = _("Nothing was changed.")
        self.leave(following)

    async def _save(self) -> None:
        draft, db = self.draft, self.session.db
        if not draft.fields():
            raise IsisError(_("The record is empty. Delete it, or cancel."))
        if warnings := await _worded(draft.warnings):
            if sum(len(wrap(warning, _DIALOG_COLUMNS)) for warning in warnings) > _DIALOG_LINES:
                await tell("\n".join(warnings), _("Warnings: {count}", count=len(warnings)))
                warnings = [_("Warnings: {count}", count=len(warnings))]
            await insist("\n".join([*warnings, "", _("Save the record all the same?")]))
        try:
            saved = await run_task(_("Saving"), partial(edits.save, db, draft.completed().fields, draft.old))
        except ConflictError:
            assert draft.old
            await insist(_("Someone else has changed this record. Put your changes on top of theirs, to review?"))
            draft.rebase(db[draft.old.mfn])
            self.show_values()
            raise Cancelled from None
        await self._report(saved, _("Record {mfn} is saved.", mfn=saved.mfn))

    async def _delete(self) -> None:
        assert self.draft.old
        await insist(_("Delete record {mfn}?", mfn=self.draft.old.mfn))
        saved = await run_task(_("Saving"), partial(edits.delete, self.session.db, self.draft.old))
        await self._report(saved, _("Record {mfn} is deleted.", mfn=saved.mfn))
        self.leave(Next.ONWARDS)

    async def _report(self, saved: edits.Saved, outcome: str) -> None:
        self.session.memory.last_changed, self.outcome = saved.mfn, outcome
        if saved.notice and self.session.paths.find("fst"):
            await tell(f"{outcome}\n{saved.notice}")
        elif saved.notice:
            self.outcome += f" {saved.notice}"


async def _worded(problems: Callable[[], list[Problem]]) -> list[str]:
    try:
        return [f"({problem.tag}) {problem.message}" for problem in await read(problems)]
    except Exception as error:
        # A fault in an application's rules must not keep the record from being saved.
        return [explained(error)]


class DefaultsEditor(SheetFiller[None]):
    def heading(self) -> str:
        return f"{self.sheet.name} / {self.page_number + 1} ({len(self.sheet.page)})    {_('Define default values')}"

    async def save_and_leave(self) -> None:
        await self.check_all()
        own = {item.tag: item.default for item in self.sheet.fields()}
        self.session.memory.defaults = {tag: text for tag, text in self.draft.values.items() if text != own.get(tag)}
        self.leave()
