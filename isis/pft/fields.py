"""The text of fields: occurrences, and what heading and data mode make of them."""

import re
from collections.abc import Iterator, Sequence

from isis.record import Field
from isis.speedups import twinned

_SORT_AS = re.compile(r"(<[^=]*)=[^>]*")
_PUNCTUATION = {code: "; " if code in "aA" else ", " for code in "abcdefghiABCDEFGHI"}
SENTENCE_ENDS = tuple(".,;:!?")


@twinned
def group_by_tag(fields: list[Field], /) -> dict[int, list[str]]:
    """The occurrences of each field."""
    by_tag: dict[int, list[str]] = {}
    for tag, text in fields:
        if tag in by_tag:
            by_tag[tag].append(text)
        else:
            by_tag[tag] = [text]
    return by_tag


def occurrences(values: Sequence[str], first: float, last: float) -> Sequence[str]:
    """`[first..last]`, from 1."""
    return values[max(0, int(first) - 1) : max(0, int(last))]


def before(values: Sequence[str], place: int) -> Iterator[str]:
    """The nearest first. A slice on every pass of a group would take quadratic time."""
    return map(values.__getitem__, range(place - 1, -1, -1))


def after(values: Sequence[str], place: int) -> Iterator[str]:
    """The nearest first."""
    return map(values.__getitem__, range(place + 1, len(values)))


@twinned
def heading(text: str, /) -> str:
    """Drop `<` and `>` and any `=sort form`, and turn subfield delimiters into punctuation."""
    if "<" in text or ">" in text:
        if "=" in text:
            text = _drop_sort_forms(text)
        text = text.replace("><", "; ").replace("<", "").replace(">", "")
    if "^" not in text:
        return text
    if text[0] == "^":
        # CISIS does not look at the two characters after a leading delimiter.
        return text[2:4] + _punctuated(text[4:])
    return _punctuated(text)


def _drop_sort_forms(text: str) -> str:
    # Nothing after the last `=` can match, and trying it there would take quadratic time.
    end = text.find(">", text.rfind("="))
    return _SORT_AS.sub(r"\1", text) if end < 0 else _SORT_AS.sub(r"\1", text[:end]) + text[end:]


def _punctuated(text: str) -> str:
    # In `^^`, the second mark is the first one's code.
    first, *subfields = text.replace("^^", "^z").split("^")
    for part in subfields:
        first += _PUNCTUATION.get(part[:1], ". ") + part[1:]
    return first


@twinned
def sentence(text: str, /) -> str:
    """Data mode: a heading that ends with punctuation and two blanks."""
    if "^" in text or "<" in text or ">" in text:
        text = heading(text)
    return text + "  " if text.endswith(SENTENCE_ENDS) else text + ".  "


def in_mode(kind: str, text: str, has_suffix: bool) -> str:
    if kind == "p":
        return text
    return heading(text) if kind == "h" or has_suffix else sentence(text)
