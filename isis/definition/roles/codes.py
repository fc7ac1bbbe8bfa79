"""MARC's codes for languages and countries, from the names and codes that cataloguers type."""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from isis.definition.toml import read_toml

DATA = Path(__file__).with_name("data")
_NAMED_IN = ("en", "fr", "es", "pt", "de", "it")
_NOT_A_WORD = re.compile(r"[\W_]+")
_LIST_MARKS = re.compile(r"[,;/+<>()-]| (?:and|et|y|e) ")
_CODE_LENGTH = 3


def folded(text: str) -> str:
    """Lower-case words without accents, with one blank between them."""
    letters = (c for c in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(c))
    return _NOT_A_WORD.sub(" ", "".join(letters)).strip()


@lru_cache(maxsize=1024)
def language_codes(text: str) -> tuple[str, ...]:
    """From "Español", "fr", "En, Fr" or "engfre". Empty unless all of it is understood."""
    known = _languages()
    if code := known.get(folded(text)):
        return (code,)
    names = []
    for name in filter(None, map(folded, _LIST_MARKS.split(text))):
        if name in known:
            names.append(name)
        elif " " in name or len(name) % _CODE_LENGTH:
            names += name.split()
        else:
            names += re.findall("...", name)
    if all(name in known for name in names):
        return tuple(known[name] for name in names)
    return ()


@lru_cache(maxsize=1024)
def country_code(text: str) -> str | None:
    """From a country's name or its two-letter ISO code."""
    return _countries().get(folded(text))


def function_named(code: str) -> str:
    """What a person did, from UNIMARC's code for it. Empty for a code that is not listed."""
    return str(_table()["functions"].get(code, ""))


@cache
def _table() -> dict[str, Any]:
    return read_toml(DATA / "codes.toml")


@cache
def _languages() -> dict[str, str]:
    import pycountry
    from babel import Locale

    table = _table()
    known: dict[str, str] = {}
    for language in pycountry.languages:
        if hasattr(language, "alpha_2"):
            code = getattr(language, "bibliographic", language.alpha_3)
            known |= {language.alpha_2: code, language.alpha_3: code, code: code}
    known |= {code: code for code in table["other_languages"].split()}
    for locale in _NAMED_IN:
        for short, name in Locale(locale).languages.items():
            if short in known:
                known.setdefault(folded(name), known[short])
    return known | {name: code for code, names in table["language_names"].items() for name in names}


@cache
def _countries() -> dict[str, str]:
    from babel import Locale

    table = _table()
    codes: dict[str, str] = dict(pair.split(":") for pair in table["countries"].split())
    known = {iso.lower(): code for iso, code in codes.items()}
    for locale in _NAMED_IN:
        known |= {folded(Locale(locale).territories[iso]): code for iso, code in codes.items()}
    return known | {name: code for code, names in table["country_names"].items() for name in names}
