"""A visitor's search of the ISIS index: one box, or the lines of the guided form."""

from typing import NamedTuple

from isis.core.hits import Hits
from isis.database import searcher_of
from isis.errors import QueryError
from isis.opac import limits
from isis.opac.searchable import Searchable, is_isis_language
from isis.opac.visit import Visit

_JOINS = {"and": "*", "or": "+", "not": "^"}


class Row(NamedTuple):
    """One line of the guided form."""

    join: str
    field: int | None
    text: str


class Question(NamedTuple):
    """What a visitor asked. The rows count only if the box is empty."""

    box: str
    rows: list[Row]

    @property
    def typed(self) -> str:
        """All of its text."""
        return self.box or " ".join(row.text for row in self.rows if row.text)


def isis_hits(visit: Visit, question: Question) -> tuple[Hits, bool]:
    """And whether the index lacks recent changes."""
    searchable = visit.site.searchable
    expression = _expression(question, searchable)
    with visit.heavy:
        result = searcher_of(visit.db).evaluate(expression, searchable.identifiers, limits.MAX_COST)
    return result.hits, bool(result.warning)


def _expression(question: Question, searchable: Searchable) -> str:
    typed = question.typed
    if len(typed) > limits.MAX_QUERY:
        raise QueryError(f"a search may have at most {limits.MAX_QUERY} characters")
    if typed.startswith("?"):
        raise QueryError("free-text searches with ? are not offered here")
    if is_isis_language(question.box):
        return typed
    if len(typed.split()) > limits.MAX_WORDS:
        raise QueryError(f"a search may have at most {limits.MAX_WORDS} words")
    if question.box:
        return searchable.query_for(typed)
    query = ""
    for row in (row for row in question.rows if row.text):
        part = searchable.query_for(row.text, row.field)
        query = f"({query}) {_JOINS.get(row.join, '*')} {part}" if query else part
    return query
