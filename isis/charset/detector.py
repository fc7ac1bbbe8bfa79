"""Find an encoding from the words that hold bytes above 127.

Valid UTF-8 hardly ever arises by chance, so it is tested first. Among code pages, the right one turns
those bytes into common letters, in the case and script of their neighbours; a wrong one gives box
corners, capitals in mid-word and holes. General-purpose detectors need running prose and do not tell
cp437, cp850 and cp1252 apart on a few names, which is what catalogues offer.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from isis.charset.codec import KEPT_BYTE, codec_named

DEFAULT_ENCODING = "cp850"
ALL_ASCII = "the text is all ASCII, which fits every encoding"
# Ties go to the earlier one.
CODE_PAGES = ("cp850", "cp1252", "cp437", "cp852", "cp1250", "cp866", "cp1251", "cp1256", "cp1253", "cp874")

_ENOUGH_WORDS = 400
_FEW_WORDS = 5
_CLEAR_LEAD = 3.0
# In this many words another language would have shown letters of its own, so a Western reading stands.
_MANY_WORDS = 40
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
_BINARY = re.compile(rb"[\x00-\x08\x0e-\x19]")
_SUBFIELD = re.compile(rb"\^[0-9A-Za-z]")

_WEIGHTS = {
    1.0: "éèàáâãäçêíîïñóôõöúüßåøæ",
    0.9: "čćšžłąęńśżřěůőűăşţșțđľňýź",
    0.6: "ëùûòìœðþďť",
    0.5: "’‘“”–—«»°ºª¿¡£€©§…\xa0",
    0.2: "±≥≤≈√∞½¼",
}
_LETTER_WEIGHTS = {letter: weight for weight, letters in _WEIGHTS.items() for letter in letters}
_COMMON_ELSEWHERE = set("оеаинтсрвлкмдпуяыاليمونهرتبةعدسفαοιετσνηυρπκμλςάέίόήานรอกเงมยลวดทสตะปิีั่้")


class Guess(NamedTuple):
    encoding: str
    # Why the evidence is thin, if it is.
    doubt: str | None = None


def detect_encoding(texts: Iterable[bytes], *preferred: str | None) -> Guess:
    """Reads `texts` only until it has evidence enough. A `preferred` one wins unless another reads clearly better."""
    words: Counter[bytes] = Counter()
    for text in texts:
        if not text.isascii() and not is_binary(text):
            words.update(word[:80] for word in _WORD.findall(_SUBFIELD.sub(b" ", text)) if not word.isascii())
            if len(words) >= _ENOUGH_WORDS or words.total() >= 10 * _ENOUGH_WORDS:
                break
    if not words:
        return Guess(DEFAULT_ENCODING, ALL_ASCII)
    valid = sum(map(is_utf8, words))
    if valid == len(words):
        return Guess("utf-8")
    if valid > len(words) / 2:
        return Guess("utf-8", f"{len(words) - valid} of {len(words)} accented words are not UTF-8")
    guess = _best_code_page(list(words))
    for name in filter(None, preferred):
        if _score(words, name) >= _score(words, guess.encoding) - max(0.5, len(words) / 4):
            return Guess(codec_named(name).name)
    return guess


def _score(words: Iterable[bytes], encoding: str) -> float:
    return sum(plausibility(codec_named(encoding).decode(word)) for word in words)


def is_binary(data: bytes) -> bool:
    return bool(_BINARY.search(data))


def is_utf8(word: bytes) -> bool:
    """A last character that was cut short, as keys and samples are, does not count against it."""
    try:
        word.decode()
    except UnicodeDecodeError as error:
        return error.reason == "unexpected end of data" and not word[: error.start].isascii()
    return True


def _best_code_page(words: list[bytes]) -> Guess:
    readings = {name: [codec_named(name).decode(word) for word in words] for name in CODE_PAGES}
    scores = {name: sum(map(plausibility, reading)) for name, reading in readings.items()}
    best = max(scores, key=lambda name: round(scores[name], 6))
    rival = max((name for name in scores if readings[name] != readings[best]), key=scores.__getitem__)
    if scores[best] < len(words) / 4:
        return Guess(best, "no usual encoding makes the accented words read well")
    if len(words) < _FEW_WORDS:
        return Guess(best, f"only {len(words)} accented word{'s' * (len(words) > 1)} to go by")
    if scores[best] - scores[rival] < _CLEAR_LEAD and (len(words) < _MANY_WORDS or best not in CODE_PAGES[:2]):
        return Guess(best, f"{rival} fits almost as well")
    return Guess(best)


def plausibility(word: str) -> float:
    """Positive for a word that looks like language, negative for one that looks like a wrong decoding."""
    scores = [
        _character_score(character) + _context_score(before, character, after)
        for before, character, after in zip(" " + word, word, word[1:] + " ", strict=False)
        if not character.isascii()
    ]
    return sum(scores) / max(1, len(scores)) * min(len(scores), 2)


@cache
def _script(character: str) -> str:
    """LATIN, CYRILLIC, ARABIC... for a letter; otherwise nothing."""
    if unicodedata.category(character)[0] not in "LM" or character in "ºªµ":
        return ""
    return unicodedata.name(character, "").partition(" ")[0]


@cache
def _character_score(character: str) -> float:
    lower = character.lower()
    if KEPT_BYTE.match(character):
        return -3.0
    if lower in _LETTER_WEIGHTS:
        return _LETTER_WEIGHTS[lower] * (1.0 if lower == character else 0.8)
    if lower in _COMMON_ELSEWHERE:
        return 0.9 if lower == character else 0.6
    return 0.1 if _script(character) else -1.0


def _context_score(before: str, character: str, after: str) -> float:
    script, neighbours = _script(character), (_script(before), _script(after))
    if not script:
        return -1.0 if all(neighbours) and character not in "’–—\xa0" else 0.0
    if any(other and other != script for other in neighbours):
        return -2.0
    if character.isupper() and before.islower():
        return -2.0
    if character.islower() and before.isupper() and after.isupper():
        return -0.5
    if script == "LATIN" and all(neighbours) and not (before.isascii() or after.isascii()):
        return -1.5
    return 0.0 if any(neighbours) or character in "àáéèÀÉ" else -0.7
