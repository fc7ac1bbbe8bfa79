"""How a database's accented text would read in another encoding."""

from itertools import islice

from isis.charset.codec import KEPT_BYTE, codec_named
from isis.core.handle import core_of
from isis.database import Database

_FIELDS_SAMPLED = 8
_LINE_LENGTH, _BEFORE_ACCENT = 60, 15


class Readings:
    """Of the first few fields that have accents."""

    def __init__(self, db: Database) -> None:
        accented = (data for data in core_of(db).charset.accented_fields() if not data.isascii())
        self._fields = list(islice(accented, _FIELDS_SAMPLED))

    def lines(self, encoding: str) -> list[str]:
        """A piece of each field, around its first accent."""
        lines = []
        for text in map(codec_named(encoding).decode, self._fields):
            accent = next((at for at, character in enumerate(text) if not character.isascii()), 0)
            start = max(0, accent - _BEFORE_ACCENT)
            lines.append(text[start : start + _LINE_LENGTH])
        return lines

    def cannot_be(self, encoding: str) -> bool:
        """Whether most of the fields have bytes that mean nothing in it."""
        broken = [text for text in map(codec_named(encoding).decode, self._fields) if KEPT_BYTE.search(text)]
        return 2 * len(broken) > len(self._fields)
