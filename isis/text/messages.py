"""The dialogue language: one for the process, which the menus choose, or one for a request to the public catalogue.

The `.po` catalogues are read as they are, so nothing is built to install them.
"""

from contextvars import ContextVar
from functools import cache
from importlib import resources

LANGUAGE_NAMES = {"en": "English", "fr": "Français", "es": "Español", "pt": "Português"}

_process_language = "en"
# Where it is set, it comes before the language of the process.
request_language: ContextVar[str | None] = ContextVar("request_language", default=None)


@cache
def translations(code: str) -> dict[str, str]:
    """By the English message."""
    if code == "en":
        return {}
    import polib

    text = resources.files("isis.text").joinpath("locales", f"{code}.po").read_text(encoding="utf-8")
    return {entry.msgid: entry.msgstr for entry in polib.pofile(text).translated_entries()}


def use_language(code: str) -> None:
    """From now on, in every thread."""
    global _process_language
    _process_language = code


def language() -> str:
    """The code of the language in use."""
    return request_language.get() or _process_language


def _(message: str, /, **values: object) -> str:
    """The translated message, with `values` in place of its `{names}`."""
    translated = translations(language()).get(message, message)
    return translated.format(**values) if values else translated
