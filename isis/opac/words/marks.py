"""Where the words of a search lie in a text that is shown."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from isis.charset.letters import fold
from isis.opac.numbers import standard_numbers
from isis.opac.tokens import is_unspaced, tokens, written_words
from isis.opac.words.wording import STAR, Word

_BEFORE_THE_MATCH, _EXCERPT_LENGTH = 50, 170
_ASCII_WORD = re.compile("(?<![A-Z0-9])[A-Z0-9]+")


class Piece(NamedTuple):
    """A stretch of text, and whether it was searched for."""

    text: str
    matched: bool


class Marker:
    """Minor words are left unmarked, unless there are no others."""

    def __init__(self, words: Iterable[Word]) -> None:
        self._words = words = list(words)
        self._narrower: dict[frozenset[str], Marker | None] = {}
        self._numbers = {word.number for word in words if word.number}
        telling = [word for word in words if not word.is_minor] or words
        self._wanted = {token for word in telling for token in word.tokens}
        spaced = [token for token in self._wanted if not is_unspaced(token)]
        self._stems = tuple(token.removesuffix(STAR) for token in spaced if token.endswith(STAR))
        self._beginnings = [token.removesuffix(STAR) for token in self._wanted]

    def pieces(self, text: str) -> list[Piece]:
        """The whole text."""
        pieces, place = [], 0
        for start, end in self._spans(text):
            if start > place:
                pieces.append(Piece(text[place:start], False))
            if start >= place:
                pieces.append(Piece(text[start:end], True))
                place = end
        if place < len(text):
            pieces.append(Piece(text[place:], False))
        return pieces

    def for_words_not_in(self, pieces: list[Piece]) -> "Marker | None":
        """One for the words that these pieces do not show, if there are any."""
        marked = frozenset(piece.text for piece in pieces if piece.matched)
        if marked not in self._narrower:
            rest = [word for word in self._words if not word.is_minor and not Marker([word])._spans(" ".join(marked))]
            self._narrower[marked] = Marker(rest) if rest else None
        return self._narrower[marked]

    def may_match(self, stored: str) -> bool:
        """A quick look at a field as it is stored. False is sure, and True is not."""
        folded = _in_ascii(stored)
        if self._numbers or not folded:
            return True
        return any(map(folded.__contains__, self._beginnings))

    def excerpt(self, text: str) -> list[Piece]:
        """A line or two around the first match. Empty if there is none."""
        spans = self._spans(text)
        if not spans:
            return []
        start = max(0, spans[0][0] - _BEFORE_THE_MATCH)
        if start:
            start = text.find(" ", start, spans[0][0]) + 1 or start
            return self.pieces("…" + shortened(text[start:], _EXCERPT_LENGTH))
        return self.pieces(shortened(text, _EXCERPT_LENGTH))

    def _spans(self, text: str) -> list[tuple[int, int]]:
        if folded := _in_ascii(text):
            spans = self._spans_in_ascii(folded)
        else:
            spans = [span for word in written_words(text) for span in self._spans_in_word(text, *word)]
        if self._numbers:
            spans += [(found.start, found.end) for found in standard_numbers(text) if found.key in self._numbers]
            spans.sort(key=lambda span: (span[0], -span[1]))
        return spans

    def _spans_in_ascii(self, folded: str) -> list[tuple[int, int]]:
        """Most texts fold to ASCII, where finding the few beginnings is far quicker than a look at each word."""
        spans = set()
        for beginning in self._beginnings:
            start = folded.find(beginning)
            while start >= 0:
                word = _ASCII_WORD.match(folded, start)
                if word and (word[0] in self._wanted or word[0].startswith(self._stems)):
                    spans.add(word.span())
                start = folded.find(beginning, start + 1)
        return sorted(spans)

    def _spans_in_word(self, text: str, start: int, end: int) -> list[tuple[int, int]]:
        if not is_unspaced(text[start]):
            return [(start, end)] if self._is_wanted(text[start:end]) else []
        flags = "".join("x" if self._is_wanted(character) else " " for character in text[start:end])
        return [(start + run.start(), start + run.end()) for run in re.finditer("x+", flags)]

    def _is_wanted(self, word: str) -> bool:
        return any(token in self._wanted or token.startswith(self._stems) for token in tokens(word))


def _in_ascii(text: str) -> str:
    """The text folded, if each of its characters then becomes one of ASCII. Otherwise empty."""
    if text.isascii():
        return text.upper()
    folded = fold(text)
    return folded if folded.isascii() and len(folded) == len(text) and unicodedata.is_normalized("NFC", text) else ""


def shortened(text: str, length: int) -> str:
    """At most `length` characters, cut between words where it can be, with an ellipsis for the rest."""
    if len(text) <= length:
        return text
    end = text.rfind(" ", length // 2, length)
    return text[: end if end > 0 else length - 1] + "…"
