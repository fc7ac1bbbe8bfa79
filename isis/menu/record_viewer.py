"""Formatted records, a screenful at a time. Only those on the screen are read."""

from collections.abc import Iterable, Sequence
from functools import partial

from textual.containers import ScrollableContainer
from textual.widget import Widget
from textual.widgets import Static

from isis.entry.table_lines import number
from isis.errors import FormatError
from isis.format import Format
from isis.menu.databases import pick_format
from isis.menu.session import Session
from isis.menu.widgets.forms import Question, fill
from isis.menu.widgets.page import Command, Page, plain
from isis.menu.widgets.tasks import read, run_task
from isis.named_formats import format_named, format_names, own_format
from isis.system.progress import Progress, reporting
from isis.text.messages import _

_OTHER_LINES = 5


def display_format(session: Session) -> Format:
    return format_named(session.db, session.memory.format) if session.memory.format else own_format(session.db)


async def change_format(session: Session) -> None:
    def parse(answers: dict[str, str]) -> str:
        given = answers["format"].strip()
        if given.lower() in map(str.lower, format_names(session.db)):
            given = f"@{given}"
        if given:
            format_named(session.db, given)
        return given

    hint = _("@NAME, or a format's text. Blank for the data base's own.")
    question = Question("format", _("Format"), session.memory.format, hint, partial(pick_format, session))
    session.memory.format = await fill(_("Change display format"), [question], parse)


class RecordViewer(Page[None]):
    def __init__(self, title: str, mfns: Sequence[int]) -> None:
        super().__init__()
        self._title, self._mfns = title, mfns
        # The places in `mfns` of the records on the screen.
        self._places = range(0)
        self._text = Static(classes="unwrapped")
        self._view = ScrollableContainer(self._text, classes="scroll")

    def heading(self) -> str:
        return f"{self._places.start + 1}-{self._places.stop} / {len(self._mfns)}    {self._title}"

    def body(self) -> Iterable[Widget]:
        yield self._view

    def commands(self) -> list[Command]:
        return [
            Command("enter", _("Next page"), self._onwards),
            Command("B", _("Previous page"), self._back),
            Command("T", _("Top"), partial(self._fill, 0)),
            Command("E", _("Bottom"), partial(self._fill, len(self._mfns) - 1, -1)),
            Command("G", _("Go to"), self._go_to),
            Command("F", _("Format"), self._change_format),
            Command("X", _("Exit"), self.leave),
            Command("escape", "", self.leave),
            Command("pagedown", "", self._onwards),
            Command("pageup", "", self._back),
        ]

    async def start(self) -> None:
        await self._fill(0)

    async def _onwards(self) -> None:
        if self._view.scroll_y < self._view.max_scroll_y:
            self._view.scroll_page_down()
        else:
            await self._fill(self._places.stop)

    async def _back(self) -> None:
        if self._view.scroll_y:
            self._view.scroll_page_up()
        else:
            await self._fill(self._places.start - 1, -1)

    async def _go_to(self) -> None:
        question = Question("place", f"1-{len(self._mfns)}")
        await self._fill(await fill(_("Go to"), [question], lambda a: number(a, "place", 1, len(self._mfns))) - 1)

    async def _change_format(self) -> None:
        await change_format(self.session)
        await self._fill(self._places.start)

    async def _fill(self, first: int, step: int = 1) -> None:
        session, size = self.session, self.app.size
        chosen = await read(partial(display_format, session))
        places = range(first, len(self._mfns) if step > 0 else -1, step)
        work = partial(self._screenful, session, chosen, places, size.width - 1, size.height - _OTHER_LINES)
        texts = await run_task(_("Reading"), work)
        self.note("" if texts else _("There are no more records."))
        if texts:
            self._places = range(min(texts), max(texts) + 1)
            self._text.update(plain("".join(texts[place] for place in sorted(texts)).rstrip("\n")))
            self._view.scroll_home(animate=False, immediate=True)

    def _screenful(
        self, session: Session, chosen: Format, places: range, width: int, room: int, progress: Progress
    ) -> dict[int, str]:
        """The whole records that fit, and at least one."""
        db, texts = session.db, dict[int, str]()
        for place in reporting(places, len(places), progress):
            if self._mfns[place] in db:
                try:
                    text = chosen.render(db[self._mfns[place]], db, width)
                except FormatError as error:
                    text = str(error)
                text += "" if text.endswith("\n") else "\n"
                room -= text.count("\n")
                if texts and room < 0:
                    break
                texts[place] = text
        return texts
