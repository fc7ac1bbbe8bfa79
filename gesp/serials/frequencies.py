"""The names of frequencies: those of GESP's annex 5, MARC's codes, and the usual words of six languages."""

import re

from gesp.serials.errors import StatementError, quoted
from isis.applications import fold

# Portuguese bimensal is every two months, but French bimensuel is twice a month.
_NAMES = {
    365: "d, daily, diário, diaria, quotidien, quotidiano, täglich",
    156: "i, three times a week, três vezes por semana",
    104: "c, semiweekly, twice a week, bissemanal, bihebdomadaire",
    52: "w, weekly, semanal, hebdomadário, hebdomadaire, settimanale, wöchentlich",
    36: "j, three times a month, três vezes por mês",
    26: "e, biweekly, fortnightly, every two weeks",
    24: "s, semimonthly, twice monthly, twice a month, quinzenal, quincenal, duas vezes por mês, bimensuel, "
    "quindicinale, halbmonatlich",
    12: "m, monthly, mensal, mensual, mensuel, mensile, monatlich",
    6: "b, bimonthly, bimestral, bimensal, bimestriel, bimestrale, zweimonatlich",
    4: "q, quarterly, four times a year, trimestral, trimestriel, trimestrale, vierteljährlich",
    3: "t, three times a year, triannual, four-monthly, quadrimestral, cuatrimestral, quadrimestriel, quadrimestrale",
    2: "f, semiannual, biannual, half-yearly, six-monthly, twice a year, semestral, bianual, semestriel, semestrale, "
    "halbjährlich",
    1: "a, g, h, annual, yearly, anual, annuel, annuale, jährlich, biennial, bienal, bisannuel, triennial, trienal, "
    "triennal, quadrennial, quadrienal, quinquennial, quinquenal, decennial, decenal",
    0: "k, x, irregular, completely irregular, irrégulier, unknown, desconhecido, continuously updated, "
    "atualização contínua",
}
# How a counted frequency ends, as in "3 issues a year", "10 numéros par an" or "6/Jahr".
_PERIODS = {
    52: "WEEK|SEMAINE|SEMANA|SETTIMANA|WOCHE|WOCHENTLICH",
    12: "MONTH|MOIS|MES|MESE|MONAT|MONATLICH",
    1: "YEAR|AN|ANO|ANNO|JAHR|JAHRLICH",
}
_ANNEX_FORM = re.compile(r"[1-9][0-9]? issues a (week|month|year)")
_ANNEX_NAMES = {
    365: "Daily",
    156: "3 issues a week",
    104: "2 issues a week",
    52: "Weekly",
    36: "3 issues a month",
    26: "Biweekly",
    24: "2 issues a month",
    12: "Monthly",
    6: "Bimonthly",
    4: "Quarterly",
    1: "Annual",
    0: "Irregular",
}


def _key(name: str) -> str:
    return re.sub(r"[\s_-]", "", fold(name))


_PER_YEAR = {_key(name): issues for issues, names in _NAMES.items() for name in names.split(",")}


def known_issues_a_year(frequency: str) -> int | None:
    """0 for a title with no rhythm, and None for text that is no frequency. Rarer than yearly counts as 1."""
    key = _key(frequency).rstrip(".")
    if re.fullmatch("[0-9]{1,3}", key):
        return int(key)
    for periods_a_year, endings in _PERIODS.items():
        if counted := re.fullmatch(f"([1-9][0-9]{{0,2}})[^0-9]{{1,20}}(?:{endings})", key):
            return int(counted[1]) * periods_a_year
    return _PER_YEAR.get(key)


def issues_a_year(frequency: str | None) -> int:
    """As `known_issues_a_year`, but text that is no frequency is refused."""
    issues = known_issues_a_year(frequency or "unknown")
    if issues is None:
        raise StatementError(
            f"{quoted(frequency or '')} is not a frequency. Use daily, weekly, fortnightly, semimonthly, monthly, "
            "bimonthly, quarterly, semiannual, annual, irregular, a MARC code, or a count such as '3 issues a year'."
        )
    return issues


def is_annex_name(text: str) -> bool:
    """Whether field 6 may hold it."""
    return text in _ANNEX_NAMES.values() or bool(_ANNEX_FORM.fullmatch(text))


def annex_name(issues: int) -> str:
    """Field 6 for so many issues a year. The annex has no name for most counts from 100 on: the nearest is used."""
    if issues in _ANNEX_NAMES:
        return _ANNEX_NAMES[issues]
    if issues < 100:
        return f"{issues} issues a year"
    per_week = round(issues / 52)
    return "Daily" if per_week >= 7 else f"{per_week} issues a week"
