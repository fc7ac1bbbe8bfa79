"""ISISUTL: system utilities."""

from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path
from typing import Any

import isis
from isis.definition.profiles import named_budget
from isis.definition.settings import Settings
from isis.entry.table_lines import AnswerError, yes_or_no
from isis.errors import IsisError
from isis.exchange.kinds import find_source
from isis.menu import encodings
from isis.menu.databases import open_database, report_import, require_database, unused_database
from isis.menu.session import Session
from isis.menu.widgets.dialogs import confirm, tell
from isis.menu.widgets.files import pick_file
from isis.menu.widgets.forms import Question, ask, fill
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.page import Action, Command
from isis.menu.widgets.tasks import read, run_task
from isis.tasks.views import describe
from isis.text.messages import _, term
from isis.text.sentences import retold


class UtilityMenu(LetterMenu):
    def heading(self) -> str:
        return "ISISUTL - " + _("System utility services")

    def lines(self) -> list[Command]:
        def writing(work: Callable[[Session], Awaitable[None]]) -> Action:
            return partial(self._with_writable, work)

        return [
            Command("I", _("Describe the data base"), self._describe),
            Command("C", _("Check the data base"), self._check),
            Command("R", _("Repair a data base, into a copy"), self._repair),
            Command("E", _("Accents look wrong: read the records as another encoding"), writing(encodings.read_as)),
            Command("F", _("Some accents look wrong: mend those fields"), writing(encodings.mend)),
            Command("V", _("Convert the records to another encoding, such as UTF-8"), writing(encodings.convert)),
            Command("S", _("Settings"), self._edit_settings),
        ]

    async def _with_writable(self, work: Callable[[Session], Awaitable[None]]) -> None:
        await require_database(self.session, writable=True)
        await work(self.session)

    async def _describe(self) -> None:
        await require_database(self.session)
        summary = await read(partial(describe, self.session.db))
        await tell("\n".join(f"{term(label) + ':':13} {retold(text)}" for label, text in summary.lines))

    async def _check(self) -> None:
        await require_database(self.session)
        db = self.session.db
        findings = await run_task(_("Check the data base"), lambda progress: db.check(progress=progress))
        verdict = _(
            "Records checked: {count}. Faults: {faults}", count=findings.records, faults=findings.faults.total()
        )
        listed = (
            f"{term('fault' if one.fault else 'note')} ({term(one.part)}): {one.message}" for one in findings.listed
        )
        await tell("\n".join([verdict, *findings.remedies, *listed]))

    async def _repair(self) -> None:
        """The damaged database may be one that cannot be opened."""
        session = self.session
        master = find_source(await pick_file(_("Data base to repair:"), (".mst", ".bkp")))
        target = unused_database(session, await ask(_("Name of the copy"), check=partial(unused_database, session)))
        repair = partial(isis.repair, master, target.master, profile=session.profile)
        await report_import(await run_task(_("Loading"), lambda progress: repair(progress=progress)))
        if await confirm(_("Open {name}?", name=target.name)):
            await open_database(session, target.master)

    async def _edit_settings(self) -> None:
        session = self.session
        await require_database(session, writable=True)
        settings = Settings(session.paths)
        stopwords = {None: "", True: _("Y"), False: "N"}[settings.flag("use_stopwords")]
        automatic = _("Blank for automatic.")
        questions = [
            Question("use_stopwords", _("Apply stopwords"), stopwords, f"{_('Y')} / N. {automatic}"),
            Question("profile", _("Profile"), settings.text("profile") or "", _("A name or a file. Optional.")),
        ]
        changes = await fill(_("Settings"), questions, partial(_settings_from, session.folder))
        if any(settings.values.get(key) != value for key, value in changes.items()):
            with session.closed():
                settings.save(**changes)
            self.note(_("Saved: {name}", name=settings.path))


def _settings_from(folder: Path, answers: dict[str, str]) -> dict[str, Any]:
    try:
        if profile := answers["profile"].strip():
            named_budget(profile, folder)
    except IsisError as error:
        raise AnswerError("profile", str(error)) from None
    stopwords = yes_or_no(answers, "use_stopwords") if answers["use_stopwords"].strip() else None
    return {"use_stopwords": stopwords, "profile": profile or None}
