"""One page of a native worksheet: the bytes of a `.FMT` file.

    line 1        the number of items, 1 on the last page, and 492 plus the length of the text
    lines 2-12    one number for each item, in cells as wide as the line divided by the number of items
    the rest      all labels, then all helps, then all defaults, joined and broken into lines of 133

The layout was worked out from real files; no description by UNESCO is known.
"""

import re
from dataclasses import dataclass
from typing import NamedTuple

from isis.errors import IsisError

TEXT, LETTERS, DIGITS, CONSTANT = 0, 1, 2, 5
_LENGTH_BASE = 492
_TEXT_COLUMNS = 133
_HEAD = re.compile(rb"([ 0-9]{2}[0-9]) ([01])([ 0-9]{4}[0-9]) *")
_CELL = re.compile(rb" *-?[0-9]{1,9}")
_USUAL_CELLS = (3, 3, 3, 3, 2, 2, 4, 6, 4, 5, 6)
_MOST_TEXT = 99_999 - _LENGTH_BASE


class Item(NamedTuple):
    """A field or a constant. Rows and columns count from 1."""

    label_row: int
    label_column: int
    value_row: int
    value_column: int
    attribute: int
    type: int
    # Of the value's area, which runs on into the lines below. A negative size probably marks one that scrolls.
    size: int
    tag: int
    label: bytes
    help: bytes
    default: bytes


@dataclass(frozen=True)
class FmtPage:
    items: tuple[Item, ...]
    is_last: bool
    # Programs differ in these, and a page is written back as it came.
    cell_widths: tuple[int, ...] = _USUAL_CELLS
    line_end: bytes = b"\r\n"
    ending: bytes = b"\r\n"


def parse_page(data: bytes, name: str) -> FmtPage:
    body = data.partition(b"\x1a")[0].rstrip(b"\r\n\0")
    line_end = re.search(rb"\r*\n|\r|\Z", body)
    assert line_end
    lines = re.split(rb"\r*\n|\r", body.removeprefix(b"\xef\xbb\xbf"))
    head = _HEAD.fullmatch(lines[0])
    if not (head and all(_CELL.fullmatch(number) for number in head.groups()) and int(head[1])):
        raise IsisError(f"{name}, line 1: expected the number of items, 0 or 1, and the length of the text.")
    count, text_length = int(head[1]), int(head[3]) - _LENGTH_BASE
    number_lines, text_lines = lines[1 : 1 + len(_USUAL_CELLS)], lines[1 + len(_USUAL_CELLS) :]
    if len(number_lines) < len(_USUAL_CELLS):
        raise IsisError(f"{name}, line {len(lines)}: the file ends before its {len(_USUAL_CELLS)} lines of numbers do.")
    rows = [_numbers(line, count, f"{name}, line {number}") for number, line in enumerate(number_lines, 2)]
    *places, label_lengths, sizes, help_lengths, default_lengths, tags = rows
    lengths = [*label_lengths, *help_lengths, *default_lengths]
    if min(lengths) < 0 or sum(lengths) != text_length:
        raise IsisError(f"{name}, line 1: the length of the text is not that of its labels, helps and defaults.")
    pieces = _pieces(text_lines, lengths, name)
    labels, helps, defaults = pieces[:count], pieces[count : 2 * count], pieces[2 * count :]
    items = tuple(Item(*values) for values in zip(*places, sizes, tags, labels, helps, defaults, strict=True))
    cell_widths = tuple(len(line.rstrip()) // count for line in number_lines)
    return FmtPage(items, head[2] == b"1", cell_widths, line_end[0], data[len(body) :])


def _numbers(line: bytes, count: int, place: str) -> list[int]:
    line = line.rstrip()
    width, rest = divmod(len(line), count)
    cells = [line[at * width : (at + 1) * width] for at in range(count)]
    if rest or not all(map(_CELL.fullmatch, cells)):
        raise IsisError(f"{place}: expected {count} numbers in cells of equal width.")
    return [int(cell) for cell in cells]


def _pieces(lines: list[bytes], lengths: list[int], name: str) -> list[bytes]:
    """Lengths count bytes, or characters in a file that an editor has saved again as UTF-8."""
    is_untouched = all(len(line) == _TEXT_COLUMNS for line in lines[:-1])
    for encoding in ("latin-1", "utf-8") if is_untouched else ("utf-8", "latin-1"):
        text = _joined([line.decode(encoding, "surrogateescape") for line in lines], sum(lengths))
        if text is not None:
            pieces, start = [], 0
            for length in lengths:
                pieces.append(text[start : start + length].encode(encoding, "surrogateescape"))
                start += length
            return pieces
    raise IsisError(f"{name}, from line 13: the text should have {sum(lengths):,} characters, in lines of 133.")


def _joined(lines: list[str], length: int) -> str | None:
    """None unless the lines hold that much text. An editor may have removed the blanks at their ends."""
    if any(len(line) > _TEXT_COLUMNS for line in lines):
        return None
    text = "".join(line.ljust(_TEXT_COLUMNS) for line in lines[:-1]) + "".join(lines[-1:])
    return text if len(text) == length else None


def page_bytes(page: FmtPage, name: str) -> bytes:
    items = page.items
    texts = [[item.label for item in items], [item.help for item in items], [item.default for item in items]]
    text = b"".join(piece for pieces in texts for piece in pieces)
    if len(text) > _MOST_TEXT:
        raise IsisError(f"{name}: a page holds at most {_MOST_TEXT:,} bytes of labels, helps and defaults.")
    label_lengths, help_lengths, default_lengths = (list(map(len, pieces)) for pieces in texts)
    *places, sizes, tags, _labels, _helps, _defaults = zip(*items, strict=True)
    rows = [*places, label_lengths, sizes, help_lengths, default_lengths, tags]
    lines = [b"%3d%2d%5d" % (len(items), page.is_last, _LENGTH_BASE + len(text))]
    for numbers, usual_width in zip(rows, page.cell_widths, strict=True):
        width = max(usual_width, *(len(str(number)) for number in numbers))
        lines.append(b"".join(b"%*d" % (width, number) for number in numbers))
    lines += [text[at : at + _TEXT_COLUMNS] for at in range(0, len(text), _TEXT_COLUMNS)]
    return page.line_end.join(lines) + page.ending
