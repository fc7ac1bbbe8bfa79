"""Say in the menus' language what the engine or an application has said in English.

Errors and notices are raised, returned and logged in English, whatever the language. A screen passes them through
`retold`, which looks for the sentences of `locales/sentences/`. There `{0}`, `{1}` stand for the parts that vary, and
the flag `number` limits `{0}` to a number, where the words alone would match too much. The English catalogue rewords
the sentences that name a command or a flag, since the menus have letters instead.
"""

import re
from functools import cache, cached_property, lru_cache
from string import Formatter

from isis.text.locale_forms import local_form
from isis.text.messages import catalogue, language

_CLAUSE_START = r"(?:^|(?<=[.?:;,)] )|(?<=\()|(?<=  )|(?<= )(?=\())"
_CLAUSE_END = r"(?= ?$|[.:;,)](?:$|[ .])| \()"
_SENTENCE_END = r"(?=\.?$|\. [A-Z])"
_NUMBER = r"(\d+(?:,\d{3})*)"
_QUOTED = re.compile(r"""(?<!\w)(['"]).*?\1(?!\w)""")
_CARET = re.compile(r" *\^")


class _Sentence:
    def __init__(self, english: str, translated: str, starts_with_number: bool) -> None:
        self._parts = [(words, value) for words, value, _, _ in Formatter().parse(english)]
        self._starts_with_number = starts_with_number
        self.translated = translated
        self.longest_words = max((words for words, _ in self._parts), key=len)
        self.weight = sum(len(words) for words, _ in self._parts)

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        pattern = _CLAUSE_START
        for words, value in self._parts:
            pattern += re.escape(words)
            if value == "0" and self._starts_with_number:
                pattern += _NUMBER
            elif value:
                pattern += "(.+?)" if words.endswith(" ") or not words else "(.*?)"
        last_words, last_value = self._parts[-1]
        if last_value and not (last_value == "0" and self._starts_with_number):
            return re.compile(pattern + _SENTENCE_END)
        return re.compile(pattern if last_words.endswith(("?", ":")) else pattern + _CLAUSE_END)


@cache
def _sentences(code: str) -> list[_Sentence]:
    """Those with the most words of their own come first."""
    found = (_Sentence(entry.msgid, entry.msgstr, "number" in entry.flags) for entry in catalogue(code, "sentences"))
    return sorted(found, key=lambda sentence: -sentence.weight)


def retold(text: str) -> str:
    """What the catalogue does not know stays as it is, and so does the user's own line above a caret."""
    lines = text.split("\n")
    return "\n".join(
        line if _CARET.fullmatch(below) else _retold(line, language()) for line, below in zip(lines, [*lines[1:], ""])
    )


@lru_cache(maxsize=4096)
def _retold(text: str, code: str) -> str:
    for sentence in _sentences(code):
        if sentence.longest_words in text and (found := _unquoted(sentence, text)):
            # A value may be a cause, with sentences of its own.
            said = sentence.translated.format(*(_retold(local_form(value, code), code) for value in found.groups()))
            return _retold(text[: found.start()], code) + said + _retold(text[found.end() :], code)
    return text


def _unquoted(sentence: _Sentence, text: str) -> re.Match[str] | None:
    """What stands in quotes is the user's own text."""
    for found in sentence.pattern.finditer(text):
        if not any(quoted.start() < found.start() < quoted.end() for quoted in _QUOTED.finditer(text)):
            return found
    return None
