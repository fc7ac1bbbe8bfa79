"""A visitor's search of the ISIS index: in its language, in plain words, or by the lines of the guided form."""

from isis.core.hits import Hits
from isis.database import searcher_of
from isis.errors import QueryError
from isis.opac import limits
from isis.opac.errors import RefusedError
from isis.opac.search.question import Mode, Question
from isis.opac.searchable import Searchable, is_isis_language
from isis.opac.visit import Visit
from isis.search.evaluation import Result
from isis.text.messages import _

_JOINS = {"and": "*", "or": "+", "not": "^"}


def isis_search(visit: Visit, question: Question) -> Result:
    """Only the public part of the index is read, and only so much of it."""
    searchable = visit.site.searchable
    expression = _expression(question, searchable)
    require_isis_index(visit)
    return searcher_of(visit.db).evaluate(expression, searchable.identifiers, limits.MAX_COST)


def indexed_under(visit: Visit, words: str) -> Hits:
    """What the ISIS index has for plain words, deleted records included. Nothing, if it cannot say."""
    searchable = visit.site.searchable
    if not visit.site.has_isis_index:
        return Hits()
    try:
        expression = _expression(Question(words), searchable)
        return searcher_of(visit.db).as_indexed(expression, searchable.identifiers, limits.MAX_COST).hits
    except QueryError:
        # They are too many, or too common, to be read there.
        return Hits()


def require_isis_index(visit: Visit) -> None:
    """Refuse if the database has none that can be read."""
    if not visit.site.has_isis_index:
        raise RefusedError(_("This database has no ISIS index, so it can be searched only by words."))


def _expression(question: Question, searchable: Searchable) -> str:
    box = question.box
    if question.typed.startswith("?"):
        raise QueryError(_("free-text searches with ? are not offered here"))
    if is_isis_language(box) or (box and question.mode is Mode.ISIS and not searchable.has_prefix(box)):
        return box
    if len(question.typed.split()) > limits.MAX_WORDS:
        raise QueryError(_("a search may have at most {count} words", count=limits.MAX_WORDS))
    if box:
        return searchable.query_for(box)
    query = ""
    for row in (row for row in question.rows if row.text):
        part = searchable.query_for(row.text, row.field)
        query = f"({query}) {_JOINS.get(row.join, '*')} {part}" if query else part
    return query
