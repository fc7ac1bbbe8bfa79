"""What MARC 21 asks of a record as a whole: one title, one main entry, punctuation, a leader and a field 008."""

import re
import textwrap
import unicodedata
from collections.abc import Callable

from pymarc import Field, Indicators, Subfield
from stdnum import isbn, issn

from isis.definition.roles import Description, Kind, Role
from isis.definition.roles.codes import country_code

# Called with the cause of a doubt, in the same words for every record, and the text concerned.
NoteDoubt = Callable[[str, str], None]

_UNTITLED = "[Untitled]"
_MAIN_ENTRIES = ("100", "110", "111")
_PERSONS = ("100", "600", "700")
_LEVELS = {Kind.ARTICLE: "a", Kind.CHAPTER: "a", Kind.SERIAL: "s"}
# MARC 21's own types of material, and the three that UNIMARC codes otherwise.
_MATERIALS = {**{code: code for code in "acdefgijkmoprt"}, "b": "t", "l": "m"}
# The subfields that may stand only once in a field, and what joins several values in them.
_JOINERS = {
    **{tag: {"c": ", ", "d": ", "} for tag in (*_PERSONS, "110", "111", "710", "711")},
    "245": {"a": " ; ", "b": " : ", "c": " ; ", "n": ", "},
    "250": {"a": ", "},
    "300": {"a": ", ", "b": ", "},
    "310": {"a": ", "},
    "502": {"a": " -- "},
    "505": {"a": " -- "},
    "546": {"a": "; "},
    "773": {"a": "; ", "t": ". ", "g": ", "},
}
# ISBD's mark before a subfield.
_MARKS = {
    **{tag: {"d": ",", "e": ","} for tag in _PERSONS},
    "245": {"n": ".", "b": " :", "c": " /"},
    "260": {"a": " ;", "b": " :", "c": ","},
    "300": {"b": " :", "c": " ;"},
    "490": {"v": " ;"},
}
# The field of each standard number, its check, its subfield when wrong, and its subfield in a host's field 773.
_NUMBERS = {"020": ("ISBN", isbn.is_valid, "z", "z"), "022": ("ISSN", issn.is_valid, "y", "x")}
_REJECTIONS = {
    Role.ISBN: "This is not an ISBN",
    Role.ISSN: "This is not an ISSN",
    Role.LANGUAGE: "No MARC code was found for this language",
    Role.URL: "This is not a web address, and was left out",
    Role.DOI: "This is not a DOI, and was left out",
}
_OMISSIONS = {
    Role.YEAR: "This further year was left out",
    **dict.fromkeys((Role.ISBN, Role.ISSN, Role.DOI), "These words beside an ISBN, an ISSN or a DOI were left out"),
}
# Only the articles that MARC validators accept in any language: "die", "o" and "as" are other words too often.
_ARTICLES = "a|an|the|das|de[mr]|ein|eine[mnrs]?|el|gli?|il|l|l[aeo]s?|os|uma?|un[aeo]?"
_ARTICLE = re.compile(rf"""["'\[(*]*(?:{_ARTICLES})[ '"()\[\]-][ '"()\[\]*]*""", re.IGNORECASE)
_NOT_AN_ARTICLE = re.compile(
    r"a(?:[-+]| & | is | isn't | l'| la | to | posteriori| priori)|l(?:-| is )|el (?:nino|salvador)|la salle"
    r"|las vegas|lo (?:cual|mein|que)|los (?:alamos|angeles)",
    re.IGNORECASE,
)
# Those that only the language shows. Validators refuse an indicator that skips them, so they are a doubt.
_OTHER_ARTICLES = {
    "cat": "els|en",
    "dan": "de[nt]?|e[nt]",
    "dut": "de|een|het",
    "ger": "de[ns]|die",
    "glg": "as|o|unha",
    "hun": "az|egy",
    "ita": "i",
    "nor": "de[nt]?|e[int]",
    "por": "as|o",
    "swe": "de[nt]?|en|ett",
}
# "Durand (Pierre)", as French catalogues have it.
_FORENAME_IN_BRACKETS = re.compile(r"[^(]+ \([^\W\d][^\d()]*\)")
# In characters, of which UTF-8 may need four bytes each; a MARC field holds 9,999 bytes.
_LONGEST_PIECE, _LONGEST_TEXT_IN_BYTES = 2_400, 9_900


def leader_codes(description: Description) -> str:
    """A new record at minimal level, with ISBD's punctuation."""
    material = _MATERIALS.get(description.first(Role.MATERIAL).lower(), "a")
    return f"n{material}{_LEVELS.get(description.kind, 'm')}7i"


def standardised(fields: list[Field], description: Description, doubt: NoteDoubt) -> list[Field]:
    """The fields as a cataloguer would finish them. Indicators that the mapping gave are kept."""
    _note_losses(description, doubt)
    fields = _with_checked_numbers(_distinct(fields), doubt)
    has_main_entry = _keep_one_main_entry(fields, description.kind is Kind.SERIAL)
    title = _title_field(fields, doubt)
    for field in fields:
        if len(field.subfields) > 1 and (field.tag in _JOINERS or field.tag in _MARKS):
            field.subfields = _punctuated(_joined(field), _MARKS.get(field.tag, {}))
        if field.tag in _PERSONS and field.indicator1 == " ":
            name = (field.get("a") or "").rstrip(",")
            is_inverted = "," in name or " " not in name or _FORENAME_IN_BRACKETS.fullmatch(name)
            field.indicators = Indicators("1" if is_inverted else "0", field.indicator2)
    code, text = title.subfields[-1]
    if not text.endswith((".", "?", "!")):
        title.subfields[-1] = Subfield(code, text + ".")
    if title.indicators == (" ", " "):
        title.indicators = Indicators("1" if has_main_entry else "0", str(_nonfiling(title.subfields[0].value)))
        _note_other_article(title.subfields[0].value, description.first(Role.LANGUAGE), doubt)
    return fields


def completed(fields: list[Field], description: Description, entered: str, doubt: NoteDoubt) -> list[Field]:
    """In order, with a field 008, and with long notes divided. Notes and subjects keep their own order."""
    if all(field.tag != "008" for field in fields):
        fields.append(Field("008", data=entered + _coded_data(description, doubt)))
    pieces: list[Field] = []
    for field in fields:
        if field.tag.startswith("5") and len(field.subfields) == 1:
            pieces += _divided(field)
        else:
            pieces.append(field)
    return sorted(pieces, key=lambda field: field.tag[0] + "00" if field.tag[0] in "56" else field.tag)


def _note_losses(description: Description, doubt: NoteDoubt) -> None:
    for causes, by_role in ((_REJECTIONS, description.rejected), (_OMISSIONS, description.left_out)):
        for role, texts in by_role.items():
            for text in texts:
                doubt(causes[role], text)
    for role in (Role.COUNTRY, Role.LEVEL, Role.MATERIAL):
        for value in description.detailed(role)[1:]:
            if _code_of(role, value.text) != _code_of(role, description.first(role)):
                doubt(
                    "MARC takes only the first country, level or type of material, so this one was left out", value.text
                )
    material = description.first(Role.MATERIAL)
    if material and material.lower() not in _MATERIALS:
        doubt("No MARC code was found for this type of material, so it was left out", material)


def _code_of(role: Role, text: str) -> str:
    code = country_code(text) if role is Role.COUNTRY else None
    return code or text.lower()


def _distinct(fields: list[Field]) -> list[Field]:
    """Formats may give decomposed accents, and two sources the same field, or a main entry again as an added one."""
    distinct: dict[tuple[object, ...], Field] = {}
    for field in fields:
        if not all(unicodedata.is_normalized("NFC", text) for _, text in field.subfields):
            field.subfields = [Subfield(code, unicodedata.normalize("NFC", text)) for code, text in field.subfields]
        tag = "7" + field.tag[1:] if field.tag in _MAIN_ENTRIES else field.tag
        distinct.setdefault((tag, field.data, *field.subfields), field)
    return list(distinct.values())


def _with_checked_numbers(fields: list[Field], doubt: NoteDoubt) -> list[Field]:
    """The ISBN or ISSN of a part is its host's."""
    host = next((field for field in fields if field.tag == "773"), None)
    kept = []
    for field in fields:
        if field.tag in _NUMBERS and (number := field.get("a")):
            name, is_valid, code_if_wrong, code_in_host = _NUMBERS[field.tag]
            if not is_valid(number):
                doubt(f"The check digit of this {name} is wrong, so it went into {field.tag} ${code_if_wrong}", number)
                field.subfields = [Subfield(code.replace("a", code_if_wrong), text) for code, text in field.subfields]
            elif host and not host.get(code_in_host):
                host.add_subfield(code_in_host, number)
                continue
        kept.append(field)
    return kept


def _keep_one_main_entry(fields: list[Field], enters_under_title: bool) -> bool:
    """The others become added entries. Returns whether there is one."""
    entries = [field for field in fields if field.tag in _MAIN_ENTRIES]
    kept = 0 if enters_under_title else 1
    for field in entries[kept:]:
        field.tag = "7" + field.tag[1:]
    return bool(entries[:kept])


def _title_field(fields: list[Field], doubt: NoteDoubt) -> Field:
    title = next((field for field in fields if field.tag == "245"), None)
    if title is None:
        title = Field("245", Indicators(" ", " "), [])
        fields.append(title)
    if not title.get("a"):
        doubt(f"The record has no title, so field 245 says {_UNTITLED}", "")
        title.subfields.insert(0, Subfield("a", _UNTITLED))
    return title


def _joined(field: Field) -> list[Subfield]:
    joiners = _JOINERS.get(field.tag, {})
    subfields: list[Subfield] = []
    for code, text in field.subfields:
        if subfields and subfields[-1].code == code and code in joiners:
            text = subfields.pop().value + joiners[code] + text
        subfields.append(Subfield(code, text))
    return subfields


def _punctuated(subfields: list[Subfield], marks: dict[str, str]) -> list[Subfield]:
    for position, following in enumerate(subfields[1:]):
        code, text = subfields[position]
        mark = marks.get(following.code, "")
        if not text.endswith(mark) and not (mark == "," and text.endswith("-")):
            subfields[position] = Subfield(code, text + mark)
    return subfields


def _nonfiling(title: str) -> int:
    """How many characters a catalogue skips when it sorts."""
    article = _ARTICLE.match(title)
    if not article or _NOT_AN_ARTICLE.match(title.lstrip("\"'[(*")):
        return 0
    return min(article.end(), 9)


def _note_other_article(title: str, language: str, doubt: NoteDoubt) -> None:
    if language in _OTHER_ARTICLES and re.match(f"(?:{_OTHER_ARTICLES[language]}) ", title, re.IGNORECASE):
        doubt("The title seems to start with an article that marclint does not know, so it files under it", title)


def _coded_data(description: Description, doubt: NoteDoubt) -> str:
    """Positions 6 to 39 of field 008. `|` is MARC's "no attempt to code"."""
    year = description.first(Role.YEAR)
    if description.kind is not Kind.SERIAL:
        dates = f"s{year}    " if year else "nuuuuuuuu"
    elif description.first(Role.DATE).endswith("-"):
        dates = f"c{year or 'uuuu'}9999"
    else:
        dates = f"u{year or 'uuuu'}uuuu"
    country = description.first(Role.COUNTRY)
    place = country_code(country) if country else None
    if country and not place:
        doubt("No MARC code was found for this country, so it was left out", country)
    return f"{dates}{place or 'xx':3}{'|' * 17}{description.first(Role.LANGUAGE) or 'und'} d"


def _divided(field: Field) -> list[Field]:
    code, text = field.subfields[0]
    if len(text) <= _LONGEST_PIECE or len(text.encode()) <= _LONGEST_TEXT_IN_BYTES:
        return [field]
    pieces = textwrap.wrap(text, _LONGEST_PIECE, break_on_hyphens=False)
    return [Field(field.tag, field.indicators, [Subfield(code, piece)]) for piece in pieces]
