"""How much a text looks like language.

The right encoding turns bytes above 127 into the letters of one alphabet, in the case and script of their
neighbours. A wrong one gives box corners, capitals in mid-word and holes. Scores are natural logarithms of
rough chances, so they add up, and the difference between two readings of the same bytes is their odds.
"""

import re
import unicodedata
from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from isis.charset.alphabets import is_east_asian, language_scores
from isis.charset.codec import CharacterMap

_ASCII = re.compile("[\x00-\x7f]+")
_SUBFIELD = re.compile(r"[\^\x1f][0-9A-Za-z]")
# The lines that DOS formats draw, which other pages would turn into words.
_RULE = re.compile("[\u2500-\u259f]*([\u2500-\u259f])\\1\\1[\u2500-\u259f]*")
_LONGEST_WORD = 30
_VOWELS = "aeiouyæøœıаеиоуыэюяіїєαεηιουω"
# They often stand between two letters.
_JOINERS = "’´¯¨–—·\xa0\xad\u200cـ、。，：（）・《》「」\u3000"

# A text's shape has one character for each of its own, in upper case for a capital:
#   a b  ASCII vowel, consonant     e c  accented Latin vowel, consonant     x y  Greek or Cyrillic vowel, consonant
#   o  letter of a script without case     h  East Asian     m  combining mark     9  digit     #  symbol     '  joiner
_LETTER = "[abecxyohABECXY]"
_ODDITIES = [
    (re.compile(pattern), cost)
    for pattern, cost in (
        # Two scripts in one word.
        ("[abecABEC](?=[xyoXY])|[xyoXY](?=[abecABEC])|[xyXY](?=o)|o(?=[xyXY])", 6.0),
        ("[abAB](?=h)|h(?=[abAB])", 4.0),
        # Case. Old keyboards had few accented capitals, so a small letter among capitals costs less.
        ("[abecxy](?=[ECXY])|[ecxy](?=[AB][abec])", 6.0),
        ("[ABECXY][ECXY](?=[abecxy])|[ECXY][AB](?=[abec])", 5.0),
        ("[AB][ec]+(?=[AB])|[AB][AB][ec]", 2.0),
        (r"\b(?:[EC]|[XY](?![XY]))", 1.0),
        ("[XY]{2,}", 0.5),
        # Accented letters are thinly spread among plain ones.
        ("[ecEC](?=[ecEC])", 1.0),
        ("[eE](?=[eE])", 1.5),
        ("[ecEC](?=[ecEC]{2})", 2.5),
        (r"\b[cC]\b|\b[ecEC]{2,}\b", 3.0),
        (r"\b[eEXY]\b", 1.5),
        (r"\b[xyo]\b", 2.5),
        # Syllables have vowels.
        ("(?<=[bB])[cC](?=[bB])|\\b[cC](?=[bB]{2})", 2.0),
        (r"(?<=[bB])[cC]\b", 1.5),
        ("(?<=[aA])[eE](?=[aA])", 2.5),
        ("[yY](?=[yY]{3})|[xX](?=[xX]{2})", 2.0),
        (f"(?<={_LETTER})#+(?={_LETTER})", 3.0),
        ("(?<![aeAEom])m", 6.0),
        ("9(?=[ecEC])|[ecEC](?=9)", 4.0),
    )
]
# These look at the characters themselves.
_SPELLINGS = [
    (re.compile(pattern), cost)
    for pattern, cost in (
        # Letters that stand only at the end of a word, those that never begin one, and marks that only open.
        (r"[ςةى](?=[^\W\d])|\b[ьъыЬЪЫğĞßńŃęĘ]|(?<=[^\W\d])[¡¿„‚¢£§©]", 4.0),
        # Where Portuguese would not have them: other DOS pages have ä and ö at these bytes.
        ("ã(?=[a-dfghj-nprt-z])", 4.0),
        ("õ(?!e)", 2.0),
        # Where Czech and Slovak would not: these are the à and ï of the Western page.
        (r"ŕ\b|ď(?=[einy])", 4.0),
        # Marks where they belong: quotes round a word, and the signs of amounts and units.
        (r"(?<!\w)[„“”‘][!-~]+[“”’](?!\w)|[0-9][¢£€°½¼¾]|[£€±§≥≤][0-9]|(?<![^\W\d])µ[a-z]\b", -4.0),
    )
]


class Likelihood(NamedTuple):
    score: float
    language: str


def likelihood(text: str, expected: str | None = None, surprise: float = 0.0) -> Likelihood:
    """In the language that fits best, where any but the `expected` costs `surprise`. ASCII scores 0, all else less."""
    text = _RULE.sub(" ", _SUBFIELD.sub(" ", text))
    accented, shape = _ASCII.sub("", text), text.translate(_SHAPES)
    # Single words are weighed by the thousand, and have few different accents and shapes among them.
    is_a_word = len(text) <= _LONGEST_WORD
    score, language = (_remembered_fit if is_a_word else _best_fit)(accented, expected, surprise)
    oddity = (_remembered_oddity if is_a_word else _oddity)(shape)
    oddity += sum(cost * len(pattern.findall(text)) for pattern, cost in _SPELLINGS)
    return Likelihood(score - oddity, language)


def _best_fit(accented: str, expected: str | None, surprise: float) -> Likelihood:
    scores = language_scores(Counter(accented))
    if expected:
        scores[expected] += surprise
    language = max(scores, key=scores.__getitem__)
    return Likelihood(scores[language] - surprise, language)


def _oddity(shape: str) -> float:
    return sum(cost * len(pattern.findall(shape)) for pattern, cost in _ODDITIES)


_remembered_fit, _remembered_oddity = lru_cache(256)(_best_fit), lru_cache(512)(_oddity)


def rough_likelihood(text: str) -> float:
    """By the characters alone, which is many times quicker. Their places can lower it much, but hardly raise it."""
    return _best_fit(_ASCII.sub("", _RULE.sub(" ", text)), None, 0.0).score


def _shape(character: str) -> str:
    category = unicodedata.category(character)
    if character in _JOINERS:
        return "'"
    if category == "Nd":
        return "9"
    if category[0] == "M":
        return "m"
    if category[0] != "L" or character in "ºªµ":
        return " " if character.isascii() else "#"
    if is_east_asian(character):
        return "h"
    if category not in ("Ll", "Lu"):
        return "o"
    if character.isascii():
        vowel, consonant = "ab"
    elif unicodedata.name(character, "").startswith("LATIN"):
        vowel, consonant = "ec"
    else:
        vowel, consonant = "xy"
    shape = vowel if unicodedata.normalize("NFD", character.lower())[0] in _VOWELS else consonant
    return shape.upper() if category == "Lu" else shape


_SHAPES = CharacterMap(_shape)
