"""ISSNs and ISBNs, however they are typed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from stdnum import isbn

_GAP = "[- .\u2010-\u2015\u2212]"
_LABEL = r"(?:\b[ep]?-?IS[SB]N(?:-?(?:L|10|13)\b)?[\s:=.]*)"
_ISBN = rf"(?:97[89]{_GAP}?)?(?:[0-9]{_GAP}?){{9}}[0-9X]"
_ISSN = rf"[0-9]{{4}} ?{_GAP}? ?[0-9]{{3}}{_GAP}?[0-9X]"
# It is tried first, so that a number after it does not make it an ISBN.
_USUAL_ISSN = "[0-9]{4}-[0-9]{3}[0-9X](?![-X])"
_NUMBER = re.compile(rf"{_LABEL}?(?<![0-9])(?P<number>{_USUAL_ISSN}|{_ISBN}|{_ISSN})(?![0-9])", re.IGNORECASE)
# Most texts have no number, and this finds that out far sooner.
_SEVEN_DIGITS = re.compile(r"[0-9](?:[^0-9A-Za-z]{0,3}[0-9]){6}")


class StandardNumber(NamedTuple):
    """`key` is the same for every way of writing it. `start` and `end` take in a label such as `ISSN`."""

    key: str
    written: str
    start: int
    end: int


def standard_numbers(text: str) -> Iterator[StandardNumber]:
    """Whatever has the shape of one. Catalogues hold numbers with wrong check digits, so none is refused for that."""
    if not _SEVEN_DIGITS.search(text):
        return
    for found in _NUMBER.finditer(text):
        key = re.sub("[^0-9X]", "", found["number"].upper())
        if len(key) == 10 and isbn.is_valid(key):
            key = isbn.to_isbn13(key)
        yield StandardNumber(key, found["number"], *found.span())
