"""What the texts of a field show: which subfield holds what, and a role where no name gives one."""

from collections.abc import Iterator

from isis.definition.roles.role import PERSONS, Role
from isis.definition.roles.sample import Sample, share
from isis.definition.roles.selector import LEAD, Selector

Found = Iterator[tuple[Role, Selector]]

_DATE = r"^\D{0,12}([0-9]{1,2}\D{1,12})?(1[4-9]|20)[0-9?-]{2}"
_LANGUAGE_CODE = r"^[a-z]{2,3}$"
_FUNCTION = r"^\(?(ed|eds|comp|coord|dir|org|trad|tr|il|ill|ilus|prol|pref|aut|editor|author|autor)\.?\)?$"
_LIFE_DATES = r"^\(?[0-9]{4}"
_WORDS = r"[^\W\d]{2}.* .*[^\W\d]{2}|[\u0e00-\u0e7f\u3040-\u9fff]{4}"
_UNMISTAKABLE_TEXTS = (
    (Role.URL, r"^(\^.)?(https?://|www\.)"),
    (Role.ISSN, r"^(ISSN )?[0-9]{4}-[0-9]{3}[0-9X]\b"),
    (Role.ISBN, r"^(ISBN )?(97[89][0-9]{10}|(?=[0-9X-]{13,17}\b)([0-9]+-){3,4}[0-9X])\b"),
)
_TELLING_TEXTS = (
    (Role.KEYWORD, r"<[^<>]+> ?<[^<>]+>"),
    (Role.YEAR, r"^(1[5-9]|20)[0-9]{2}$"),
    (Role.AUTHOR, r"^[^\W\d]+([ '-][^\W\d]+)?, [^\W\d]+\.?([ -]?[^\W\d]+\.?){0,2}$"),
)
# A field named "Abstract" may only say whether there is one.
_YES_OR_NO = "^(y|n|s|o|yes|no|s[ií]|sim|não|oui|non)$"
_OTHER_MEANINGS = (
    (Role.ABSTRACT, r"^.{0,20}[0-9] ?(p|pp|h|f|v|pages|p[aá]gs?|páginas)\b.{0,50}$", Role.EXTENT),
    (Role.EDITION, r"\^.*\^.*(1[5-9]|20)[0-9]{2}|: .*, (1[5-9]|20)[0-9]{2}", Role.IMPRINT),
    (Role.PUBLISHER, r"^[^^]* : .*, (1[5-9]|20)[0-9]{2}", Role.IMPRINT),
    (Role.HOST, r"^(purchase|gift|exchange|donat|achat|don\b|échange|compra|canje|donaci|doação|permuta)", None),
)
# The letters that FDTs use for these details, in any of the four languages.
_DETAIL_CODES = {
    Role.MEETING: (("number", "n"), ("date", "df"), ("place", "plc")),
    Role.SERIES: (("volume", "vnb"),),
    Role.SUBJECT: (("topic", "x"), ("region", "z"), ("period", "y"), ("form", "v")),
}


def role_by_texts(role: Role, tag: int, sample: Sample) -> Role | None:
    """The role that a field's name suggests, unless its texts show that the name means something else."""
    if sample.mostly(tag, _YES_OR_NO):
        return None
    for named, pattern, real in _OTHER_MEANINGS:
        if role is named and sample.mostly(tag, pattern):
            return real
    return role


def selectors_for(role: Role, tag: int, sample: Sample) -> Found:
    """How to read a field whose name has this role."""
    subfields = sample.subfields(tag)
    codes = [code for code, texts in subfields.items() if code == LEAD or share(texts, _LANGUAGE_CODE) < 0.9]
    if set(subfields) <= {LEAD}:
        yield role, Selector(tag, split=_separator(role, tag, sample))
    elif role is Role.IMPRINT or (role in (Role.PUBLISHER, Role.PLACE) and len(subfields) > 1):
        yield from _imprint(tag, subfields)
    elif role in PERSONS or role is Role.SUBJECT_PERSON:
        yield role, _person(tag, subfields, sample.opening_codes(tag))
    elif role is Role.TITLE:
        yield role, Selector(tag, LEAD)
        opening = sample.opening_codes(tag)
        later = [code for code in codes if code not in opening]
        for code, other in zip(later, (Role.SUBTITLE, Role.RESPONSIBILITY)):
            is_third = code in "cfr" and len(later) == 1
            yield (Role.RESPONSIBILITY if is_third else other), Selector(tag, code)
    elif role is Role.EXTENT and "".join(sorted(subfields)) in ("ab", "ac", "abc"):
        for code, other in zip("abc", (role, Role.ILLUSTRATIONS, Role.DIMENSIONS)):
            yield other, Selector(tag, code)
    elif role in (Role.JOURNAL, Role.HOST):
        yield from _host(role, tag, subfields)
    elif role in _DETAIL_CODES:
        later = list(subfields)[1:]
        details = ((name, "".join(code for code in later if code in usual)) for name, usual in _DETAIL_CODES[role])
        yield role, Selector(tag, details=tuple(detail for detail in details if detail[1]))
    elif role in (Role.OTHER_TITLE, Role.ABSTRACT) and codes != list(subfields):
        yield role, Selector(tag, _spelled(codes))
    else:
        yield role, Selector(tag)


def evident_roles(tags: list[int], sample: Sample) -> Found:
    """Web addresses and standard numbers, which their form gives away."""
    for role, pattern in _UNMISTAKABLE_TEXTS:
        for tag in tags:
            if sample.mostly(tag, pattern):
                yield role, Selector(tag, LEAD)


def guessed_roles(tags: list[int], sample: Sample) -> Found:
    """For fields of which nothing is known but their texts. Each role goes to one field at most."""
    left = sorted(tags, key=lambda tag: (-round(sample.coverage(tag), 1), tag))
    for role, pattern in _TELLING_TEXTS:
        if (found := next((tag for tag in left if sample.mostly(tag, pattern)), None)) is not None:
            left.remove(found)
            yield from selectors_for(role, found, sample)
    for tag in left:
        texts = sample.texts[tag]
        is_varied = len(set(texts)) > len(texts) / 2
        if sample.coverage(tag) > 0.5 and is_varied and share(texts, _WORDS) > 0.5 and share(texts, ".{300}") < 0.3:
            yield from selectors_for(Role.TITLE, tag, sample)
            return


def _spelled(codes: list[str]) -> str:
    return "".join(dict.fromkeys(code.replace(LEAD, "a") for code in codes))


def _separator(role: Role, tag: int, sample: Sample) -> str:
    """Commas and slashes part subjects only where the field has no other way to hold several."""
    texts = sample.texts.get(tag, [])
    if role not in (Role.SUBJECT, Role.KEYWORD) or sample.repeats(tag) or share(texts, "[<;]|^/") > 0.2:
        return ""
    return next((mark for mark in "%,/" if share(texts, mark) >= 0.5), "")


def _imprint(tag: int, subfields: dict[str, list[str]]) -> Found:
    dates = [code for code, texts in subfields.items() if share(texts, _DATE) > 0.6]
    others = [code for code in subfields if code not in dates]
    # By their letters where those are initials (lieu, ville, cidade), or else by their order.
    if len(others) > 1 and others[0] in "en" and others[1] in "lvcp":
        others[:2] = others[1], others[0]
    if len(others) == 1:
        yield (Role.PLACE if others == ["a"] and "c" in dates else Role.PUBLISHER), Selector(tag, _spelled(others))
    elif others:
        yield Role.PLACE, Selector(tag, _spelled(others[:1]))
        yield Role.PUBLISHER, Selector(tag, _spelled(others[1:]))
    if dates:
        yield Role.DATE, Selector(tag, _spelled(dates))


def _person(tag: int, subfields: dict[str, list[str]], opening: set[str]) -> Selector:
    dates = "".join(code for code, texts in subfields.items() if code != LEAD and share(texts, _LIFE_DATES) > 0.6)
    functions = "".join(code for code, texts in subfields.items() if code != LEAD and share(texts, _FUNCTION) > 0.5)
    names = [code for code in subfields if code not in dates + functions and not code.isdecimal()]
    # Some records may have the name as plain text, where the others divide it into subfields.
    has_both_forms = LEAD in names and len(opening.intersection(names)) > 1
    if has_both_forms:
        names.remove(LEAD)
    is_whole_name = bool(names) and share(subfields[names[0]], ", ") > 0.6
    names = names[: 1 if is_whole_name else 2]
    # Nombre before apellido, prénom before nom, and so on.
    if "".join(names) in ("na", "pn", "ns", "fs", "fl"):
        names.reverse()
    if has_both_forms and "a" not in names:
        names.insert(0, LEAD)
    details = tuple((name, codes) for name, codes in (("dates", dates), ("function", functions)) if codes)
    return Selector(tag, _spelled(names), details)


def _host(role: Role, tag: int, subfields: dict[str, list[str]]) -> Found:
    yield role, Selector(tag, LEAD)
    parts = {"v": Role.VOLUME, "n": Role.ISSUE, "p": Role.PAGES}
    for code, texts in list(subfields.items())[1:]:
        if code in parts and share(texts, "[0-9]") > 0.6:
            yield parts[code], Selector(tag, code)
        elif code != LEAD and share(texts, _DATE) > 0.6:
            yield Role.DATE, Selector(tag, code)
