"""Read MARC 21 field 853, as catalogues show it and as people paste it."""

import re
from calendar import monthrange
from dataclasses import dataclass, field

from gesp.serials.errors import PatternError, quoted
from gesp.serials.prediction.enumeration import Level
from gesp.serials.prediction.frequency import FREQUENCIES, UNPREDICTABLE, Frequency, frequency_code, read_frequency
from gesp.serials.prediction.regularity import DateCode, Regularity
from gesp.serials.vocabulary import caption_kind
from isis.applications import fold

_UNIT_NAMES = {
    "year": "YEAR YR ANNEE ANO ANNO JAHR",
    "season": "SEASON SAISON ESTACAO ESTACION STAGIONE JAHRESZEIT",
    "month": "MONTH MO MOIS MES MESE MONAT",
    "week": "WEEK SEMAINE SEMANA SETTIMANA WOCHE",
    "day": "DAY JOUR DIA GIORNO TAG",
}
_UNITS = {name: unit for unit, names in _UNIT_NAMES.items() for name in names.split()}
_WITHOUT_EFFECT = "nopt2368"


@dataclass
class Field853:
    """`dates` gives each date level's code by its unit. `other_year` is $m, a year of another era."""

    subfields: list[tuple[str, str]] = field(default_factory=list)
    numbering: list[Level] = field(default_factory=list)
    parallel: list[Level] = field(default_factory=list)
    dates: dict[str, str] = field(default_factory=dict)
    other_year: bool = False
    frequency: Frequency = FREQUENCIES["m"]
    changes: list[DateCode] = field(default_factory=list)
    rules: Regularity = field(default_factory=Regularity)
    warnings: list[str] = field(default_factory=list)

    @property
    def year_is_volume(self) -> bool:
        return bool(self.numbering) and date_unit(self.numbering[0].caption) == "year"

    @property
    def irregular_code(self) -> str:
        """$w, if it says that nothing can be predicted."""
        code = frequency_code(dict(self.subfields).get("w", ""))
        return code if code in UNPREDICTABLE else ""

    @property
    def has_only_volumes(self) -> bool:
        """Whether the only level is a volume that $x turns, so that dates tell its issues apart."""
        is_volume = len(self.numbering) == 1 and caption_kind(self.numbering[0].caption) == "volume"
        return is_volume and bool(self.changes) and self.frequency.per_year > len(self.changes)


def date_unit(caption: str) -> str | None:
    """`(month/season)` counts as months, among which $y may name a season."""
    if not caption.startswith(("(", "[")):
        return None
    units = {_UNITS.get(name.strip(". ")) for name in fold(caption).strip("()[]. ").split("/")}
    if units == {"month", "season"}:
        return "month"
    return units.pop() if len(units) == 1 else None


def read_field(text: str) -> Field853:
    result = Field853()
    pattern, *note = re.split(r"\s590\s+[_#\\]{0,2}\s*(?=[$‡ǂ])", _without_markup(text), maxsplit=1)
    subfields = _split(pattern, result.warnings)
    _add_promised_units(subfields, "".join(note), result.warnings)
    has_numbers = any(code in "abcdef" and not date_unit(value) for code, value in subfields)
    has_dates = any(code in "ijkl" for code, _ in subfields)
    lone_number = _lone_number(subfields)
    for code, value in subfields:
        is_date = code in "ijkl" or (code in "abcdef" and not has_numbers and not has_dates)
        if code != "8":
            result.subfields.append((code, _take(result, code, value, is_date, lone_number)))
    if "season" in result.dates and "month" not in result.dates and result.rules.seasons_among_months:
        result.dates["month"] = result.dates.pop("season")
    result.frequency = read_frequency(dict(subfields).get("w"), result.rules, result.warnings)
    _check_levels(result)
    return result


def _lone_number(subfields: list[tuple[str, str]]) -> str:
    """The code of the only level of numbering, unless that is a volume. Such a level may restart."""
    captions = [(code, value) for code, value in subfields if code in "abcdef"]
    return captions[0][0] if len(captions) == 1 and caption_kind(captions[0][1]) != "volume" else ""


def _without_markup(text: str) -> str:
    return " ".join(re.sub(r"</?[pib]>|\*\*", " ", text).replace("\\$", "$").split())


def _split(text: str, warnings: list[str]) -> list[tuple[str, str]]:
    before, *pieces = re.split(r"\$\$?|[‡ǂ]", text)
    if not re.fullmatch(r"(=?85[345])?[\s0-3_#\\]*", before):
        raise PatternError(f"Expected a subfield such as $a at the start of the pattern, not {quoted(before)}.")
    subfields: list[tuple[str, str]] = []
    for piece in pieces:
        code, value = piece[:1], piece[1:].strip()
        if code == " " and re.match("[poc][dmswye]", value):
            warnings.append(f"The subfield {quoted(value)} has no code and was read as $y.")
            code = "y"
        if not re.fullmatch(f"[a-mu-z{_WITHOUT_EFFECT}]", code):
            raise PatternError(f"{quoted('$' + piece.rstrip())} is not a subfield of MARC 853.")
        if code in "abcdefghijklmw" and code in dict(subfields):
            raise PatternError(f"${code} is given twice. Give one pattern at a time.")
        if value:
            subfields.append((code, value))
        elif code in "abcdefghijklmw":
            raise PatternError(f"${code} is empty. A caption that is not shown goes in parentheses.")
        else:
            warnings.append(f"An empty ${code} was ignored.")
    return subfields


def _add_promised_units(subfields: list[tuple[str, str]], note: str, warnings: list[str]) -> None:
    """A French template says in its note what it forgets in its pattern."""
    promise = re.search("([0-9]{1,3}) NUMEROS PAR VOLUME.*RECOMMENCE", fold(note))
    codes = [code for code, _ in subfields]
    if promise and "b" in codes and not {"u", "v", "x"} & set(codes):
        after = codes.index("b") + 1
        subfields[after:after] = [("u", promise[1]), ("v", "r")]
        warnings.append(f"$u {promise[1]} $v r was added, as the 590 note promises.")


def _take(result: Field853, code: str, value: str, is_date: bool, lone_number: str) -> str:
    """Gives back the value as understood."""
    if is_date or code == "m":
        _take_date(result, code, value)
    elif code in "abcdefgh":
        (result.parallel if code in "gh" else result.numbering).append(Level(code, value))
    elif code in "uvz":
        _qualify(result, code, value, lone_number)
    elif code == "x":
        result.changes += [_change(item.strip(), value) for item in value.split(",")]
    elif code == "y":
        return result.rules.add(value, result.warnings)
    return value


def _take_date(result: Field853, code: str, caption: str) -> None:
    unit = date_unit(caption) or date_unit(f"({caption})")
    if code == "m" and unit == "year":
        result.other_year = True
    elif code == "m":
        raise PatternError(f"$m {quoted(caption)}: of another calendar, only the (year) can be predicted.")
    elif unit is None:
        raise PatternError(f"${code} {quoted(caption)}: expected (year), (season), (month), (week) or (day).")
    elif unit in result.dates:
        raise PatternError(f"${code}: the {unit} is already in ${result.dates[unit]}.")
    else:
        result.dates[unit] = code


def _qualify(result: Field853, code: str, value: str, lone_number: str) -> None:
    """$u, $v and $z belong to the caption before them."""
    captions = [known for known, _ in result.subfields if known in "abcdefgh"]
    level = next((level for level in (*result.numbering, *result.parallel) if [level.code] == captions[-1:]), None)
    word = value.lower()
    if code == "u" and not re.fullmatch("var|und|0{0,5}[1-9][0-9]{0,5}", word):
        raise PatternError(f"$u {quoted(value)}: expected how many numbers make a volume, or var or und.")
    if code == "v" and word not in ("r", "c"):
        raise PatternError(f"$v {quoted(value)}: expected r if the numbers restart or c if they run on.")
    if level is None or (code != "z" and level.code in "ag" and level.code != lone_number):
        result.warnings.append(f"${code} {value} was ignored: it must follow a second level of numbering, such as $b.")
    elif code == "u":
        level.units = int(word) if word.isdigit() else 0
    elif code == "v":
        level.runs_on = word == "c"
        level.restarts_alone = word == "r" and level.code == lone_number
    else:
        level.scheme = word


def _change(item: str, text: str) -> DateCode:
    if re.fullmatch("2[1-4]", item):
        return DateCode(season=int(item), whole_months=True)
    found = re.fullmatch("(0?[1-9]|1[0-2])|(0[1-9]|1[0-2])([0-9]{2})", item)
    if found and found[1]:
        return DateCode(month=int(found[1]), whole_months=True)
    if found and 0 < int(found[3]) <= monthrange(2000, int(found[2]))[1]:
        return DateCode(month=int(found[2]), day=int(found[3]))
    raise PatternError(f"$x {quoted(text)}: {quoted(item)} is not a month (01), a season (21) or a day (0701).")


def _check_levels(result: Field853) -> None:
    if not (result.numbering or result.dates):
        raise PatternError("The pattern has neither numbering ($a) nor dates ($i).")
    for levels in (result.numbering, result.parallel):
        levels.sort(key=lambda level: level.code)
    for unit, needed in (("day", "month"), ("week", "month")):
        if unit in result.dates and needed not in result.dates:
            raise PatternError(f"${result.dates[unit]}: a ({unit}) needs a ({needed}) above it.")
    if {"season", "month"} <= set(result.dates):
        raise PatternError(f"${result.dates['season']}: a pattern has a (season) or a (month), not both.")
    for depth, rules in result.rules.numbers.items():
        if depth > len(result.numbering):
            raise PatternError(f"$y names numbering level {depth} (e{depth}), which the pattern does not have.")
        level = result.numbering[depth - 1]
        level.rules = rules
        if level.after(0) is None or (level.units and not level.runs_on and level.is_full((0, 0))):
            raise PatternError(f"$y omits every number of ${level.code}, so the pattern yields no issue.")
    for depth, level in enumerate(result.numbering[1:], 1):
        by_calendar = depth == 1 and (result.changes or result.year_is_volume)
        if not (level.units or level.rules.published or by_calendar):
            result.warnings.append(
                f"${result.numbering[depth - 1].code} will not advance: say after ${level.code} how many numbers "
                "it holds, as in $u 12 $v r, or when it changes, as in $x 01."
            )
