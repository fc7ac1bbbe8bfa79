"""How the menus come by their dialogue language."""

import locale
import os
from pathlib import Path

from isis.menu.preferences import read_preferences
from isis.text.messages import LANGUAGE_NAMES, use_language

__all__ = ["LANGUAGES", "first_language", "system_language", "use_language"]

# By the letter that chooses each.
LANGUAGES = dict(zip("EFSP", LANGUAGE_NAMES.items(), strict=True))
_WINDOWS_NAMES = {"spanish": "es", "french": "fr", "portuguese": "pt"}


def first_language(preferences: Path | None) -> str:
    """The one that the user chose last, or else the system's."""
    chosen = read_preferences(preferences).language
    return chosen if chosen in LANGUAGE_NAMES else system_language()


def system_language() -> str:
    named = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    setting = next(filter(None, named), locale.setlocale(locale.LC_CTYPE)).lower()
    code = _WINDOWS_NAMES.get(setting.partition("_")[0], setting[:2])
    return code if code in LANGUAGE_NAMES else "en"
