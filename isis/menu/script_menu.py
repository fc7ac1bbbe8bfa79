"""ISISPAS: Python scripts in place of ISIS Pascal."""

from functools import partial

from isis.entry.scripts import run_script
from isis.errors import IsisError
from isis.menu.widgets.dialogs import TextPage, insist
from isis.menu.widgets.files import pick_file
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.page import Command, show
from isis.menu.widgets.tasks import run_task
from isis.text.messages import _


def _no_pascal() -> str:
    return _("ISIS Pascal is not supported. A Python script finds the open data base in the variable db.")


class ScriptMenu(LetterMenu):
    def heading(self) -> str:
        return "ISISPAS - " + _("Advanced programming services")

    def lines(self) -> list[Command]:
        return [Command("R", _("Run a Python script"), self._run_script)]

    async def finish_command(self) -> None:
        await super().finish_command()
        self.note(_no_pascal())

    async def _run_script(self) -> None:
        path = await pick_file(_("Run a Python script"), (".py",))
        if path.suffix.lower() in (".pas", ".pcd"):
            raise IsisError(_no_pascal())
        await insist(_("A script can change or delete any of your files. Run {name}?", name=path))
        try:
            output = await run_task(path.name, partial(run_script, path, self.session.db))
        finally:
            self.session.reopen_if_closed()
        await show(TextPage(output or _("The script printed nothing."), path.name))
