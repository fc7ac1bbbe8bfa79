"""Stored text as an editor shows it, and the way back."""

import re
import unicodedata

from isis.text.plain import one_line

_SEPARATOR = re.compile(r"(?<!\\)%")
_BACKSLASH = "\\x5c"


class Escapes:
    """Shows control characters and undecodable bytes as `\\x1b`, and restores those that it has shown."""

    def __init__(self, keep: str = "") -> None:
        self._keep = keep
        self._characters: dict[str, str] = {}

    def shown(self, text: str) -> str:
        return text if text.isprintable() else "".join(map(self._escape, text))

    def stored(self, text: str) -> str:
        for escape, character in self._characters.items():
            text = text.replace(escape, character)
        return text

    def _escape(self, character: str) -> str:
        if character in self._keep:
            return character
        # An editor would take the last two for line breaks.
        escape = ascii(character)[1:-1] if character in "\t\f\u2028\u2029" else one_line(character)
        if escape != character:
            self._characters[escape] = character
        return escape


class FieldText:
    """The occurrences of a field on one line: `%` parts them, and `\\%` is a per cent sign."""

    def __init__(self, occurrences: list[str]) -> None:
        self.original = occurrences
        self._escapes = Escapes()
        pieces = [self._piece(text) for text in occurrences]
        self._untouched = dict(zip(pieces, occurrences, strict=True))
        self.shown = "%".join(pieces)

    def line(self, occurrences: list[str]) -> str:
        """Other occurrences of the same field, as they would be shown."""
        return "%".join(map(self._piece, occurrences))

    def escaped(self, typed: str) -> str:
        """A text that has its separators already, such as a default, made fit for an editor."""
        return self._escapes.shown(typed)

    def occurrences(self, typed: str) -> list[str]:
        """An occurrence that was not edited comes back exactly, blanks and all."""
        if typed == self.shown:
            return self.original
        return [text for text in map(self._stored, _SEPARATOR.split(typed)) if text]

    def _piece(self, text: str) -> str:
        piece = self._escapes.shown(text).replace("%", "\\%")
        # A final backslash would swallow the separator after it.
        return piece[:-1] + _BACKSLASH if piece.endswith("\\") else piece

    def _stored(self, piece: str) -> str:
        if piece in self._untouched:
            return self._untouched[piece]
        # Pasted text may have its accents apart from their letters, which no code page can hold.
        text = unicodedata.normalize("NFC", piece).strip(" ").replace("\\%", "%")
        return self._escapes.stored(text[: -len(_BACKSLASH)] + "\\" if text.endswith(_BACKSLASH) else text)
