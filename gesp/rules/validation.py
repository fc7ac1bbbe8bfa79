"""Apply the rules to one record, and to a whole database."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from gesp import tags
from gesp.rules.checks import CHECKS, Breach
from gesp.rules.model import Rule, rules
from gesp.titles import subfield, title_of
from isis import Record
from isis.applications import FieldDefinition, FieldTable, Problem, Progress, faults, no_progress, reporting
from isis.report.extension import filing_form

_UNDEFINED = "The FDT has no such field. Define it, or move its text to a field of notes."


class Finding(NamedTuple):
    mfn: int
    title: str
    field: int
    severity: str
    message: str


def problems(record: Record) -> Iterator[Problem]:
    for tag, rule in rules().items():
        texts = [text for text in record.get_all(tag) if text.strip()]
        breaches = _when_filled(rule, texts, record) if texts else _when_empty(tag, rule, record)
        yield from (Problem(tag, *breach) for breach in breaches)


def _when_empty(tag: int, rule: Rule, record: Record) -> Iterator[Breach]:
    if rule.use == "essential":
        # A title that is kept for the current year only has no earlier years to state.
        excused = tag == tags.HOLDINGS and record.get(tags.RETENTION) == "Current year only"
        yield Breach("This field is essential. Fill it in.", not excused)
    for condition in (rule.required_if, rule.expected_if):
        if condition and condition.holds(record):
            yield Breach(f"This field is mandatory when {condition}. Fill it in.", condition is rule.required_if)


def _when_filled(rule: Rule, texts: list[str], record: Record) -> Iterator[Breach]:
    if rule.only_if and not rule.only_if.holds(record):
        yield Breach(f"This field applies only when {rule.only_if}. Empty it, or correct field {rule.only_if.field}.")
    other = record.get(rule.not_before) if rule.not_before else ""
    if other.isdigit() and texts[0].isdigit() and len(other) == len(texts[0]) and texts[0] < other:
        yield Breach(f"{texts[0]} is before the {other} of field {rule.not_before}. Correct one of them.")
    for text in texts:
        if rule.codes and text not in rule.codes:
            yield Breach(f"{text!r} is not a code of this field. Use one of: {', '.join(rule.codes)}.")
        for code in rule.needs:
            if not subfield(text, code):
                yield Breach(f"Subfield ^{code} is missing in {text[:40]!r}. Add it.")
        for name in rule.checks:
            yield from CHECKS[name](text, record)


def table_problems(record: Record, table: FieldTable) -> Iterator[Problem]:
    """Breaches of the FDT, which the worksheet finds by itself."""
    for tag in dict.fromkeys(tag for tag, _ in record.fields):
        definition = table.get(tag)
        breaches = _against(definition, record.get_all(tag)) if definition else [Breach(_UNDEFINED, False)]
        yield from (Problem(tag, *breach) for breach in breaches)


def _against(definition: FieldDefinition, texts: list[str]) -> Iterator[Breach]:
    """The engine finds the faults. Here they get a severity and a remedy; the rules see to a field's type."""
    if "repeated" in faults(definition, texts):
        yield Breach(f"This field does not repeat, but occurs {len(texts)} times. Keep one.")
    allowed = " ".join(f"^{known}" for known in definition.subfields)
    for text in texts:
        for kind in faults(definition, [text]):
            if kind == "length":
                advice = "Shorten it, or lengthen the field in the FDT."
                yield Breach(f"It has {len(text)} characters, and the FDT allows {definition.length}. {advice}", False)
            elif kind.startswith("^"):
                yield Breach(f"{kind} is not a subfield here. " + (f"Use {allowed}." if allowed else "Remove it."))


class Duplicates:
    """Titles and ISSNs that more than one record has."""

    def __init__(self, records: Iterable[Record]) -> None:
        self._owners: defaultdict[tuple[int, str], list[int]] = defaultdict(list)
        for record in records:
            for key in self._keys(record):
                self._owners[key].append(record.mfn)

    @staticmethod
    def _keys(record: Record) -> list[tuple[int, str]]:
        titles = ((tags.TITLE, filing_form(text)) for text in record.get_all(tags.TITLE))
        numbers = (
            (tags.ISSN, re.sub("[^0-9X]", "", text.partition("(")[0].upper())) for text in record.get_all(tags.ISSN)
        )
        return [key for key in dict.fromkeys([*titles, *numbers]) if key[1]]

    def problems(self, record: Record) -> Iterator[Problem]:
        for tag, value in self._keys(record):
            if others := [str(mfn) for mfn in self._owners.get((tag, value), ()) if mfn != record.mfn][:5]:
                what = "title" if tag == tags.TITLE else "ISSN"
                message = f"Duplicate {what}: MFN {', '.join(others)} has it too. Merge the records, or correct one."
                # Two periodicals may well share a title, but never an ISSN.
                yield Problem(tag, message, is_error=tag == tags.ISSN)


def findings(records: list[Record], table: FieldTable, progress: Progress = no_progress) -> Iterator[Finding]:
    duplicates = Duplicates(records)
    for record in reporting(records, len(records), progress):
        found = [*problems(record), *table_problems(record, table), *duplicates.problems(record)]
        for tag, message, is_error in sorted(found, key=lambda problem: problem.tag):
            yield Finding(record.mfn, title_of(record), tag, "error" if is_error else "warning", message)
