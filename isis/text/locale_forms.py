"""Dates, numbers and names as a language writes them. English keeps the forms that the commands print."""

import re
from contextlib import suppress
from datetime import date
from functools import cache


def day_text(day: date, code: str) -> str:
    """In figures, with the whole year."""
    if code == "en":
        return day.isoformat()
    from babel.dates import format_skeleton

    return format_skeleton("yMd", day, locale=code)


def read_day(text: str, code: str) -> date:
    """From 1995-12-31, or from what `day_text` writes. Anything else is a `ValueError`."""
    if code != "en" and (found := re.fullmatch("([0-9]{1,2})/([0-9]{1,2})/([0-9]{4})", text)):
        return date(int(found[3]), int(found[2]), int(found[1]))
    return date.fromisoformat(text)


def local_form(text: str, code: str) -> str:
    """A text that is a date or a number with thousands is rewritten, and any other stays."""
    if code == "en":
        return text
    if re.fullmatch("[0-9]{1,3}(,[0-9]{3})+", text):
        from babel.numbers import format_decimal

        return format_decimal(int(text.replace(",", "")), locale=code)
    if re.fullmatch("[0-9]{4}-[0-9]{2}-[0-9]{2}", text):
        with suppress(ValueError):
            return day_text(date.fromisoformat(text), code)
    return text


@cache
def local_names(code: str) -> dict[str, str]:
    """Countries and languages, by their English names."""
    from babel import Locale

    english, local = Locale("en"), Locale(code)
    languages = {name: local.languages.get(key, name) for key, name in english.languages.items()}
    return languages | {name: local.territories.get(key, name) for key, name in english.territories.items()}
