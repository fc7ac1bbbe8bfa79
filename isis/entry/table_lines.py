"""One line of an FDT, an FST or a worksheet: from the answers typed to a checked value."""

import re
from collections.abc import Container, Mapping

from isis.core.handle import Handle, core_of
from isis.definition.fdt import NAME_COLUMNS, SUBFIELD_COLUMNS, FieldDefinition, FieldType
from isis.definition.fst import MAX_TECHNIQUE, FstEntry
from isis.errors import FormatError, IsisError
from isis.pft.program import Program
from isis.pft.source import Source
from isis.storage.layouts import MAX_TAG
from isis.text.messages import _

Answers = Mapping[str, str]
TYPE_LETTERS = "XANP"


class AnswerError(IsisError):
    """`key` names the answer to correct."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def number(answers: Answers, key: str, least: int, most: int) -> int:
    text = answers[key].strip()
    if not (re.fullmatch("[0-9]{1,9}", text) and least <= int(text) <= most):
        raise AnswerError(key, _("Enter a number from {least} to {most}.", least=least, most=most))
    return int(text)


def letter(answers: Answers, key: str, letters: str) -> str:
    """A blank among `letters` allows no answer."""
    text = answers[key].strip().upper() or " "
    if text not in list(letters):
        raise AnswerError(key, _("Enter one of: {choices}", choices=" ".join(letters.strip())))
    return text


def yes_or_no(answers: Answers, key: str) -> bool:
    return letter(answers, key, "".join(dict.fromkeys(f"{_('Y')}YN "))) not in "N "


def unused_tag(answers: Answers, least: int, taken: Container[int]) -> int:
    tag = number(answers, "tag", least, MAX_TAG)
    if tag and tag in taken:
        raise AnswerError("tag", _("Field {tag} is there already.", tag=tag))
    return tag


def fdt_answers(field: FieldDefinition) -> dict[str, str]:
    return {
        "tag": str(field.tag),
        "name": field.name,
        "length": str(field.length),
        "type": TYPE_LETTERS[field.type],
        "repeatable": "R" if field.repeatable else "",
        "subfields": field.subfields,
    }


def fdt_line(answers: Answers, taken: Container[int]) -> FieldDefinition:
    tag = unused_tag(answers, 1, taken)
    name, subfields = _cell(answers, "name", 1, NAME_COLUMNS), _cell(answers, "subfields", 0, SUBFIELD_COLUMNS)
    if re.match("[WFS]:", name, re.IGNORECASE):
        # Other programs would take the line for one of the header's lists.
        raise AnswerError("name", _("A name cannot start with {start}", start=name[:2]))
    length = number(answers, "length", 1, MAX_TAG)
    kind = FieldType(TYPE_LETTERS.index(letter(answers, "type", TYPE_LETTERS)))
    repeatable = letter(answers, "repeatable", "R ") == "R"
    if kind is FieldType.PATTERN:
        subfields = _cell(answers, "subfields", 1, SUBFIELD_COLUMNS)
    elif subfields and not subfields.isalnum():
        raise AnswerError("subfields", _("Subfield codes are letters or digits, such as: abc"))
    return FieldDefinition(tag, name, length, kind, repeatable, subfields)


def _cell(answers: Answers, key: str, least: int, most: int) -> str:
    text = answers[key].strip()
    if not least <= len(text) <= most or "|" in text or not text.isprintable():
        raise AnswerError(key, _("Enter {least} to {most} characters, without |.", least=least, most=most))
    return text


def fst_answers(entry: FstEntry) -> dict[str, str]:
    return {"identifier": str(entry.identifier), "technique": str(entry.technique), "format": entry.format}


def fst_line(answers: Answers, db: Handle) -> FstEntry:
    identifier, technique = number(answers, "identifier", 0, 0xFFFF), number(answers, "technique", 0, MAX_TECHNIQUE)
    text = answers["format"].strip()
    if not text:
        raise AnswerError("format", _("Enter a format, such as: mhl,v10"))
    try:
        Program.of_format(Source(text), core_of(db))
    except FormatError as error:
        raise AnswerError("format", str(error)) from None
    return FstEntry(identifier, technique, text)
