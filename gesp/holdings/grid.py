"""Holdings as a grid of years and numbers, for a terminal."""

from rich.text import Text

from gesp.holdings.collection import Collection, Row

_LABEL_WIDTH = 20


def row_label(row: Row) -> str:
    return " ".join(filter(None, [row.held.year, row.held.volume and f"v.{row.held.volume}", row.held.language]))


def grid(collection: Collection, width: int) -> Text:
    """A number that is held shows as itself, and a missing one in brackets."""
    cell_width = max((len(number) + 2 for row in collection.rows for number, _ in row.cells()), default=1)
    per_line = max(1, (width - _LABEL_WIDTH) // cell_width)
    text = Text()
    for row in collection.rows:
        text.append(f"  {row_label(row)}".ljust(_LABEL_WIDTH))
        if not row.cells():
            text.append(*((" [nothing held]", "bold red") if row.absent else (" whole", "green")))
        for place, (number, held) in enumerate(row.cells()):
            if place and not place % per_line:
                text.append("\n" + " " * _LABEL_WIDTH)
            text.append((f"{number} " if held else f"[{number}]").rjust(cell_width), "green" if held else "bold red")
        text.rstrip()
        text.append("\n")
    return text
