"""Roman numerals and letters used as numbers."""

import re

_ROMAN = re.compile("M{0,3}(CM|CD|D?C{0,3})(XC|XL|L?X{0,3})(IX|IV|V?I{0,3})")
_SYMBOLS = "M CM D CD C XC L XL X IX V IV I".split()
_VALUES = dict(zip(_SYMBOLS, (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1), strict=True))


def from_roman(text: str) -> int:
    """0 if it is not a Roman numeral."""
    if not _ROMAN.fullmatch(text.upper()):
        return 0
    return sum(_VALUES[symbol] for symbol in re.findall("CM|CD|XC|XL|IX|IV|.", text.upper()))


def to_roman(number: int) -> str:
    """Digits from 4000 on, which Roman numerals do not reach."""
    if not 0 < number < 4000:
        return str(number)
    text = ""
    for symbol, value in _VALUES.items():
        times, number = divmod(number, value)
        text += symbol * times
    return text


def from_letters(text: str) -> int:
    """A is 1 and AA follows Z. 0 for anything else."""
    if not re.fullmatch("[A-Za-z]{1,4}", text):
        return 0
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(text.upper())))


def to_letters(number: int) -> str:
    return "" if number < 1 else to_letters((number - 1) // 26) + chr(65 + (number - 1) % 26)


def english_ordinal(number: int) -> str:
    return f"{number}{'th' if 10 < number % 100 < 14 else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"
