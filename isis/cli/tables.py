"""Lay out a listing as a table, or as a paragraph for each row where the terminal is too narrow for one."""

from collections.abc import Iterator

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Column, Table
from rich.text import Text

_GAP, _INDENT = "   ", "    "
# Only the widest column is wrapped, and to no less than this.
_NARROWEST = 30
# The first cells of a row say which it is, and need no label.
_NAMING_CELLS = 2


def table_lines(headings: list[str], rows: list[list[str]], width: int) -> list[str]:
    console = Console(width=width)
    *others, widest = sorted(widths := [max(map(cell_len, column)) for column in zip(headings, *rows)])
    with console.capture() as captured:
        if sum(others) + len(_GAP) * len(others) + min(widest, _NARROWEST) <= width:
            console.print(_table(headings, rows, widths.index(widest)))
        else:
            for row in rows:
                _print_paragraph(console, headings, row)
    return [line.rstrip() for line in captured.get().splitlines()]


def _table(headings: list[str], rows: list[list[str]], wrapped: int) -> Table:
    columns = (Column(heading, overflow="fold", no_wrap=at != wrapped) for at, heading in enumerate(headings))
    table = Table(*columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in rows:
        table.add_row(*map(Text, row))
    return table


def _print_paragraph(console: Console, headings: list[str], row: list[str]) -> None:
    room = max(1, console.width - len(_INDENT))
    console.print(Text("  ".join(row[:_NAMING_CELLS]), style="bold"))
    labelled = [f"{heading}: {cell}" for heading, cell in list(zip(headings, row))[_NAMING_CELLS:] if cell]
    for line in _filled(labelled, room):
        for part in Text(line).wrap(console, room):
            console.print(Text(_INDENT) + part, soft_wrap=True)


def _filled(items: list[str], width: int) -> Iterator[str]:
    """As many whole items on each line as fit."""
    line = ""
    for item in items:
        if line and cell_len(line + _GAP + item) > width:
            yield line
            line = ""
        line += _GAP + item if line else item
    if line:
        yield line
