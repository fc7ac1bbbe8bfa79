"""The text of a workbook's cell: its value in its number format, as the person who typed it would expect.

A number keeps the zeros, hyphens and signs that its format adds, but is never rounded. What depends on the
reader's country is left out: there are no marks between thousands, and a date has its year first.
"""

import re
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache

from isis.exchange.escapes import from_cell

# Text in quotes or after a backslash; a currency; a colour, a condition or padding; any other character.
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(.)', re.DOTALL)
_DIGITS = ("0", "#", "?")
_YEAR_FIRST = re.compile(r"yyyy([./]?)mm(?:\1dd)?")

# A character of a format that has a meaning, or else some text to show.
_Token = tuple[str, str]


def cell_text(value: object, number_format: str) -> str:
    """For a value as openpyxl gives it."""
    match value:
        case None:
            return ""
        case str():
            return from_cell(value)
        case bool():
            return str(value).upper()
        case int() | float():
            return _number(Decimal(value if isinstance(value, int) else f"{value:.15g}"), number_format)
        case datetime() if value.time() != time():
            return value.isoformat(" ")
        case date():
            return _day(date(value.year, value.month, value.day), number_format)
    return str(value)


@lru_cache(maxsize=256)
def _sections(number_format: str) -> list[list[_Token]]:
    """The first is for positive numbers."""
    sections: list[list[_Token]] = [[]]
    for quoted, escaped, currency, code in _TOKEN.findall(number_format):
        if code == ";":
            sections.append([])
        else:
            sections[-1].append((code, quoted + escaped + currency))
    return sections


def _number(value: Decimal, number_format: str) -> str:
    sections = _sections(number_format)
    section = sections[0]
    # As in the format for telephone numbers, whose first section is for the short ones.
    limit = re.match(r"\[<=([0-9]+)\]", number_format)
    if limit and len(sections) > 1 and value > int(limit[1]):
        section = sections[1]
    codes = "".join(code for code, _ in section)
    is_fraction_or_power = re.search(r"[?#]/|[Ee][+-]", codes)
    if not value.is_finite() or is_fraction_or_power or not any(digit in codes for digit in _DIGITS):
        return f"{value:f}"
    if "%" in codes:
        value = (value * 100).normalize()
    whole, _, fraction = f"{value.copy_abs():f}".partition(".")
    point = next((at for at, (code, _) in enumerate(section) if code == "."), None)
    if point is None:
        point = max(at for at, (code, _) in enumerate(section) if code in _DIGITS) + 1
    fraction = fraction.ljust(sum(code == "0" for code, _ in section[point:]), "0")
    text = _filled(section[:point], whole)
    if fraction:
        text += f".{fraction}"
    text += "".join(shown or code for code, shown in section[point:] if code not in (*_DIGITS, ".", ","))
    return f"-{text.strip()}" if value < 0 else text.strip()


def _filled(tokens: list[_Token], digits: str) -> str:
    """The digits go into their places from the right, and the first place takes all that are left."""
    places = sum(code in _DIGITS for code, _ in tokens)
    parts = []
    for code, shown in reversed(tokens):
        if code in _DIGITS:
            places -= 1
            taken = digits[-1:] if places else digits
            digits = digits.removesuffix(taken)
            parts.append("0" if code == "0" and not taken else taken)
        elif code != ",":
            parts.append(shown or code)
    return "".join(reversed(parts)) + digits


def _day(day: date, number_format: str) -> str:
    """A spreadsheet adds the first day to a month that someone typed, and the format hides it again."""
    section = _sections(number_format.lower())[0]
    codes = "".join(code for code, _ in section)
    text = day.isoformat()
    if "y" in codes and "d" not in codes and day.day == 1:
        text = text[:4] if "m" not in codes and day.month == 1 else text[:7]
    if year_first := _YEAR_FIRST.fullmatch("".join(shown or code for code, shown in section)):
        return text.replace("-", year_first[1])
    return text
