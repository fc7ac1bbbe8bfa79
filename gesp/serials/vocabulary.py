"""The words of each language, from `vocabularies.toml`. They are looked up folded: upper case, no accents."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from gesp.serials.errors import StatementError, quoted
from isis.applications import _, fold

LANGUAGES = ("por", "eng", "spa", "fre", "ger", "ita")
SPRING, WINTER = 21, 24
# After a number, in any language.
REPETITIONS = ("bis", "ter", "quater")
_INTERNATIONAL = ("month", "season", "volume", "number", "supplement", "pages")
_AMBIGUOUS_ABROAD = ("H", "AGO", "S")
_CAPTION_KINDS = {
    "volume": "volume",
    "tome": "volume",
    "year": "volume",
    "number": "number",
    "fascicle": "number",
    "edition": "number",
    "part": "part",
}
_OTHER_CODES = {
    "pt": "por",
    "en": "eng",
    "es": "spa",
    "fr": "fre",
    "fra": "fre",
    "de": "ger",
    "deu": "ger",
    "it": "ita",
}


class Word(NamedTuple):
    """`shown` is the standard form. `value` is a month, a season's MARC code or the months in a part of the year."""

    kind: str
    shown: str = ""
    value: int = 0


@dataclass(frozen=True)
class Vocabulary:
    words: dict[str, Word]
    numbers: dict[str, Any]
    month_names: list[str]

    def shown(self, kind: str, value: int = 0) -> str:
        """The usual standard form of a kind of word."""
        return next(word.shown for word in self.words.values() if (word.kind, word.value) == (kind, value))

    def period(self, value: int) -> str:
        """A month or a season."""
        return self.shown("season" if value >= SPRING else "month", value)


def language_code(language: str) -> str:
    code = _OTHER_CODES.get(language.lower(), language.lower())
    if code not in LANGUAGES:
        raise StatementError(f"The language must be one of {', '.join(LANGUAGES)}, not {quoted(language)}.")
    return code


def vocabulary(language: str) -> Vocabulary:
    return _vocabularies()[language_code(language)]


def month_name(month: int, language: str) -> str:
    """In full, from 1 for January."""
    return vocabulary(language).month_names[month - 1]


def reading_language() -> str:
    """That of the menus or the page. Each message catalogue translates "eng" into its own code."""
    return _("eng")


def shown_issue(description: str) -> str:
    """Months and seasons are stored in English, as in `v. 8:no. 3(1995:Sept.)`, and shown in the reader's language."""
    if reading_language() == "eng":
        return description
    english, own = vocabulary("eng"), vocabulary(reading_language())
    periods = [*range(1, 13), *range(SPRING, WINTER + 1)]
    names = {english.period(period).capitalize(): own.period(period) for period in periods}
    return re.sub(r"(?<=[:/(])[A-Z][a-z]+\.?", lambda word: names.get(word[0], word[0]), description)


def look_up(text: str, language: str) -> Word | None:
    """A cover may be bilingual: a month, season or caption of another language comes back in this one's form."""
    own, key = vocabulary(language), fold(text)
    if key in own.words:
        return own.words[key]
    for other in _vocabularies().values():
        word = other.words.get(key)
        if word and word.kind in _INTERNATIONAL and key not in _AMBIGUOUS_ABROAD:
            return word._replace(shown=own.shown(word.kind, word.value))
    return None


def in_any_language(text: str) -> Word | None:
    """For text whose language is not known, such as a caption or a holdings statement."""
    key = fold(text).strip("()[].°º ")
    return next((words.words[key] for words in _vocabularies().values() if key in words.words), None)


def caption_kind(text: str) -> str:
    """The level that a caption names in any language: volume, number, part, or nothing."""
    word = in_any_language(text)
    return _CAPTION_KINDS.get(word.kind, "") if word else ""


def names_series(caption: str) -> bool:
    """In any language, as `ser.` does."""
    word = in_any_language(caption)
    return word is not None and word.kind == "series"


@cache
def _vocabularies() -> dict[str, Vocabulary]:
    tables = tomllib.loads(files("gesp.serials").joinpath("vocabularies.toml").read_text(encoding="utf-8"))
    return {code: _vocabulary(tables[code]) for code in LANGUAGES}


def _vocabulary(table: dict[str, Any]) -> Vocabulary:
    months = (entry.split() for entry in table["months"].split(", "))
    in_full = [next(name for name in spellings if not name.endswith(".")) for spellings in months]
    return Vocabulary(_words(table), table["numbers"], in_full)


def _words(table: dict[str, Any]) -> dict[str, Word]:
    entries = [(kind, 0, entry) for kind, text in table["words"].items() for entry in text.split(", ")]
    entries += [("month", month, entry) for month, entry in enumerate(table["months"].split(", "), 1)]
    for season, text in enumerate(table["seasons"].split(", "), SPRING):
        entries += [("season", season, entry) for entry in text.split(" | ")]
    entries += [("division", int(months), entry) for months, entry in table["divisions"].items()]
    return {
        fold(spelling).rstrip("."): Word(kind, entry.split()[0], value)
        for kind, value, entry in entries
        for spelling in entry.split()
    }
