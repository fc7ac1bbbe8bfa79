"""The worksheet screens of ISISENT: one for a record, and one for the default values."""

from collections.abc import Callable
from enum import Enum
from functools import partial

from isis.applications import Choice, Problem
from isis.definition.worksheets import Worksheet, field_for
from isis.entry.definitions import undefined_field
from isis.entry.draft import Draft
from isis.entry.status import last_mfn
from isis.entry.table_lines import unused_tag
from isis.errors import ConflictError, IsisError
from isis.menu.record_viewer import display_format
from isis.menu.sheet_filler import SheetFiller
from isis.menu.warning_list import WarningList
from isis.menu.widgets.dialogs import TextPage, insist, tell
from isis.menu.widgets.lists import pick
from isis.menu.widgets.page import Cancelled, Command, answer_of, explained, show
from isis.menu.widgets.tasks import read, run_task
from isis.record import Record
from isis.tasks import edits
from isis.text.messages import _
from isis.text.sentences import retold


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

    def record_commands(self) -> list[Command]:
        return [Command("f5", _("Preview"), self._preview), Command("f7", _("Warnings"), self._list_warnings)]

    async def save_and_leave(self) -> None:
        await self._finish(Next.STOP)

    async def past_last_page(self) -> None:
        await self._finish(Next.ONWARDS)

    async def warnings_for(self, tag: int) -> list[str]:
        return [warning.message for warning in await self._named(partial(self.draft.warnings_for, tag))]

    async def _named(self, problems: Callable[[], list[Problem]]) -> list[Problem]:
        """Each message starts with its field."""
        try:
            found = await read(problems)
        except Exception as error:
            # A fault in an application's rules must not keep the record from being saved.
            return [Problem(0, explained(error))]
        return [one._replace(message=f"{self.draft.name_of(one.tag)}: {retold(one.message)}") for one in found]

    async def _preview(self) -> None:
        self.collect()
        await show(TextPage(await read(self._printed), _("Preview"), wrap=False))

    def _printed(self) -> str:
        """As the record would print if it were saved now."""
        db, record = self.session.db, self.draft.completed()
        return display_format(self.session).render(Record(record.mfn or last_mfn(db) + 1, record.fields), db)

    async def _list_warnings(self) -> None:
        self.collect()
        if warnings := await self._named(self.draft.warnings):
            await self._review(warnings, before_saving=False)
        else:
            self.note(_("There are no warnings."))

    async def _review(self, warnings: list[Problem], before_saving: bool) -> None:
        """It returns only if the user saves all the same."""
        chosen = await answer_of(WarningList(warnings, before_saving))
        if isinstance(chosen, Problem):
            if chosen.tag:
                await self._go_to(chosen.tag)
            self.note(chosen.message)
            raise Cancelled

    async def _go_to(self, tag: int) -> None:
        await self.add_field(field_for(self.draft.table.get(tag) or undefined_field(tag)))

    async def _ask_for_field(self) -> None:
        present = {item.tag for item in self.sheet.fields()}
        others = [
            Choice(str(field.tag), self.draft.application.translated(field.name))
            for field in self.draft.table.fields
            if field.tag not in present
        ]
        await self._go_to(unused_tag({"tag": await pick(_("Add field"), others, free=True)}, 1, ()))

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
        if warnings := await self._named(draft.warnings):
            await self._review(warnings, before_saving=True)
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
        warnings = await read(partial(self.draft.application.deletion_warnings, self.draft.old))
        await insist("\n".join([*warnings, _("Delete record {mfn}?", mfn=self.draft.old.mfn)]))
        saved = await run_task(_("Saving"), partial(edits.delete, self.session.db, self.draft.old))
        await self._report(saved, _("Record {mfn} is deleted.", mfn=saved.mfn))
        self.leave(Next.ONWARDS)

    async def _report(self, saved: edits.Saved, outcome: str) -> None:
        self.session.memory.last_changed, self.outcome = saved.mfn, outcome
        if saved.notice and self.session.paths.find("fst"):
            await tell(f"{outcome}\n{saved.notice}")
        elif saved.notice:
            self.outcome += f" {saved.notice}"


class DefaultsEditor(SheetFiller[None]):
    def heading(self) -> str:
        return f"{self.sheet.name} / {self.page_number + 1} ({len(self.sheet.page)})    {_('Define default values')}"

    async def save_and_leave(self) -> None:
        await self.check_all()
        own = {item.tag: item.default for item in self.sheet.fields()}
        self.session.memory.defaults = {tag: text for tag, text in self.draft.values.items() if text != own.get(tag)}
        self.leave()
