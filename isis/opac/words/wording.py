"""What a reader typed, as a list of things that a record must have."""

import re
from dataclasses import dataclass

from isis.errors import QueryError
from isis.opac import limits
from isis.opac.numbers import standard_numbers
from isis.opac.tokens import ARTICLES, MINOR_WORDS, is_unspaced, tokens, written_words
from isis.text.messages import _

# It ends a token that stands for every word that starts with it.
STAR = "*"
_QUOTATION = re.compile('["“”„«»「」]([^"“”„«»「」]*)["“”„«»「」]')


@dataclass(frozen=True)
class Word:
    """A word, or a phrase: several tokens side by side."""

    typed: str
    tokens: tuple[str, ...]
    # The key of the ISSN or ISBN that it may be.
    number: str = ""
    quoted: bool = False

    @property
    def is_minor(self) -> bool:
        """An article, a preposition or the like."""
        return len(self.tokens) == 1 and self.tokens[0] in MINOR_WORDS


def words_in(text: str) -> list[Word]:
    """Every word and phrase, in order. A quotation that is never closed counts as plain words."""
    words: list[Word] = []
    place = 0
    for quotation in _QUOTATION.finditer(text):
        words += _loose_words(text[place : quotation.start()])
        words += phrase_in(quotation[1])
        place = quotation.end()
    return words + _loose_words(text[place:])


def phrase_in(text: str) -> list[Word]:
    """All of a text as one phrase, without its leading article. An empty list if it has no words."""
    words = without_leading_article(_loose_words(text))
    if len(words) < 2:
        return words
    return [Word(text.strip(), tuple(token for word in words for token in word.tokens), quoted=True)]


def without_leading_article(words: list[Word]) -> list[Word]:
    """Catalogues differ on whether a title has one."""
    if len(words) > 1 and words[0].is_minor and words[0].tokens[0] in ARTICLES:
        return words[1:]
    return words


def check_size(words: list[Word]) -> None:
    """Refuse a query that would keep other readers waiting."""
    if len(words) > limits.MAX_WORDS:
        raise QueryError(_("a search may have at most {count} words", count=limits.MAX_WORDS))
    if sum(token.endswith(STAR) for word in words for token in word.tokens) > limits.MAX_STEMS:
        raise QueryError(_("a search may have at most {count} words that end in *", count=limits.MAX_STEMS))


def _loose_words(text: str) -> list[Word]:
    words: list[Word] = []
    place = 0
    for number in standard_numbers(text):
        words += _plain_words(text[place : number.start])
        words.append(Word(number.written, tuple(tokens(number.written)), number.key))
        place = number.end
    return words + _plain_words(text[place:])


def _plain_words(text: str) -> list[Word]:
    words = []
    for start, end in written_words(text):
        typed, parts = text[start:end], tokens(text[start:end])
        if not parts:
            continue
        if text.startswith(STAR, end) and not is_unspaced(parts[-1]):
            typed += STAR
            parts[-1] += STAR
        words.append(Word(typed, tuple(parts)))
    return words
