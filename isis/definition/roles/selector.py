"""A selector says where in a record the values of a role are.

24                      the whole field
26^b                    a subfield; ^a also takes the text before any subfield, and ^* the first piece
700^ab dates=f          subfields joined in this order, and one that holds a detail
69 split=,              a list with commas
8 at=35-37              these positions, from 0
18 if=12 unless=30,31   only in records that have one of these fields, or none of those
"""

import re
from collections.abc import Container
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from isis.definition.roles.role import DETAILS

# The code of the text before the first subfield.
LEAD = "*"
Subfields = list[tuple[str, str]]

_FIELD = re.compile(r"v?([0-9]{1,5})(?:\^(\*|[0-9a-z]+))?")
_TAGS = re.compile(r"[0-9]{1,5}(,[0-9]{1,5})*")
_POSITIONS = re.compile("[0-9]{1,4}-[0-9]{1,4}")
_CODES = re.compile("[0-9a-z]+")
# The caret of a power: "x^2 + y", "12 km^2", "about 10^6", "s^-1".
_POWER = re.compile(r"(?<![\w^])(?:[a-z]{1,2}\^(?=[0-9](?!\w))|(?<=.)10\^(?=[0-9]))|\^(?=-[0-9])")
_INDICATORS = re.compile(r"[0-9 #_\\|]{1,2} *")


@dataclass(frozen=True)
class Selector:
    """Get one from `parse_selector`; `str` gives its text back."""

    tag: int
    codes: str = ""
    # Each detail with the codes of the subfields that hold it.
    details: tuple[tuple[str, str], ...] = ()
    split: str = ""
    # The first and last position of coded data.
    at: tuple[int, ...] = ()
    only_if: tuple[int, ...] = ()
    unless: tuple[int, ...] = ()

    def __str__(self) -> str:
        words = [f"{self.tag}^{self.codes}" if self.codes else str(self.tag)]
        words += (f"{name}={codes}" for name, codes in self.details)
        if self.split:
            words.append(f"split={self.split}")
        if self.at:
            words.append(f"at={self.at[0]}-{self.at[1]}")
        for name, tags in (("if", self.only_if), ("unless", self.unless)):
            if tags:
                words.append(f"{name}={','.join(map(str, tags))}")
        return " ".join(words)

    @cached_property
    def is_whole_field(self) -> bool:
        """Whether a field without subfields is taken as it is."""
        return self.codes in ("", "a", LEAD) and not (self.details or self.split or self.at)

    def applies(self, tags: Container[int]) -> bool:
        """Whether its conditions hold for a record with these tags."""
        if self.only_if and not any(tag in tags for tag in self.only_if):
            return False
        return not (self.unless and any(tag in tags for tag in self.unless))

    def pick(self, subfields: Subfields) -> Subfields:
        """The subfields that make the value itself."""
        if not self.codes:
            taken = "".join(codes for _, codes in self.details)
            return [subfield for subfield in subfields if subfield[0] not in taken]
        if self.codes == LEAD:
            return subfields[:1]
        codes = self.codes
        if subfields and subfields[0][0] == LEAD and all(code != "a" for code, _ in subfields):
            codes = codes.replace("a", LEAD)
        return [subfield for code in codes for subfield in subfields if subfield[0] == code]

    def codes_read(self, subfields: Subfields) -> set[str]:
        """The codes of the subfields that go into the value or its details."""
        return {code for code, _ in self.pick(subfields)}.union(*(codes for _, codes in self.details))


def parse_selector(text: str) -> Selector:
    """Raises ValueError with the cause."""
    field, *options = text.lower().split() or [""]
    found = _FIELD.fullmatch(field)
    if not found:
        raise ValueError(f'{text!r} does not start with a field, such as "24" or "26^b"')
    details, split, numbers = [], "", {}
    for option in options:
        name, _, value = option.partition("=")
        if name in DETAILS and _CODES.fullmatch(value):
            details.append((name, value))
        elif name in ("if", "unless") and _TAGS.fullmatch(value):
            numbers[name] = tuple(map(int, value.split(",")))
        elif name == "at" and _POSITIONS.fullmatch(value):
            numbers[name] = tuple(map(int, value.split("-")))
        elif name == "split" and value:
            split = value
        else:
            raise ValueError(
                f"{option!r} is none of if=TAGS, unless=TAGS, split=TEXT, at=FROM-TO and DETAIL=CODES. "
                f"The details are {', '.join(DETAILS)}"
            )
    at, only_if, unless = (numbers.get(name, ()) for name in ("at", "if", "unless"))
    return Selector(int(found[1]), found[2] or "", tuple(details), split, at, only_if, unless)


def split_at_carets(text: str) -> list[str]:
    """The text before the first subfield, then each subfield with its code. The caret of a power stays text."""
    if not _POWER.search(text):
        return text.split("^")
    powers = {found.end() - 1 for found in _POWER.finditer(text)}
    marks = [at for at, character in enumerate(text) if character == "^" and at not in powers]
    return [text[start + 1 : end] for start, end in pairwise([-1, *marks, len(text)])]


def subfields_of(text: str, has_indicators: bool = False) -> Subfields:
    """Those that are not empty, as (code, text). MARC's indicators are left out."""
    if "^" not in text and not has_indicators:
        return [(LEAD, whole)] if (whole := text.strip()) else []
    lead, *parts = split_at_carets(text)
    subfields = [(part[0].lower(), value) for part in parts if (value := part[1:].strip())]
    if has_indicators and parts and _INDICATORS.fullmatch(lead):
        return subfields
    if has_indicators:
        lead = lead.removeprefix("##")
    if lead := lead.strip():
        subfields.insert(0, (LEAD, lead))
    return subfields
