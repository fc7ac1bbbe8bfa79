"""Between ISIS fields and MARC 21 records, tag for tag.

As in CISIS and ABCD, a data field is two indicators and then `^a` subfields, and fields 3005, 3006,
3007, 3017 and 3018 are those positions of the leader. A field in another shape is completed to make
valid MARC, and a last field 999 notes the shapes, so that importing the file gives back the record.
"""

import re

import pymarc

from isis.exchange.escapes import CARRIER_TAG, carried, uncarried
from isis.exchange.source import UnfitError
from isis.record import Field

# Its status, type and level, then encoding level and cataloguing form. "u" is MARC's "unknown".
PLAIN_LEADER = "namuu"
_LEADER_POSITIONS = (5, 6, 7, 17, 18)
_LEADER_TAGS = tuple(3000 + position for position in _LEADER_POSITIONS)
_FIRST_DATA_TAG = 10
_SUBFIELD = re.compile(r"\^([0-9A-Za-z])")
_INDICATORS = re.compile(r"([0-9a-z ]{2}|[0-9a-z#]{2})(?=\^[0-9A-Za-z])")
_UNFIT = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_PIECE, _MAX_TEXT = 2_400, 9_990
_NOTE = "isis shapes"
_AS_IS, _HASHES, _NO_INDICATORS, _BARE_TEXT = ".#st"


def leader_of(codes: str) -> str:
    return f"00000{codes[:3]} a2200000{codes[3:]} 4500"


def _fits(tag: int, text: str) -> bool:
    return 1 <= tag <= CARRIER_TAG and not _UNFIT.search(text) and len(text.encode()) < _MAX_TEXT


def to_marc(fields: list[Field]) -> tuple[pymarc.Record, bool]:
    """The record, and whether any field had to be carried in field 999."""
    given = {tag: text.replace("#", " ") for tag, text in fields if tag in _LEADER_TAGS and re.fullmatch("[ -~]", text)}
    codes = "".join(given.get(tag, plain) for tag, plain in zip(_LEADER_TAGS, PLAIN_LEADER, strict=True))
    if fields[: len(_LEADER_TAGS)] == _leader_fields(codes) and not _has_leader(fields[len(_LEADER_TAGS) :]):
        fields = fields[len(_leader_fields(codes)) :]
    fitted = carried(fields, _fits, _PIECE)
    shaped = [marc_field(tag, text) for tag, text in fitted]
    shapes = "".join(shape for _, shape in shaped)
    record = pymarc.Record(leader=leader_of(codes), force_utf8=True, fields=[field for field, _ in shaped])
    if not shaped or shapes.strip(_AS_IS) or _shapes_in(shaped[-1][0]) is not None:
        note = [pymarc.Subfield("9", _NOTE), pymarc.Subfield("a", shapes)]
        record.add_field(pymarc.Field(str(CARRIER_TAG), pymarc.Indicators(" ", " "), note))
    return record, fitted != fields


def marc_field(tag: int, text: str) -> tuple[pymarc.Field, str]:
    if tag < _FIRST_DATA_TAG:
        return pymarc.Field(f"{tag:03}", data=text), _AS_IS
    if found := _INDICATORS.match(text):
        indicators, text, shape = found[1].replace("#", " "), text[2:], _HASHES if "#" in found[1] else _AS_IS
    elif _SUBFIELD.match(text):
        indicators, shape = "  ", _NO_INDICATORS
    else:
        indicators, text, shape = "  ", "^a" + text, _BARE_TEXT
    parts = _SUBFIELD.split(text)
    subfields = [pymarc.Subfield(code, value) for code, value in zip(parts[1::2], parts[2::2], strict=True)]
    return pymarc.Field(f"{tag:03}", pymarc.Indicators(*indicators), subfields), shape


def from_marc(record: pymarc.Record) -> list[Field]:
    marc_fields = list(record.fields)
    shapes = _shapes_in(marc_fields[-1]) if marc_fields else None
    if shapes is not None and len(shapes) == len(marc_fields) - 1:
        marc_fields.pop()
    else:
        shapes = _AS_IS * len(marc_fields)
    fields = uncarried(list(map(_isis_field, marc_fields, shapes)))
    codes = "".join(str(record.leader)[position] for position in _LEADER_POSITIONS)
    return fields if _has_leader(fields) else _leader_fields(codes) + fields


def _leader_fields(codes: str) -> list[Field]:
    return [] if codes == PLAIN_LEADER else list(zip(_LEADER_TAGS, codes, strict=True))


def _has_leader(fields: list[Field]) -> bool:
    return any(tag in _LEADER_TAGS for tag, _ in fields)


def _shapes_in(field: pymarc.Field) -> str | None:
    is_note = field.tag == str(CARRIER_TAG) and field.get("9") == _NOTE
    return field.get("a") or "" if is_note else None


def _isis_field(field: pymarc.Field, shape: str) -> Field:
    if not re.fullmatch("[0-9]{3}", field.tag):
        raise UnfitError(f"it has the tag {field.tag!r}, and ISIS tags are numbers")
    if field.is_control_field():
        return int(field.tag), field.data or ""
    indicators = f"{field.indicator1 or ' '}{field.indicator2 or ' '}"
    text = "".join(f"^{code}{value}" for code, value in field.subfields)
    shaped = {_HASHES: indicators.replace(" ", "#") + text, _NO_INDICATORS: text, _BARE_TEXT: text[2:]}
    return int(field.tag), shaped.get(shape, indicators + text)
