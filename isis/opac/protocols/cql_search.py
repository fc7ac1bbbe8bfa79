"""What a CQL query finds in the index of readers' words. Nothing is corrected or dropped: a program asks exactly."""

import re

from tantivy import Query

from isis.definition.roles.codes import language_codes
from isis.errors import QueryError
from isis.opac.cache import schema
from isis.opac.cache.snapshot import Snapshot, all_of, any_of, but_not
from isis.opac.protocols.cql import CONTEXT_SETS, SERVER_CHOICE, Clause, Combined, Cql
from isis.opac.protocols.diagnostics import DiagnosticError, Problem
from isis.opac.search.hit_lists import IndexedHits
from isis.opac.tokens import tokens
from isis.opac.words.ranking import matching, matching_all, ranked
from isis.opac.words.wording import Word, check_size, phrase_in, without_leading_article, words_in

_LANGUAGE, _EVERYTHING = schema.facet_field("language"), schema.IS_ACTIVE
# The field that each index searches.
INDEXES = {
    "cql.serverChoice": schema.ANY,
    "cql.anywhere": schema.ANY,
    "cql.keywords": schema.ANY,
    "cql.allRecords": _EVERYTHING,
    "dc.title": schema.TITLE,
    "dc.creator": schema.AUTHOR,
    "dc.author": schema.AUTHOR,
    "dc.contributor": schema.AUTHOR,
    "dc.subject": schema.SUBJECT,
    "dc.publisher": schema.PUBLISHER,
    "dc.date": schema.YEAR,
    "dc.language": _LANGUAGE,
    "dc.identifier": schema.NUMBER,
    "bath.name": schema.AUTHOR,
    "bath.isbn": schema.NUMBER,
    "bath.issn": schema.NUMBER,
    "rec.id": schema.MFN,
}
_FIELDS = {name.lower(): field for name, field in INDEXES.items()}
_ORDERS = {
    (schema.TITLE, False): "title",
    (schema.AUTHOR, False): "author",
    (schema.YEAR, False): "oldest",
    (schema.YEAR, True): "newest",
    (schema.MFN, False): "mfn",
}
# They ask for what is done anyway.
_HARMLESS_MODIFIERS = {"relevant", "word", "masked", "ignorecase", "ignoreaccents", "number"}
_EQUAL = ("=", "==", "exact", "scr", "adj", "all", "any")
_HIGHEST = 10**9
_ESCAPED_OR_QUOTE = re.compile(r'\\(.)|["“”„«»「」]', re.DOTALL)
_OTHER_MASK = re.compile(r"\?|(?<!\w)\*|\*(?=\S)")


def cql_hits(index: Snapshot, cql: Cql) -> IndexedHits:
    """Raises `DiagnosticError`."""
    search = _Search(index)
    try:
        query = all_of(search.query(cql.root), index.active())
        return IndexedHits(index, query, _order(cql), ranked(index, query, search.words) if search.words else None)
    except QueryError as error:
        raise DiagnosticError(Problem.CANNOT_PROCESS_QUERY, error.cause) from None


class _Search:
    def __init__(self, index: Snapshot) -> None:
        self._index = index
        self.words: list[Word] = []

    def query(self, node: Clause | Combined) -> Query:
        if isinstance(node, Clause):
            return self._clause(node)
        if node.operator == "prox":
            raise DiagnosticError(Problem.PROXIMITY_NOT_SUPPORTED)
        if node.modifiers:
            raise DiagnosticError(Problem.UNSUPPORTED_BOOLEAN_MODIFIER, node.modifiers[0])
        left, right = self.query(node.left), self.query(node.right)
        if node.operator == "not":
            return but_not(left, right)
        return all_of(left, right) if node.operator == "and" else any_of(left, right)

    def _clause(self, clause: Clause) -> Query:
        index, field = self._index, _field_of(clause.index)
        if unknown := sorted(set(clause.modifiers) - _HARMLESS_MODIFIERS):
            raise DiagnosticError(Problem.UNSUPPORTED_RELATION_MODIFIER, unknown[0])
        if field == _EVERYTHING:
            return index.active()
        if not clause.term.strip():
            raise DiagnosticError(Problem.EMPTY_TERM_UNSUPPORTED)
        if field in (schema.YEAR, schema.MFN):
            return self._numbers(field, clause)
        if clause.relation not in _EQUAL:
            raise DiagnosticError(Problem.UNSUPPORTED_RELATION, clause.relation)
        text = _unescaped(clause.term)
        if field == _LANGUAGE:
            return any_of(*(index.term(field, code) for code in language_codes(text)))
        if field == schema.NUMBER:
            return any_of(*(index.term(field, word.number) for word in words_in(text) if word.number))
        return self._text(field, clause, text)

    def _text(self, field: str, clause: Clause, text: str) -> Query:
        index, relation = self._index, clause.relation
        if relation in ("==", "exact"):
            if field != schema.TITLE:
                raise DiagnosticError(Problem.UNSUPPORTED_RELATION, relation)
            return index.term(schema.WHOLE_TITLE, schema.title_key(tokens(text)))
        is_loose = relation in ("all", "any") or (clause.index == SERVER_CHOICE and relation != "adj")
        words = without_leading_article(words_in(text)) if is_loose else phrase_in(text)
        self.words += words
        check_size(self.words)
        if relation == "any" or not words:
            return any_of(*(matching(index, word, field) for word in words))
        return matching_all(index, words, field)

    def _numbers(self, field: str, clause: Clause) -> Query:
        parts, relation = clause.term.split(), clause.relation
        is_numeric = all(re.fullmatch("[0-9]{1,9}", part) for part in parts)
        if not is_numeric or (relation != "any" and len(parts) != (2 if relation == "within" else 1)):
            raise DiagnosticError(Problem.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, clause.term)
        numbers = list(map(int, parts))
        first, last = numbers[0], numbers[-1]
        ranges = {
            **{name: [(number, number) for number in numbers] for name in _EQUAL},
            "<": [(0, first - 1)],
            "<=": [(0, first)],
            ">": [(first + 1, _HIGHEST)],
            ">=": [(first, _HIGHEST)],
            "<>": [(0, first - 1), (first + 1, _HIGHEST)],
            "within": [(first, last)],
        }
        if relation not in ranges:
            raise DiagnosticError(Problem.UNSUPPORTED_RELATION, relation)
        return any_of(*(self._index.between(field, low, high) for low, high in ranges[relation] if low <= high))


def _field_of(index: str) -> str:
    prefix, dot, _ = index.partition(".")
    if dot and prefix not in CONTEXT_SETS:
        raise DiagnosticError(Problem.UNSUPPORTED_CONTEXT_SET, prefix)
    for name in (index, *(f"{context}.{index}" for context in CONTEXT_SETS)):
        if name in _FIELDS:
            return _FIELDS[name]
    raise DiagnosticError(Problem.UNSUPPORTED_INDEX, index)


def _unescaped(term: str) -> str:
    """Of CQL's masks, only a star that ends a word is offered. An escaped sign is mere punctuation."""
    text = _ESCAPED_OR_QUOTE.sub(lambda found: found[1] if found[1] and found[1].isalnum() else " ", term)
    if "^" in text:
        raise DiagnosticError(Problem.ANCHORING_CHARACTER_NOT_SUPPORTED, term)
    if _OTHER_MASK.search(text):
        raise DiagnosticError(Problem.MASKING_CHARACTER_NOT_SUPPORTED, term)
    return text


def _order(cql: Cql) -> str:
    if not cql.sort_keys:
        return ""
    (index, modifiers), *others = cql.sort_keys
    order = _ORDERS.get((_field_of(index), "descending" in modifiers))
    if order is None or others or set(modifiers) - {"ascending", "descending", *_HARMLESS_MODIFIERS}:
        raise DiagnosticError(
            Problem.SORT_NOT_SUPPORTED, "one key: dc.title, dc.creator, rec.id or, either way, dc.date"
        )
    return order
