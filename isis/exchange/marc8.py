"""MARC-8, and how to tell it from a code page.

An accent is a byte from 0xE0 that stands before its letter. Text in a code page is often valid
MARC-8 too, but then puts accents on letters that never take them.
"""

import io
import re
import unicodedata
from collections.abc import Iterable
from contextlib import redirect_stderr

from pymarc.marc8 import marc8_to_unicode

from isis.exchange.source import UnfitError

NAMES = ("marc-8", "marc8", "marc_8", "ansel")
ESCAPE = re.compile(rb"\x1b[(,)$bgps-]")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
# pymarc drops these in silence: bytes that MARC-8 lacks, and an accent with no letter after it.
_DROPPED = re.compile(rb"[\x80-\x87\x8a-\x8c\x8f-\x9f]|[\xe0-\xfe]\Z")
# Controls within a word, as DOS letters would be; and a caron between consonants, as the é of Windows would be.
_UNLIKELY = re.compile(rb"[A-Za-z][\x80-\x9f][A-Za-z]|[b-df-hj-np-tv-xz]\xe9[b-df-hj-np-qs-tv-z]", re.IGNORECASE)
# Marks of romanisation, for which Unicode has no composed letters.
_LIGATURES = re.compile("[\u0361\ufe20-\ufe23]")
_SIGNS = "©®℗°£¿¡·±♭♯ʹʺʻʼ"


def decode_marc8(data: bytes) -> str:
    """The text of a field, with its subfield marks."""
    return "\x1f".join(map(_decoded, data.split(b"\x1f")))


def _decoded(data: bytes) -> str:
    if data.isascii() and b"\x1b" not in data:
        return data.decode()
    # pymarc reports a character that MARC-8 lacks only by printing, and then writes a blank.
    with redirect_stderr(io.StringIO()) as printed:
        try:
            text: str = marc8_to_unicode(data)
        except UnicodeDecodeError:
            text = ""
    if not text or printed.getvalue() or (b"\x1b" not in data and _DROPPED.search(data)):
        raise UnfitError("its text is neither UTF-8 nor MARC-8; name its encoding with --source-encoding")
    return text


def marc8_evidence(fields: Iterable[bytes]) -> tuple[int, int]:
    """How many different accented words read well as MARC-8, and how many there are."""
    words = {word for data in fields for word in _WORD.findall(re.sub(rb"\x1f.", b" ", data)) if not word.isascii()}
    return sum(map(_reads_well, words)), len(words)


def _reads_well(word: bytes) -> bool:
    try:
        text = _LIGATURES.sub("", _decoded(word))
    except UnfitError:
        return False
    letters = text.strip(_SIGNS)
    if _UNLIKELY.search(word) or any(unicodedata.category(character)[0] != "L" for character in letters):
        return False
    capital_inside = any(character.isupper() and not character.isascii() for character in letters[1:])
    return letters.isupper() or not capital_inside
