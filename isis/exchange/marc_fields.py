"""Between ISIS fields and MARC 21 records, tag for tag.

As in CISIS and ABCD, a data field is two indicators and then `^a` subfields, and fields 3005, 3006,
3007, 3017 and 3018 are those positions of the leader. A field in another shape is completed to make
valid MARC, and a last field 999 notes the shapes, so that importing the file gives back the record.
"""

import re
from collections.abc import Iterator

import pymarc

from isis.exchange.escapes import CARRIER_TAG, LETTERED, LETTERED_NOTICE, carried, numbered, uncarried
from isis.exchange.marc_leader import LEADER_TAGS, PLAIN_LEADER, has_leader, leader_fields, with_leader
from isis.exchange.source import UnfitError
from isis.record import Field

# A field as a MARC file has it: its tag, and its text with 0x1F before each subfield.
MarcText = tuple[str, str]

_FIRST_DATA_TAG = 10
_SUBFIELD = re.compile(r"\^(?=[0-9A-Za-z])")
_INDICATORS = re.compile(r"([0-9a-z ]{2}|[0-9a-z#]{2})(?=\^[0-9A-Za-z])")
_UNFIT = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_PIECE, _MAX_TEXT = 2_400, 9_990
_CARET_NOTICE = "Some MARC text holds ^, which ISIS takes for the start of a subfield."
_NOTE = "isis shapes"
_NOTE_TEXT = re.compile(f"..\x1f9{_NOTE}(?:\x1fa([^\x1f]*))?")
_AS_IS, _HASHES, _NO_INDICATORS, _BARE_TEXT = ".#st"


def leader_of(codes: str) -> str:
    return f"00000{codes[:3]} a2200000{codes[3:]} 4500"


def _fits(tag: int, text: str) -> bool:
    return 1 <= tag <= CARRIER_TAG and not _UNFIT.search(text) and len(text.encode()) < _MAX_TEXT


def to_marc(fields: list[Field]) -> tuple[pymarc.Record, bool]:
    """The record, and whether any field had to be carried in field 999."""
    given = {
        tag: text.replace("#", " ") for tag, text in fields if tag in LEADER_TAGS and re.fullmatch("[ -/1-~]", text)
    }
    codes = "".join(given.get(tag, plain) for tag, plain in zip(LEADER_TAGS, PLAIN_LEADER, strict=True))
    if fields[: len(LEADER_TAGS)] == leader_fields(codes) and not has_leader(fields[len(LEADER_TAGS) :]):
        fields = fields[len(leader_fields(codes)) :]
    fitted = carried(fields, _fits, _PIECE)
    shaped = [marc_field(tag, text) for tag, text in fitted]
    shapes = "".join(shape for _, shape in shaped)
    record = pymarc.Record(leader=leader_of(codes), force_utf8=True, fields=[field for field, _ in shaped])
    if not shaped or shapes.strip(_AS_IS) or _shapes_in(marc_text(shaped[-1][0])) is not None:
        note = [pymarc.Subfield("9", _NOTE), pymarc.Subfield("a", shapes)]
        record.add_field(pymarc.Field(str(CARRIER_TAG), pymarc.Indicators(" ", " "), note))
    return record, fitted != fields


def marc_field(tag: int, text: str) -> tuple[pymarc.Field, str]:
    if tag < _FIRST_DATA_TAG:
        return pymarc.Field(f"{tag:03}", data=text), _AS_IS
    lettered = LETTERED.fullmatch(text) if tag == CARRIER_TAG else None
    if lettered and lettered[1].upper() != "LDR":
        return _lettered_field(lettered[1], lettered[2])
    if found := _INDICATORS.match(text):
        indicators, text, shape = found[1].replace("#", " "), text[2:], _HASHES if "#" in found[1] else _AS_IS
    elif _SUBFIELD.match(text):
        indicators, shape = "  ", _NO_INDICATORS
    else:
        indicators, text, shape = "  ", "^a" + text, _BARE_TEXT
    subfields = [pymarc.Subfield(part[0], part[1:]) for part in _SUBFIELD.split(text)[1:]]
    return pymarc.Field(f"{tag:03}", pymarc.Indicators(*indicators), subfields), shape


def _lettered_field(tag: str, text: str) -> tuple[pymarc.Field, str]:
    """Some, such as Aleph's FMT, have no subfields."""
    if _INDICATORS.match(text) or _SUBFIELD.match(text):
        field, shape = marc_field(_FIRST_DATA_TAG, text)
    else:
        field, shape = marc_field(1, text)
    field.tag = tag
    return field, shape


def marc_text(field: pymarc.Field) -> MarcText:
    """A field of pymarc's, as a file has it."""
    if field.is_control_field() or field.data is not None:
        return field.tag, field.data or ""
    indicators = f"{field.indicator1 or ' '}{field.indicator2 or ' '}"
    return field.tag, indicators + "".join(f"\x1f{code}{value}" for code, value in field.subfields)


def notices_for(texts: list[MarcText]) -> Iterator[str]:
    """What the user should know of how these fields are stored."""
    if any("^" in text and "\x1f" in text for _, text in texts):
        yield _CARET_NOTICE
    if not all(tag.isdigit() for tag, _ in texts):
        yield LETTERED_NOTICE


def from_marc(record: pymarc.Record) -> list[Field]:
    """The ISIS fields of a record of pymarc's."""
    return isis_fields(str(record.leader), list(map(marc_text, record.fields)))


def isis_fields(leader: str, texts: list[MarcText]) -> list[Field]:
    """The ISIS fields of a record, in the shapes that they had if we exported it."""
    shapes = _shapes_in(texts[-1]) if texts else None
    if shapes is not None and len(shapes) == len(texts) - 1:
        texts = texts[:-1]
    else:
        shapes = _AS_IS * len(texts)
    return with_leader(leader, uncarried(list(map(_isis_field, texts, shapes))))


def _shapes_in(field: MarcText) -> str | None:
    tag, text = field
    note = _NOTE_TEXT.fullmatch(text) if tag == str(CARRIER_TAG) else None
    if note is None:
        return None
    return note[1] or ""


def _isis_field(field: MarcText, shape: str) -> Field:
    tag, text = field
    if not re.fullmatch("[0-9A-Za-z]{3}", tag):
        raise UnfitError(f"it has the tag {tag[:30]!r}, and a MARC tag is three digits or letters")
    if "\x1f" in text[:2] and tag >= f"{_FIRST_DATA_TAG:03}":
        indicators, mark, subfields = text.partition("\x1f")
        text = indicators.ljust(2) + mark + subfields
    text = text.replace("\x1f", "^")
    if shape == _HASHES:
        text = text[:2].replace(" ", "#") + text[2:]
    elif shape == _NO_INDICATORS:
        text = text[2:]
    elif shape == _BARE_TEXT:
        text = text[2:].removeprefix("^a")
    return numbered(tag, text)
