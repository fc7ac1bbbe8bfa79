"""ISISDEF: change the FDT, worksheets, formats and FSTs of a database."""

from collections.abc import Awaitable, Callable
from dataclasses import replace
from functools import partial

from isis.definition.fdt import FieldDefinition
from isis.definition.fst import FstEntry, format_fst, parse_fst
from isis.definition.worksheets import Worksheet, field_for, laid_out
from isis.entry import definitions
from isis.entry.definitions import (
    checked_name,
    file_named,
    known_fields,
    names_of,
    read_definition,
    save_text,
)
from isis.entry.sheets import delete_worksheet, entry_shelf, fmt_files, store_worksheet, worksheet_in_use, write_files
from isis.entry.status import last_mfn
from isis.errors import file_errors
from isis.menu.format_editor import FormatEditor
from isis.menu.index_menu import run_indexing
from isis.menu.session import Session
from isis.menu.table_editors import FdtEditor, FstEditor
from isis.menu.widgets.dialogs import confirm, insist, tell
from isis.menu.widgets.files import confirm_replacing
from isis.menu.widgets.forms import ask
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.lists import pick
from isis.menu.widgets.page import Command, answer_of
from isis.menu.widgets.tasks import read
from isis.menu.worksheet_editor import WorksheetEditor
from isis.system import disk
from isis.text.messages import _

_WORKSHEET = "worksheet"


class ModifyMenu(LetterMenu):
    def heading(self) -> str:
        return "ISISDEF - " + _("Modify data base definition")

    def lines(self) -> list[Command]:
        return [
            Command("A", _("Update Field Definition Table"), self._edit_fdt),
            Command("B", _("List data base parameters"), self._list_parameters),
            Command("C", _("Create/Update worksheet"), partial(self._edit, _WORKSHEET, edit_worksheet)),
            Command("D", _("Copy worksheet"), partial(self._copy, _WORKSHEET)),
            Command("E", _("Delete worksheet"), partial(self._delete, _WORKSHEET)),
            Command("F", _("Create/Update display format"), partial(self._edit, "pft", edit_format)),
            Command("G", _("Copy display format"), partial(self._copy, "pft")),
            Command("H", _("Delete display format"), partial(self._delete, "pft")),
            Command("I", _("Create/Update Field Select Table"), partial(self._edit, "fst", edit_fst)),
            Command("J", _("Copy Field Select Table"), partial(self._copy, "fst")),
            Command("K", _("Delete Field Select Table"), partial(self._delete, "fst")),
            Command("W", _("Write the worksheets as .FMT files"), self._write_fmt),
        ]

    def _names(self, kind: str) -> list[str]:
        """The database's own comes first."""
        session = self.session
        if kind == _WORKSHEET:
            return [sheet.name for sheet in _worksheets(session)]
        return sorted(names_of(session.db, kind), key=lambda name: name.lower() != session.name.lower())

    async def _edit_fdt(self) -> None:
        self.session.require_writable()
        db = self.session.db
        fields = await read(partial(known_fields, db))

        async def save(edited: list[FieldDefinition]) -> None:
            if edited == fields and self.session.paths.find("fdt"):
                return
            if definitions.is_foreign_fdt(db):
                await insist(_("This FDT is ABCD's, and will lose its other columns. A copy is kept. Save it?"))
            definitions.save_fields(db, edited)

        editor = FdtEditor(self.session.name, fields, save)
        await answer_of(editor)
        known = {field.tag for field in fields}
        await self._offer_for_worksheet([field for field in editor.lines if field.tag not in known])

    async def _offer_for_worksheet(self, added: list[FieldDefinition]) -> None:
        """A worksheet that is laid out from the FDT has them already."""
        session = self.session
        sheet = worksheet_in_use(_worksheets(session), session.memory.worksheet or session.name)
        if sheet is None:
            return
        present = {item.tag for item in sheet.fields()}
        missing = [field for field in added if field.tag not in present]
        names = ", ".join(f"({field.tag}) {field.name}" for field in missing)
        if missing and await confirm(_("Add to the worksheet {name}: {fields}?", name=sheet.name, fields=names)):
            for field in missing:
                sheet.append(field_for(field))
            store_worksheet(session.application, sheet)
            self.note(_("Saved: {name}", name=sheet.name))

    async def _list_parameters(self) -> None:
        kinds = {_("Worksheet"): _WORKSHEET, _("Format"): "pft", "FST": "fst"}
        lines = [f"{label}: {', '.join(self._names(kind)) or '-'}" for label, kind in kinds.items()]
        for extension in ("fdt", "fst", "pft"):
            if path := self.session.paths.find(extension):
                lines += ["", str(path), read_definition(self.session.db, path).rstrip()]
        await tell("\n".join(lines), _("List data base parameters"))

    async def _write_fmt(self) -> None:
        session = self.session
        folder = session.path(await ask(_("Folder"), ".", _("A full stop is the data base's own folder.")))
        pages = await read(partial(fmt_files, session.application, folder))
        if existing := [path.name for path in pages if path.exists()]:
            await confirm_replacing(", ".join(existing))
        await read(partial(write_files, pages))
        self.note(_("Files written: {count}", count=len(pages)))

    async def _edit(self, kind: str, edit: Callable[[Session, str], Awaitable[None]]) -> None:
        self.session.require_writable()
        names = self._names(kind)
        name = await pick(_("Name, existing or new"), names or [self.session.name], free=True)
        await edit(self.session, name if name in names else checked_name(name))

    async def _copy(self, kind: str) -> None:
        session, names = self.session, self._names(kind)
        session.require_writable()
        source = await pick(_("Name"), names)
        name = await ask(_("Name of the copy"), check=checked_name)
        if name.lower() in map(str.lower, names):
            await confirm_replacing(name)
        if kind == _WORKSHEET:
            sheet = next(sheet for sheet in _worksheets(session) if sheet.name == source)
            store_worksheet(session.application, replace(sheet, name=name))
        else:
            with file_errors(path := file_named(session.db, source, kind)):
                disk.write_file(file_named(session.db, name, kind), path.read_bytes())
        self.note(_("Saved: {name}", name=name))

    async def _delete(self, kind: str) -> None:
        session = self.session
        session.require_writable()
        name = await pick(_("Name"), self._names(kind))
        await insist(_("Delete {name}?", name=name))
        if kind == _WORKSHEET:
            delete_worksheet(session.application, name)
        else:
            disk.remove(file_named(session.db, name, kind))
        self.note(_("Deleted: {name}", name=name))


def _worksheets(session: Session) -> list[Worksheet]:
    return entry_shelf(session.application).for_entry()


async def edit_worksheet(session: Session, name: str) -> None:
    fields = await read(partial(known_fields, session.db))
    stored = (sheet for sheet in _worksheets(session) if sheet.name.lower() == name.lower())
    await answer_of(
        WorksheetEditor(next(stored, laid_out(name, fields)), fields, partial(store_worksheet, session.application))
    )


async def edit_format(session: Session, name: str) -> None:
    db = session.db
    path, fields = file_named(db, name, "pft"), await read(partial(known_fields, db))
    text = read_definition(db, path) if path.exists() else definitions.suggested_format(fields)

    def save(edited: str) -> None:
        if edited != text or not path.exists():
            save_text(db, path, edited)

    await answer_of(FormatEditor(name, text, definitions.specimen(fields), save))


async def edit_fst(session: Session, name: str) -> None:
    db = session.db
    path = file_named(db, name, "fst")
    stored = parse_fst(read_definition(db, path), str(path)) if path.exists() else None

    async def save(edited: list[FstEntry]) -> None:
        if stored is None or format_fst(edited) != format_fst(stored):
            save_text(db, path, format_fst(edited))

    first = definitions.suggested_fst(await read(partial(known_fields, db))) if stored is None else stored
    editor = FstEditor(name, first, save)
    await answer_of(editor)
    is_in_use = path == session.paths.find("fst") and last_mfn(db) > 0
    has_changed = stored is None or editor.has_unsaved_work()
    if is_in_use and has_changed and await confirm(_("Generate the whole inverted file afresh?")):
        await run_indexing(session, full=True)
