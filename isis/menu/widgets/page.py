"""The frame of every screen: a heading, a body, a note, a bar of commands and the status line."""

import asyncio
import inspect
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any, NamedTuple, TypeVar

from textual import events
from textual.app import ComposeResult
from textual.containers import Vertical
from textual.content import Content
from textual.message import Message
from textual.screen import Screen
from textual.style import Style
from textual.widget import Widget
from textual.widgets import Static

from isis.errors import IsisError, file_error
from isis.menu.session import Session
from isis.menu.widgets.host import current_app
from isis.text.messages import _
from isis.text.plain import printable
from isis.text.sentences import retold

_T = TypeVar("_T")
# A function or a coroutine function.
Action = Callable[[], object]
_KEY_NAMES = {"enter": "↵", "escape": "Esc", "pagedown": "PgDn", "pageup": "PgUp", "tab": "Tab"}
_GAP = 2


class Cancelled(BaseException):
    """The user gave up. It ends the command quietly, and no `except Exception` on the way can swallow it."""


class Command(NamedTuple):
    """`key` is a capital letter or Textual's name for a key. Without a label it is not listed."""

    key: str
    label: str
    action: Action


def plain(text: str) -> Content:
    """Text for a widget: never markup, and never an escape code."""
    return Content(printable(text).replace("\f", "\n").expandtabs())


def explained(error: BaseException) -> str:
    if isinstance(error, OSError) and error.filename:
        return retold(str(file_error(error, error.filename)))
    if isinstance(error, IsisError):
        return retold(str(error))
    return f"{_('Unexpected error:')} {type(error).__name__}: {error}"


async def show(screen: Screen[_T]) -> _T | None:
    """Open a screen and wait for its result. One that breaks down gives None."""
    app = current_app()
    if not app.is_running:
        raise Cancelled
    result = app.push_screen(screen, wait_for_dismiss=True)
    await asyncio.wait([screen.task])
    if not app.is_running:
        raise Cancelled
    while screen in app.screen_stack:
        app.pop_screen()
    return result.result() if result.done() else None


class Page(Screen[_T]):
    """Subclasses give `heading`, `body` and `commands`, and may do their first work in `start`."""

    def __init__(self) -> None:
        super().__init__()
        # While a command runs, keys wait and clicks are ignored, so only one thing at a time uses the database.
        self.busy = True

    @property
    def session(self) -> Session:
        return current_app().session

    def heading(self) -> str:
        return ""

    def body(self) -> Iterable[Widget]:
        return ()

    def commands(self) -> list[Command]:
        return [Command("escape", _("Exit"), self.leave)]

    async def start(self) -> None:
        """Runs as the first command."""

    async def finish_command(self) -> None:
        """Runs after each command, even one that failed."""

    def has_unsaved_work(self) -> bool:
        return False

    def leave(self, result: _T | None = None) -> None:
        self.dismiss(result)

    def note(self, text: str, alert: bool = False) -> None:
        line = self.query_one("#note", Static)
        line.update(plain(retold(text)))
        line.set_class(alert, "alert")
        if alert:
            current_app().forget_keys()

    def attempt(self, action: Action) -> None:
        """Run a command. It may await dialogs and tasks, and whatever it raises becomes a message."""
        if not self.busy:
            self.busy = True
            self.run_worker(self._command(action))

    def redraw(self) -> None:
        self.query_one("#heading", Static).update(plain(self.heading()))
        self.query_one("#heading").display = bool(self.heading())
        self.query_one("#status", Static).update(plain(self.session.status))
        bar = self.query_one("#commands", Static)
        bar.update(_command_bar(self.commands(), bar.size.width or self.app.size.width - 8))

    def compose(self) -> ComposeResult:
        with Vertical(id="frame"):
            yield Static(id="heading")
            yield Vertical(*self.body(), id="body")
            yield Static(id="note")
            yield Static(id="commands")
        yield Static(id="status")

    def on_mount(self) -> None:
        self.busy = False
        self.attempt(self.start)
        self.redraw()

    def on_resize(self) -> None:
        self.call_after_refresh(self.redraw)

    def on_key(self, event: events.Key) -> None:
        if self._press((event.character or "").upper() if event.is_printable else event.key):
            event.stop()
            event.prevent_default()

    def on_click(self, event: events.Click) -> None:
        self._press(event.style.meta.get("command"))

    def _press(self, key: str | None) -> bool:
        command = next((command for command in self.commands() if command.key == key), None)
        if command:
            self.attempt(command.action)
        return command is not None

    async def _command(self, action: Action) -> None:
        try:
            for step in (action, self.finish_command, self.redraw):
                if self.app.is_running and self in self.app.screen_stack:
                    await _guarded(step)
        finally:
            self.busy = False

    async def _dispatch_message(self, message: Message) -> None:
        """Textual closes a screen whose handler raises, and the user's work would go with it."""
        try:
            await super()._dispatch_message(message)
        except Exception as error:
            if isinstance(message, events.Compose | events.Mount):
                raise
            self.notify(printable(explained(error)), severity="error", timeout=20, markup=False)


async def _guarded(action: Action) -> None:
    with suppress(Cancelled):
        try:
            if inspect.isawaitable(outcome := action()):
                await outcome
        except Exception as error:
            await current_app().report(error)


def _command_bar(commands: list[Command], width: int) -> Content:
    """Lines break only between commands, and each can be clicked."""
    lines = [Content()]
    for key, label, _action in commands:
        if label:
            name = _KEY_NAMES.get(key, key.upper())
            item = Content.assemble((name, "bold #ffff5f"), " - ", plain(label))
            if lines[-1] and lines[-1].cell_length + _GAP + item.cell_length > width:
                lines.append(Content())
            if lines[-1]:
                lines[-1] += Content(" " * _GAP)
            lines[-1] += item.stylize(Style.from_meta({"command": key}))
    return Content("\n").join(lines)


class Dialog(Page[_T]):
    """A box over the screen that opened it."""

    def __init__(self, title: str = "") -> None:
        super().__init__()
        self._heading = title

    def heading(self) -> str:
        return self._heading

    def commands(self) -> list[Command]:
        return [Command("escape", _("Cancel"), self.leave)]


async def answer_of(dialog: Screen[Any]) -> Any:
    """Escape cancels the command that asked."""
    if (result := await show(dialog)) is None:
        raise Cancelled
    return result
