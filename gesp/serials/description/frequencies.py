"""Frequencies by name, as issues a year."""

import re

from gesp.serials.errors import StatementError, quoted
from isis.charset.letters import fold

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


def _key(name: str) -> str:
    return re.sub(r"[\s_-]", "", fold(name))


_PER_YEAR = {_key(name): issues for issues, names in _NAMES.items() for name in names.split(",")}


def issues_a_year(frequency: str | None) -> int:
    """0 if that is not known. Anything rarer than yearly counts as 1."""
    key = _key(frequency or "unknown")
    if re.fullmatch("[0-9]{1,3}", key):
        return int(key)
    if key not in _PER_YEAR:
        raise StatementError(
            f"{quoted(frequency or '')} is not a frequency. Use daily, weekly, fortnightly, semimonthly, monthly, "
            "bimonthly, quarterly, semiannual, annual or irregular, a MARC code, or the number of issues a year."
        )
    return _PER_YEAR[key]
