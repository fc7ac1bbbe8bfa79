"""Records that are MARC 21 already, freed of what keeping them in ISIS did to them.

Unlike the tag-for-tag export, this is one way: nothing is added to bring the ISIS record back.
"""

import re
import unicodedata

import pymarc

from isis.charset.codec import show_kept_bytes
from isis.definition.roles.selector import split_at_carets
from isis.exchange.escapes import LETTERED
from isis.exchange.marc_fields import marc_field
from isis.exchange.marc_leader import LEADER_TAGS
from isis.exchange.marc_standard import NoteDoubt
from isis.record import Record

LAST_TAG = 999
# The codes that MARC 21 allows in each position of the leader.
_LEADER_CODES = dict(zip(LEADER_TAGS, ("acdnp", "acdefgijkmoprt", "abcdims", " 1234578uz", " acinu")))
_FIRST_DATA_TAG = 10
_FIXED_LENGTH_TAGS = (6, 7, 8)
_LENGTH_OF_008 = 40
_CODE = re.compile("[0-9A-Za-z]")
_INDICATORS = re.compile(r"[0-9 #_\\|]{0,2} *|[0-9a-z #]{2}")
_BLANKS = str.maketrans("#_\\|", "    ")
_CONTROL = re.compile("[\x00-\x1f\x7f\ufffe\uffff]")
# ISIS trims a leading blank, so in these a lone indicator is the second one.
_FIRST_INDICATOR_BLANK = {17, 72, 222, 264, 440, 648, 650, 651, 655, 656, 657, 830, 866, 867, 868}


def stored_fields(record: Record, doubt: NoteDoubt) -> list[pymarc.Field]:
    """Fields 1 to 999, with composed accents and blanks for `#`."""
    fields = []
    for tag, stored in record.fields:
        if not 1 <= tag <= LAST_TAG:
            continue
        text = unicodedata.normalize("NFC", _CONTROL.sub(" ", show_kept_bytes(stored)))
        if tag < _FIRST_DATA_TAG:
            field = _control_field(tag, text)
        elif LETTERED.match(text):
            field, _shape = marc_field(tag, text)
        else:
            field = _data_field(tag, text, doubt)
        if field:
            fields.append(field)
    if all(field.tag != "245" for field in fields):
        doubt("The record has no title in field 245", "")
    return fields


def stored_leader(record: Record, defaults: str) -> str:
    """Its five codes. `defaults` stands in for those that are missing or not MARC's."""
    codes = dict(zip(LEADER_TAGS, defaults))
    for tag, text in reversed(record.fields):
        if len(text) == 1 and (code := text.lower().replace("#", " ")) in _LEADER_CODES.get(tag, ""):
            codes[tag] = code
    return "".join(codes.values())


def _control_field(tag: int, text: str) -> pymarc.Field | None:
    if tag in _FIXED_LENGTH_TAGS:
        text = text.replace("#", " ").replace("^", " ")
    if not text.strip():
        return None
    return pymarc.Field(f"{tag:03}", data=text.ljust(_LENGTH_OF_008) if tag == 8 else text)


def _pieces(text: str) -> list[str]:
    """A caret that no MARC code follows stays text."""
    lead, *parts = split_at_carets(text)
    pieces = [lead]
    for part in parts:
        if _CODE.match(part):
            pieces.append(part)
        else:
            pieces[-1] += f"^{part}"
    return pieces


def _data_field(tag: int, text: str, doubt: NoteDoubt) -> pymarc.Field | None:
    lead, *parts = _pieces(text)
    pairs = [(part[0], part[1:]) for part in parts]
    indicators = lead[:2]
    if not (_INDICATORS.fullmatch(lead) and (pairs or "#" in lead)):
        # Text that was typed without its ^a.
        indicators = lead[:2] if re.match("#[0-9#]|[0-9]#", lead) else ""
        pairs.insert(0, ("a", lead[len(indicators) :]))
    subfields = [pymarc.Subfield(code.lower(), value) for code, value in pairs if value.strip()]
    if not subfields:
        return None
    if len(indicators) == 1 and indicators.isdecimal():
        is_second = tag in _FIRST_INDICATOR_BLANK
        doubt(f"Field {tag} has one indicator, which was taken as the {'second' if is_second else 'first'}", text)
        indicators = indicators.rjust(2) if is_second else indicators
    return pymarc.Field(f"{tag:03}", pymarc.Indicators(*indicators.translate(_BLANKS).ljust(2)), subfields)
