"""ISISXCH: the master file."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from isis.entry.upkeep import Shape, safety_copy
from isis.exchange.import_job import Imported, ImportOptions
from isis.exchange.kinds import KINDS_BY_EXTENSION, find_source
from isis.menu import databases
from isis.menu.databases import report_import, require_database, unused_database
from isis.menu.migration import migrate
from isis.menu.widgets.dialogs import choose, insist, tell
from isis.menu.widgets.files import ask_output, pick_file
from isis.menu.widgets.forms import Question, ask, fill
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.page import Command
from isis.menu.widgets.tasks import read, run_task
from isis.system.progress import Progress
from isis.tasks import imports
from isis.text.messages import _

_Load = Callable[[Path, ImportOptions, Progress], Imported]


class ExchangeMenu(LetterMenu):
    def heading(self) -> str:
        return "ISISXCH - " + _("Master file services")

    def lines(self) -> list[Command]:
        return [
            Command("B", _("Master file backup"), self._back_up),
            Command("R", _("Master file restore"), self._restore),
            Command("C", _("Master file reorganization"), self._compact),
            Command("I", _("Import external file"), self._import),
            Command("E", _("Export CDS/ISIS file"), self._export),
            Command("M", _("Migrate to UTF-8, MARC 21 and a workbook"), partial(migrate, self.session)),
        ]

    async def _back_up(self) -> None:
        await require_database(self.session)
        db = self.session.db
        path = await ask_output(self.session.paths.locate("bkp").name)
        done = await run_task(_("Saving"), lambda progress: db.backup(path, force=True, progress=progress))
        await tell(f"{_('Records written: {count}', count=done.records)}\n{path}")

    async def _restore(self) -> None:
        backup = find_source(await pick_file(_("Master file restore"), (".bkp",)))
        await self._load(partial(imports.load_backup, backup), ImportOptions(self.session.profile), "RN")

    async def _compact(self) -> None:
        await require_database(self.session, writable=True)
        await insist(_("Deleted records will be removed for good. Reorganize the master file?"))
        db = self.session.db
        done = await run_task(_("Master file reorganization"), lambda progress: db.compact(progress=progress))
        await tell(_("From {before} to {after} bytes. Deleted records removed: {removed}", **done._asdict()))

    def _conversion_questions(self) -> list[Question]:
        return [
            Question("encoding", _("Encoding"), "", _("Blank for automatic."), databases.pick_encoding),
            Question("fst", _("Reformatting FST"), "", _("Optional."), partial(pick_file, "FST", (".fst",))),
        ]

    async def _import(self) -> None:
        source = find_source(await pick_file(_("Import external file")))
        answers = await fill(source.name, self._conversion_questions(), dict)
        options = ImportOptions(
            self.session.profile,
            source_encoding=answers["encoding"].strip() or None,
            reformat=self.session.path(answers["fst"]) if answers["fst"].strip() else None,
        )
        await self._load(partial(imports.load, source), options, "ARN")

    async def _load(self, load: _Load, options: ImportOptions, letters: str) -> None:
        session = self.session
        ways = {
            "A": _("Add them to this data base"),
            "R": _("Replace the records of this data base"),
            "N": _("Make a new data base"),
        }
        offered = {letter: ways[letter] for letter in letters}
        way = await choose(_("Where do the records go?"), offered) if session.is_open else "N"
        if way == "N":
            target = unused_database(session, await ask(_("Data Base Name:"), check=partial(unused_database, session)))
            result = await run_task(_("Loading"), partial(load, target.master, replace(options, new_tags=True)))
            await databases.open_database(session, target.master)
            await self.update_status()
            await report_import(result)
            return
        session.require_writable()
        if way == "A":
            options = replace(options, append=True, encoding=session.encoding)
            await report_import(await self._while_closed(load, options))
        else:
            await self._replace(load, options)

    async def _replace(self, load: _Load, options: ImportOptions) -> None:
        db = self.session.db
        question = _(
            "Replace all records of {name}? A backup of them is kept. "
            "If the source is an ISIS data base, its definition files replace these too.",
            name=self.session.name,
        )
        await insist(question)
        shape = await read(partial(Shape.of, db))
        kept = await run_task(_("Saving"), partial(safety_copy, db))
        options = replace(
            options, force=True, layout=shape.layout.name, encoding=shape.encoding, supply=shape.keep_settings
        )
        result = await self._while_closed(load, options)
        await report_import(result, _("The former records are in {name}", name=kept))

    async def _while_closed(self, load: _Load, options: ImportOptions) -> Imported:
        master = self.session.db.path
        with self.session.closed():
            result = await run_task(_("Loading"), partial(load, master, options))
        await self.update_status()
        return result

    async def _export(self) -> None:
        session = self.session
        await require_database(session)
        questions = [*databases.selection_questions({}), *self._conversion_questions()]
        answers = await fill(_("Export CDS/ISIS file"), questions, databases.checked_selection)
        path = await ask_output(f"{session.name}.iso", " ".join(f".{name}" for name in KINDS_BY_EXTENSION))
        export = partial(
            session.db.export,
            path,
            to_encoding=answers["encoding"].strip() or None,
            fst=session.path(answers["fst"]) if answers["fst"].strip() else None,
            force=path.exists(),
            **databases.chosen_records(answers),
        )
        job = await run_task(_("Saving"), lambda progress: export(progress=progress))
        skipped = [_("Left out:"), *job.skipped] if job.skipped else []
        await tell("\n".join([_("Records written: {count}", count=job.written), str(path), *job.notices, *skipped]))
