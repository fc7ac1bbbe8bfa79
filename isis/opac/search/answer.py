"""How a question is read, and its answer.

1. A query in the ISIS language, or with a prefix of the FST, goes to the ISIS index.
2. If that finds nothing or cannot be parsed, and a reader might have meant its signs, it is read again as words.
3. Any other query is read as words, and also gets the hits that the ISIS index has for them.
4. A mode forces one reading.
"""

import re
from collections.abc import Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace

from tantivy import Query

from isis.core.handle import core_of
from isis.core.hits import Hits
from isis.errors import QueryError
from isis.opac import limits
from isis.opac.cache import schema
from isis.opac.cache.snapshot import Snapshot, all_of, any_of
from isis.opac.description import searchable_text
from isis.opac.errors import NoWordIndexError, RefusedError
from isis.opac.search.hit_lists import HitList, IndexedHits, IsisHits
from isis.opac.search.isis_search import indexed_under, isis_search
from isis.opac.search.question import Mode, Question
from isis.opac.searchable import is_isis_language
from isis.opac.visit import Visit
from isis.opac.words.mender import Mended, Mender
from isis.opac.words.ranking import matching_all, ranked
from isis.opac.words.wording import Word, check_size, without_leading_article, words_in
from isis.text.messages import _

# Quotes, a star that ends a word, and the operators that are also ordinary words of a title.
_READERS_SIGNS = re.compile(r'"|(?<=\w)\*(?![^\s".,;:)])|(?<=\s)(?:or|and not)(?=\s)')
_NO_PART_OF_A_WORD = re.compile(r'\w+=|/\s*\([0-9, ]*\)|\([FfGg]\)|["*]')


@dataclass
class Answer:
    """The hits, and all that the visitor should be told of how they were found."""

    hits: HitList
    # None for the guided form, for facets alone, and for words that only the ISIS index could be asked about.
    mode: Mode | None = None
    # To be marked in the hits.
    words: list[Word] = field(default_factory=list)
    # Whether it was read as words after the ISIS language found nothing.
    is_reread: bool = False
    mended: Mended | None = None
    # Whether the ISIS index found records that lack the words, as when it drops the digits of B12.
    has_looser_hits: bool = False
    # Whether the ISIS index, which lacks changes, had a say.
    is_stale: bool = False
    # Why there are no facets, no choice of order and no ranking.
    limitation: NoWordIndexError | RefusedError | None = None


def answer(visit: Visit, question: Question) -> Answer:
    """Raises `QueryError` for a query that cannot be run."""
    _check_size(question)
    try:
        index: Snapshot | NoWordIndexError = visit.word_index()
    except NoWordIndexError as limitation:
        index = limitation
    with visit.heavy:
        return _Reader(visit, question, index).answer()


def isis_answer(visit: Visit, question: Question) -> Answer:
    """From the ISIS index, even for plain words."""
    _check_size(question)
    index = visit.word_index() if question.filters or question.order else NoWordIndexError()
    with visit.heavy:
        return _Reader(visit, question, index).by_isis(question)


def _check_size(question: Question) -> None:
    if len(question.typed) > limits.MAX_QUERY:
        raise QueryError(_("a search may have at most {count} characters", count=limits.MAX_QUERY))
    if len(question.filters) > limits.MAX_FILTERS:
        raise QueryError(_("a search may be narrowed at most {count} times", count=limits.MAX_FILTERS))


class _Reader:
    def __init__(self, visit: Visit, question: Question, index: Snapshot | NoWordIndexError) -> None:
        self._visit, self._question, self._index = visit, question, index
        box = question.box
        self._has_isis_signs = is_isis_language(box) or box.startswith("?") or visit.site.searchable.has_prefix(box)

    def answer(self) -> Answer:
        question = self._question
        if not question.typed:
            return self._by_facets_alone()
        if not question.box:
            return self.by_isis(question)
        if question.mode is Mode.WORDS or not (question.mode or self._has_isis_signs):
            return self._by_words()
        if question.mode or not self._may_be_words():
            return replace(self.by_isis(question), mode=Mode.ISIS)
        with suppress(QueryError, RefusedError):
            if (result := isis_search(self._visit, question)).hits:
                return replace(self._of_isis_hits(result.hits, question), mode=Mode.ISIS, is_stale=bool(result.warning))
        return replace(self._by_words(), is_reread=True)

    def by_isis(self, question: Question) -> Answer:
        result = isis_search(self._visit, question)
        return replace(self._of_isis_hits(result.hits, question), is_stale=bool(result.warning))

    def _may_be_words(self) -> bool:
        box = self._question.box
        words = words_in(box)
        if len(words) == 1 and words[0].number and "$" not in box:
            return True
        rest = _READERS_SIGNS.sub(" ", box)
        return not (is_isis_language(rest) or box.startswith("?") or self._visit.site.searchable.has_prefix(rest))

    def _of_isis_hits(self, hits: Hits, question: Question) -> Answer:
        words = words_in(_NO_PART_OF_A_WORD.sub(" ", question.typed).replace("$", "*"))
        index = self._index
        if isinstance(index, NoWordIndexError):
            return Answer(IsisHits(hits), words=words, limitation=index)
        if len(hits) > limits.MAX_NARROWED:
            reason = _("This search finds too many records to be narrowed or ordered.")
            return Answer(IsisHits(hits), words=words, limitation=RefusedError(reason))
        query = self._narrowed(index, all_of(index.among(hits), index.active()))
        return Answer(IndexedHits(index, query, question.order), words=words)

    def _by_facets_alone(self) -> Answer:
        index = self._index
        if isinstance(index, NoWordIndexError):
            return self._by_plain_words(" ".join(chosen.value for chosen in self._question.filters), index)
        query, key = self._narrowed(index, index.active()), tuple(self._question.filters)
        return Answer(IndexedHits(index, query, self._question.order, key=key))

    def _by_words(self) -> Answer:
        index, typed = self._index, words_in(self._question.box)
        check_size(typed)
        if isinstance(index, NoWordIndexError):
            return self._by_plain_words(self._question.box, index)
        words = without_leading_article(typed)
        if not words:
            return Answer(IsisHits(Hits()), Mode.WORDS) if self._has_isis_signs else self.by_isis(self._question)
        query, mended = matching_all(index, words), None
        # An FST can index what no field holds.
        others = [] if self._has_isis_signs else index.missed_by(query, indexed_under(self._visit, self._question.box))
        is_stale = bool(others and core_of(self._visit.db).staleness())
        looser = all_of(index.among(others), index.active()) if others else None
        if looser:
            query = any_of(query, Query.const_score_query(looser, 0.0))
        # With other hits, they depend on more than the question and the index of words.
        hits = self._ranked(index, query, typed, None if others else (self._question.box, *self._question.filters))
        if not (hits.count or index.count(query)) and (mended := Mender(index, self._texts_of).mend(words)):
            hits, typed = self._ranked(index, mended.query(index), mended.words, None), mended.words
        has_looser_hits = bool(looser and index.count(self._narrowed(index, looser)))
        return Answer(hits, Mode.WORDS, typed, mended=mended, has_looser_hits=has_looser_hits, is_stale=is_stale)

    def _ranked(self, index: Snapshot, query: Query, words: list[Word], key: Hashable) -> IndexedHits:
        query = self._narrowed(index, query)
        return IndexedHits(index, query, self._question.order, ranked(index, query, words), key)

    def _by_plain_words(self, text: str, limitation: NoWordIndexError) -> Answer:
        """The best that the ISIS index can do."""
        if is_isis_language(text) or text.startswith("?"):
            words = words_in(text.replace('"', " "))
            text = " * ".join(f'"{word.typed}"'.replace("*", "$") for word in words)
        try:
            return self.by_isis(Question(text or '""'))
        except (QueryError, RefusedError):
            raise limitation from None

    def _narrowed(self, index: Snapshot, query: Query) -> Query:
        filters = [index.term(schema.facet_field(chosen.facet), chosen.value) for chosen in self._question.filters]
        return all_of(query, *filters) if filters else query

    def _texts_of(self, mfns: list[int]) -> list[str]:
        return [searchable_text(text) for record in self._visit.records(mfns) for _tag, text in record.fields]
