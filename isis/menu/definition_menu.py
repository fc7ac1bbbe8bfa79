"""ISISDEF: menu EXDEF."""

from functools import partial

from isis.charset.codec import codec_named
from isis.charset.detector import DEFAULT_ENCODING
from isis.definition.fdt import FieldDefinition
from isis.definition.profiles import budget_for
from isis.entry.definitions import create_database
from isis.entry.table_lines import AnswerError
from isis.entry.upkeep import Shape, clear_locks, reinitialise, safety_copy
from isis.errors import IsisError
from isis.menu.databases import open_database, pick_encoding, require_database, unused_database
from isis.menu.modify_menu import ModifyMenu, edit_format, edit_fst, edit_worksheet
from isis.menu.table_editors import FdtEditor
from isis.menu.widgets.dialogs import insist, tell
from isis.menu.widgets.forms import Question, fill
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.page import Command, answer_of, show
from isis.menu.widgets.tasks import read, run_task
from isis.system.paths import DatabasePaths
from isis.text.messages import _


class DefinitionMenu(LetterMenu):
    def heading(self) -> str:
        return f"ISISDEF - {_('Data base definition services')} - Menu EXDEF"

    def lines(self) -> list[Command]:
        return [
            Command("C", _("Define a new data base"), self._define),
            Command("U", _("Modify data base definition"), self._modify),
            Command("I", _("Re-initialize data base"), self._reinitialise),
            Command("R", _("Unlock data base"), self._unlock),
        ]

    def _name_and_encoding(self, answers: dict[str, str]) -> tuple[DatabasePaths, str]:
        try:
            paths = unused_database(self.session, answers["name"])
        except IsisError as error:
            raise AnswerError("name", str(error)) from None
        return paths, codec_named(answers["encoding"].strip()).name

    async def _define(self) -> None:
        session = self.session
        hint = _("cp850 suits CDS/ISIS for DOS; utf-8 holds every script.")
        questions = [
            Question("name", _("Data Base Name:"), "", _("CDS/ISIS for DOS reads names of up to 6 characters.")),
            Question("encoding", _("Encoding"), DEFAULT_ENCODING, hint, pick_encoding),
        ]
        paths, encoding = await fill(_("Define a new data base"), questions, self._name_and_encoding)

        async def create(fields: list[FieldDefinition]) -> None:
            await read(partial(create_database, paths, encoding, fields, budget_for(self.session.profile)))

        await answer_of(FdtEditor(paths.name, [], create))
        await open_database(session, paths.master)
        await self.update_status()
        self.note(_("{name} is created. Complete its definition with U.", name=paths.name))
        for step in (edit_worksheet, edit_format, edit_fst):
            await step(session, paths.name)
        self.note(_("{name} is ready for data entry.", name=paths.name))

    async def _modify(self) -> None:
        await require_database(self.session)
        await show(ModifyMenu())

    async def _reinitialise(self) -> None:
        session = self.session
        await require_database(session, writable=True)
        await insist(_("Erase all records of {name}? Its definition stays.", name=session.name))
        await insist(_("Are you sure? Records to erase: {count}", count=await read(partial(len, session.db))))
        shape = await read(partial(Shape.of, session.db))
        kept = await run_task(_("Saving"), partial(safety_copy, session.db))
        with session.closed():
            notices = await read(partial(reinitialise, shape))
        await self.update_status()
        await tell("\n".join([_("The former records are in {name}", name=kept), *notices]))

    async def _unlock(self) -> None:
        await require_database(self.session, writable=True)
        count = await read(partial(clear_locks, self.session.db))
        self.note(_("Records unlocked: {count}", count=count))
