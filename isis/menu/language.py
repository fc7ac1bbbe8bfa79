"""How the menus come by their dialogue language."""

import locale
import os

from isis.text.messages import LANGUAGE_NAMES, use_language

__all__ = ["LANGUAGES", "system_language", "use_language"]

# By the letter that chooses each.
LANGUAGES = dict(zip("EFSP", LANGUAGE_NAMES.items(), strict=True))
_WINDOWS_NAMES = {"spanish": "es", "french": "fr", "portuguese": "pt"}


def system_language() -> str:
    named = (os.environ.get(name) for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"))
    setting = next(filter(None, named), locale.setlocale(locale.LC_CTYPE)).lower()
    code = _WINDOWS_NAMES.get(setting.partition("_")[0], setting[:2])
    return code if code in LANGUAGE_NAMES else "en"
