"""Decide which of a cover's designations is the volume (level A) and which the number (level B)."""

import re
from typing import NamedTuple

from gesp.serials.description.cover import Cover, Designation

# A tome with a higher number is a volume in its own right, wherever the cover puts it.
_MOST_TOMES_IN_A_NUMBER = 5


class Numbering(NamedTuple):
    """`tome` and `parts` divide the number."""

    volume: Designation | None
    number: Designation | None
    tome: Designation | None
    parts: list[Designation]


def choose_numbering(cover: Cover) -> Numbering:
    found = cover.numbering
    numbers = [found[kind] for kind in ("number", "fascicle", "edition") if kind in found]
    parts = [found["part"]] if "part" in found else []
    ladder = [found[kind] for kind in ("year", "volume", "tome") if kind in found]
    if not numbers:
        volume, number, tome = [*ladder, None, None, None][:3]
        return (
            Numbering(volume, number, tome, parts) if number else Numbering(volume, next(iter(parts), None), None, [])
        )
    tome = found["tome"] if _tome_divides_number(found) else None
    # Beside a number, the volume wins over the year of publication, and both win over a tome.
    volume = found.get("volume") or found.get("year") or (None if tome else found.get("tome"))
    return Numbering(volume, numbers[0], tome, [*numbers[1:], *parts])


def _tome_divides_number(found: dict[str, Designation]) -> bool:
    if "tome" not in found or "year" in found:
        return False
    before = set(list(found)[: list(found).index("tome")])
    is_low = int(re.split("[^0-9]", found["tome"].value)[0]) <= _MOST_TOMES_IN_A_NUMBER
    return is_low and bool(before & {"number", "fascicle", "edition"})
