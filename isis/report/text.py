"""Pages as plain text, with a form feed between two."""

from collections.abc import Iterable, Iterator
from itertools import zip_longest

from isis.report.pages import Line, Page

GUTTER = 3
# The head of a page: its title line, a rule and a blank line.
HEAD_LINES = 3


def column_width(width: int, columns: int) -> int:
    return (width - GUTTER * (columns - 1)) // columns


def line_text(line: Line, width: int) -> str:
    text = " " * int(line.indent) + line.text.rstrip() if line.indent else line.text.rstrip()
    return (
        f"{text} {'.' * max(0, width - len(text) - len(line.reference) - 2)} {line.reference}"
        if line.reference
        else text
    )


def page_text(page: Page, titles: list[str], width: int, columns: int = 1) -> str:
    """The first title shares its line with the page number. Each further one takes a line more."""
    number = f"{page.running_head}   Page {page.number}".lstrip()
    first, *others = titles or [""]
    if len(first) + len(number) + 2 > width:
        number = f"Page {page.number}"
    head = [f"{first}  {number.rjust(width - len(first) - 2)}", *others, "-" * width, ""]
    each = column_width(width, columns)
    body, *further = ([line_text(line, each) for line in column] for column in page.columns)
    if further:
        rows = zip_longest(body, *further, fillvalue="")
        body = [(" " * GUTTER).join(cell.ljust(each) for cell in row).rstrip() for row in rows]
    return "\n".join([*head, *body]).rstrip("\n") + "\n"


def separated(pages: Iterable[str]) -> Iterator[str]:
    return (("\f" if number else "") + page for number, page in enumerate(pages))
