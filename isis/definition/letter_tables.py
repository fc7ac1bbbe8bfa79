"""ISISUC.TAB and ISISAC.TAB: how a database's text is upper-cased, and which characters are letters.

Both hold decimal byte codes between blanks. The upper-case table has 256, one for each byte, or else the form
that ABCD gives it for UTF-8: a line a letter, with its bytes and those of its capital, as in `195 169=069`.
"""

import os
import re
from contextlib import suppress
from pathlib import Path

from isis.charset.letters import LetterRules, UpperTable
from isis.definition.text import numbered_lines, read_text
from isis.errors import IsisError
from isis.system.paths import DatabasePaths, find_file

UPPER, LETTERS = "uc", "ac"
_FOLDERS_ABOVE = 2
_CODES_PER_LINE = 32


def shared_name(kind: str) -> str:
    """Of the table that serves a whole folder."""
    return f"ISIS{kind.upper()}.TAB"


def own_extension(kind: str) -> str:
    """Of a table that serves one database only, and wins."""
    return f"{kind}.tab"


def find_table(paths: DatabasePaths, kind: str, above: bool = True) -> Path | None:
    """The nearest. ABCD keeps its tables in the folders `above` its databases."""
    found = paths.find(own_extension(kind)) or find_file(paths.folder, shared_name(kind))
    if found or not above:
        return found
    tables = (_table_in(folder, kind) for folder in paths.folder.resolve().parents[:_FOLDERS_ABOVE])
    return next(filter(None, tables), None)


def _table_in(folder: Path, kind: str) -> Path | None:
    """Every save asks, and the folder may be a large one, so its names are looked through first."""
    try:
        names = os.listdir(folder)  # noqa: PTH208 (Path.iterdir is several times slower)
    except OSError:
        # A folder that we may not list holds nothing of ours.
        return None
    return find_file(folder, shared_name(kind)) if shared_name(kind) in map(str.upper, names) else None


def read_tables(paths: DatabasePaths, above: bool = True) -> LetterRules:
    """The tables that a database has now."""
    upper, letters = (find_table(paths, kind, above) for kind in (UPPER, LETTERS))
    return LetterRules(
        parse_upper(read_text(upper), str(upper)) if upper else None,
        parse_codes(read_text(letters), str(letters)) if letters else None,
    )


def parse_codes(text: str, name: str) -> bytes:
    """Decimal character codes between blanks."""
    return b"".join(_codes(line, f"{name}, line {number}") for number, line in _lines(text))


def parse_upper(text: str, name: str) -> UpperTable:
    """An upper-case table in either form."""
    lines = _lines(text)
    if not any("=" in line for _, line in lines):
        codes = parse_codes(text, name)
        if len(codes) != 256:
            raise IsisError(f"{name}: expected 256 codes, one for each character, but found {len(codes)}.")
        return codes
    return dict(_pair(line, f"{name}, line {number}") for number, line in lines)


def format_table(table: UpperTable) -> str:
    """The text of either table, in the form that it has."""
    if isinstance(table, dict):
        return "".join(f"{_shown(letter.encode())}={_shown(capital.encode())}\n" for letter, capital in table.items())
    return "".join(_shown(table[at : at + _CODES_PER_LINE]) + "\n" for at in range(0, len(table), _CODES_PER_LINE))


def _lines(text: str) -> list[tuple[int, str]]:
    uncommented = ((number, line.partition("#")[0]) for number, line in numbered_lines(text))
    return [(number, line) for number, line in uncommented if line.strip()]


def _codes(text: str, place: str) -> bytes:
    for word in text.split():
        if not re.fullmatch("[0-9]{1,3}", word) or int(word) > 255:
            raise IsisError(f"{place}: expected codes from 0 to 255, not {word[:20]!r}.")
    return bytes(map(int, text.split()))


def _pair(line: str, place: str) -> tuple[str, str]:
    left, equals, right = line.partition("=")
    with suppress(UnicodeDecodeError):
        letter, capital = _codes(left, place).decode(), _codes(right, place).decode()
        if equals and len(letter) == 1:
            return letter, capital
    raise IsisError(f"{place}: expected the UTF-8 bytes of one letter and of its capital, such as 195 169=069.")


def _shown(codes: bytes) -> str:
    return " ".join(f"{code:03}" for code in codes)
