"""The report's five annexes as look-up tables. The names of 1995 stay valid, and today's are accepted too."""

from functools import cache

from gesp.definition import shipped
from gesp.serials.frequencies import is_annex_name, known_issues_a_year
from isis.applications import fold

NAMES = ("languages", "capitals", "countries", "acronyms", "frequencies")
# In everyday use, but neither in the annexes nor in ISO 3166.
_COMMON_NAMES = ("Russia", "UK", "Ivory Coast", "Vatican City", "Palestine", "Kosovo", "Czechoslovakia", "Burma")


@cache
def table(name: str) -> dict[str, str]:
    lines = shipped(f"annexes/{name}.tsv").read_text(encoding="utf-8").splitlines()
    rows = {key: value for key, _, value in (line.partition("\t") for line in lines if not line.startswith("#"))}
    if name == "frequencies":
        return {frequency: str(known_issues_a_year(frequency) or "") for frequency in rows}
    return rows


@cache
def countries_today() -> dict[str, str]:
    """Each name that ISO 3166 has or had, with its code."""
    import pycountry

    return {
        name: country.alpha_2
        for country in (*pycountry.historic_countries, *pycountry.countries)
        for name in (country.name, country.name.partition(",")[0], getattr(country, "common_name", None))
        if name
    }


@cache
def _folded(kind: str) -> frozenset[str]:
    match kind:
        case "countries of 1995":
            names = [*table("countries"), *table("capitals").values(), *_COMMON_NAMES]
        case "countries of today":
            names = list(countries_today())
        case "languages of 1995":
            names = [part for name in table("languages").values() for part in (name, name.partition(" (")[0])]
        case _:
            names = list(table(kind))
    return frozenset(map(fold, names))


def is_country(name: str) -> bool:
    return fold(name) in _folded("countries of 1995") or fold(name) in _folded("countries of today")


def is_place(name: str) -> bool:
    return fold(name) in _folded("regions") or is_country(name)


def is_language(name: str) -> bool:
    if fold(name) in _folded("languages of 1995"):
        return True
    import pycountry

    return any(pycountry.languages.get(name=form) for form in (name, f"{name} (macrolanguage)"))


def is_language_code(code: str) -> bool:
    if code in table("languages"):
        return True
    import pycountry

    return code.islower() and bool(pycountry.languages.get(alpha_3=code) or pycountry.languages.get(bibliographic=code))


def is_frequency(text: str) -> bool:
    return is_annex_name(text)
