"""ISISRET: information retrieval."""

from functools import partial

from isis.applications import Choice
from isis.database import searcher_of
from isis.entry.saved_hits import recall_hits, save_hits, saved_hits
from isis.entry.status import last_mfn
from isis.errors import IsisError, QueryError
from isis.menu.dictionary import QueryBuilder
from isis.menu.record_viewer import RecordViewer, change_format
from isis.menu.widgets.dialogs import tell
from isis.menu.widgets.files import confirm_replacing
from isis.menu.widgets.forms import ask
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.lists import pick
from isis.menu.widgets.page import Command, answer_of, show
from isis.menu.widgets.tasks import read, run_task
from isis.search.evaluation import Result
from isis.tasks.indexes import search
from isis.text.messages import _


class RetrievalMenu(LetterMenu):
    def heading(self) -> str:
        return "ISISRET - " + _("Information retrieval services")

    def lines(self) -> list[Command]:
        return [
            Command("B", _("Browse master file"), self._browse),
            Command("T", _("Display terms dictionary"), self._search_from_dictionary),
            Command("S", _("Search formulation"), self._search),
            Command("D", _("Display search results"), lambda: self._display(self.session.last_search)),
            Command("G", _("Execute previous search"), self._search_again),
            Command("F", _("Change display format"), partial(change_format, self.session)),
            Command("R", _("Recall query formulations"), self._recall),
            Command("P", _("Save search results"), self._save),
            Command("O", _("Open saved search results"), self._open_saved),
        ]

    async def _browse(self) -> None:
        await show(RecordViewer(_("Browse master file"), self._some(range(1, last_mfn(self.session.db) + 1))))

    async def _display(self, result: Result) -> None:
        await show(RecordViewer(f"#{result.number}  {result.query}", self._some(list(result.hits))))

    def _some(self, mfns: range | list[int]) -> range | list[int]:
        if not mfns:
            raise IsisError(_("There are no such records."))
        return mfns

    async def _search_from_dictionary(self) -> None:
        await self._search(await answer_of(QueryBuilder()))

    async def _search(self, query: str = "") -> None:
        hint = _("* and   + or   ^ not   WORD$ truncates   #1 is search set 1")
        while True:
            query = await ask(_("Search expression"), query, hint)
            try:
                result = await run_task(_("Searching"), partial(search, self.session.db, query))
                break
            except QueryError as error:
                hint = str(error)
        if result.warning:
            await tell(result.warning)
        self._announce(result)

    def _announce(self, result: Result) -> None:
        terms = "  ".join(f"{term.term}: {term.records}" for term in result.terms)
        found = _("Set #{number}. Records found: {count}", number=result.number, count=len(result.hits))
        self.note(f"{found}    {result.query}\n{terms}".rstrip())

    async def _pick_set(self) -> Result:
        sets = searcher_of(self.session.db).sets
        last = self.session.last_search.number
        choices = [Choice(str(n), f"{len(sets[n].hits):8}  {sets[n].query}") for n in range(last, 0, -1) if n in sets]
        return sets[int(await pick(_("Search sets: number, records, expression"), choices))]

    async def _search_again(self) -> None:
        await self._search((await self._pick_set()).query)

    async def _recall(self) -> None:
        await self._display(await self._pick_set())

    async def _save(self) -> None:
        result, paths = self.session.last_search, self.session.paths
        name = await ask(_("Name"), hint=f"#{result.number}  {result.query}")
        if name in saved_hits(paths):
            await confirm_replacing(name)
        await read(partial(save_hits, paths, name, result))
        self.note(_("Saved: {name}", name=name))

    async def _open_saved(self) -> None:
        saved = saved_hits(self.session.paths)
        name = await pick(_("Open saved search results"), [Choice(name, hits.query) for name, hits in saved.items()])
        self._announce(await read(partial(recall_hits, self.session.db, name)))
