"""Pick one line from a list, typing to narrow it."""

from collections.abc import Iterable, Sequence
from functools import partial

from textual.widget import Widget
from textual.widgets import Input, OptionList

from isis.applications import Choice
from isis.charset.letters import fold
from isis.errors import IsisError
from isis.menu.widgets.page import Command, Dialog, answer_of, plain
from isis.text.messages import _
from isis.text.plain import one_line


class PickList(Dialog[str]):
    """With `free`, what is typed is itself the first answer offered, unless a line has that value."""

    def __init__(self, title: str, choices: Sequence[Choice], free: bool = False) -> None:
        super().__init__(title)
        self._choices, self._free = choices, free
        self._listed: list[Choice] = []

    def body(self) -> Iterable[Widget]:
        yield Input(placeholder=_("Type a name, or choose with the arrows"))
        lines = OptionList()
        lines.can_focus = False
        yield lines

    def commands(self) -> list[Command]:
        lines = self.query_one(OptionList)
        return [
            Command("enter", _("Select"), lines.action_select),
            *super().commands(),
            Command("down", "", lines.action_cursor_down),
            Command("up", "", lines.action_cursor_up),
            Command("pagedown", "", lines.action_page_down),
            Command("pageup", "", lines.action_page_up),
        ]

    async def start(self) -> None:
        self._narrow("")

    def on_input_changed(self, event: Input.Changed) -> None:
        self._narrow(event.value.strip())

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        if self.is_active:
            self.leave(self._listed[event.option_index].value)

    def _narrow(self, typed: str) -> None:
        self._listed = sorted(
            (choice for choice in self._choices if fold(typed) in fold(f"{choice.value} {choice.label}")),
            key=partial(_distance, fold(typed)),
        )
        if self._free and typed and not any(fold(choice.value) == fold(typed) for choice in self._listed):
            self._listed.insert(0, Choice(typed))
        width = max((len(choice.value) for choice in self._listed if choice.label), default=0)
        lines = self.query_one(OptionList)
        lines.set_options(plain(one_line(f"{value:{width}}  {label}")) for value, label in self._listed)
        lines.highlighted = 0 if self._listed else None


def _distance(typed: str, choice: Choice) -> tuple[bool, bool]:
    return fold(choice.value) != typed, not fold(choice.value).startswith(typed)


async def pick(title: str, choices: Iterable[Choice | str], free: bool = False) -> str:
    """The value of the line chosen."""
    listed = [Choice(choice) if isinstance(choice, str) else choice for choice in choices]
    if not listed and not free:
        raise IsisError(_("There is nothing to choose from."))
    return str(await answer_of(PickList(title, listed, free)))
