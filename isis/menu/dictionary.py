"""Browse the dictionary, a screenful at a time, and select terms."""

from collections.abc import Iterable
from functools import partial

from textual.widget import Widget
from textual.widgets import Input, OptionList

from isis.entry.terms import Term, terms_before, terms_from
from isis.menu.widgets.page import Command, Page, plain
from isis.menu.widgets.tasks import read, run_task
from isis.search.quotation import quoted_if_needed
from isis.text.messages import _
from isis.text.plain import one_line

# The heading, the box, the note, the commands and the status line.
_OTHER_LINES = 7


class TermPicker(Page[str]):
    """Its result is one term."""

    def __init__(self) -> None:
        super().__init__()
        self._terms: list[Term] = []
        self._lines = OptionList()
        self._lines.can_focus = False

    def heading(self) -> str:
        return _("Dictionary")

    def body(self) -> Iterable[Widget]:
        yield Input(placeholder=_("Type the start of a term"))
        yield self._lines

    def commands(self) -> list[Command]:
        return [
            *self.selecting_commands(),
            Command("pagedown", _("Next page"), self._next_page),
            Command("pageup", _("Previous page"), self._previous_page),
            Command("escape", _("Exit"), self.leave),
            Command("down", "", self._down),
            Command("up", "", self._up),
        ]

    def selecting_commands(self) -> list[Command]:
        return [Command("enter", _("Select"), self.accept)]

    @property
    def term(self) -> str:
        return self._terms[self._lines.highlighted or 0][0] if self._terms else ""

    def accept(self) -> None:
        if self.term:
            self.leave(self.term)

    async def start(self) -> None:
        await self._jump("")

    def on_input_changed(self, event: Input.Changed) -> None:
        self.attempt(partial(self._jump, event.value))

    def on_option_list_option_selected(self) -> None:
        self.attempt(self.accept)

    @property
    def _count(self) -> int:
        return max(2, self.app.size.height - _OTHER_LINES)

    def _list(self, terms: list[Term], highlighted: int = 0) -> None:
        self._terms = terms
        self._lines.set_options(plain(f"{count:8}  {one_line(term)}") for term, count in terms)
        self._lines.highlighted = highlighted if terms else None

    async def _jump(self, start: str) -> None:
        self._list(await read(partial(terms_from, self.session.db, start, self._count)))

    async def _next_page(self) -> None:
        if self._terms:
            terms = await read(partial(terms_from, self.session.db, self._terms[-1][0], self._count + 1))
            if following := [term for term in terms if term not in self._terms]:
                self._list(following[: self._count])

    async def _previous_page(self) -> None:
        if self._terms:
            work = partial(terms_before, self.session.db, self._terms[0][0], self._count)
            if terms := await run_task(_("Reading"), work):
                self._list([*terms, *self._terms][: self._count], len(terms) - 1)

    async def _down(self) -> None:
        if self._lines.highlighted == len(self._terms) - 1:
            await self._next_page()
        else:
            self._lines.action_cursor_down()

    async def _up(self) -> None:
        if self._lines.highlighted:
            self._lines.action_cursor_up()
        else:
            await self._previous_page()


class QueryBuilder(TermPicker):
    """Its result is a search expression."""

    _expression = ""
    _last_was_or = False

    def selecting_commands(self) -> list[Command]:
        return [
            Command("enter", _("Search"), self.accept),
            Command("f2", _("Add with + (or)"), partial(self._add, "+")),
            Command("f3", _("Add with * (and)"), partial(self._add, "*")),
            Command("f4", _("Add with ^ (not)"), partial(self._add, "^")),
        ]

    def accept(self) -> None:
        if self._expression or self.term:
            self.leave(self._expression or quoted_if_needed(self.term))

    def _add(self, operator: str) -> None:
        if self.term:
            # Each term applies to all that was selected before it.
            before = f"({self._expression})" if operator != "+" and self._last_was_or else self._expression
            self._last_was_or = bool(before) and operator == "+"
            term = quoted_if_needed(self.term)
            self._expression = f"{before} {operator} {term}" if before else term
            self.note(self._expression)
            self.query_one(Input).select_all()
