"""Upper-casing and letters, as ISIS defines them for index keys and for the upper-case modes.

ISIS upper-cases through a table that also drops accents, and splits words by a table of letters.
A database's own ISISUC.TAB and ISISAC.TAB come first. The Western code pages have the tables built
into the old programs, quirks included, because existing indexes were made with them. Every other
encoding gets the same idea from Unicode.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import cache, cached_property
from typing import NamedTuple

from isis.charset.codec import CharacterMap, Codec, codec_named, translated

# Each entry is the result, then the characters that fold to it.
_DOS_UPPER = "AâäàåÄÅá CÇç EéêëèÉæÆ Iïîìí NñÑ OôöòÖó UüûùÜú Yÿ"
_DOS_LETTERS = bytes([*range(128, 155), *range(160, 166)])
_ANSI_UPPER = "AÀÁÂÃÄÅÆàáâãäåæ CÇç DÐ EÈÉÊËèéêë IÌÍÎÏìíîï NÑñ OÒÓÔÕÖòóôõö UÙÚÛÜùúûü YÝ Šš Œœ Ðð Øø Ýýÿ Þþ"
_ANSI_LETTERS = _DOS_LETTERS + "¨ÀÁÂÃÄÇÈÉÊËÌÍÎÏÑÒÓÔÕÖÙÚÛÜÝàáâãäçèéêëìíîïñòóôõöùúûüýÿ".encode("cp1252")
_ASCII_LETTERS = bytes([*range(65, 91), *range(97, 123)])
_ASCII_UPPER = bytes(range(256)).upper()

# Letters whose stroke or ligature Unicode does not decompose.
_UNDECOMPOSED = {"Ł": "L", "Ø": "O", "Đ": "D", "Ħ": "H", "Œ": "OE", "Æ": "AE"}
# Marks that are accents. Those of Indic scripts, Thai and kana are part of the spelling.
_ACCENTS = re.compile("[\u0300-\u036f\u0591-\u05bd\u064b-\u065f\u1ab0-\u1aff\u1dc0-\u1dff\ufe20-\ufe2f]")
# Arabic's tatweel and the zero-width joiners only shape a word, and the marks of direction only place it.
_JOINERS = "\u0640\u200c\u200d"
_NOT_IN_KEYS = re.compile(f"[{_JOINERS}\u200e\u200f]")

# The capital of each of 256 bytes, or of some characters.
UpperTable = bytes | dict[str, str]


class LetterRules(NamedTuple):
    """What decides the keys of an index, besides the encoding. A table of None is the usual one."""

    upper: UpperTable | None = None
    letters: bytes | None = None
    # Whether a word is the same with and without joiners, and in a code page with and without combining accents.
    drops_joiners: bool = False


USUAL_RULES = LetterRules()


def _fold_character(character: str) -> str:
    if character in "Йй":
        return "Й"
    upper = unicodedata.normalize("NFKC", character).upper() if character.isalnum() else character
    bare = unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFD", upper)))
    return "".join(_UNDECOMPOSED.get(part, part) for part in bare)


_UNICODE_FOLD = CharacterMap(_fold_character)


def _is_letter(character: str) -> bool:
    return unicodedata.category(character)[0] in "LM"


def fold(text: str) -> str:
    """Upper case without accents, in any script."""
    return text.upper() if text.isascii() else translated(unicodedata.normalize("NFC", text), _UNICODE_FOLD)


class Folding:
    """The rules for one database."""

    def __init__(self, codec: Codec, rules: LetterRules = USUAL_RULES) -> None:
        upper, letters, self._drops_joiners = rules
        self.codec = codec
        self.upper: Callable[[str], str] = fold
        self._is_letter: Callable[[str], bool] = _is_letter
        if codec.single_byte:
            usual_upper, usual_letters = _built_in_tables(codec.name)
            self._use_tables(upper if isinstance(upper, bytes) else usual_upper, letters or usual_letters)
        elif letters:
            # A table of bytes can speak only for ASCII here, where it often makes letters of the digits.
            self._is_letter = lambda character: (
                ord(character) in letters if character.isascii() else _is_letter(character)
            )
        if isinstance(upper, dict) and (not codec.single_byte or codec.name == "ascii"):
            table = CharacterMap(lambda character: upper.get(character, fold(character)))
            self.upper = lambda text: translated(unicodedata.normalize("NFC", text), table)
        self._only_letters = CharacterMap(lambda character: character if self._in_word(character) else "\n")
        characters = codec.decode(bytes(range(256 if codec.single_byte else 128)))
        self._word = re.compile(f"[{re.escape(''.join(filter(self._in_word, characters))) or 'A'}]+")

    def term(self, text: str) -> str:
        """The text as the index spells it."""
        if self._drops_joiners:
            text = _NOT_IN_KEYS.sub("", text)
        term = self.upper(unicodedata.normalize("NFC", text))
        return _ACCENTS.sub("", term) if self._drops_joiners and self.codec.single_byte else term

    def is_letter(self, character: str) -> bool:
        return self._is_letter(character)

    def _in_word(self, character: str) -> bool:
        return self._is_letter(character) or (self._drops_joiners and character in _JOINERS)

    def words(self, text: str) -> list[str]:
        return self.word_cutter(text)(text)

    def word_cutter(self, text: str) -> Callable[[str], list[str]]:
        """The quickest that is right for this text and its parts."""
        return self._word.findall if self.codec.single_byte or text.isascii() else self._words_in_any_script

    @cached_property
    def word_outline(self) -> CharacterMap:
        """For the C extension: A for a character that can be part of a word, and a line break for any other."""
        return CharacterMap(lambda character: "A" if self.words(character) else "\n")

    def _words_in_any_script(self, text: str) -> list[str]:
        return list(filter(None, translated(text, self._only_letters).split("\n")))

    def _use_tables(self, upper: bytes, letters: bytes) -> None:
        characters = self.codec.decode(bytes(range(256)))
        known = dict(zip(characters, self.codec.decode(upper), strict=True))
        known["\n"] = "\n"
        table = CharacterMap(lambda character: known.get(character) or fold(character))
        if self.codec.extends_ascii and upper[:128] == _ASCII_UPPER[:128]:
            self.upper = lambda text: text.upper() if text.isascii() else translated(text, table)
        else:
            self.upper = lambda text: translated(text, table)
        self._is_letter = frozenset(self.codec.decode(letters)).__contains__


def _table(groups: str, encoding: str) -> bytes:
    table = bytearray(_ASCII_UPPER)
    for result, *sources in groups.encode(encoding).split(b" "):
        for source in sources:
            table[source] = result
    return bytes(table)


@cache
def _built_in_tables(encoding: str) -> tuple[bytes, bytes]:
    if encoding in ("cp437", "cp850"):
        return _table(_DOS_UPPER, "cp437"), _ASCII_LETTERS + _DOS_LETTERS
    if encoding in ("cp1252", "iso8859-1"):
        return _table(_ANSI_UPPER, "cp1252"), _ASCII_LETTERS + _ANSI_LETTERS
    codec = codec_named(encoding)
    characters = codec.decode(bytes(range(256)))
    upper = bytes(
        characters.index(folded) if len(folded := fold(character)) == 1 and folded in characters else byte
        for byte, character in enumerate(characters)
    )
    return upper, bytes(byte for byte, character in enumerate(characters) if _is_letter(character))


def convert_tables(rules: LetterRules, old: Codec, new: Codec) -> LetterRules:
    """A database's own tables for another encoding."""
    old_characters, new_characters = (
        codec.decode(bytes(range(256 if codec.single_byte else 128))) for codec in (old, new)
    )
    letters = rules.letters
    if letters is not None:
        places = [new_characters.find(old_characters[byte]) for byte in letters if byte < len(old_characters)]
        if new.single_byte and not old.single_byte:
            places += [byte for byte in _built_in_tables(new.name)[1] if byte > 127]
        letters = bytes(place for place in places if place >= 0)
    capitals = _capitals(rules.upper, old)
    if capitals is None or not new.single_byte:
        return LetterRules(capitals, letters)
    table = bytearray(_built_in_tables(new.name)[0])
    for letter, capital in capitals.items():
        if letter in new_characters and len(capital) == 1 and capital in new_characters:
            table[new_characters.index(letter)] = new_characters.index(capital)
    return LetterRules(bytes(table), letters)


def _capitals(upper: UpperTable | None, codec: Codec) -> dict[str, str] | None:
    """What a table says of the letters. None for one whose form does not apply to this encoding."""
    if isinstance(upper, dict):
        return None if codec.single_byte else upper
    if upper is None or not codec.single_byte:
        return None
    pairs = list(zip(codec.decode(bytes(range(256))), codec.decode(upper), strict=True))
    changed = {letter: capital for letter, capital in pairs if letter != capital and (letter + capital).isprintable()}
    return changed | {capital: capital for capital in changed.values() if capital not in changed}
