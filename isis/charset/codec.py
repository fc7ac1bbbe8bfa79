"""Decode without loss.

A byte that the codec lacks becomes the lone surrogate U+DC00 + byte, as with Python's
`surrogateescape`, and encodes back to the same byte.
"""

import codecs
import re
import sys
import unicodedata
from collections.abc import Callable
from contextlib import suppress
from functools import cache

from isis.errors import IsisError
from isis.speedups import twinned

KEEP_BYTES = "isis-keep-bytes"
_ESCAPE_BASE = 0xDC00
_UNDEFINED = "\ufffe"
_ASCII = bytes(range(128))
KEPT_BYTE = re.compile("[\udc00-\udcff]")


def _keep_bytes(error: UnicodeError) -> tuple[str | bytes, int]:
    if isinstance(error, UnicodeDecodeError):
        return "".join(chr(_ESCAPE_BASE + byte) for byte in error.object[error.start : error.end]), error.end
    assert isinstance(error, UnicodeEncodeError)
    if not KEPT_BYTE.match(error.object, error.start):
        raise error
    return bytes([ord(error.object[error.start]) - _ESCAPE_BASE]), error.start + 1


codecs.register_error(KEEP_BYTES, _keep_bytes)


class CharacterMap(dict[int, str]):
    """A table for `str.translate` that fills itself."""

    def __init__(self, rule: Callable[[str], str]) -> None:
        self._rule = rule
        # Where the C extension notes what it has looked up: two bytes for each character up to the end of Arabic.
        self.memo = bytearray(2 * 0x700)

    def __missing__(self, code: int) -> str:
        self[code] = self._rule(chr(code))
        return self[code]


@twinned
def translated(text: str, table: CharacterMap, /) -> str:
    """Each character replaced as the table says."""
    return text.translate(table)


def _latin_table(characters: str) -> bytes | None:
    """For `bytes.translate`, from a code page that has Western letters. 0 stands for what Latin-1 lacks."""
    if "é" not in characters:
        return None
    return bytes(code if code < 256 else 0 for code in map(ord, characters))


class Codec:
    """One encoding. Get it from `codec_named`, which gives the same object for all its names."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._characters = self._single_byte_table()
        self.single_byte = self._characters is not None
        # Most Western text has only characters of Latin-1, through which it decodes in half the time.
        self.latin_table = _latin_table(self._characters or "")
        # True when every byte stands for a character.
        self.is_complete = self._characters is not None and not KEPT_BYTE.search(self._characters)
        # True when ASCII bytes always mean ASCII, so they can be decoded without asking the codec.
        self.extends_ascii = all(
            sample.decode(name, KEEP_BYTES) == sample.decode() for sample in (_ASCII, b"\x1b$B!!\x1b(B", b"+AOk-")
        )

    def decode(self, data: bytes) -> str:
        if self._characters:
            return codecs.charmap_decode(data, "strict", self._characters)[0]
        return data.decode(self.name, KEEP_BYTES)

    def encode(self, text: str) -> bytes:
        """Raises UnicodeEncodeError at a character that the codec lacks."""
        if self.extends_ascii and text.isascii():
            return text.encode()
        try:
            return text.encode(self.name, KEEP_BYTES)
        except UnicodeEncodeError as error:
            # A code page has é, but not e with a combining accent. The Vietnamese one has some of each.
            try:
                return b"".join(map(self._composed, unicodedata.normalize("NFC", text)))
            except UnicodeEncodeError:
                raise error from None

    def _composed(self, character: str) -> bytes:
        with suppress(UnicodeEncodeError):
            return character.encode(self.name, KEEP_BYTES)
        base, *marks = list(unicodedata.normalize("NFD", character))
        for mark in marks:
            rest = "".join(other for other in marks if other != mark)
            with suppress(UnicodeEncodeError):
                return (unicodedata.normalize("NFC", base + mark) + rest).encode(self.name)
        return "".join([base, *marks]).encode(self.name)

    def cut(self, data: bytes, size: int) -> bytes:
        """At most `size` bytes, ending with a whole character."""
        decoder = codecs.getincrementaldecoder(self.name)(KEEP_BYTES)
        decoder.decode(data[:size])
        return data[: size - len(decoder.getstate()[0])]

    def _single_byte_table(self) -> str | None:
        decoder = codecs.getincrementaldecoder(self.name)
        # Python's own code pages need no trial byte by byte, which would slow the search among them.
        if hasattr(sys.modules.get(decoder.__module__), "decoding_table"):
            return bytes(range(256)).decode(self.name, KEEP_BYTES)
        characters = [decoder(KEEP_BYTES).decode(bytes([byte])) for byte in range(256)]
        table = "".join(characters)
        return table if all(len(character) == 1 for character in characters) and _UNDEFINED not in table else None


_codec = cache(Codec)


@cache
def codec_named(name: str) -> Codec:
    try:
        "a".encode(name)
        canonical = codecs.lookup(name).name
        # A byte-order mark belongs to a file, not to each field.
        return _codec("utf-8" if canonical == "utf-8-sig" else canonical)
    except (LookupError, ValueError):
        raise IsisError(
            f"There is no text encoding {name!r}. The usual ones are cp437, cp850, cp1252 and utf-8."
        ) from None


def show_kept_bytes(text: str) -> str:
    """For output that must be valid Unicode: write each undecodable byte as `\\x81`."""
    if not text.isascii():
        try:
            # Kept bytes make this fail, and it is many times quicker than a search for them.
            text.encode("utf-16")
        except UnicodeEncodeError:
            return KEPT_BYTE.sub(lambda kept: f"\\x{ord(kept[0]) - _ESCAPE_BASE:02x}", text)
    return text


def shown_in_utf8(text: str) -> bytes:
    """Valid UTF-8, with escapes for undecodable bytes and for halves of surrogate pairs."""
    try:
        return text.encode()
    except UnicodeEncodeError:
        return show_kept_bytes(text).encode(errors="backslashreplace")
