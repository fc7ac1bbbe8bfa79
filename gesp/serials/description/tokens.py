"""Cut a cover statement into numbers, known words, unknown words and marks."""

import re
import unicodedata
from itertools import pairwise
from typing import NamedTuple

from gesp.serials.description.spelled import Morpheme, morphemes, value_of
from gesp.serials.numerals import from_roman
from gesp.serials.vocabulary import Word, look_up, vocabulary

CAPTIONS = ("year", "volume", "tome", "number", "fascicle", "edition", "part")
_SUFFIX = r"\.?(?:\s?°|(?i:i?[eè]me|[eè]re|er|re|st|nd|rd|th|[drtmvn]?[oa]|e|ter?)(?![^\W\d_]))"
_TOKEN = re.compile(
    r"(?P<number_sign>\b[Nn](?:\.?\s?°s?|\.os?\b)|#)\.?"
    rf"|(?P<digits>[0-9]{{1,3}}(?:\.[0-9]{{3}})+(?![0-9])|[0-9]+)(?P<suffix>{_SUFFIX})?(?P<point>\.)?"
    r"|(?P<word>(?i:hors[- ]s[eé]rie)|[^\W\d_]+)(?P<degree>\.?°)?(?P<dot>\.)?"
    r"|(?P<mark>\S)"
)
_PUNCTUATION = set(",;:.()[]/|-–—−•·=*'’\"«»“”_")
_MOST_DIGITS = 9
_MOST_NUMBER_WORDS = 12


class Token(NamedTuple):
    """`kind` is numeral, mark, unknown, end, or a kind of word from the vocabulary.

    `roman` is what a word would be worth as a Roman numeral: V may be five or a volume.
    """

    kind: str
    text: str
    shown: str = ""
    value: int = 0
    is_ordinal: bool = False
    roman: int = 0
    # No space comes before it.
    is_tight: bool = False

    @property
    def is_year(self) -> bool:
        plain = re.fullmatch(r"[0-9]{4}\.?|M[MDCLXVI]+\.?", self.text)
        return self.kind == "numeral" and bool(plain) and 1450 <= self.value <= 2200

    @property
    def has_point(self) -> bool:
        return self.text.endswith(".")


def tokenize(text: str, language: str) -> list[Token]:
    text = unicodedata.normalize("NFKC", re.sub("[ºª˚]", "°", text).replace("№", "n°"))
    text = re.sub(r"(?<=[0-9])['’](?=[0-9]{3}\b)", ".", text)
    if language != "ger":
        # Not an ordinal, as it is in German.
        text = re.sub(r"(?<=[0-9])(?=ter\b)", " ", text)
    text = re.sub(r"(?<=[0-9]),(?=[0-9]{3}\b)", ".", text) if language == "eng" else text
    tokens = [
        _token(found, language)._replace(is_tight=bool(text[found.start() - 1 : found.start()].strip()))
        for found in _TOKEN.finditer(text)
    ]
    return _with_spelled_numbers(_with_spaced_thousands(tokens), language)


def _token(found: re.Match[str], language: str) -> Token:
    text = found[0]
    if found["digits"]:
        digits = found["digits"].replace(".", "")
        if len(digits) > _MOST_DIGITS:
            return Token("unknown", text)
        return Token("numeral", text, value=int(digits), is_ordinal=bool(found["suffix"]))
    if found["mark"]:
        if text in "&+":
            return Token("and", text)
        return Token("mark" if text in _PUNCTUATION else "unknown", text)
    spelling = "no" if found["number_sign"] else found["word"].replace(" ", "-")
    # Only its full stop tells the abbreviation of ano, año, anno or année from the word for "to".
    is_year_caption = text.lower() == "a." and language not in ("eng", "ger")
    word = Word("year", vocabulary(language).shown("year")) if is_year_caption else look_up(spelling, language)
    roman = re.fullmatch("([IVXLCDM]+)(e|er|re|ère|ème|th|st|nd|rd|o|a)?", spelling)
    if roman and not word and from_roman(roman[1]) and not morphemes(spelling, language):
        return Token("numeral", text, value=from_roman(roman[1]), is_ordinal=bool(roman[2] or found["degree"]))
    word = word or Word("unknown")
    return Token(word.kind, text, word.shown, word.value, roman=from_roman(spelling))


def _with_spaced_thousands(tokens: list[Token]) -> list[Token]:
    """`n° 21 812`, and both ends of `n° 1 000-1 001`. Elsewhere a space parts two numbers."""
    result: list[Token] = []
    for token, following in pairwise([*tokens, Token("end", "")]):
        is_group = re.fullmatch(r"[0-9]{3}\.?", token.text) and not token.is_tight and following.kind != "pages"
        if is_group and _ends_in_thousands(result):
            opening = result.pop()
            token = opening._replace(text=f"{opening.text} {token.text}", value=opening.value * 1000 + token.value)
        result.append(token)
    return result


def _ends_in_thousands(tokens: list[Token]) -> bool:
    if len(tokens) < 2 or not re.fullmatch("[0-9]{1,3}", tokens[-1].text):
        return False
    closes_range = len(tokens) > 2 and (tokens[-2].text in "-–/" or tokens[-2].kind == "to") and " " in tokens[-3].text
    return closes_range or tokens[-2].kind in ("number", "edition", "fascicle", "pages")


def _with_spelled_numbers(tokens: list[Token], language: str) -> list[Token]:
    result: list[Token] = []
    at = 0
    while at < len(tokens):
        follows_caption = bool(result) and result[-1].kind in CAPTIONS
        token, length = _spelled_number(tokens[at : at + _MOST_NUMBER_WORDS], follows_caption, language)
        result.append(token)
        at += length
    return result


def _spelled_number(tokens: list[Token], follows_caption: bool, language: str) -> tuple[Token, int]:
    """The longest number that opens these tokens and how many it takes, or else the first token."""
    best, parts = (tokens[0], 1), list[Morpheme]()
    for length, token in enumerate(tokens, 1):
        if parts and (token.kind == "and" or (token.text == "-" and token.is_tight)):
            continue
        # French sept and Portuguese dez are months too, unless they count something.
        counts = token.kind == "month" and not token.has_point and (follows_caption or bool(parts))
        more = morphemes(token.text.rstrip("."), language) if token.kind == "unknown" or counts else []
        value = value_of(parts + more, language) if more else None
        if value is None or (parts and parts[-1].is_ordinal and not more[0].is_ordinal):
            break
        parts += more
        text = "".join(("" if piece.is_tight else " ") + piece.text for piece in tokens[:length]).strip()
        best = Token("numeral", text, value=value, is_ordinal=parts[-1].is_ordinal, is_tight=tokens[0].is_tight), length
    return best
