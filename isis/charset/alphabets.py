"""The letters beyond ASCII that each language uses, the commonest first, and how likely that makes a character."""

import math
import unicodedata
from collections import Counter
from functools import cache, lru_cache

from isis.charset.codec import KEPT_BYTE

LATIN_ALPHABETS = {
    "Albanian": "ëç",
    "Catalan": "óàéíèòçúïü",
    "Croatian": "čšžćđ",
    "Czech": "íáěéřýčžšůúňóťď",
    "Danish": "øæåé",
    "Dutch": "ëéïèöüó",
    "Estonian": "äõüöšž",
    "French": "éèàçêôîâïûœùë",
    "German": "üäöß",
    "Hungarian": "éáöóőíüúű",
    "Icelandic": "ðáíóþæöúéý",
    "Italian": "àèùòéì",
    "Latvian": "āīēšūņļžķģč",
    "Lithuanian": "ėšųžįąūčę",
    "Polish": "łęąóżśćńź",
    "Portuguese": "ãçáéíóõêúâàô",
    "Romanian": "ăţşîâțș",
    "Slovak": "áíéýčžšúľťóňôďäĺŕ",
    "Spanish": "óíáéñúü",
    "Swedish": "äöåé",
    "Turkish": "ıüşçğöİâîû",
    "Vietnamese": "\u0323\u0301\u0300\u0309ươđêôâáàă\u0303íóúùé",
}
OTHER_ALPHABETS = {
    "Arabic": "اليمونرتةبعدفسهقكحأجصطشإخىضزثذغئءظؤآ",
    "Bulgarian": "аиеонтрсвлкдпмзяъубгчцжйфщхшюь",
    "Greek": "αοιετνρσηκπςμλυίόάέδγήωχύθφώβξζψϊΐϋ",
    "Hebrew": "יוהלרתמאבשנםעדקחפסכגטצןזךףץ",
    "Kazakh": "аеынірлтдскмқобуиғжзшңйпгүөұәяхфцвьэюһ",
    "Persian": "ايیردنهومتبسلشکكزفگعخقجآپحطصچضظغذثئژ",
    "Russian": "оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё",
    "Serbian": "аиоенрстјвдкулмпзгбчшцћжњхљфђџќѓѕ",
    "Thai": "านรอกเง่มยั้วลดทสิตะปีบคหแพขจไชใุ็ืูโ์ศำถผซึธษณภญฟฐฉฝฮฤฏๆฯฎ๊ฑฒฆฬฌ๋",
    "Ukrainian": "оаниівтерсклудмпязьбгчхцїйжюшєщфґўыэё",
}
EAST_ASIAN = "East Asian"
_ALPHABETS = LATIN_ALPHABETS | OTHER_ALPHABETS
LANGUAGES = (*_ALPHABETS, EAST_ASIAN)

# The last letter of an alphabet is about e to this power rarer than the first.
_STEEPNESS = 3.5
# A catalogue names people and places of every country, so no letter is ruled out. These are natural logarithms.
_WESTERN_GUEST, _GUEST, _STRANGER = -5.0, -7.0, -10.0
_WESTERN_LETTERS = "éèàáâãäçêíïñóôõöúüßåøë"
_MARKS = {
    -4.5: "’“”–—…«»°ºª¿¡\xa0،؛؟№、。，：（）・《》「」\u3000",
    -6.0: "±≥≤¯‘„´£€©®§·•\u200c\u200e\u200fـ",
    -7.5: "≈√∞¢½¼¾×²³µ™¨\xad‚ΩαβπΣ",
}
_MARK_SCORES = {mark: score for score, marks in _MARKS.items() for mark in marks}
_SYMBOL, _HOLE = -11.0, -15.0
# Each national standard lists its commonest characters first: the encoding, and that range of first bytes.
_COMMON_IDEOGRAPHS = (("gb2312", 0xB0, 0xD7), ("big5", 0xA4, 0xC6), ("euc_jp", 0xB0, 0xCF), ("euc_kr", 0xB0, 0xC8))
_KANA, _COMMON_IDEOGRAPH, _RARE_IDEOGRAPH = -4.5, -7.0, -12.0


def language_scores(counts: Counter[str]) -> dict[str, float]:
    """For each language, the logarithm of the chance that it gives these characters."""
    elsewhere = sum(_guest_score(character) * count for character, count in counts.items())
    scores = dict.fromkeys(LANGUAGES, elsewhere)
    for character, count in counts.items():
        for language, gain in _gains(character):
            scores[language] += gain * count
    return scores


def is_east_asian(character: str) -> bool:
    return character.isalpha() and unicodedata.east_asian_width(character) == "W"


def _gains(character: str) -> list[tuple[str, float]]:
    """The languages in which a character is at home, and how much likelier it is there."""
    if is_east_asian(character):
        return [(EAST_ASIAN, _ideograph_score(character) - _guest_score(character))]
    return _letter_gains().get(_lower(character), [])


@cache
def _letter_gains() -> dict[str, list[tuple[str, float]]]:
    gains: dict[str, list[tuple[str, float]]] = {}
    for language, letters in _ALPHABETS.items():
        weights = [math.exp(-_STEEPNESS * rank / len(letters)) for rank in range(len(letters))]
        for letter, weight in zip(letters, weights, strict=True):
            gain = math.log(weight / sum(weights)) - _guest_score(letter)
            gains.setdefault(letter, []).append((language, max(gain, 0.0)))
    return gains


def _lower(character: str) -> str:
    return character if character == "İ" else character.lower()


@lru_cache(maxsize=512)
def _guest_score(character: str) -> float:
    if character in _MARK_SCORES:
        return _MARK_SCORES[character]
    if _lower(character) in _WESTERN_LETTERS:
        return _WESTERN_GUEST
    if is_east_asian(character):
        return _RARE_IDEOGRAPH
    category = unicodedata.category(character)
    if category[0] in "LM":
        is_known = any(_lower(character) in letters for letters in _ALPHABETS.values())
        return _GUEST if is_known or "\u05b0" <= character <= "\u0652" else _STRANGER
    if category in ("Cc", "Co", "Cn") or KEPT_BYTE.match(character):
        return _HOLE
    return _SYMBOL


def _ideograph_score(character: str) -> float:
    if "ぁ" <= character <= "ヿ":
        return _KANA
    for encoding, first, last in _COMMON_IDEOGRAPHS:
        code = character.encode(encoding, "ignore")
        if code and first <= code[0] <= last:
            return _COMMON_IDEOGRAPH
    return _RARE_IDEOGRAPH
