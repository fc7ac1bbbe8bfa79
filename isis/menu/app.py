"""The Textual application: it holds the session, and shows the main menu."""

from functools import partial
from pathlib import Path
from typing import ClassVar

from textual import events
from textual.binding import Binding, BindingType
from textual.screen import Screen
from textual.theme import Theme

from isis.menu.main_menu import MainMenu
from isis.menu.session import Session
from isis.menu.widgets.dialogs import confirm, tell
from isis.menu.widgets.host import Host
from isis.menu.widgets.keyboard import Keyboard
from isis.menu.widgets.page import Page, explained
from isis.text.messages import _
from isis.text.plain import printable

# Textual's own, and the main menu.
_BASE_SCREENS = 2
_TIME_TO_STOP = 0.1
_THEME = Theme(
    name="isis",
    primary="#00afaf",
    accent="#ffff5f",
    foreground="#eeeeee",
    background="#000087",
    surface="#00005f",
    panel="#005faf",
    variables={"block-cursor-foreground": "#000000", "input-selection-background": "#008787"},
)


class MenuApp(Host):
    TITLE = "CDS/ISIS"
    CSS_PATH = Path(__file__).with_name("menus.tcss")
    ENABLE_COMMAND_PALETTE = False
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "quit", priority=True)]

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.keyboard = Keyboard(self)
        self.animation_level = "none"
        self.register_theme(_THEME)
        self.theme = _THEME.name

    def forget_keys(self) -> None:
        self.keyboard.forget()

    async def report(self, error: Exception) -> None:
        self.forget_keys()
        await tell(explained(error), _("Error"))

    def on_mount(self) -> None:
        self.push_screen(MainMenu(), lambda _result: self.exit())
        self.run_worker(self.keyboard.deliver())

    async def on_event(self, event: events.Event) -> None:
        if not self.keyboard.holds(event):
            await super().on_event(event)

    async def action_quit(self) -> None:
        if not any(isinstance(screen, Page) and screen.has_unsaved_work() for screen in self.screen_stack):
            self.exit()
        elif isinstance(self.screen, Page):
            self.screen.attempt(self._quit_if_confirmed)

    async def _quit_if_confirmed(self) -> None:
        if await confirm(_("Leave without saving your changes?")):
            self.exit()

    def _handle_exception(self, error: Exception) -> None:
        """The last resort, for a fault outside a `Page`'s own code. Textual would end the program."""
        if self._running and len(self.screen_stack) >= _BASE_SCREENS and not self._exit:
            self.notify(printable(explained(error)), severity="error", timeout=20, markup=False)
            self.set_timer(_TIME_TO_STOP, partial(self._drop_if_broken, self.screen, self.screen.is_mounted))
        else:
            super()._handle_exception(error)

    def _drop_if_broken(self, screen: Screen[object], was_built: bool) -> None:
        """A screen that was never built, or has stopped, would leave the user no way out."""
        is_broken = not (was_built and screen.is_running)
        if is_broken and screen is self.screen and len(self.screen_stack) > _BASE_SCREENS:
            self.pop_screen()
