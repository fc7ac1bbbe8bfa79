"""The query for a reader's words. A record must have them all somewhere, and where it has them decides its rank."""

from tantivy import Occur, Query

from isis.errors import QueryError
from isis.opac import limits
from isis.opac.cache import schema
from isis.opac.cache.snapshot import Snapshot, all_of, any_of
from isis.opac.words.wording import STAR, Word
from isis.text.messages import _

# What a word counts in these fields, beside the 1 that it counts in any.
_WEIGHTS = {schema.TITLE: 3.0, schema.AUTHOR: 2.0, schema.SUBJECT: 1.5}
_WORDS_IN_A_ROW_IN_THE_TITLE = 2.0
# These outweigh any score that words can earn.
_WHOLE_TITLE, _STANDARD_NUMBER = 1000.0, 1000.0


def matching(index: Snapshot, word: Word, field: str = schema.ANY) -> Query:
    """The records that have a word or a phrase in a field."""
    if word.number:
        parts = all_of(*(index.term(field, token) for token in word.tokens))
        if field != schema.ANY:
            return parts
        return any_of(Query.const_score_query(index.term(schema.NUMBER, word.number), _STANDARD_NUMBER), parts)
    return _in_a_row(index, word.tokens, field)


def matching_all(index: Snapshot, words: list[Word], field: str = schema.ANY) -> Query:
    """The records that have every one of them."""
    return all_of(*(matching(index, word, field) for word in words))


def ranked(index: Snapshot, required: Query, words: list[Word]) -> Query:
    """The same records as `required`, scored by where they have the words."""
    bonuses = [
        Query.boost_query(matching(index, word, field), weight) for word in words for field, weight in _WEIGHTS.items()
    ]
    whole = [token for word in words for token in word.tokens]
    if len(words) > 1 and not any(token.endswith(STAR) for token in whole):
        bonuses.append(Query.boost_query(_in_a_row(index, tuple(whole), schema.TITLE), _WORDS_IN_A_ROW_IN_THE_TITLE))
    bonuses.append(Query.const_score_query(index.term(schema.WHOLE_TITLE, schema.title_key(whole)), _WHOLE_TITLE))
    return Query.boolean_query([(Occur.Must, required), *((Occur.Should, bonus) for bonus in bonuses)])


def _in_a_row(index: Snapshot, tokens: tuple[str, ...], field: str) -> Query:
    stems = [token.removesuffix(STAR) for token in tokens if token.endswith(STAR)]
    if not stems:
        if len(tokens) == 1:
            return index.term(field, tokens[0])
        return Query.phrase_query(index.schema, field, list(tokens))
    # A token holds only letters and digits, so nothing in it needs escaping.
    patterns = [token.replace(STAR, ".*") for token in tokens]
    if len(tokens) == 1:
        return Query.regex_query(index.schema, field, patterns[0])
    for stem in stems:
        if len(index.tokens_starting(field, stem, limits.MAX_WORDS_OF_A_STEM + 1)) > limits.MAX_WORDS_OF_A_STEM:
            raise QueryError(_("inside quotes, {stem} stands for too many words; use a longer stem", stem=stem + STAR))
    return Query.regex_phrase_query(index.schema, field, list(patterns))
