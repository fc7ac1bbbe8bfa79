"""The box of a worksheet's field: one line of text, which wraps so that a long field can be read whole."""

from rich.segment import Segment
from textual import events
from textual.strip import Strip
from textual.widgets import TextArea


class FieldBox(TextArea):
    """It has its `lines` until it gets the cursor, and then as many as its text needs."""

    def __init__(self, text: str, lines: int = 1) -> None:
        super().__init__(text, highlight_cursor_line=False)
        self.match_cursor_bracket = False
        self._least_lines = lines
        self.styles.height = self.styles.min_height = lines

    def enter(self) -> None:
        self.styles.height = "auto"
        if not self.has_focus:
            self.move_cursor(self.document.end)

    def leave(self) -> None:
        self.styles.height = self._least_lines
        self.move_cursor((0, 0))
        self.scroll_home(animate=False, immediate=True)

    def replace_text(self, text: str) -> None:
        self.load_text(text)
        self.move_cursor(self.document.end)

    def erase_to_end(self) -> None:
        self.delete(self.cursor_location, self.document.end)

    def move_line(self, step: int) -> bool:
        """Up or down in the text. False if there is no line to go to."""
        if step < 0 and not self.navigator.is_first_wrapped_line(self.cursor_location):
            self.action_cursor_up()
            return True
        if step > 0 and not self.navigator.is_last_wrapped_line(self.cursor_location):
            self.action_cursor_down()
            return True
        return False

    def on_resize(self) -> None:
        if self.has_focus:
            self.call_after_refresh(self.scroll_visible, animate=False)

    async def _on_key(self, event: events.Key) -> None:
        if event.key == "enter":
            # It is left to the screen, for which it means the next field.
            event.prevent_default()

    def render_line(self, y: int) -> Strip:
        """An ellipsis tells that more text is hidden."""
        line, (width, height) = super().render_line(y), self.size
        if self.has_focus or y != height - 1 or self.wrapped_document.height <= height:
            return line
        return Strip.join([line.crop(0, width - 1), Strip([Segment("…", self.rich_style)])])
