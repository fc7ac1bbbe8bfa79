"""Check a field's occurrences against the FDT."""

import re
import unicodedata
from collections.abc import Callable, Iterator

from isis.definition.fdt import FieldDefinition, FieldType
from isis.text.messages import _

_DELIMITER = re.compile(r"\^(.?)", re.DOTALL)
_DIGITS = "0123456789"


def _is_letter(character: str) -> bool:
    return character.isalpha() or unicodedata.category(character).startswith("M")


_PATTERN: dict[str, Callable[[str], bool]] = {"X": bool, "A": _is_letter, "9": _DIGITS.__contains__}


def faults(definition: FieldDefinition, occurrences: list[str]) -> dict[str, str]:
    """A message for each kind of fault."""
    found = dict(fault for text in occurrences for fault in _faults_in(definition, text))
    if len(occurrences) > 1 and not definition.repeatable:
        found["repeated"] = _("This field is not repeatable. For a per cent sign, type \\%.")
    return found


def _faults_in(definition: FieldDefinition, text: str) -> Iterator[tuple[str, str]]:
    if definition.type is FieldType.PATTERN:
        if definition.subfields and not _fits(text, definition.subfields):
            yield "pattern", _("The text must fit the pattern {pattern}.", pattern=definition.subfields)
        return
    if definition.length and len(text) > definition.length:
        yield "length", _("Too long: {length} characters, of at most {most}.", length=len(text), most=definition.length)
    codes = set(definition.subfields.lower())
    for code in _DELIMITER.findall(text):
        if code.lower() not in codes:
            yield f"^{code.lower()}", _("This field has no subfield ^{code}.", code=code)
    content = _DELIMITER.sub("", text)
    if definition.type is FieldType.NUMERIC and content.strip(_DIGITS):
        yield "type", _("Only digits are allowed.")
    if definition.type is FieldType.ALPHABETIC and not all(map(_is_letter, content.replace(" ", ""))):
        yield "type", _("Only letters are allowed.")


def _fits(text: str, pattern: str) -> bool:
    """Any character of a pattern but X, A and 9 stands for itself."""
    return len(text) == len(pattern) and all(
        _PATTERN[mark](character) if mark in _PATTERN else mark == character
        for character, mark in zip(text, pattern, strict=True)
    )


def described(definition: FieldDefinition) -> str:
    if definition.type is FieldType.PATTERN:
        facts = [_("pattern {pattern}", pattern=definition.subfields)]
    else:
        kinds = {FieldType.ALPHABETIC: _("letters"), FieldType.NUMERIC: _("digits")}
        facts = [_("length {length}", length=definition.length), kinds.get(definition.type, "")]
        facts.append(" ".join(f"^{code}" for code in definition.subfields))
    facts.append(_("repeatable with %") if definition.repeatable else "")
    return f"{definition.name}: {', '.join(filter(None, facts))}"
