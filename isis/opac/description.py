"""What the catalogue says of a record, from the roles of its fields."""

import html
import re
from dataclasses import replace
from functools import lru_cache

from babel import Locale

from isis.definition.roles import Description, FieldRoles, Role
from isis.definition.roles.selector import subfields_of
from isis.definition.roles.values import plain

_SUBFIELD_MARK = re.compile(r"\^.?")
# MARC's two indicators, before the first subfield.
_INDICATORS = re.compile(r"\A[0-9# ]{2}(?=\^)")


def only(roles: FieldRoles, *wanted: Role) -> FieldRoles:
    """Roles that read less, and so sooner. A title or a year may come from several roles, which are always kept."""
    kept = {*wanted, Role.TITLE, Role.SUBTITLE, Role.OTHER_TITLE, Role.HOST, Role.JOURNAL}
    kept |= {Role.YEAR, Role.DATE, Role.IMPRINT}
    return replace(roles, selectors={role: found for role, found in roles.selectors.items() if role in kept})


def full_title(about: Description) -> str:
    """With its subtitle."""
    return ": ".join(filter(None, (about.first(Role.TITLE), about.first(Role.SUBTITLE))))


def searchable_text(stored: str) -> str:
    """A field's words. Both sides of `<20=twenty>` stay."""
    if "^" in stored:
        stored = _SUBFIELD_MARK.sub(" ", _INDICATORS.sub("", stored))
    return html.unescape(stored) if "&" in stored else stored


def readable_text(stored: str, has_indicators: bool) -> str:
    """A field on one line, with commas for its subfield marks."""
    if "^" in stored:
        stored = ", ".join(text.rstrip(" ,") for _, text in subfields_of(stored, has_indicators))
    return plain(stored)


@lru_cache(maxsize=1024)
def iso_language(marc_code: str) -> str:
    """The code that the web uses: of two letters, where there is one."""
    import pycountry

    found = pycountry.languages.get(bibliographic=marc_code) or pycountry.languages.get(alpha_3=marc_code)
    return str(getattr(found, "alpha_2", marc_code))


def language_name(marc_code: str, shown_in: str) -> str:
    """Such as "Français", or else the code itself."""
    return capitalised(Locale(shown_in).languages.get(iso_language(marc_code), "")) or marc_code


def as_label(name: str) -> str:
    """A field's name. Many FDTs are all in capitals, which only an abbreviation keeps."""
    return name.capitalize() if name.isupper() and len(name) > len("ISSN") else name


def capitalised(text: str) -> str:
    """With a capital first letter, unless its first word has one further on, as "pH" does."""
    if text.partition(" ")[0].islower():
        return text[0].upper() + text[1:]
    return text
