"""A question as the arguments of an address, both ways."""

from dataclasses import replace
from functools import lru_cache
from urllib.parse import quote_plus

from flask import abort, request

from isis.opac.cache.snapshot import ORDERS
from isis.opac.search.answer import Answer
from isis.opac.search.question import Filter, Mode, Question, Row
from isis.text.messages import _
from isis.web.visit import current_visit

_GUIDED_ROWS = 3
# The same few values head the facets of most searches.
_escaped = lru_cache(maxsize=1024)(quote_plus)


def guided_rows() -> list[Row]:
    """Those of the request, filled in or not."""
    fields, given = current_visit().site.searchable.fields, request.args
    rows = []
    for line in range(1, _GUIDED_ROWS + 1):
        field, text = given.get(f"field{line}", ""), given.get(f"text{line}", "").strip()
        if field and field not in map(str, fields):
            abort(400, _("That field cannot be searched."))
        rows.append(Row(given.get(f"join{line}", "and"), int(field) if field else None, text))
    return rows


def asked() -> Question:
    """The question of the request."""
    given = request.args
    box, mode, order = given.get("q", "").strip(), given.get("mode", ""), given.get("sort", "")
    if mode not in ("", *Mode):
        abort(400, _("{name} must be one of: {choices}.", name="mode", choices=", ".join(Mode)))
    if order not in ("", "relevance", *ORDERS):
        abort(400, _("{name} must be one of: {choices}.", name="sort", choices=", ".join(["relevance", *ORDERS])))
    facets = current_visit().site.facets
    filters = [Filter(facet.name, value) for facet in facets for value in given.getlist(facet.name) if value]
    return Question(
        box,
        [] if box else guided_rows(),
        Mode(mode) if mode else None,
        list(dict.fromkeys(filters)),
        order if order in ORDERS else "",
    )


class Addresses:
    """Those that a page of hits links to. There are about a hundred, so they are joined without Flask's help."""

    def __init__(self, question: Question) -> None:
        self._question, self._root = question, request.script_root
        self._arguments = _arguments(question)

    def record(self, mfn: int) -> str:
        """The page of a record."""
        return f"{self._root}/record/{mfn}"

    def page(self, page: int) -> str:
        """Another page of the same hits."""
        return self._with("page", str(page))

    def narrowed(self, facet: str, value: str) -> str:
        """With one more filter."""
        return self._with(facet, value)

    def widened(self, dropped: Filter) -> str:
        """With one filter less."""
        filters = [chosen for chosen in self._question.filters if chosen != dropped]
        return self._search(replace(self._question, filters=filters))

    def ordered(self, order: str) -> str:
        """The same hits in another order."""
        return self._search(replace(self._question, order=order))

    def read_as(self, mode: str) -> str:
        """The same text in the other reading."""
        return self._search(Question(self._question.box, mode=Mode(mode)))

    def guided(self) -> str:
        """The form, filled in again."""
        return f"{self._root}/guided?{_arguments(Question(rows=self._question.rows))}"

    def download(self, kind: str, answer: Answer) -> str:
        """A file of the same hits, read as the page read them."""
        question = replace(self._question, mode=answer.mode)
        if answer.limitation:
            question = replace(question, filters=[], order="")
        names = "&names=1" if kind == "csv" else ""
        return f"{self._root}/download.{kind}?{_arguments(question)}{names}"

    def _search(self, question: Question) -> str:
        return f"{self._root}/search?{_arguments(question)}"

    def _with(self, name: str, value: str) -> str:
        start = f"{self._arguments}&" if self._arguments else ""
        return f"{self._root}/search?{start}{name}={_escaped(value)}"


def _arguments(question: Question) -> str:
    pairs = [("q", question.box)]
    for line, row in enumerate(question.rows, 1):
        if row.text:
            field = "" if row.field is None else str(row.field)
            pairs += [(f"join{line}", row.join), (f"field{line}", field), (f"text{line}", row.text)]
    pairs += [("mode", question.mode or ""), *question.filters, ("sort", question.order)]
    return "&".join(f"{name}={quote_plus(value)}" for name, value in pairs if value)
