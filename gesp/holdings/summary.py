"""Holdings in the style of ANSI/NISO Z39.71: `v.5(1992)-v.7:no.2(1994),v.7:no.4(1994)`.

A comma is a gap, and a semicolon a break in which nothing was published.
"""

from dataclasses import dataclass
from typing import NamedTuple

from gesp.holdings.collection import Collection
from gesp.holdings.rows import Row, State
from gesp.holdings.runs import END, START, Run
from gesp.holdings.scales import Scale
from gesp.holdings.statements import Joint, Statement

_MARKS = {Joint.GAP: ",", Joint.BREAK: ";", Joint.NONE: ""}


class Point(NamedTuple):
    """An issue, or with no `issue` the whole of a volume or year."""

    row: Row
    year: str
    issue: Run | None = None


@dataclass
class Span:
    """Issues held with none lacking between them. `joint` parts it from the span before."""

    start: Point
    end: Point
    joint: Joint

    @property
    def is_open(self) -> bool:
        return self.end.row.held.is_open


def spans_of(rows: list[Row]) -> list[Span]:
    spans: list[Span] = []
    pending = Joint.NONE
    for row in rows:
        if row.held.extras and not row.held.numbers:
            continue
        if row.absent and not row.states():
            pending = Joint.GAP
        if pending is Joint.NONE and spans and not (row.joint is Joint.GAP and _is_entire(spans[-1].end.row, row)):
            pending = row.joint
        is_whole = row.complete and not _needs_numbers(row)
        for run, state in [(Run(START, END), State.HELD)] if is_whole else row.states():
            if state is State.MISSING:
                pending = Joint.GAP
            elif state is State.UNPUBLISHED:
                pending = Joint.BREAK if pending is Joint.NONE else pending
            else:
                _extend(spans, *_ends(row, run), pending)
                pending = Joint.NONE
    return spans


def _needs_numbers(row: Row) -> bool:
    """Whether its volume or year alone would not say which issues it has."""
    if row.unpublished or row.is_vague:
        return True
    return not row.held.volume and not row.held.scale.value and (row.continues or not row.held.year)


def _is_entire(before: Row, row: Row) -> bool:
    """A comma between two whole volumes, or two running numbers, that follow each other marks nothing."""
    first = row.runs[0].first
    return (before.complete and first <= 1) or (row.continues and before.runs[-1].last + 1 == first)


def _extend(spans: list[Span], start: Point, end: Point, joint: Joint) -> None:
    if spans and joint is Joint.NONE:
        spans[-1].end = end
    else:
        spans.append(Span(start, end, joint if spans else Joint.NONE))


def _ends(row: Row, run: Run) -> tuple[Point, Point]:
    year = row.held.year
    first_year, last_year = (str(row.held.first_year), str(row.held.last_year)) if row.is_vague else (year, year)
    first, last = (run, run) if run.combined else (Run.issue(run.first), Run.issue(run.last))
    start = Point(row, first_year, None if run.first == START else first)
    return start, Point(row, last_year, None if run.last == END else last)


def summaries(collection: Collection) -> list[tuple[str, str]]:
    """One for each language edition, with its code."""
    texts = ((language, "".join(map(_span_text, spans_of(rows)))) for language, rows in collection.editions())
    return [(language, text) for language, text in texts if text]


def _span_text(span: Span) -> str:
    # Numbers that start again each year mean nothing without it, so across years it comes first.
    is_running = span.end.row.continues or span.end.row.is_vague or span.start.row.is_vague
    year_first = span.start.year != span.end.year and not is_running
    start, end = (_point_text(_in_known_years(point), year_first) for point in (span.start, span.end))
    if span.is_open:
        return f"{_MARKS[span.joint]}{start}-"
    return _MARKS[span.joint] + (start if start == end else f"{start}-{end}")


def _in_known_years(point: Point) -> Point:
    """Of numbers that run over several years, only the first and the last are known to be of one."""
    row, issue = point.row, point.issue
    if not (row.is_vague and issue):
        return point
    if issue.first == row.runs[0].first:
        return point._replace(year=str(row.held.first_year))
    if issue.last == row.runs[-1].last:
        return point._replace(year=str(row.held.last_year))
    return point._replace(year=row.held.year)


def _point_text(point: Point, year_first: bool) -> str:
    held = point.row.held
    volume = held.volume and f"v.{held.volume}"
    issue = held.scale.text_of(point.issue, held.first_year) if point.issue else ""
    if issue and held.scale is not Scale.NUMBERS:
        return _enumerated(volume, f"{point.year}:{issue}")
    if issue and year_first and not volume:
        return f"{point.year}:no.{issue}"
    return _enumerated(":".join(filter(None, [volume, issue and f"no.{issue}"])), point.year)


def _enumerated(enumeration: str, chronology: str) -> str:
    return f"{enumeration}({chronology})" if enumeration and chronology else enumeration or chronology


def extra_text(held: Statement, extra: str) -> str:
    """`v.7:suppl.1(1994)`."""
    name = f"no.{extra}" if extra[0].isdigit() else extra
    return _enumerated(":".join(filter(None, [held.volume and f"v.{held.volume}", name])), held.year)


def textual_holdings(collection: Collection) -> list[tuple[str, list[tuple[str, str]]]]:
    """The tags and subfields of MARC 866 to 868. Text that could not be read goes in as it stands."""
    texts = [("866", language, text) for language, text in summaries(collection)]
    texts += [("866", "", text) for _, text, _ in collection.unread]
    for language, rows in collection.editions():
        for tag in ("867", "868"):
            extras = [extra_text(row.held, e) for row in rows for e in row.held.extras if _tag_of(e) == tag]
            texts += [(tag, language, "; ".join(extras))] if extras else []
    return [
        (tag, [("8", "0"), ("a", text), *([("z", f"Edition: {language}")] if language else [])])
        for tag, language, text in texts
    ]


def _tag_of(extra: str) -> str:
    return "868" if extra.startswith("index") else "867"
