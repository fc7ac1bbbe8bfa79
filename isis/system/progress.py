"""How long work reports on itself."""

from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

# Called with the amount done and the total. It may raise to cancel the work, which then changes nothing.
Progress = Callable[[int, int], None]

_T = TypeVar("_T")
_ITEMS_PER_REPORT = 200


def no_progress(done: int, total: int) -> None:
    pass


def reporting(items: Iterable[_T], total: int, progress: Progress) -> Iterator[_T]:
    return iter(items) if progress is no_progress else _reporting(items, total, progress)


def _reporting(items: Iterable[_T], total: int, progress: Progress) -> Iterator[_T]:
    for done, item in enumerate(items):
        if not done % _ITEMS_PER_REPORT:
            progress(done, total)
        yield item
    progress(total, total)
