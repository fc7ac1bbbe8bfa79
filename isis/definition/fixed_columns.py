"""The columns of an FDT or ANY file, which editors count in characters and the old programs in bytes."""

import unicodedata
from itertools import pairwise


def in_character_columns(line: str, *starts: int) -> str:
    """The line with a column for each letter, accents included. `starts` are the columns where its parts begin.

    If the last part begins at its column only when bytes of UTF-8 are counted, the others are padded anew.
    """
    if line.isascii():
        return line
    line = unicodedata.normalize("NFC", line)
    data, last = line.encode(errors="replace"), starts[-1]
    if _begins_part(line, last) or not _begins_part(data.decode("latin-1"), last):
        return line
    ends = [len(data[:start].decode(errors="ignore")) for start in starts]
    aligned = ""
    for (begin, end), column in zip(pairwise([0, *ends]), starts, strict=True):
        aligned = (aligned + line[begin:end]).ljust(column)
    return aligned + line[ends[-1] :]


def _begins_part(line: str, column: int) -> bool:
    return line[:column].endswith("  ") and line[column : column + 1] not in ("", " ")
