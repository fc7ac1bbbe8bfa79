"""An open range ends at the next thing stated, so it is stated again wherever one of its issues is marked."""

from dataclasses import replace

from gesp import tags
from gesp.holdings.fields import FIELDS, part_for, parts_in, statements_in, with_part, with_parts
from gesp.holdings.statements import Statement, bounds_of
from isis import Record


def range_from(record: Record, issue: Statement) -> Statement | None:
    """The rest of the open range that reaches the issue, from its volume on. None if none does."""
    before = [held for held in _stated(record, issue) if held.order <= _named_like(held, issue).order]
    last = max(before, key=lambda held: (held.order, held.is_open), default=None)
    return _named_like(last, issue) if last and last.is_open else None


def year_after(opened: Statement) -> Statement:
    """Of a title with one volume a year."""
    return replace(opened, year=_next(opened.year), volume=_next(opened.volume))


def has_begun_by(issue: Statement, opened: Statement) -> bool:
    """Whether the issue is of the range's first volume, or of an earlier one."""
    return issue.language == opened.language and _named_like(opened, issue).order <= opened.order


def is_stated(record: Record, opened: Statement) -> bool:
    return any(held.order == opened.order for held in _stated(record, opened))


def with_range(record: Record, opened: Statement) -> Record:
    """Unless something is stated of its first volume already, or the title had ceased by then."""
    if is_stated(record, opened) or 0 < bounds_of(record.get(tags.LAST_YEAR).strip()).first < opened.first_year:
        return record
    is_current = any(held.order < opened.order for held in statements_in(record, tags.CURRENT_HOLDINGS))
    tag = tags.CURRENT_HOLDINGS if is_current else tags.HOLDINGS
    return with_parts(record, tag, with_part(parts_in(record, tag), part_for([opened])))


def _stated(record: Record, like: Statement) -> list[Statement]:
    every = (held for tag in FIELDS for held in statements_in(record, tag))
    return [held for held in every if held.language == like.language and held.runs]


def _named_like(held: Statement, issue: Statement) -> Statement:
    """By year, by volume or by both. A yearbook's only level is its volume to some and its number to others."""
    volume = issue.volume or (str(issue.numbers[0].first) if issue.numbers else "")
    return Statement(held.year and issue.year, held.volume and volume, language=held.language, is_open=True)


def _next(level: str) -> str:
    if not level:
        return ""
    first, last = bounds_of(level)
    return str(last + 1) if first == last else f"{first + 1}/{last + 1}"
