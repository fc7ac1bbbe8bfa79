"""A menu of lines, each chosen by its letter, the arrows or the mouse."""

from collections.abc import Iterable
from functools import partial

from textual.widget import Widget
from textual.widgets import OptionList

from isis.errors import IsisError
from isis.menu.language import LANGUAGES, use_language
from isis.menu.preferences import remember
from isis.menu.session import status_text
from isis.menu.widgets.dialogs import choose, lettered
from isis.menu.widgets.page import Action, Command, Page
from isis.menu.widgets.tasks import read
from isis.text.messages import _


class LetterMenu(Page[None]):
    """Subclasses give `heading` and `lines`. L and X are added."""

    def __init__(self) -> None:
        super().__init__()
        self._listed: list[Command] = []

    def lines(self) -> list[Command]:
        raise NotImplementedError

    def all_lines(self) -> list[Command]:
        return [self.language_line(), *self.lines(), Command("X", _("Exit"), self.leave)]

    def language_line(self) -> Command:
        return Command("L", _("Change dialogue language"), self._change_language)

    def body(self) -> Iterable[Widget]:
        yield OptionList()

    def commands(self) -> list[Command]:
        letters = [Command(line.key, "", partial(self._run_line, at)) for at, line in enumerate(self._listed)]
        return [
            Command("enter", _("Select"), self._run_highlighted),
            Command("escape", _("Exit"), self.escape_action()),
            *letters,
        ]

    def escape_action(self) -> Action:
        return self.leave

    async def finish_command(self) -> None:
        self._listed = self.all_lines()
        lines = self.query_one(OptionList)
        highlighted = lines.highlighted or 0
        lines.set_options(lettered(line.key, line.label) for line in self._listed)
        lines.highlighted = min(highlighted, len(self._listed) - 1)
        await self.update_status()

    async def update_status(self) -> None:
        try:
            self.session.status = await read(partial(status_text, self.session))
        except IsisError as error:
            self.session.status = str(error)
        self.redraw()

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.attempt(partial(self._run_line, event.option_index))

    def _run_highlighted(self) -> object:
        return self._run_line(self.query_one(OptionList).highlighted or 0)

    def _run_line(self, at: int) -> object:
        self.query_one(OptionList).highlighted = at
        self.note("")
        return self._listed[at].action()

    async def _change_language(self) -> None:
        letter = await choose(_("Change dialogue language"), {key: name for key, (_code, name) in LANGUAGES.items()})
        code, _name = LANGUAGES[letter]
        use_language(code)
        remember(self.session.preferences, language=code)
