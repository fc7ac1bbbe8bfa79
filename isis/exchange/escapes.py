"""Carry through a kind of file what it has no room for, so that our own round trips lose nothing."""

import re
from collections.abc import Callable, Iterable

from isis.record import Field

CARRIER_TAG = 999
CARRIED_NOTICE = (
    "Some fields have a tag above 999, a line break or a length that this kind of file cannot hold. "
    "They travel in field 999, and isis import puts them back."
)
LETTERED_NOTICE = "ISIS tags are numbers, so fields with letters in their tag were put in field 999, as {tag CAT}text."
LETTERED = re.compile(r"\{tag (?![0-9]{3})([0-9A-Za-z]{3})\}(.*)", re.DOTALL)
_CARRIED = re.compile(r"\{(?:tag ([0-9]{1,5})|more)\}")
_NEEDS_BACKSLASH = re.compile("[\\\\\x00-\x1f\x85\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_BACKSLASHED = re.compile(r"\\(\\|n|u[0-9a-f]{4})")
_NEEDS_CODE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_CODED = re.compile("_x([0-9A-Fa-f]{4})_")
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def with_backslashes(text: str) -> str:
    """Control characters and undecodable bytes as `\\n` and `\\u001e`."""
    return _NEEDS_BACKSLASH.sub(lambda c: {"\\": "\\\\", "\n": "\\n"}.get(c[0]) or f"\\u{ord(c[0]):04x}", text)


def without_backslashes(text: str) -> str:
    return _BACKSLASHED.sub(lambda c: {"\\": "\\", "n": "\n"}.get(c[1]) or chr(int(c[1][1:], 16)), text)


def as_cell(text: str) -> str:
    """Characters that XML forbids or alters as `_x000D_`, which is how spreadsheets write them."""
    return _NEEDS_CODE.sub(lambda character: f"_x{ord(character[0]):04X}_", text)


def from_cell(text: str) -> str:
    return _CODED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def defused(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running a CSV cell as a formula."""
    return "'" + text if _FORMULA.match(text) else text


def undefused(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def carried(fields: Iterable[Field], fits: Callable[[int, str], bool], piece: int) -> list[Field]:
    """Move each field that does not fit into field 999, as `{tag 3006}text` and then `{more}text`."""
    result = []
    for tag, text in fields:
        if fits(tag, text) and not (tag == CARRIER_TAG and _CARRIED.match(text)):
            result.append((tag, text))
            continue
        text = with_backslashes(text)
        for at in range(0, len(text) or 1, piece):
            result.append((CARRIER_TAG, ("{more}" if at else f"{{tag {tag}}}") + text[at : at + piece]))
    return result


def numbered(tag: str, text: str) -> Field:
    """A field whose tag has letters goes into field 999, as `{tag CAT}text`."""
    return (int(tag), text) if tag.isdigit() else (CARRIER_TAG, f"{{tag {tag}}}{text}")


def uncarried(fields: list[Field]) -> list[Field]:
    if not any(tag == CARRIER_TAG for tag, _ in fields):
        return fields
    parts: list[tuple[int, list[str], bool]] = []
    for tag, text in fields:
        mark = _CARRIED.match(text) if tag == CARRIER_TAG else None
        if mark and mark[1]:
            parts.append((int(mark[1]), [text[mark.end() :]], True))
        elif mark and parts and parts[-1][2]:
            parts[-1][1].append(text[mark.end() :])
        else:
            parts.append((tag, [text], False))
    return [(tag, without_backslashes("".join(texts)) if moved else texts[0]) for tag, texts, moved in parts]
