"""An ISO 2709 record that an editor has saved again.

The editor may have changed the encoding, so that the directory counts other bytes than the file has,
and may have changed the line ends or the blanks before them. Each change is undone in turn, and a
reading is taken only if every field then ends exactly where the directory says.
"""

import re
import unicodedata
from collections.abc import Callable, Iterator

from isis.charset.codec import KEPT_BYTE, codec_named
from isis.exchange.iso2709 import LINE

_LINE_END = re.compile("\r*\n|\r")
_NOT_ASCII = re.compile("[^\0-\x7f]")
# Stands for each further byte that a character once took. No decoding gives it.
_SPACER = "\ud800"


def _in_one_byte(text: str) -> str:
    return text


def _in_two_bytes(text: str) -> str:
    return _NOT_ASCII.sub(lambda found: found[0] + _SPACER, text)


def _in_utf8(text: str) -> str:
    def spaced(found: re.Match[str]) -> str:
        character = found[0]
        return character if KEPT_BYTE.match(character) else character.ljust(len(character.encode()), _SPACER)

    return _NOT_ASCII.sub(spaced, text)


def _changes(raw: bytes, recoded: bool) -> Iterator[tuple[str, Callable[[str], str]]]:
    """Each is an encoding of the file, and how its text was stored when the directory was made."""
    if not recoded:
        yield "latin-1", _in_one_byte
    elif raw.decode(errors="ignore").encode() == raw:
        yield "utf-8", _in_one_byte
        yield "utf-8", _in_two_bytes
        yield "utf-8", lambda text: _in_utf8(unicodedata.normalize("NFC", text))
    else:
        # These stand for their families, since only the widths of their characters matter.
        for code_page in ("cp1252", "cp1251", "cp850", "cp874", "gbk"):
            yield code_page, _in_utf8


class Reading:
    """A record without its line breaks, and with a character for each byte that it may have had."""

    def __init__(self, text: str, encoding: str) -> None:
        self._text, self._codec = text, codec_named(encoding)
        # The leader, directory and separators are ASCII, so this can be parsed as the record itself.
        self.outline = text.encode("ascii", "replace")

    def part(self, start: int, end: int) -> bytes:
        """What the file holds for a stretch of the outline."""
        return self._codec.encode(self._text[start:end].replace(_SPACER, ""))


def readings(raw: bytes, length: int, recoded: bool) -> Iterator[Reading]:
    """Those that have the `length` that the leader gives. `recoded` supposes a change of encoding too."""
    for encoding, widen in _changes(raw, recoded):
        lines = _LINE_END.split(widen(codec_named(encoding).decode(raw)).rstrip(" \t\r\n\x1a\0"))
        written = [line for line in lines if line.strip()]
        for text in ("".join(lines), _refilled(lines), _refilled(written)):
            if len(text) == length:
                yield Reading(text, encoding)


def _refilled(lines: list[str]) -> str:
    """Every line but the last was full, whatever blanks have been cut from its end or added."""
    return "".join(line.rstrip(" ").ljust(LINE) for line in lines).rstrip(" ")
