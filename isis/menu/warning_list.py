"""The warnings about a record, each of which leads to its field."""

from collections.abc import Iterable, Sequence
from functools import partial

from textual.widget import Widget
from textual.widgets import OptionList, Static

from isis.applications import Problem
from isis.menu.widgets.page import Command, Dialog, plain
from isis.text.messages import _


class WarningList(Dialog[Problem | bool]):
    """Its result is the warning chosen, or True to save all the same, which is offered `before_saving`."""

    def __init__(self, warnings: Sequence[Problem], before_saving: bool) -> None:
        super().__init__(_("Warnings: {count}", count=len(warnings)))
        self._warnings, self._before_saving = warnings, before_saving

    def body(self) -> Iterable[Widget]:
        yield OptionList(*(plain(warning.message) for warning in self._warnings))
        if self._before_saving:
            yield Static(plain("\n" + _("Save the record all the same?")))

    def commands(self) -> list[Command]:
        commands = [Command("enter", _("Go to the field"), self.query_one(OptionList).action_select)]
        if not self._before_saving:
            return [*commands, *super().commands()]
        save = partial(self.leave, True)
        return [
            Command(_("Y"), _("Yes"), save),
            Command("Y", "", save),
            Command("N", _("No"), self.leave),
            *commands,
            Command("escape", "", self.leave),
        ]

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.attempt(partial(self.leave, self._warnings[event.option_index]))
