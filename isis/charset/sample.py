"""The part of some texts that can tell their encoding: the words with bytes above 127."""

import re
from collections.abc import Iterable

# No byte of an East Asian character is below 0x40, so these never part one.
_WORD_BREAK = re.compile(rb"[\x00-\x3f]+|\^[0-9A-Za-z]")
BINARY_TEXT = re.compile(r"[\x00-\x08\x0e-\x19]")
_BINARY = re.compile(BINARY_TEXT.pattern.encode())
# A long run of one character says no more than a short one.
_RUN = re.compile(rb"([\x80-\xff])\1{3,}")
_LONGEST_WORD = 80
_ENOUGH_WORDS, _ENOUGH_SEEN = 400, 4000
_LINES_KEPT, _LINE_LENGTH = 40, 120


class Sample:
    """Reads `texts` only until it has evidence enough."""

    def __init__(self, texts: Iterable[bytes]) -> None:
        # For each text, the words that no text before it had.
        self.groups: list[list[bytes]] = []
        # Some of the texts, to show to people.
        self.lines: list[bytes] = []
        known: set[bytes] = set()
        seen = 0
        for text in texts:
            if text.isascii() or is_binary(text):
                continue
            words = [word[:_LONGEST_WORD] for word in _WORD_BREAK.split(text) if not word.isascii()]
            words = [_RUN.sub(rb"\1\1\1", word) for word in words]
            if new := [word for word in dict.fromkeys(words) if word not in known][:_ENOUGH_WORDS]:
                known.update(new)
                self.groups.append(new)
                if len(self.lines) < _LINES_KEPT:
                    self.lines.append(_excerpt(text, new[0]))
            seen += len(words)
            if len(known) >= _ENOUGH_WORDS or seen >= _ENOUGH_SEEN:
                break
        self.words = [word for group in self.groups for word in group]


def _excerpt(text: bytes, word: bytes) -> bytes:
    """From a little before the word, starting at a blank."""
    at = text.find(word)
    start = 0 if at < _LINE_LENGTH // 4 else text.rfind(b" ", 0, at - _LINE_LENGTH // 8) + 1
    if at - start > _LINE_LENGTH // 3:
        start = at
    return text[start : start + _LINE_LENGTH]


def is_binary(data: bytes) -> bool:
    """Whether the bytes hold control codes that no text has."""
    return bool(_BINARY.search(data))


def is_utf8(word: bytes) -> bool:
    """A last character that was cut short, as keys and samples are, does not count against it."""
    try:
        word.decode()
    except UnicodeDecodeError as error:
        return error.reason == "unexpected end of data" and not word[: error.start].isascii()
    return True


def high_bytes(data: bytes) -> int:
    """How many bytes are above 127."""
    return len(data.translate(None, bytes(range(128))))
