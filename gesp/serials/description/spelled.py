"""Numbers written in words: `cent vingt-neuf`, `quinquagésimo quinto`, `einundzwanzigster`, `ventitreesimo`."""

from functools import cache
from typing import NamedTuple

from gesp.serials.vocabulary import vocabulary
from isis.applications import fold

_LONGEST_WORD = 60


class Morpheme(NamedTuple):
    value: int
    is_ordinal: bool


def morphemes(word: str, language: str) -> list[Morpheme]:
    """The numbers that one word is made of, largest part first; none if it is not a number."""
    key = fold(word)
    found = _segment(key, language) if len(key) <= _LONGEST_WORD else None
    if not found:
        return []
    # German says the units before the tens.
    if language == "ger" and len(found) > 1 and found[-2].value < 10 and 20 <= found[-1].value < 100:
        found[-2:] = found[-1], found[-2]._replace(is_ordinal=found[-1].is_ordinal)
    return found


def value_of(parts: list[Morpheme], language: str) -> int | None:
    """None if they make no single number, as `two three`."""
    thousands, rest, room = 0, 0, 1000
    for value, _ in parts:
        if value == 1000 and not thousands:
            thousands, rest, room = (rest or 1) * 1000, 0, 1000
        elif value == 100 and 0 < rest < 20:
            rest, room = rest * 100, 100
        elif language == "fre" and value == 20 and rest % 100 == 4:
            rest, room = rest + 76, 20
        elif value < room:
            rest, room = rest + value, _room_after(value, language)
        else:
            return None
    return thousands + rest


def _room_after(value: int, language: str) -> int:
    if value >= 100:
        return 100
    if language == "fre" and value == 60:
        return 20
    return 0 if value % 10 else 10


def _segment(key: str, language: str) -> list[Morpheme] | None:
    table = _table(language)
    if key in table:
        return [table[key]]
    if language not in ("ger", "ita", "spa"):
        return None
    for cut in range(len(key) - 1, 1, -1):
        if key[:cut] in table and (rest := _segment(key[cut:].removeprefix("UND"), language)):
            return [table[key[:cut]], *rest]
    return None


@cache
def _table(language: str) -> dict[str, Morpheme]:
    numbers = vocabulary(language).numbers
    table = {
        fold(stem + ending): Morpheme(value, True)
        for stem, value in _counted(numbers["ordinals"])
        for ending in numbers["endings"]
    }
    table |= {fold(word): Morpheme(value, True) for word, value in _counted({"1": numbers.get("irregular", "")})}
    for word, value in _counted(numbers["cardinals"]):
        table[fold(word)] = Morpheme(value, False)
    return table


def _counted(lists: dict[str, str]) -> list[tuple[str, int]]:
    return [
        (spelling, int(step) * place)
        for step, text in lists.items()
        for place, spellings in enumerate(text.split(), 1)
        for spelling in spellings.split("/")
    ]
