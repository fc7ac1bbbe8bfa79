"""The dialogue languages. Their `.po` catalogues are compiled in memory, so nothing is built to install them."""

import io
import locale
import os
from gettext import GNUTranslations, NullTranslations
from importlib import resources

import polib

from isis.text import messages

# By the letter that chooses each.
LANGUAGES = {"E": ("en", "English"), "F": ("fr", "Français"), "S": ("es", "Español"), "P": ("pt", "Português")}
_WINDOWS_NAMES = {"spanish": "es", "french": "fr", "portuguese": "pt"}


def catalogue(code: str) -> polib.POFile:
    return polib.pofile(resources.files("isis.menu").joinpath("locales", f"{code}.po").read_text(encoding="utf-8"))


def use_language(code: str) -> None:
    messages.install(NullTranslations() if code == "en" else GNUTranslations(io.BytesIO(catalogue(code).to_binary())))


def system_language() -> str:
    named = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    setting = next(filter(None, named), locale.setlocale(locale.LC_CTYPE)).lower()
    code = _WINDOWS_NAMES.get(setting.partition("_")[0], setting[:2])
    return code if code in dict(LANGUAGES.values()) else "en"
