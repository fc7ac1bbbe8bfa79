"""A MARC record as the engine reads it, tag for tag, seen as fields and subfields again."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from isis.applications import Field

_FIRST_DATA_TAG = 10
_TYPE_OF_RECORD = 3006
# Above GESP's own, and below the engine's for the leader and for what MARC cannot hold.
_ONLY_IN_MARC = range(100, 999)


class MarcField(NamedTuple):
    tag: int
    indicators: str
    subfields: list[tuple[str, str]]

    def all(self, codes: str) -> list[str]:
        return [value.strip() for code, value in self.subfields if code in codes and value.strip()]

    def get(self, codes: str) -> str:
        return next(iter(self.all(codes)), "")

    @property
    def link(self) -> str:
        """Which caption field it is, or goes with."""
        return self.get("8").partition(".")[0]


class MarcRecord:
    def __init__(self, fields: Iterable[Field]) -> None:
        self._controls: dict[int, str] = {}
        self.fields: list[MarcField] = []
        for tag, text in fields:
            if tag < _FIRST_DATA_TAG or tag == _TYPE_OF_RECORD:
                self._controls.setdefault(tag, text)
            elif tag < 1000:
                indicators, *parts = re.split(r"\^(?=[0-9A-Za-z])", text)
                self.fields.append(MarcField(tag, indicators.ljust(2), [(part[0], part[1:]) for part in parts]))

    def control(self, tag: int) -> str:
        return self._controls.get(tag, "")

    def tagged(self, *tags: int) -> list[MarcField]:
        return [field for field in self.fields if field.tag in tags]

    @property
    def is_marc(self) -> bool:
        """And not a GESP record that was written tag for tag."""
        return any(field.tag in _ONLY_IN_MARC for field in self.fields)

    @property
    def is_holdings(self) -> bool:
        return self.control(_TYPE_OF_RECORD) in ("u", "v", "x", "y")

    @property
    def own_mfn(self) -> int | None:
        """If GESP exported it."""
        found = re.fullmatch("GESP([0-9]{1,8})", self.control(1))
        return int(found[1]) if found else None
