"""Holdings as MARC 21: 853 for each pattern, 863 for each issue received, and 866 for the whole."""

from collections.abc import Callable, Iterable

import pymarc

from gesp.control.ledger import Ledger
from gesp.control.model import Line, Status
from gesp.holdings.collection import Collection
from gesp.holdings.summary import marc_866
from gesp.serials import parse_pattern
from isis import Record
from isis.text.plain import one_line

ToMarc = Callable[[Record], pymarc.Record]


def with_holdings(ledger: Ledger) -> Callable[[ToMarc], ToMarc]:
    by_title: dict[int, list[Line]] = {}
    for line in ledger.lines():
        by_title.setdefault(line.record.mfn, []).append(line)

    def extend(convert: ToMarc) -> ToMarc:
        def to_marc(record: Record) -> pymarc.Record:
            marc = convert(record)
            marc.remove_fields("866")
            summaries = (_field("866", "41", subfields) for subfields in marc_866(Collection.of(record)))
            marc.add_ordered_field(*_patterns_and_issues(by_title.get(record.mfn, [])), *summaries)
            return marc

        return to_marc

    return extend


def _field(tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> pymarc.Field:
    parts = [pymarc.Subfield(code, one_line(value)) for code, value in subfields]
    return pymarc.Field(tag, pymarc.Indicators(*indicators), parts)


def _patterns_and_issues(lines: list[Line]) -> list[pymarc.Field]:
    """`$8` links each issue to its pattern. An issue that fits none, such as a supplement, is only in 866."""
    issues: dict[str, list[Line]] = {s.pattern: [] for line in lines for s in line.subscription.schedules}
    for line in lines:
        day = line.item.issue.date
        if line.item.status is Status.RECEIVED and line.item.key and day:
            issues[line.subscription.schedule_on(day).pattern].append(line)
    fields = []
    for link, (pattern, received) in enumerate(issues.items(), 1):
        fields.append(_field("853", "20", [("8", str(link)), *parse_pattern(pattern).marc_subfields()]))
        for number, (_, subscription, item) in enumerate(received, 1):
            note = [("z", subscription.copy)] if subscription.copy else []
            fields.append(_field("863", "41", [("8", f"{link}.{number}"), *sorted(item.issue.levels.items()), *note]))
    return fields
