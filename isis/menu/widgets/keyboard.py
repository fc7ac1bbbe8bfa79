"""Type-ahead, as under DOS: each key waits until the screen that the keys before it lead to is ready."""

import asyncio
from collections import deque
from typing import Any

from textual import events
from textual.app import App
from textual.message_pump import MessagePump
from textual.widgets import TextArea

from isis.menu.widgets.field_box import FieldBox
from isis.menu.widgets.page import Page
from isis.menu.widgets.tasks import TaskDialog
from isis.text.plain import printable

_CANCEL_KEYS = ("escape", "ctrl+c", "ctrl+q")
_PAUSE = 0.003


class Keyboard:
    def __init__(self, app: App[Any]) -> None:
        self._app = app
        self._waiting: deque[events.Key | events.Paste] = deque()
        self._arrived = asyncio.Event()
        self._released: events.Event | None = None

    def holds(self, event: events.Event) -> bool:
        """Take a key that has just been typed. During long work, those that cancel it go first."""
        if not isinstance(event, events.Key | events.Paste) or event.is_forwarded or event is self._released:
            return False
        screen = self._app.screen
        if isinstance(screen, TaskDialog) and isinstance(event, events.Key) and event.key in _CANCEL_KEYS:
            self.forget()
            screen.cancel()
        else:
            self._waiting.append(event)
            self._arrived.set()
        return True

    def forget(self) -> None:
        self._waiting.clear()

    async def deliver(self) -> None:
        while await self._arrived.wait():
            await self._ready()
            if not self._waiting:
                self._arrived.clear()
                continue
            event = self._waiting.popleft()
            self._released = self._harmless(event) if isinstance(event, events.Paste) else event
            self._app.post_message(self._released)

    async def settled(self) -> None:
        """Wait until every key has had its effect, for tests and scripts."""
        await self._ready()
        while self._arrived.is_set():
            await asyncio.sleep(_PAUSE)

    def _harmless(self, paste: events.Paste) -> events.Paste:
        """A one-line box would drop all but the first line."""
        lines = printable("\n".join(paste.text.splitlines())).expandtabs(1)
        box = self._app.focused
        if isinstance(box, TextArea) and not isinstance(box, FieldBox):
            return events.Paste(lines)
        return events.Paste(lines.replace("\n", " "))

    def _is_busy(self) -> bool:
        screen = self._app.screen
        return not (screen.is_mounted and screen.is_running) or (isinstance(screen, Page) and screen.busy)

    async def _ready(self) -> None:
        while True:
            # A key bubbles up to the application, whose bindings then act on the widget, which posts messages.
            screen = self._app.screen
            path = [node for node in (screen.focused or screen).ancestors_with_self if node is not self._app]
            for node in (self._app, *path, self._app, *path):
                await _caught_up(node)
            if screen is self._app.screen and not self._is_busy():
                return
            while self._is_busy():
                await asyncio.sleep(_PAUSE)


async def _caught_up(node: MessagePump) -> None:
    reached = asyncio.Event()
    if node.is_running and node.call_later(reached.set):
        while not reached.is_set() and node.is_running:
            try:
                await asyncio.wait_for(reached.wait(), 0.02)
            except TimeoutError:
                continue
