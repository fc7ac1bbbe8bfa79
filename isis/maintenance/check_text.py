"""Find text that is not in the database's encoding, or was encoded twice."""

import re

from isis.charset.codec import KEPT_BYTE, Codec, codec_named
from isis.charset.detector import is_binary, plausibility

_WORD = re.compile(r"(?<![^ ^])[^ ^]*[^\x00-\x7f][^ ^]*")
_WESTERN = ("cp1252", "cp850", "latin-1")
# A wrong reading must score below the first, and the right one above the second.
_NONSENSE, _LANGUAGE = 0.3, 0.7


def encoding_fault(data: bytes, codec: Codec) -> str | None:
    """Completes the sentence "field 24 ..."."""
    if data.isascii() or is_binary(data):
        return None
    text = codec.decode(data)
    if codec.name == "utf-8":
        return "has bytes that are not UTF-8" if KEPT_BYTE.search(text) else _encoded_twice(text)
    as_utf8 = codec_named("utf-8").decode(data)
    if not KEPT_BYTE.search(as_utf8) and _score(as_utf8) > _score(text):
        return f"is UTF-8, not {codec.name}: {_example(text)!r} should read {_example(as_utf8)!r}"
    if _score(text) < _NONSENSE:
        for other in _WESTERN[:2]:
            reading = codec_named(other).decode(data)
            if _score(reading) > _LANGUAGE:
                return f"looks like {other}, not {codec.name}: {_example(text)!r} should read {_example(reading)!r}"
    return f"has bytes that {codec.name} lacks" if KEPT_BYTE.search(text) else None


def _encoded_twice(text: str) -> str | None:
    for word in _WORD.findall(text)[:50]:
        for encoding in _WESTERN:
            try:
                original = word.encode(encoding).decode()
            except UnicodeError:
                continue
            if plausibility(original) > plausibility(word):
                return f"was encoded twice: {word[:30]!r} should read {original[:30]!r}"
    return None


def _score(text: str) -> float:
    words = _WORD.findall(text)[:50]
    return sum(map(plausibility, words)) / max(1, len(words))


def _example(text: str) -> str:
    found = _WORD.search(text)
    return found[0][:30] if found else text[:30]
