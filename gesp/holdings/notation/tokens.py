"""Cut a holdings statement into numbers, marks and the words of six languages."""

import re
import unicodedata
from typing import NamedTuple

from gesp.holdings.statements import HoldingsError
from gesp.serials.errors import quoted
from gesp.serials.numerals import from_roman
from gesp.serials.vocabulary import REPETITIONS, SPRING, caption_kind, in_any_language
from isis.applications import fold

MOST_DIGITS = 12
_FIRST_YEAR, _LAST_YEAR = 1450, 2200
_LONGEST_POINT = 24
_TOKEN = re.compile(
    r"(?P<digits>[0-9]+)(?P<ordinal>\.?°|(?:i?[eè]me|[eè]re|er|re|st|nd|rd|th|[eoa])\b)?"
    r"|(?P<dash>-+>?|→|\.{3,}|>)"
    r"|(?P<word>[Nn]\.?\s?[SsFf]\b\.|(?i:hors[- ]s[eé]rie)|[^\W\d_]+|#)(?P<ending>\.?\s?°s?)?(?P<dot>\.(?!\.))?"
    r"|(?P<mark>\S)"
)
_MARKS = {"[": "(", "]": ")", "&": "and", "+": "and"}
# Words of holdings that no cover has.
_WORDS = {
    "since": "SINCE FROM DEPUIS DES DESDE PARTIR SEIT AB DAL",
    "onward": "ONWARD ONWARDS PRESENT CURRENT DATE FF LFD LAUFEND HEUTE COURS JOUR PRESENTE ACTUALIDAD CURSO ATUAL "
    "CORRENTE ADELANTE DIANTE",
    "lacks": "LACKS LACKING MISSING WANTING WANTS EXCEPT MANQUE MANQUENT MANQUES SAUF LAC LACUNES FALTA FALTAN "
    "FALTAM EXCEPTO EXCETO SALVO FEHLT FEHLEN OHNE AUSSER MANCA MANCANO",
    "filler": "CE ES",
    "extra": "SUP SUPL SUPPLS",
}
_KINDS = {word: kind for kind, words in _WORDS.items() for word in words.split()}
_EXTRAS = {"supplement": "suppl.", "index": "index", "special": "special"}


class Token(NamedTuple):
    """`kind` is value, a mark itself, or a kind of word. `caption` tells a volume, a tome and a year's run apart."""

    kind: str
    text: str = ""
    value: int = 0
    caption: str = ""
    is_ordinal: bool = False
    # No space comes before it.
    is_tight: bool = False

    @property
    def is_year(self) -> bool:
        return self.kind == "value" and not self.is_ordinal and _FIRST_YEAR <= self.value <= _LAST_YEAR

    @property
    def may_be_language(self) -> bool:
        return bool(re.fullmatch("[a-z]{3}", self.text))


def tokenize(text: str) -> list[Token]:
    text = unicodedata.normalize("NFKC", re.sub("[ºª˚]", "°", text).replace("№", "n°"))
    text = re.sub("[‐-―−]", "-", text)
    text = re.sub(r"(?<=°)(\s?[0-9]{1,3})[ .]([0-9]{3})\b", r"\1\2", text)
    tokens: list[Token] = []
    for found in _TOKEN.finditer(text):
        token = _token(found, tokens[-1] if tokens else Token("start"), text[found.end() : found.end() + 8])
        if token.kind != "filler":
            tokens.append(token._replace(is_tight=bool(text[found.start() - 1 : found.start()].strip())))
    return tokens


def _token(found: re.Match[str], before: Token, rest: str) -> Token:
    text = found[0]
    if digits := found["digits"]:
        if len(digits) > MOST_DIGITS:
            raise HoldingsError(f"a number may have at most {MOST_DIGITS} digits")
        return Token("value", text, int(digits), is_ordinal=bool(found["ordinal"]))
    if found["dash"]:
        return Token("-", text)
    if found["mark"]:
        return Token(_MARKS.get(text, text), text)
    return _numeral(found, before, rest) or _word(found["word"], text, before, rest)


def _numeral(found: re.Match[str], before: Token, rest: str) -> Token | None:
    """V is five unless a number that is no year follows. Lower case counts only after a caption or in its range."""
    word = found["word"]
    if before.kind == "value" and found.string[found.start() - 1].isdigit() and re.fullmatch("[A-H]", word):
        return Token("repetition", word)
    roman = re.fullmatch("([IVXLCDM]+)(e|er|re|ère|ème)?", word)
    is_expected = before.kind in ("volume", "number") or before.kind == "-"
    if not roman and is_expected and re.fullmatch("[ivxlc]+", word):
        roman = re.fullmatch("(.*)()", word)
    is_caption = word in "Vv" and before.kind not in ("volume", "number") and re.match(r"\s*[0-9IVXLC]", rest)
    if not roman or not from_roman(roman[1]) or (is_caption and not re.match(r"\s*[12][0-9]{3}\b", rest)):
        return None
    if word == "v" and found["dot"] and before.kind == "-":
        return None
    return Token("value", found[0], from_roman(roman[1]), is_ordinal=bool(roman[2] or found["ending"]))


def _word(word: str, text: str, before: Token, rest: str) -> Token:
    key = fold(word)
    is_last = not re.match(r"\s*[^\W_]", rest)
    if word.lower() in REPETITIONS and before.kind == "value" and (is_last or key != "BIS"):
        return Token("repetition", f" {word.lower()}")
    if re.fullmatch(r"N\.?\s?[SF]\.", key):
        return Token("new series", text)
    if text.lower() == "a.":
        return Token("volume", text, caption="year")
    if key in ("A", "AL", "AU", "AO") and before.kind in ("start", ","):
        return Token("filler")
    known = in_any_language("no" if word == "#" else word)
    if known and known.kind == "to":
        return Token("-", text)
    if key in _KINDS:
        return Token(_KINDS[key], text, caption="suppl.")
    if not known:
        return Token("unknown", text)
    if level := caption_kind("no" if word == "#" else word):
        return Token(level, text, caption=known.kind)
    if known.kind in _EXTRAS:
        return Token("extra", text, caption=_EXTRAS[known.kind])
    if known.kind == "season":
        return Token("season", text, known.value - SPRING + 1)
    return Token("filler" if known.kind == "scope" else known.kind, text, known.value)


class Cursor:
    def __init__(self, tokens: list[Token]) -> None:
        self._tokens, self._at = tokens, 0

    def __getitem__(self, ahead: int) -> Token:
        place = self._at + ahead
        if place < 0:
            return Token("start")
        return self._tokens[place] if place < len(self._tokens) else Token("end")

    def take(self, count: int = 1) -> Token:
        """Gives the first of those taken."""
        token = self[0]
        self._at += count
        return token

    def reads(self, *kinds: str, ahead: int = 0) -> bool:
        return all(self[ahead + place].kind == kind for place, kind in enumerate(kinds))

    def until(self, *kinds: str, ahead: int = 0) -> list[Token]:
        """The tokens from here to the first of these kinds, or as many as one issue could need."""
        found: list[Token] = []
        while len(found) < _LONGEST_POINT and self[ahead + len(found)].kind not in (*kinds, "end"):
            found.append(self[ahead + len(found)])
        return found

    def refusal(self) -> HoldingsError:
        if self[0].kind == "end":
            return HoldingsError("it ends too soon")
        return HoldingsError(f"{quoted(self[0].text)} has no meaning there")
