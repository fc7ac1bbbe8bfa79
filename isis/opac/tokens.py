"""The tokens of a text. Records and queries are cut in the same way, so case, accents and punctuation never matter."""

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from isis.charset.letters import fold

# Thai, Lao, Tibetan, Myanmar, Khmer, kana, Han and Hangul. Each character is a token, and a word is a phrase of them.
_UNSPACED = (
    "\u0e00-\u0fff\u1000-\u109f\u1780-\u17ff\u3005-\u3007\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af\uf900-\ufaff"
    "\uff66-\uff9f\U00020000-\U0003ffff"
)
_UNSPACED_CHARACTER = re.compile(f"[{_UNSPACED}]")
_RUN = re.compile(f"[{_UNSPACED}]+|[^ {_UNSPACED}]+")
_TOKEN = re.compile(f"[{_UNSPACED}]|[^ {_UNSPACED}]+")
# With these letters, folding alone usually gives ASCII, which is far quicker to cut.
_LATIN = re.compile("[ -~À-ſ]*")
_ASCII_TOKEN = re.compile("[A-Za-z0-9]+")
# The soft hyphen, the joiners and Arabic's tatweel lie inside words without being part of their spelling.
_SILENT = "\u00ad\u200c\u200d\u0640"
_ARABIC_ARTICLE = re.compile(f"(?<![^ {_UNSPACED}])ال(?=[^ {_UNSPACED}]{{3}})")

# In English, French, Spanish, Portuguese, Italian, German, Dutch and romanised Arabic.
ARTICLES = frozenset(
    "THE A AN LE LA LES L UN UNE EL LOS LAS UNA UNOS UNAS O OS AS UM UMA IL LO GLI UNO DER DIE DAS EIN EINE HET EEN "
    "AL".split()
)
# These say too little to be searched for by themselves.
MINOR_WORDS = ARTICLES | frozenset(
    "AND OR NOT OF IN ON TO FOR AT BY FROM WITH S DE DU DES D ET OU EN AU AUX DANS POUR SUR PAR Y E DEL CON POR PARA "
    "DO DA DOS EM NO NA COM DI DELLA UND VON IM ZUR FUR VAN".split()
)


@cache
def _kept(character: str) -> str:
    """The character if it belongs to a word, and otherwise a blank. A digit of any script becomes one of ASCII."""
    if character.isdecimal():
        return str(int(character))
    if character in _SILENT or unicodedata.category(character)[0] in "LMN":
        return character
    return " "


def tokens(text: str) -> list[str]:
    """In upper case, without accents."""
    if text.isascii():
        return _ASCII_TOKEN.findall(text.upper())
    if _LATIN.fullmatch(text) and (folded := fold(text)).isascii():
        return _ASCII_TOKEN.findall(folded)
    return _tokens_in_any_script(text)


def _tokens_in_any_script(text: str) -> list[str]:
    # Folding comes between two cuts, since it can bring new signs: ½ becomes 1⁄2.
    folded = fold(unicodedata.normalize("NFKC", _words_only(text)))
    spelt = "".join(character for character in _words_only(folded) if character not in _SILENT)
    return _TOKEN.findall(_ARABIC_ARTICLE.sub("", spelt))


def _words_only(text: str) -> str:
    return "".join(map(_kept, text))


def written_words(text: str) -> Iterator[tuple[int, int]]:
    """Where each word starts and ends. A run of a script without spaces is one word."""
    if text.isascii():
        return (word.span() for word in _ASCII_TOKEN.finditer(text))
    return (word.span() for word in _RUN.finditer(_words_only(text)))


def is_unspaced(token: str) -> bool:
    """Whether it starts in a script that is written without spaces."""
    return bool(_UNSPACED_CHARACTER.match(token))


def without_article(words: list[str]) -> list[str]:
    """The tokens of a title, as it is filed."""
    if len(words) > 1 and words[0] in ARTICLES:
        return words[1:]
    return words
