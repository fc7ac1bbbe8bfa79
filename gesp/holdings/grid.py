"""Holdings as a grid of years and numbers, for a terminal."""

from rich.text import Text

from gesp.holdings.collection import Collection
from gesp.holdings.rows import Row
from isis.applications import _

_LABEL_WIDTH = 20


def grid(collection: Collection, width: int) -> Text:
    """A number that is held shows as itself, and a missing one in brackets."""
    text = Text()
    for row in collection.rows:
        cells = row.cells()
        cell_width = max((len(number) + 2 for number, _held in cells if number not in row.held.extras), default=1)
        per_line = max(1, (width - _LABEL_WIDTH) // cell_width)
        text.append(f"  {row.label}".ljust(_LABEL_WIDTH))
        for place, (number, held) in enumerate(cells):
            if place and not place % per_line:
                text.append("\n" + " " * _LABEL_WIDTH)
            text.append((f" {number} " if held else f"[{number}]").rjust(cell_width), "green" if held else "bold red")
        if remark := _remark(row):
            text.append(f" {remark}", "bold red" if row.gap and not cells else "green")
        text.rstrip()
        text.append("\n")
    return text


def _remark(row: Row) -> str:
    if row.absent and not row.missing:
        return _("never published") if row.unpublished else f"[{_('nothing held')}]"
    remarks = [_("whole")] if row.held.is_whole and not row.absent else []
    if row.unpublished:
        names = (row.held.scale.text_of(run, row.held.first_year) for run in row.unpublished)
        remarks.append(f"({_('never published')}: {', '.join(names)})")
    if row.held.is_open:
        remarks.append(_("and all since"))
    return " ".join(remarks)
