"""Messages, questions answered by one letter, and long texts."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from textual.containers import ScrollableContainer
from textual.content import Content
from textual.widget import Widget
from textual.widgets import OptionList, Static

from isis.menu.widgets.page import Cancelled, Command, Dialog, Page, answer_of, plain, show
from isis.text.messages import _
from isis.text.sentences import retold

_LONGEST_MESSAGE = 10


def lettered(letter: str, label: str) -> Content:
    return Content.assemble((plain(letter).plain, "bold"), " - ", plain(label))


class _Message(Dialog[None]):
    def __init__(self, text: str, title: str) -> None:
        super().__init__(title)
        self._text = text

    def body(self) -> Iterable[Widget]:
        yield Static(plain(self._text))

    def commands(self) -> list[Command]:
        body = self.query_one("#body")
        scrolling = [Command("down", "", body.scroll_down), Command("up", "", body.scroll_up)]
        return [Command("enter", _("Continue"), self.leave), Command("escape", "", self.leave), *scrolling]


class TextPage(Page[bool]):
    """A long text, to scroll through. `wrap=False` keeps a report's lines whole."""

    def __init__(self, text: str, title: str, wrap: bool = True) -> None:
        super().__init__()
        self._text, self._heading, self._wrap = text, title, wrap

    def heading(self) -> str:
        return self._heading

    def body(self) -> Iterable[Widget]:
        yield ScrollableContainer(
            Static(plain(self._text), classes="" if self._wrap else "unwrapped"), classes="scroll"
        )

    def commands(self) -> list[Command]:
        return [
            Command("enter", _("Next page"), self._onwards),
            Command("B", _("Previous page"), self.query_one(ScrollableContainer).scroll_page_up),
            Command("X", _("Exit"), self.leave),
            Command("escape", "", self.leave),
        ]

    def _onwards(self) -> None:
        view = self.query_one(ScrollableContainer)
        if view.scroll_y < view.max_scroll_y:
            view.scroll_page_down()
        else:
            self.leave()


class _Proposal(TextPage):
    """Enter only turns its pages, so that nothing is approved by a key pressed once too often."""

    def __init__(self, text: str, title: str, action: str) -> None:
        super().__init__(text, title)
        self._action = action

    def commands(self) -> list[Command]:
        view = self.query_one(ScrollableContainer)
        return [
            Command("enter", _("Next page"), view.scroll_page_down),
            Command("B", _("Previous page"), view.scroll_page_up),
            Command("f8", self._action, partial(self.leave, True)),
            Command("escape", _("Cancel"), self.leave),
        ]


class _Letters(Dialog[str]):
    def __init__(self, text: str, answers: dict[str, str], aliases: dict[str, str]) -> None:
        super().__init__()
        self._text, self._answers, self._aliases = text, answers, aliases

    def body(self) -> Iterable[Widget]:
        yield Static(plain(self._text + "\n"))
        yield OptionList(*(lettered(letter, label) for letter, label in self._answers.items()))

    def commands(self) -> list[Command]:
        keys = {letter: letter for letter in self._answers} | self._aliases
        return [*super().commands(), *(Command(key, "", partial(self.leave, keys[key])) for key in keys)]

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.attempt(partial(self.leave, list(self._answers)[event.option_index]))


async def tell(text: str, title: str = "") -> None:
    text = retold(text)
    if text.count("\n") > _LONGEST_MESSAGE:
        await show(TextPage(text, title))
    else:
        await show(_Message(text, title))


async def choose(question: str, answers: dict[str, str]) -> str:
    """One of the letters that are the keys of `answers`."""
    return str(await answer_of(_Letters(question, answers, {})))


async def confirm(question: str) -> bool:
    """Enter alone answers no. Y is yes in every language."""
    yes = _("Y")
    return await show(_Letters(question, {"N": _("No"), yes: _("Yes")}, {"Y": yes})) == yes


async def insist(question: str) -> None:
    """Cancel the command unless the answer is yes."""
    if not await confirm(question):
        raise Cancelled


async def approve(preview: str, title: str, action: str) -> None:
    """Show what `action` would do, and cancel the command unless the user goes ahead."""
    await answer_of(_Proposal(preview, title, action))


async def leave_if_sure(page: Page[Any]) -> None:
    if not page.has_unsaved_work() or await confirm(_("Leave without saving your changes?")):
        page.leave()
