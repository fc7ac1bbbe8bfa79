"""ISISINV: the inverted file."""

from functools import partial

from isis.entry.terms import write_dictionary
from isis.menu.dictionary import TermPicker
from isis.menu.session import Session
from isis.menu.widgets.dialogs import insist, tell
from isis.menu.widgets.files import ask_output
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.page import Command, show
from isis.menu.widgets.tasks import run_task
from isis.tasks.indexes import index
from isis.text.messages import _


class IndexMenu(LetterMenu):
    def heading(self) -> str:
        return "ISISINV - " + _("Inverted file services")

    def lines(self) -> list[Command]:
        return [
            Command("U", _("Update inverted file"), partial(run_indexing, self.session, full=False)),
            Command("F", _("Full inverted file generation"), self._regenerate),
            Command("T", _("Display terms dictionary"), lambda: show(TermPicker())),
            Command("D", _("Dump inverted file, with its postings"), partial(self._write, "postings", True)),
            Command("P", _("Print search term dictionary"), partial(self._write, "terms", False)),
        ]

    async def _regenerate(self) -> None:
        await insist(_("Generate the whole inverted file afresh?"))
        await run_indexing(self.session, full=True)

    async def _write(self, name: str, with_postings: bool) -> None:
        path = await ask_output(f"{self.session.name}-{name}.txt")
        await run_task(_("Printing"), partial(write_dictionary, self.session.db, path, with_postings))
        self.note(_("Saved: {name}", name=path))


async def run_indexing(session: Session, full: bool) -> None:
    session.require_writable()
    done = await run_task(_("Indexing"), lambda progress: index(session.db, full=full, progress=progress))
    await tell("\n".join([_("Records indexed: {count}", count=done.records), *done.notices]))
