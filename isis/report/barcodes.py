"""Code 128, which every hand scanner reads."""

from typing import Any

from reportlab.graphics.barcode.code128 import Code128


def bars(code: str) -> list[tuple[int, int]]:
    """Where each bar starts and how wide it is, counted in narrowest bars."""
    symbol: Any = Code128(code)
    symbol.validate()
    symbol.encode()
    found, position = [], 0
    # ReportLab spells a bar as a capital and a space as a small letter: A is 1 wide, and B is 2.
    for letter in symbol.decompose():
        width = ord(letter.upper()) - ord("A") + 1
        if letter.isupper():
            found.append((position, width))
        position += width
    return found
