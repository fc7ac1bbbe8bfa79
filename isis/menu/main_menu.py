"""The main menu."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from textual.screen import Screen

from isis.applications import Service, Starter, starters
from isis.errors import IsisError
from isis.menu.databases import change_database, is_in_use, open_database, require_database
from isis.menu.definition_menu import DefinitionMenu
from isis.menu.entry_menu import EntryMenu
from isis.menu.exchange_menu import ExchangeMenu
from isis.menu.index_menu import IndexMenu
from isis.menu.preferences import read_preferences
from isis.menu.print_menu import PrintMenu
from isis.menu.retrieval_menu import RetrievalMenu
from isis.menu.script_menu import ScriptMenu
from isis.menu.utility_menu import UtilityMenu
from isis.menu.widgets.dialogs import insist
from isis.menu.widgets.forms import ask
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.page import Action, Command, explained, show
from isis.menu.widgets.tasks import read
from isis.system.paths import masters_in
from isis.text.messages import _


class MainMenu(LetterMenu):
    def heading(self) -> str:
        return "Micro CDS/ISIS"

    async def start(self) -> None:
        await self.finish_command()
        if not masters_in(self.session.folder):
            self.note(_("There is no data base in this folder yet. Start with one of the first lines."))
        if self.session.first:
            await open_database(self.session, self.session.first)

    def lines(self) -> list[Command]:
        def service(letter: str, label: str, screen: Callable[[], Screen[Any]]) -> Command:
            return Command(letter, label, partial(self._serve, screen))

        return [
            service("E", "ISISENT - " + _("Data entry services"), EntryMenu),
            service("S", "ISISRET - " + _("Information retrieval services"), RetrievalMenu),
            service("P", "ISISPRT - " + _("Sorting and printing services"), PrintMenu),
            service("I", "ISISINV - " + _("Inverted file services"), IndexMenu),
            # These three can make or mend a database, so they open without one.
            Command("D", "ISISDEF - " + _("Data base definition services"), lambda: show(DefinitionMenu())),
            Command("M", "ISISXCH - " + _("Master file services"), lambda: show(ExchangeMenu())),
            Command("U", "ISISUTL - " + _("System utility services"), lambda: show(UtilityMenu())),
            service("A", "ISISPAS - " + _("Advanced programming services"), ScriptMenu),
            *(service(line.letter.upper(), line.label, line.screen) for line in self._added_services()),
        ]

    def _added_services(self) -> list[Service]:
        """An application's fault must not take the rest of the menu with it."""
        try:
            return self.session.application.services() if self.session.is_open else []
        except Exception as error:
            self.note(explained(error))
            return []

    def all_lines(self) -> list[Command]:
        change = partial(change_database, self.session)
        if self.session.is_open or masters_in(self.session.folder):
            return [Command("C", _("Change data base"), change), *super().all_lines()]
        return [
            *self._ways_to_start(),
            Command("C", _("Open an old data base, in any folder"), change),
            *super().all_lines(),
        ]

    def _ways_to_start(self) -> list[Command]:
        ways = [Command(one.letter, one.label, partial(self._start_with, one)) for one in starters()]
        last = Path(read_preferences(self.session.preferences).database)
        if last.is_file():
            label = _("Open {name} again", name=f"{last.parent.name}/{last.stem}")
            ways.insert(0, Command("O", label, partial(open_database, self.session, last)))
        return ways

    async def _start_with(self, starter: Starter) -> None:
        session = self.session

        def check(typed: str) -> None:
            if is_in_use(session.path(typed)):
                raise IsisError(_("This folder is not empty. Name another, or open its data base with C."))

        folder = session.path(
            await ask(_("New folder"), starter.folder, _("It is made in {name}", name=session.folder), check)
        )
        await open_database(session, await read(partial(starter.create, folder)))

    def escape_action(self) -> Action:
        return self._leave_if_meant

    async def _leave_if_meant(self) -> None:
        """One Escape too many must not end the program."""
        await insist(_("Leave CDS/ISIS?"))
        self.leave()

    async def _serve(self, screen: Callable[[], Screen[Any]]) -> None:
        await require_database(self.session)
        await show(screen())
