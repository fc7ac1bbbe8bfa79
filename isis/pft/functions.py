"""The functions of the language that need nothing but their arguments."""

import re
import time
from collections.abc import Iterator
from datetime import datetime

from isis.charset.letters import Folding

# CISIS formats numbers in a buffer of this size.
_WIDEST_NUMBER, _MOST_DECIMALS = 48, 45
_EXPONENT_WIDTH = 16
_NUMBER = re.compile(r"(?=[0-9+-])([^0-9]*)([0-9]*(?:\.[0-9]*)?)(?:[eE][+-]?([0-9]*))?")
_NUMBER_TYPES = {
    3: re.compile(r"[0-9]*"),
    4: re.compile(r"[+-]?[0-9]*"),
    5: re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*(?:[eE][+-]?[0-9]*)?|\.[0-9]*)?"),
}
_DATE_STYLES = {
    "datetime": "%d/%m/%y %H:%M:%S",
    "dateonly": "%d/%m/%y",
    "1": "%m-%d-%y  %H:%M:%S",
    "2": "%m-%d-%y",
    "3": "%H:%M:%S",
}
_DAY = 86_400


def number_as_text(value: float, width: float | None = None, decimals: float = -1) -> str:
    if width is None:
        return f"{value:.10E}"
    columns = min(abs(int(width)), _WIDEST_NUMBER)
    if decimals < 0:
        return f"{value: .{max(0, columns - 6)}E}"
    text = f"{value:.{min(int(decimals), _MOST_DECIMALS)}f}"
    return text.ljust(columns) if width < 0 else text.rjust(columns)


def numbers(text: str) -> Iterator[float]:
    """A sign reaches across other text to the next digits; two signs make a zero."""
    for found in _NUMBER.finditer(text):
        lead, digits, exponent = found.groups()
        if not digits or lead.count("-") + lead.count("+") > 1:
            yield 0.0
        else:
            value = float(found[0][len(lead) :] if exponent else digits)
            yield -value if lead.startswith("-") else value


def first_number(text: str) -> float:
    if text.isascii() and text.isdigit():
        return float(text)
    return next(numbers(text), 0.0)


def average(text: str) -> float:
    found = list(numbers(text))
    return sum(found) / len(found) if found else 0.0


def left(text: str, count: float) -> str:
    return text[: max(0, int(count))]


def right(text: str, count: float) -> str:
    return text[-int(count) :] if count >= 1 else ""


def mid(text: str, start: float, count: float) -> str:
    return fragment(text, int(start) - 1, count)


def substring(start: float, count: float, text: str) -> str:
    return mid(text, start, count)


def fragment(text: str, offset: float, length: float | None) -> str:
    """`*offset.length`"""
    rest = text[max(0, int(offset)) :]
    return rest if length is None else left(rest, length)


def position(text: str, part: str) -> int:
    return text.find(part) + 1 if part else 0


def has_type(folding: Folding, kind: str | float, text: str) -> int:
    if isinstance(kind, str):
        return len(kind) == len(text) and all(_fits(folding, *pair) for pair in zip(kind, text, strict=True))
    if kind in (1, 2):
        return all(folding.is_letter(character) or (kind == 1 and "0" <= character <= "9") for character in text)
    return kind in _NUMBER_TYPES and bool(_NUMBER_TYPES[int(kind)].fullmatch(text))


def _fits(folding: Folding, mark: str, character: str) -> bool:
    if mark in "Aa":
        return folding.is_letter(character)
    return "0" <= character <= "9" if mark == "9" else mark in "Xx" or mark == character


def today(style: str) -> str:
    return time.strftime(_DATE_STYLES[style]) if style in _DATE_STYLES else date_at(-1)


def date_at(seconds: float) -> str:
    """Date, time, day of the week (Sunday is 0) and day of the year (from 0)."""
    moment = time.localtime(None if seconds < 0 else max(seconds, _DAY))
    return f"{time.strftime('%Y%m%d %H%M%S %w', moment)} {moment.tm_yday - 1:3}"


def seconds_at(text: str) -> float:
    """The inverse of `date_at`; the time may be left out. 0 for anything else."""
    try:
        return _timestamp(datetime.strptime(text[:8] + text[9:15].ljust(6, "0"), "%Y%m%d%H%M%S"))
    except (ValueError, OverflowError):
        return 0.0


def _timestamp(moment: datetime) -> float:
    try:
        return moment.timestamp()
    except OSError:
        # Windows knows no local time before 1970 or after 3000, so count from a day that it does know.
        known = datetime(1970, 1, 4)
        return known.timestamp() + (moment - known).total_seconds()
