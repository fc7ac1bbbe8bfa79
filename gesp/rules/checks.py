"""Tests of one occurrence of a field. Each yields what is wrong and what to do."""

import re
from collections.abc import Callable, Generator, Iterator
from datetime import date
from typing import NamedTuple

from stdnum import isbn, issn

from gesp import annexes, tags
from gesp.holdings.notation.parts import read_parts
from gesp.holdings.year_end import is_retention
from gesp.prices import parse_price
from gesp.titles import subfield
from isis import Record


class Breach(NamedTuple):
    message: str
    is_error: bool = True


Check = Callable[[str, Record], Iterator[Breach]]
CHECKS: dict[str, Check] = {}

_FIRST_PERIODICAL = 1600
_NUMBER_AND_LANGUAGE = re.compile(r"(.*?)(?:\(([^()]*)\))?", re.DOTALL)
_ARTICLES = {
    "English": "the a an",
    "French": "le la les l' un une",
    "German": "der die das ein eine",
    "Spanish": "el la los las un una",
    "Portuguese": "o a os as um uma",
    "Italian": "il lo la gli le l' un una",
    "Dutch": "de het een",
}
# These are words in their own right too, so they count only in a title's own language.
_AMBIGUOUS_ARTICLES = {"a", "an", "as", "o", "os", "um", "un", "de", "die", "los", "las", "lo"}
_ABBREVIATION = re.compile(r"(\.\.|\b\w\.\w|\b(etc|Inc|Ltd|Co|Corp|Jr))\.\Z")


def _check(function: Check) -> Check:
    CHECKS[function.__name__.strip("_")] = function
    return function


@_check
def _date(text: str, _: Record) -> Iterator[Breach]:
    try:
        valid = bool(re.fullmatch("[0-9]{8}", text)) and date.fromisoformat(text).year >= _FIRST_PERIODICAL
    except ValueError:
        valid = False
    if not valid:
        yield Breach(f"{text!r} is not a real date. Type the year, month and day, as in 19950814.")


@_check
def _year(text: str, _: Record) -> Iterator[Breach]:
    if not re.fullmatch("(1[6-9]|2[01])[0-9]{2}", text):
        yield Breach(f"{text!r} is not a year. Type its four digits.")


@_check
def _capital(text: str, _: Record) -> Iterator[Breach]:
    if text[:1].islower():
        yield Breach(f"Start {text!r} with a capital letter.")


@_check
def _place(text: str, _: Record) -> Iterator[Breach]:
    if not annexes.is_place(text):
        yield Breach(f"{text!r} is no known country or region. Check its English name: gesp annex countries", False)


@_check
def _country(text: str, _: Record) -> Iterator[Breach]:
    if (name := subfield(text, "b")) and not annexes.is_country(name):
        yield Breach(f"{name!r} is no known country. Put its English name after ^b.", False)


@_check
def _frequency(text: str, _: Record) -> Iterator[Breach]:
    if not annexes.is_frequency(text):
        yield Breach(f"{text!r} is not in annex 5. Use a term such as Quarterly, Irregular or 3 issues a year.")


@_check
def _issn(text: str, _: Record) -> Iterator[Breach]:
    number = yield from _without_language(text)
    if not re.fullmatch("[0-9]{4}-[0-9]{3}[0-9X]", number):
        yield Breach(f"{number!r} is not an ISSN. Type it as 0952-8733, with its hyphen and without 'ISSN'.")
    elif not issn.is_valid(number):
        yield Breach(f"The check digit of {number} is wrong. Compare it with the cover.")


@_check
def _isbn(text: str, _: Record) -> Iterator[Breach]:
    number = yield from _without_language(text)
    if not re.fullmatch("[0-9]+(-[0-9]+)*-?[0-9X]", number) or len(number.replace("-", "")) not in (10, 13):
        yield Breach(f"{number!r} is not an ISBN. Type its 10 or 13 digits with hyphens, and without 'ISBN'.")
    elif not isbn.is_valid(number):
        yield Breach(f"The check digit of {number} is wrong. Compare it with the cover.")


def _without_language(text: str) -> Generator[Breach, None, str]:
    found = _NUMBER_AND_LANGUAGE.fullmatch(text)
    assert found
    if found[2] is not None:
        yield from _language_code(found[2])
    return found[1]


def _language_code(code: str) -> Iterator[Breach]:
    if not annexes.is_language_code(code):
        yield Breach(f"{code!r} is not a language code. Use one such as eng: gesp annex languages")


@_check
def _title(text: str, _: Record) -> Iterator[Breach]:
    if text.rstrip().endswith(".") and not _ABBREVIATION.search(text.rstrip()):
        yield Breach("Remove the full stop at the end of the title.")
    if re.search("[<>]", re.sub("<[^<>]*>", "", text)):
        yield Breach("A < or > has no partner. They go round a leading article, as in <The> Times.")
    if text.lstrip("<")[:1].islower():
        yield Breach("Start the title with a capital letter.", False)


@_check
def _article(text: str, record: Record) -> Iterator[Breach]:
    found = re.match(r"[Ll]['’](?=\w)|\w+(?= \w)", text)
    word = found[0].lower().replace("’", "'") if found else ""
    spoken = {subfield(language, "a") for language in record.get_all(tags.LANGUAGE)}
    languages = {language for language, articles in _ARTICLES.items() if word in articles.split()}
    if found and (languages & spoken or (languages and word not in _AMBIGUOUS_ARTICLES)):
        yield Breach(
            f"Put the article between < and >, so that the title files under its next word: <{found[0]}>",
            word not in _AMBIGUOUS_ARTICLES,
        )


@_check
def _languages(text: str, _: Record) -> Iterator[Breach]:
    for name in filter(None, map(str.strip, re.split(r"\^.", text))):
        if not annexes.is_language(name):
            yield Breach(f"{name!r} is no known language. Use its English name: gesp annex languages", False)


@_check
def _language_count(text: str, record: Record) -> Iterator[Breach]:
    count = len({subfield(language, "a").lower() for language in record.get_all(tags.LANGUAGE)} - {""})
    if text == "UNI" and count > 1:
        yield Breach(f"UNI means one language, but field 15 gives {count}. Use MUL or PLU, or correct field 15.")
    if text in ("MUL", "PLU") and count == 1:
        yield Breach(f"{text} means several languages, but field 15 gives one. Use UNI, or complete field 15.")


@_check
def _price(text: str, _: Record) -> Iterator[Breach]:
    if parse_price(text) is None:
        yield Breach(f"{text!r} cannot be added up. Type an amount and a currency, as in 84 US$.", False)


@_check
def _retention(text: str, _: Record) -> Iterator[Breach]:
    if not is_retention(text):
        yield Breach(f"{text!r} is no retention rule. Use Permanent, Current year only or Current 5 years.")


@_check
def _holdings(text: str, _: Record) -> Iterator[Breach]:
    parts = read_parts(text)
    yield from (Breach(f"{part.fault}. Correct it, and move any remark to field 44.") for part in parts if part.fault)
    statements = [statement for part in parts for statement in part.statements]
    for code in dict.fromkeys(statement.language for statement in statements if statement.language):
        yield from _language_code(code)
