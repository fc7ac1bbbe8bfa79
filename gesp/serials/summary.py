"""A run of issues in a few characters."""

import re
from collections.abc import Iterable

from gesp.serials.issue import Issue, first_of, last_of

_LONGEST_COMBINATION = 400


def summarise(issues: Iterable[Issue]) -> str:
    """The volumes, else the numbers, else the years: `v.14-15`, `no.1-6,9`, `2017-2019`. Ranges always rise."""
    groups: dict[str, list[Issue]] = {}
    for issue in sorted(issues, key=lambda issue: issue.sort_key):
        groups.setdefault(_caption(issue), []).append(issue)
    return "; ".join(filter(None, (_summary(caption, group) for caption, group in groups.items())))


def _caption(issue: Issue) -> str:
    # A yearbook's only level counts as its number, but its cover calls it a volume.
    called_volume = rf"\b(v|vol|volume|t|tome|tomo|bd|band)\.? ?{re.escape(issue.number)}\b"
    if issue.volume or (issue.number and re.search(called_volume, issue.description, re.IGNORECASE)):
        return "v."
    return "no." if issue.number else ""


def _summary(caption: str, issues: list[Issue]) -> str:
    if not caption:
        return _ranges(issue.year for issue in issues)
    if caption == "v." or not _numbers_repeat(issues):
        return caption + _ranges(issue.volume or issue.number for issue in issues)
    years: dict[str, list[str]] = {}
    for issue in issues:
        years.setdefault(first_of(issue.year), []).append(issue.number)
    return "; ".join(f"{year}:no.{_ranges(numbers)}".lstrip(":") for year, numbers in years.items())


def _numbers_repeat(issues: list[Issue]) -> bool:
    """Whether the numbering starts again in a later year, so that a number alone names no issue."""
    runs = [(first_of(issue.year), numbers[0]) for issue in issues if (numbers := _numbers(issue.number))]
    return any(year != runs[n][0] and number <= runs[n][1] for n, (year, number) in enumerate(runs[1:]))


def _numbers(value: str) -> list[int]:
    if not re.fullmatch("[0-9]{1,18}(/[0-9]{1,18})?", value):
        return []
    first, last = int(first_of(value)), int(last_of(value))
    return list(range(first, last + 1)) if 0 <= last - first <= _LONGEST_COMBINATION else [first, last]


def _ranges(values: Iterable[str]) -> str:
    distinct = [value for value in dict.fromkeys(values) if value]
    runs: list[list[int]] = []
    for number in sorted({number for value in distinct for number in _numbers(value)}):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    shown = [str(first) if first == last else f"{first}-{last}" for first, last in runs]
    return ",".join([*shown, *(value for value in distinct if not _numbers(value))])
