"""A record: its master file number (MFN) and its fields."""

from dataclasses import dataclass

from isis.errors import IsisError
from isis.speedups import twinned

Field = tuple[int, str]


@dataclass(slots=True)
class Record:
    """`fields` holds (tag, text) pairs in stored order; a repeated field has a pair for each occurrence."""

    mfn: int
    fields: list[Field]

    def get(self, tag: int, default: str = "") -> str:
        """The first occurrence of a field."""
        return next((text for field_tag, text in self.fields if field_tag == tag), default)

    def get_all(self, tag: int) -> list[str]:
        """Every occurrence of a field."""
        return [text for field_tag, text in self.fields if field_tag == tag]

    def subfield(self, tag: int, code: str, default: str = "") -> str:
        """A subfield, such as "a", of the first occurrence of a field that has it. "*" is the first subfield."""
        return next(filter(None, (subfield_of(text, code) for text in self.get_all(tag))), default)


def subfield_of(text: str, code: str) -> str:
    """One subfield of a field's text, as a format's `^a` or `^*` gives it."""
    code = code.removeprefix("^")
    if len(code) != 1:
        raise IsisError(f'A subfield code is one character, such as "a", not {code!r}.')
    if code == "*":
        return first_subfield(text)
    return subfield(text, "^" + code.lower(), "^" + code.upper())


@twinned
def subfield(text: str, lower: str, upper: str, /) -> str:
    """The first subfield with a delimiter such as `^a`, or failing that `^A`."""
    start = text.find(lower)
    if start < 0 and (start := text.find(upper)) < 0:
        return ""
    end = text.find("^", start + 2)
    return text[start + 2 : end] if end >= 0 else text[start + 2 :]


@twinned
def first_subfield(text: str, /) -> str:
    """`^*`: the text before any delimiter, or else the first subfield."""
    return (text[2:] if text.startswith("^") else text).partition("^")[0]
