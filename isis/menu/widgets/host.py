"""What a screen may ask of the Textual application that shows it."""

from typing import cast

from textual._context import active_app
from textual.app import App

from isis.menu.session import Session


class Host(App[None]):
    """`MenuApp` completes it. It stands apart so that screens need not import the menus that are made of them."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def forget_keys(self) -> None:
        """After an error, what was typed ahead no longer applies."""
        raise NotImplementedError

    async def report(self, error: Exception) -> None:
        """Show why a command failed, and wait until the user has read it."""
        raise NotImplementedError


def current_app() -> Host:
    return cast(Host, active_app.get())
