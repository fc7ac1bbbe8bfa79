"""A field of holdings as its parts between semicolons, each with its text as typed and what that says."""

import re
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from gesp.holdings.notation.points import Range
from gesp.holdings.notation.ranges import MOST_VOLUMES, unfold
from gesp.holdings.notation.reader import Reader
from gesp.holdings.notation.tokens import Cursor, tokenize
from gesp.holdings.runs import size, within
from gesp.holdings.statements import HoldingsError, Joint, Statement
from gesp.serials.errors import quoted

LONGEST_FIELD = 100_000
_TOO_MANY = f"a field may state at most {MOST_VOLUMES:,} volumes or years"
# In the German style, `1.1950 - 10.1959; 12.1961`, the semicolon is a gap.
_GERMAN_POINT = re.compile(r"\s*(?:[^\W\d_]+\.?\s?)?[0-9/]+\.\s?[12][0-9]{3}")


class Part(NamedTuple):
    """A part that cannot be read has a `fault` and no statements."""

    text: str
    statements: tuple[Statement, ...] = ()
    fault: str = ""
    # It names its volume before its year, as Z39.71 does.
    is_z39: bool = False


@lru_cache(maxsize=256)
def read_parts(text: str) -> tuple[Part, ...]:
    """Joined with semicolons, their texts are the field again."""
    if len(text) > LONGEST_FIELD:
        return (_unread(text, f"a field may hold at most {LONGEST_FIELD:,} characters"),)
    parts: list[Part] = []
    texts, count = _split(text), 0
    for place, piece in enumerate(texts):
        part = _read(piece)
        count += len(part.statements)
        if count > MOST_VOLUMES:
            return (*parts, _unread(";".join(texts[place:]), _TOO_MANY))
        if parts and breaks_between(parts[-1], part):
            part = part._replace(statements=(replace(part.statements[0], joint=Joint.BREAK), *part.statements[1:]))
        parts.append(part)
    return tuple(parts)


def breaks_between(before: Part, part: Part) -> bool:
    """Whether a semicolon between the two says that nothing came out."""
    return before.is_z39 and part.is_z39 and not _GERMAN_POINT.match(part.text)


def parse_holdings(text: str) -> list[Statement]:
    """Refuses the text if any part of it cannot be read."""
    parts = read_parts(text)
    for part in parts:
        if part.fault:
            raise HoldingsError(part.fault)
    return [statement for part in parts for statement in part.statements]


def _split(text: str) -> list[str]:
    """Not within parentheses, nor before a list of what is lacking, which belongs to the part ahead of it."""
    texts: list[str] = []
    for piece in text.split(";"):
        is_inside = bool(texts) and texts[-1].rfind("(") > texts[-1].rfind(")") and re.match(r"[^(]*\)", piece)
        if is_inside or (texts and _opens_with_lacks(piece)):
            texts[-1] += f";{piece}"
        else:
            texts.append(piece)
    return texts


def before_lacks(text: str) -> str:
    """A part's text without its list of what is lacking."""
    starts = (word.start() for word in re.finditer(r"\b[^\W\d_]{3}", text))
    end = next((start for start in starts if _opens_with_lacks(text[start : start + 12])), None)
    return text if end is None else text[:end].rstrip(" ,;([")


def _opens_with_lacks(text: str) -> bool:
    word = re.match(r"[\s(\[]*([^\W\d_]{3,12})", text)
    return bool(word and [token.kind for token in tokenize(word[1])] == ["lacks"])


def _unread(text: str, cause: str) -> Part:
    return Part(text, fault=f"{quoted(text.strip())} is not read as holdings: {cause}")


def _read(text: str) -> Part:
    if not text.strip():
        return Part(text)
    try:
        at = Cursor(tokenize(text))
        ranges = Reader(at).read()
        statements = _less(_statements(ranges), _statements(_lacking(at)))
        if not statements:
            raise HoldingsError("it names nothing that is held")
    except HoldingsError as error:
        return _unread(text, str(error))
    first = ranges[0].start
    is_z39 = bool(first.volumes or first.numbers) and not first.year_first
    if is_z39 or re.match(r"\s*[0-9/]+:\S", text):
        return Part(text, tuple(statements), is_z39=True)
    return Part(text, tuple(replace(statement, joint=Joint.NONE) for statement in statements))


def _lacking(at: Cursor) -> list[Range]:
    """`(lacks v.3)`, `manque 1992`."""
    ranges: list[Range] = []
    is_enclosed = at.reads("(", "lacks")
    if is_enclosed or at[0].kind == "lacks":
        at.take(2 if is_enclosed else 1)
        ranges = Reader(at).read()
        if not ranges:
            raise HoldingsError("it does not say which issues are lacking")
    if is_enclosed and at[0].kind == ")":
        at.take()
    while at[0].kind == ".":
        at.take()
    if at[0].kind != "end":
        raise at.refusal()
    return ranges


def _statements(ranges: list[Range]) -> list[Statement]:
    found: list[Statement] = []
    for stated in ranges:
        found += unfold(stated, found[-1] if found else None)
        if len(found) > MOST_VOLUMES:
            raise HoldingsError(_TOO_MANY)
    return found


def _less(held: list[Statement], lacking: list[Statement]) -> list[Statement]:
    if len(held) * len(lacking) > 50 * MOST_VOLUMES:
        raise HoldingsError("its list of what is lacking is too long")
    for gone in lacking:
        kept = [rest for statement in held if (rest := statement.less(_as_of(gone, statement)))]
        if kept == held:
            raise HoldingsError(f"it lacks {gone}, which it does not list as held")
        if not (gone.year or gone.volume) and sum(size(within(s.runs, gone.runs)) for s in held) > size(gone.runs):
            raise HoldingsError(f"it lacks {gone}, but does not say of which volume or year")
        held = kept
    return held


def _as_of(gone: Statement, held: Statement) -> Statement:
    """What is lacking is of the edition that is held, and of its volume and year unless it names one."""
    if gone.year or gone.volume:
        return replace(gone, language=held.language)
    return replace(gone, year=held.year, volume=held.volume, language=held.language)
