"""Text that an editor opened in the wrong code page before it saved it as UTF-8.

Notepad takes a DOS file for Windows text. The first bytes come back by encoding the text in that page again.
"""

from contextlib import suppress
from typing import NamedTuple

from isis.charset.code_pages import FAMILIES
from isis.charset.codec import codec_named
from isis.charset.detector import Guess, detect_encoding

# Editors pass the bytes that a Windows page lacks through as control codes.
_CONTROLS_AS_BYTES = {code: 0xDC00 + code for code in range(0x80, 0xA0)}


class Misreading(NamedTuple):
    """The page that the editor took the text for, and the one that it was in."""

    taken_for: str
    really: Guess

    def decode(self, data: bytes) -> str:
        """The first text. What that page cannot have given stays as it is."""
        text = codec_named("utf-8").decode(data)
        with suppress(UnicodeEncodeError):
            return codec_named(self.really.encoding).decode(_first_bytes(text, self.taken_for))
        return text


def find_misreading(fields: list[bytes]) -> Misreading | None:
    """`fields` are accented ones in UTF-8. None if the editor read them rightly."""
    texts = [codec_named("utf-8").decode(data) for data in fields]
    for windows, *_ in FAMILIES:
        with suppress(UnicodeEncodeError):
            first = [_first_bytes(text, windows) for text in texts]
            guess = detect_encoding(first, windows)
            is_same = [codec_named(guess.encoding).decode(data) for data in first] == texts
            return None if is_same else Misreading(windows, guess)
    return None


def _first_bytes(text: str, code_page: str) -> bytes:
    return codec_named(code_page).encode(text.translate(_CONTROLS_AS_BYTES))
