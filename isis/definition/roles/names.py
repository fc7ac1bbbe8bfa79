"""The role that a field's name stands for, in English, French, Spanish or Portuguese."""

import re
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from isis.definition.roles.codes import DATA, folded
from isis.definition.roles.role import Role
from isis.definition.toml import read_toml

_LANGUAGES = ("en", "fr", "es", "pt")
_SHORTEST_ABBREVIATION = 3
_AFTER_THE_HEAD = re.compile(r"[/(]| (of|in|for|and|or|de|du|des|del|do|da|-) ", re.IGNORECASE)
_PLURAL_IN_BRACKETS = re.compile(r"[(/]e?s\b\)?", re.IGNORECASE)
_SHORT_FOR_NUMBER = ("n", "no", "nr", "nro", "num")
# "No. of volumes" is not the volume.
_COUNT = re.compile(r"(n\w*|total|cantidad|quantidade) (de|of) (vol|tom|fasc|issue)\w*s")
Words = tuple[str, ...]


class Meaning(NamedTuple):
    """`exact` is false if only a part of the name was understood."""

    role: Role
    exact: bool


class _Vocabulary(NamedTuple):
    phrases: dict[str, dict[Words, Role]]
    fillers: frozenset[str]
    vetoes: frozenset[str]
    exact_only: frozenset[str]


class NameReader:
    """Reads the names of one FDT. Their language decides such words as "editor"."""

    def __init__(self, names: Iterable[str]) -> None:
        self._vocabulary = vocabulary = _vocabulary()
        all_words = [_words(name, vocabulary.fillers) for name in names]
        self._languages = sorted(_LANGUAGES, key=lambda key: -sum(w in vocabulary.phrases[key] for w in all_words))

    def meaning(self, name: str) -> Meaning | None:
        """None if the name is not understood, or is that of housekeeping such as a price."""
        words = _words(name, self._vocabulary.fillers)
        if _COUNT.fullmatch(folded(name)):
            return None
        if role := self._exact(words):
            return Meaning(role, True)
        if not words or self._vocabulary.vetoes.intersection(words):
            return None
        ends_with_head = self._languages[0] == "en" and not _AFTER_THE_HEAD.search(name)
        role = self._abbreviated(words) or self._by_head(words, ends_with_head)
        return Meaning(role, False) if role else None

    def _exact(self, words: Words) -> Role | None:
        for language in self._languages:
            if role := self._vocabulary.phrases[language].get(words):
                return role
        return None

    def _abbreviated(self, words: Words) -> Role | None:
        if max(map(len, words)) < _SHORTEST_ABBREVIATION:
            return None
        for language in self._languages:
            for phrase, role in self._vocabulary.phrases[language].items():
                if len(phrase) == len(words) and all(map(str.startswith, phrase, words)):
                    return role
        return None

    def _by_head(self, words: Words, ends_with_head: bool) -> Role | None:
        """By the longest phrase that heads the name: "Title notes" and "Notas del título" are notes."""
        for size in range(len(words) - 1, 0, -1):
            ends = [words[:size]]
            if ends_with_head:
                ends.insert(0, words[-size:])
            for role in map(self._exact, ends):
                if role and (size > 1 or role not in self._vocabulary.exact_only):
                    return role
        return None


def _words(name: str, fillers: frozenset[str]) -> Words:
    """Each without its plural or feminine ending."""
    text = folded(_PLURAL_IN_BRACKETS.sub("", name))
    if text in _SHORT_FOR_NUMBER:
        return ("number",)
    words = (word.rstrip("0123456789") for word in text.split())
    return tuple(_stem(word) for word in words if word and word not in fillers)


def _stem(word: str) -> str:
    if len(word) <= _SHORTEST_ABBREVIATION:
        return word
    for plural, singular in (("coes", "cao"), ("ies", "ie"), ("ais", "al"), ("aux", "al"), ("eux", "eu"), ("y", "ie")):
        if word.endswith(plural):
            word = word.removesuffix(plural) + singular
    word = word.removesuffix("s")
    return word.removesuffix("e") if len(word) > _SHORTEST_ABBREVIATION else word


@cache
def _vocabulary() -> _Vocabulary:
    table = read_toml(DATA / "names.toml")
    fillers = frozenset(table["fillers"].split())
    phrases = {
        language: {
            _words(phrase, fillers): Role(role)
            for role, listed in table[language].items()
            for phrase in listed.split(",")
        }
        for language in _LANGUAGES
    }
    vetoes = frozenset(_words(table["vetoes"], fillers))
    return _Vocabulary(phrases, fillers, vetoes, frozenset(table["exact_only"].split()))
