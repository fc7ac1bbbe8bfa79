"""What a visitor asked for."""

from dataclasses import dataclass, field
from enum import StrEnum, auto
from typing import NamedTuple


class Mode(StrEnum):
    """How the search box is read."""

    ISIS = auto()
    WORDS = auto()


class Row(NamedTuple):
    """One line of the guided form."""

    join: str
    field: int | None
    text: str


class Filter(NamedTuple):
    """One value of a facet, which every hit must have."""

    facet: str
    value: str


@dataclass(frozen=True)
class Question:
    """The rows count only if the box is empty. Without a mode, the box's own signs decide how it is read."""

    box: str = ""
    rows: list[Row] = field(default_factory=list)
    mode: Mode | None = None
    filters: list[Filter] = field(default_factory=list)
    # One of `cache.snapshot.ORDERS`. Without one, words are ranked and other hits go by MFN.
    order: str = ""

    @property
    def typed(self) -> str:
        """All of its text."""
        return self.box or " ".join(row.text for row in self.rows if row.text)
