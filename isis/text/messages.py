"""The dialogue language: one for the process, which the menus choose, or one for a request to the public catalogue.

The `.po` catalogues are read as they are, so nothing is built to install them.
"""

from contextvars import ContextVar
from datetime import date
from functools import cache
from importlib import resources
from typing import TYPE_CHECKING

from isis.text.locale_forms import day_text, local_names, read_day

if TYPE_CHECKING:
    from polib import POEntry

LANGUAGE_NAMES = {"en": "English", "fr": "Français", "es": "Español", "pt": "Português"}

_process_language = "en"
# Where it is set, it comes before the language of the process.
request_language: ContextVar[str | None] = ContextVar("request_language", default=None)


def catalogue(code: str, folder: str = "") -> "list[POEntry]":
    """The entries of `locales/FOLDER/CODE.po`."""
    import polib

    text = resources.files("isis.text").joinpath("locales", folder, f"{code}.po").read_text(encoding="utf-8")
    return polib.pofile(text).translated_entries()


@cache
def translations(code: str, folder: str = "") -> dict[str, str]:
    """By the English message."""
    if code == "en":
        return {}
    return {entry.msgid: entry.msgstr for entry in catalogue(code, folder)}


def use_language(code: str) -> None:
    """From now on, in every thread."""
    global _process_language
    _process_language = code


def language() -> str:
    """The code of the language in use."""
    return request_language.get() or _process_language


def _(message: str, /, **values: object) -> str:
    """The translated message, with `values` in place of its `{names}`. Dates are written as the language does."""
    translated = translations(language()).get(message, message)
    days = {name: day_text(value, language()) for name, value in values.items() if type(value) is date}
    return translated.format(**values | days) if values else translated


def term(text: str) -> str:
    """A label, a code or the name of a country or language that comes from data, and is stored in English."""
    code = language()
    if code == "en":
        return text
    return translations(code, "terms").get(text) or local_names(code).get(text, text)


def shown_day(day: date | None) -> str:
    """As the language writes it, or nothing."""
    return day_text(day, language()) if day else ""


def typed_day(text: str) -> date:
    """From 1995-12-31, or as `shown_day` writes it. Anything else is a `ValueError`."""
    return read_day(text.strip(), language())
