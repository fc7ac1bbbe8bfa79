"""ISISENT: data entry."""

from collections.abc import Iterable
from functools import partial

from isis.definition.worksheets import Worksheet, laid_out
from isis.entry.definitions import field_table, undefined_field
from isis.entry.draft import Draft
from isis.entry.saved_hits import mfns_in
from isis.entry.sheets import entry_shelf, laid_out_for, worksheet_in_use
from isis.entry.status import is_deleted
from isis.errors import IsisError
from isis.menu.global_change import change_records
from isis.menu.record_editor import DefaultsEditor, Next, RecordEditor
from isis.menu.widgets.dialogs import insist, tell
from isis.menu.widgets.forms import ask
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.lists import pick
from isis.menu.widgets.page import Command, show
from isis.menu.widgets.tasks import read, run_task
from isis.record import Record
from isis.tasks import edits
from isis.text.messages import _


class EntryMenu(LetterMenu):
    # What became of the last record, while one editor follows another.
    _outcome = ""

    async def finish_command(self) -> None:
        self._outcome = ""
        await super().finish_command()

    def heading(self) -> str:
        return "ISISENT - " + _("Data entry services")

    def lines(self) -> list[Command]:
        return [
            Command("W", _("Select another worksheet"), self._select_worksheet),
            Command("N", _("Create new record"), self._create),
            Command("E", _("Edit record (or range)"), self._edit_range),
            Command("R", _("Edit last search results"), lambda: self._edit(self.session.last_search.hits)),
            Command("P", _("Recall last record modified"), self._edit_last),
            Command("U", _("Undelete a record"), self._ask_to_undelete),
            Command("G", _("Global change"), self._change_many),
            Command("D", _("Define default values"), self._define_defaults),
            Command("C", _("Clear default values"), self._clear_defaults),
        ]

    async def start(self) -> None:
        await self.finish_command()
        shelf = await read(partial(entry_shelf, self.session.application))
        self.note("\n".join(shelf.notices))

    def _stored(self) -> list[Worksheet]:
        return entry_shelf(self.session.application).for_entry()

    async def _select_worksheet(self) -> None:
        sheets = await read(self._stored) or [await read(partial(laid_out_for, self.session.db))]
        self.session.memory.worksheet = await pick(_("Worksheet"), [sheet.name for sheet in sheets])
        self.note(f"{_('Worksheet')}: {self.session.memory.worksheet}")

    def _prepared(self, old: Record | None) -> tuple[Draft, Worksheet]:
        session, table = self.session, field_table(self.session.db)
        stored = self._stored()
        sheet = worksheet_in_use(stored, session.memory.worksheet or session.name) or laid_out_for(session.db)
        if old and not table.fields and not stored:
            tags = {item.tag for item in sheet.fields()} | {tag for tag, _text in old.fields if tag}
            sheet = laid_out(sheet.name, map(undefined_field, sorted(tags)))
        if not any(sheet.fields()):
            raise IsisError(_("The worksheet has no fields. Define some in ISISDEF."))
        proposed = {} if old else session.application.defaults()
        defaults = {item.tag: item.default or proposed.get(item.tag, "") for item in sheet.fields()}
        return Draft(session.application, table, old, defaults | session.memory.defaults), sheet

    async def _open_editor(self, old: Record | None) -> Next:
        editor = RecordEditor(*await read(partial(self._prepared, old)), self._outcome)
        following = await show(editor)
        self.note(editor.outcome)
        self._outcome = editor.outcome if following in (Next.NEW, Next.ONWARDS) else ""
        await self.update_status()
        return following or Next.STOP

    async def _create(self) -> None:
        self.session.require_writable()
        while await self._open_editor(None) is Next.NEW:
            pass

    async def _edit_range(self) -> None:
        db = self.session.db
        mfns = mfns_in(db, await ask(_("MFN or range"), hint=_("Such as 7 or 1-10,15."), check=partial(mfns_in, db)))
        await (self._edit_one(mfns[0]) if len(mfns) == 1 else self._edit(mfns))

    async def _edit_last(self) -> None:
        if not self.session.memory.last_changed:
            raise IsisError(_("No record has been changed yet."))
        await self._edit_one(self.session.memory.last_changed)

    async def _edit_one(self, mfn: int) -> None:
        if is_deleted(self.session.db, mfn):
            await insist(_("Record {mfn} is deleted. Undelete it?", mfn=mfn))
            await self._undelete(mfn)
        await self._edit([mfn])

    async def _edit(self, mfns: Iterable[int]) -> None:
        self.session.require_writable()
        db = self.session.db
        records = (db[mfn] for mfn in mfns if mfn in db)
        following = None
        while following in (None, Next.ONWARDS) and (record := await read(lambda: next(records, None))):
            following = await self._open_editor(record)
        if following is None:
            raise IsisError(_("There are no such records."))
        if following is Next.NEW:
            await self._create()

    async def _ask_to_undelete(self) -> None:
        mfns = mfns_in(self.session.db, await ask("MFN"))
        if len(mfns) != 1:
            raise IsisError(_("Enter the MFN of one record."))
        await self._undelete(mfns[0])

    async def _undelete(self, mfn: int) -> None:
        self.session.require_writable()
        saved = await run_task(_("Saving"), partial(edits.undelete, self.session.db, mfn))
        self.note(_("Record {mfn} is active again.", mfn=mfn))
        if saved.notice:
            await tell(saved.notice)

    async def _change_many(self) -> None:
        self.session.require_writable()
        await change_records(self.session)

    async def _define_defaults(self) -> None:
        await show(DefaultsEditor(*await read(partial(self._prepared, None))))

    def _clear_defaults(self) -> None:
        self.session.memory.defaults.clear()
        self.note(_("The default values are cleared."))
