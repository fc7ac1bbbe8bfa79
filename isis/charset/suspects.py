"""A quick test that spares nearly all sound fields the weighing of their words."""

import re
from functools import cache

from isis.charset.alphabets import EAST_ASIAN, LATIN_ALPHABETS, OTHER_ALPHABETS

_ASCII = "\\x00-\\x7f"
_MARKS = "«»„“”‘’–—…°ºª№\xa0،؛؟"
# Letters of foreign names that no slip between DOS and Windows gives.
_GUESTS = "éèàáâäçêëíïñóôöúüø"
_EAST_ASIAN_CHARACTERS = "\u3000-\u9fff\uac00-\ud7af\uff00-\uffef"


@cache
def suspect_pattern(language: str, thorough: bool) -> re.Pattern[str]:
    """Finds what a slip may have left. Unless `thorough`, it passes what could only be a weak sign of one."""
    if language == EAST_ASIAN:
        return re.compile(f"[^{_ASCII}{_EAST_ASIAN_CHARACTERS}{_MARKS}]")
    if language in OTHER_ALPHABETS:
        return _in_another_script(OTHER_ALPHABETS[language], "" if thorough else _MARKS)
    small = LATIN_ALPHABETS[language]
    if thorough:
        return re.compile(f"[^{_ASCII}{small}]")
    capitals = _capitals(small)
    small = never_suspect(language, thorough)
    # The first class lets the search skip quickly. What follows looks back at the character that it found.
    return re.compile(
        f"[^{_ASCII}{small}]"
        f"(?:(?<![{capitals}{_MARKS}])"
        f"|(?<=[a-z{small}][{capitals}])|(?<=[A-Z][{capitals}])[a-z]"
        f"|(?<=\\w[{_MARKS}])\\w|(?<=[{capitals}][{_MARKS}]))"
    )


def never_suspect(language: str, thorough: bool) -> str:
    """Letters beyond ASCII at which `suspect_pattern` does not even look."""
    if language not in LATIN_ALPHABETS:
        return ""
    return LATIN_ALPHABETS[language] if thorough else LATIN_ALPHABETS[language] + _GUESTS


def _in_another_script(small: str, marks: str) -> re.Pattern[str]:
    capitals = _capitals(small)
    if not capitals:
        return re.compile(f"[^{_ASCII}{small}{marks}]")
    return re.compile(f"[^{_ASCII}{small}{marks}](?:(?<![{capitals}])|(?<=[{small}].)|(?<=[{capitals}].)[{small}])")


def _capitals(small: str) -> str:
    return "".join(letter.upper() for letter in small if letter.islower() and len(letter.upper()) == 1)
