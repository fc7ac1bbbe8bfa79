"""A title's holdings as MARC 21: 852 for each copy, 853 to 855 and 863 to 865 for its issues, 866 to 868 as text."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

import pymarc

from gesp import tags
from gesp.control.ledger import Ledger, lines_of
from gesp.control.model import Item, Line, Schedule, Status, Subscription
from gesp.control.shelf import collection_from, fates_of
from gesp.exchange.marc import notes
from gesp.holdings.collection import Collection
from gesp.holdings.fields import FIELDS
from gesp.holdings.summary import textual_holdings
from gesp.holdings.units import Fate
from gesp.serials import Issue, parse_pattern
from gesp.serials.issue import first_of, last_of
from gesp.titles import is_dropped, successor_of
from isis import Record
from isis.applications import one_line

ToMarc = Callable[[Record], pymarc.Record]
Subfields = list[tuple[str, str]]
_LARGEST_RECORD = 99_999
# A field holds 9,999 bytes.
_LONGEST_TEXT = 2_400
_HOLDINGS_TAGS = ("852", "853", "854", "855", "863", "864", "865", "866", "867", "868")


def with_holdings(ledger: Ledger, ranges: bool = False) -> Callable[[ToMarc], ToMarc]:
    """`ranges` compresses field 863. That is also done for any record that would be too large without."""

    def extend(convert: ToMarc) -> ToMarc:
        def to_marc(record: Record) -> pymarc.Record:
            subscriptions = [] if is_dropped(record) else ledger.subscriptions(record.mfn)
            title = _Title(record, subscriptions, ledger.items(record.mfn) if subscriptions else [])
            marc = convert(record)
            own = [field for field in marc.fields if field.tag not in _HOLDINGS_TAGS[1:]]
            for compresses in (ranges, True):
                marc.fields = sorted([*own, *title.fields(compresses)], key=lambda field: field.tag)
                if compresses or len(marc.as_marc()) <= _LARGEST_RECORD:
                    break
            return marc

        return to_marc

    return extend


def _field(tag: str, indicators: str, subfields: Iterable[tuple[str, str]]) -> pymarc.Field:
    parts = [pymarc.Subfield(code, one_line(value)) for code, value in subfields if value]
    return pymarc.Field(tag, pymarc.Indicators(*indicators), parts)


@dataclass
class _Held:
    """Issues of one subscription under one pattern, with none between them. `after` is the value of `$w`."""

    first: Item
    last: Item
    after: str = ""


class _Title:
    def __init__(self, record: Record, subscriptions: list[Subscription], items: list[Item]) -> None:
        lines = lines_of([record], subscriptions, items)
        self._record, self._subscriptions = record, subscriptions
        self._collection = collection_from(record, lines)
        self._fates = list(zip(lines, fates_of(lines), strict=True))
        discarded = {line.item.mfn for line, fate in self._fates if fate is Fate.DISCARDED}
        self._items = [replace(i, status=Status.DISCARDED) if i.mfn in discarded else i for i in items]

    def fields(self, compresses: bool) -> Iterator[pymarc.Field]:
        if successor := successor_of(self._record):
            yield _field("785", "00", [("t", successor)])
        yield from self._locations()
        link = 0
        for subscription in self._subscriptions:
            fates = [pair for pair in self._fates if pair[0].subscription.mfn == subscription.mfn]
            held = _held_runs(fates, compresses)
            for schedule in subscription.schedules:
                link += 1
                own = [run for run in held if _schedule_of(subscription, run.first) == schedule]
                yield from _pattern_and_issues(link, subscription, schedule, own)
        yield from _extras(self._collection)
        yield from self._texts()

    def _locations(self) -> Iterator[pymarc.Field]:
        record = self._record
        centre = ("a", record.get(tags.CENTRE))
        retention = ("z", record.get(tags.RETENTION) and notes.note(notes.RETENTION, record.get(tags.RETENTION)))
        if not self._subscriptions and (centre[1] or retention[1]):
            yield _field("852", "  ", [centre, retention])
        for subscription in self._subscriptions:
            items = [item for item in self._items if item.subscription == subscription.mfn]
            place = [("3", subscription.copy), centre, ("b", subscription.library), ("c", subscription.shelf)]
            own = [("x", text) for text in notes.subscription_notes(subscription, items)]
            edition = ("z", subscription.edition and notes.note(notes.EDITION, subscription.edition))
            yield _field("852", "  ", [*place, *own, edition, retention])

    def _texts(self) -> Iterator[pymarc.Field]:
        fields = [
            _field(tag, "41", [(code, piece if code == "a" else value) for code, value in subfields])
            for tag, subfields in textual_holdings(self._collection)
            for piece in _pieces(dict(subfields)["a"])
        ]
        yield from fields
        mark = notes.checksum(field["a"] for field in fields)
        for tag in FIELDS:
            text = one_line("; ".join(self._record.get_all(tag)))
            for start in range(0, len(text), _LONGEST_TEXT):
                yield _field(
                    notes.TYPED_TAG, "  ", [("a", text[start : start + _LONGEST_TEXT]), ("b", str(tag)), ("c", mark)]
                )


def _pieces(text: str) -> list[str]:
    """Each but the last ends with the comma or semicolon that parts it from the next, if there is one in reach."""
    return re.findall(f".{{1,{_LONGEST_TEXT}}}$|.{{1,{_LONGEST_TEXT}}}[,;]|.{{{_LONGEST_TEXT}}}", one_line(text))


def _schedule_of(subscription: Subscription, item: Item) -> Schedule:
    return subscription.schedule_on((item.single or item.issue).date)


def _held_runs(fates: Sequence[tuple[Line, Fate]], compresses: bool) -> list[_Held]:
    runs: list[_Held] = []
    passed: set[Fate] = set()
    for (_, subscription, item), fate in fates:
        if item.supplement or item.status is Status.COMBINED or not _levels(subscription, item):
            continue
        if fate is not Fate.HELD:
            passed.add(fate)
            continue
        if runs:
            runs[-1].after = _between(runs[-1].last, item, passed)
        if compresses and runs and _continues(subscription, runs[-1], item):
            runs[-1].last = item
        else:
            runs.append(_Held(item, item))
        passed = set()
    if runs and Fate.LOST in passed:
        runs[-1].after = "g"
    return runs


def _between(before: Item, item: Item, passed: set[Fate]) -> str:
    """`g` for a gap, and `n` for a break in which nothing was published."""
    if passed:
        return "n" if passed == {Fate.UNPUBLISHED} else "g"
    return "" if (before.key and item.key) or _is_next(before.issue, item.issue) is not False else "g"


def _is_next(before: Issue, issue: Issue) -> bool | None:
    """By their numbering. None where that cannot tell."""
    numbers, volumes = (
        (last_of(before.number), first_of(issue.number)),
        (last_of(before.volume), first_of(issue.volume)),
    )
    if not all(number.isdecimal() and len(number) < 13 for number in numbers):
        return None
    if int(numbers[1]) == int(numbers[0]) + 1:
        return True
    if volumes[0] == volumes[1]:
        return None if int(numbers[1]) == 1 else False
    is_next_volume = all(volume.isdecimal() for volume in volumes) and int(volumes[1]) == int(volumes[0]) + 1
    return None if is_next_volume and int(numbers[1]) == 1 else False


def _continues(subscription: Subscription, run: _Held, item: Item) -> bool:
    """Only what a pattern can unfold again goes into a range."""
    schedule = _schedule_of(subscription, item)
    if run.after or run.last.single or item.single or _schedule_of(subscription, run.first) != schedule:
        return False
    if run.last.key or item.key:
        return bool(run.last.key and item.key)
    return bool(run.last.issue.anchor and item.issue.anchor) and not parse_pattern(schedule.pattern).is_irregular


def _levels(subscription: Subscription, item: Item) -> dict[str, str]:
    """Under the captions of its pattern. One read from its cover has levels of its own, and may fit no pattern."""
    issue, first = item.issue, _schedule_of(subscription, item).first
    if issue.anchor and issue.levels.keys() == first.levels.keys():
        return issue.levels
    levels = {code: issue.levels[code] for code in "jk" if code in issue.levels and code in first.levels}
    for role, value in (("year", issue.year), ("volume", issue.volume), ("number", issue.number)):
        code = first.code_of(role)
        if code in first.levels:
            levels[code] = value
        elif value and role == "number":
            return {}
    is_plain = re.fullmatch("[0-9/]*", issue.number) and "index" not in issue.description.lower()
    return levels if is_plain and all(levels.values()) else {}


def _pattern_and_issues(
    link: int, subscription: Subscription, schedule: Schedule, runs: list[_Held]
) -> Iterator[pymarc.Field]:
    captions = [pair for pair in parse_pattern(schedule.pattern).marc_subfields() if pair[0] != "3"]
    yield _field("853", "20", [("8", str(link)), *captions, ("3", subscription.copy)])
    for number, run in enumerate(runs, 1):
        first, last = _levels(subscription, run.first), _levels(subscription, run.last)
        levels = [
            (code, value if value == last.get(code, value) else f"{value}-{last[code]}")
            for code, value in sorted(first.items())
        ]
        subfields = [("8", f"{link}.{number}"), *levels, ("w", run.after), ("z", subscription.copy)]
        yield _field("863", "41" if run.first is run.last else "40", subfields)


def _extras(collection: Collection) -> Iterator[pymarc.Field]:
    """Supplements and indexes, each named in `$o`, under one caption field for volumes and one for years alone."""
    found: dict[tuple[str, bool], list[Subfields]] = {}
    for held in (row.held for row in collection.rows if row.held.year or row.held.volume):
        levels = [("a", held.volume), ("i", held.year)] if held.volume else [("a", held.year)]
        edition = ("z", held.language and notes.note(notes.EDITION, held.language))
        for extra in held.extras:
            kind = "5" if extra.startswith("index") else "4"
            found.setdefault((kind, bool(held.volume)), []).append([*levels, ("o", extra), edition])
    for link, ((kind, has_volume), listed) in enumerate(found.items(), 1):
        captions = [("a", "v."), ("i", "(year)")] if has_volume else [("a", "(year)")]
        yield _field(f"85{kind}", "  " if kind == "5" else "00", [("8", str(link)), *captions])
        for number, subfields in enumerate(listed, 1):
            yield _field(f"86{kind}", "41", [("8", f"{link}.{number}"), *subfields])
