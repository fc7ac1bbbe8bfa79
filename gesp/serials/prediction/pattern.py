"""What every kind of publication pattern offers."""

import datetime
import re
import zlib
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property
from typing import ClassVar

from gesp.serials.errors import PatternError, quoted
from gesp.serials.issue import Issue, first_of, joined, last_of

STYLES = ("marc", "rvbi")


class Pattern(ABC):
    """`warnings` tells what was read generously or had to be assumed. An irregular one has only a first issue."""

    warnings: list[str]
    is_irregular = False
    _OWN_STYLE: ClassVar[str]

    @abstractmethod
    def explain(self) -> str:
        """The pattern as a plain sentence."""

    @abstractmethod
    def marc_subfields(self) -> list[tuple[str, str]]:
        """Field 853 without `$8`. Its codes are those of the issues' levels."""

    def first_issue(self, start: str, date: datetime.date | None = None) -> Issue:
        """`start` reads `a=1,b=6,i=1990,j=06`."""
        with _within_the_calendar():
            return self._described(self._first(_start_levels(start), date))

    def start_warnings(self, first: Issue) -> list[str]:
        """What is odd about starting from this issue."""
        return []

    def issues(self, first: Issue) -> Iterator[Issue]:
        """The given issue, then all that follow. An issue of another pattern restarts from its levels and date."""
        yield first
        with _within_the_calendar():
            issue = first if self._is_own(first) else self._first(self._shared_levels(first), first.date)
        while True:
            with _within_the_calendar():
                issue = self._described(self._following(issue))
            yield issue

    def combine(self, a: Issue, b: Issue) -> Issue:
        """A double number, with the date of `a`. A run restarted from it goes on after `b`."""
        run = self.issues(a)
        next(run)
        following = next(run)
        ends = [{code: first_of(value) for code, value in issue.levels.items()} for issue in (following, b)]
        if ends[0] != ends[1]:
            raise PatternError(
                f"Only consecutive issues can be combined: after {a.description} comes {following.description}, "
                f"not {b.description}."
            )
        levels = {code: joined(first_of(a.levels.get(code, end)), last_of(end)) for code, end in b.levels.items()}
        anchor = self._combined_anchor(a.anchor, (b if self._is_own(b) else following).anchor)
        return self._described(replace(following, levels=levels, date=a.date, anchor=anchor))

    def describe(self, issue: Issue, style: str = "marc", language: str = "por") -> str:
        """`language` is that of the captions and months in the RVBI style."""
        if style not in STYLES:
            raise PatternError(f"The style must be marc or rvbi, not {quoted(style)}.")
        return self._description(issue, style, language)

    def _described(self, issue: Issue) -> Issue:
        anchor = issue.anchor and issue.anchor | {"pattern": self._fingerprint}
        return replace(issue, description=self.describe(issue, self._OWN_STYLE), anchor=anchor)

    @cached_property
    def _fingerprint(self) -> int:
        """Marks anchors, so that a new pattern never keeps the rhythm of the one it replaces."""
        return zlib.crc32(ascii(self._identity()).encode())

    def _identity(self) -> list[object]:
        return [*self.marc_subfields()]

    def _is_own(self, issue: Issue) -> bool:
        return issue.anchor.get("pattern") == self._fingerprint and self._is_anchored(issue)

    def _shared_levels(self, issue: Issue) -> dict[str, str]:
        """A date level that this pattern lacks can go. A level of numbering cannot."""
        codes = dict(self.marc_subfields())
        return {code: value for code, value in issue.levels.items() if code in codes or code not in "ijkl"}

    def _combined_anchor(self, first: dict[str, int], last: dict[str, int]) -> dict[str, int]:
        return dict(last)

    @abstractmethod
    def _is_anchored(self, issue: Issue) -> bool: ...

    @abstractmethod
    def _first(self, levels: dict[str, str], date: datetime.date | None) -> Issue: ...

    @abstractmethod
    def _following(self, issue: Issue) -> Issue: ...

    @abstractmethod
    def _description(self, issue: Issue, style: str, language: str) -> str: ...


@contextmanager
def _within_the_calendar() -> Iterator[None]:
    try:
        yield
    except (OverflowError, ValueError) as error:
        raise PatternError("Issues can be predicted only within the years 1 to 9999.") from error


def _start_levels(start: str) -> dict[str, str]:
    levels: dict[str, str] = {}
    for item in filter(str.strip, start.split(",")):
        found = re.fullmatch(r"\$?([a-m])\s*=\s*(\S.*)", item.strip(), re.IGNORECASE)
        if not found:
            raise PatternError(f"First issue: expected levels such as a=1,b=6,i=1990,j=06, not {quoted(item)}.")
        code = found[1].lower()
        if code in levels:
            raise PatternError(f"First issue: {code} is given twice.")
        levels[code] = found[2].replace("-", "/").replace(" ", "")
    return levels
