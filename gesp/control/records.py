"""Between subscriptions and issues and their ISIS records. The FDTs in `data/serials/` name the fields."""

import json
from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple, TypeVar

from gesp.control.model import Claim, Dated, Delivery, Item, Schedule, Status, Subscription
from gesp.serials import Issue
from gesp.titles import stamp
from isis import IsisError, Record
from isis.applications import Field

_T = TypeVar("_T", Subscription, Item)


class _Kind(NamedTuple):
    read: Callable[[str], Any]
    write: Callable[[Any], str]
    repeats: bool = False


def _read_schedule(text: str) -> Schedule:
    value = json.loads(text)
    return Schedule(date.fromisoformat(value["from"]), str(value["pattern"]), Issue.from_json(value["first"]))


def _write_schedule(schedule: Schedule) -> str:
    return json.dumps(
        {"from": schedule.start.isoformat(), "pattern": schedule.pattern, "first": schedule.first.to_json()}
    )


def _read_dated(text: str) -> Dated:
    day, _, rest = text.partition(" ")
    return Dated(date.fromisoformat(day), rest)


def _read_claim(text: str) -> Claim:
    value = json.loads(text)
    return Claim(
        str(value["kind"]),
        str(value["reference"]),
        date.fromisoformat(value["day"]),
        str(value.get("answer", "")),
        date.fromisoformat(value["answered"]) if "answered" in value else None,
        Delivery(value["delivery"]),
        str(value.get("message_id", "")),
    )


def _write_claim(claim: Claim) -> str:
    return json.dumps({name: str(value) for name, value in claim._asdict().items() if value})


_TEXT, _NUMBER, _STATUS = _Kind(str, str), _Kind(int, str), _Kind(Status, str)
_DATE = _Kind(date.fromisoformat, stamp)
_FLAG = _Kind(lambda text: text.upper() == "Y", lambda value: "Y" if value else "")
_ISSUE = _Kind(lambda text: Issue.from_json(json.loads(text)), lambda issue: json.dumps(issue.to_json()))
_DATED = _Kind(_read_dated, lambda dated: f"{stamp(dated.day)} {dated.text}".rstrip(), repeats=True)

TITLE_OF_SUBSCRIPTION = 1
TITLE_OF_ITEM, STATUS_OF_ITEM = 2, 3
# The reference, date and answer of the latest claim and of its reminder. Version 0.1.0 kept no others.
_LETTER_TAGS = {"claim": (20, 21, 22), "reminder": (23, 24, 25)}
# The tags above 1000 came later, and keep clear of those that a library may have added.
_TAGS: dict[type, dict[int, tuple[str, _Kind]]] = {
    Subscription: {
        TITLE_OF_SUBSCRIPTION: ("title", _NUMBER),
        2: ("library", _TEXT),
        3: ("edition", _TEXT),
        4: ("supplier", _TEXT),
        5: ("start", _DATE),
        6: ("end", _DATE),
        7: ("grace", _NUMBER),
        8: ("schedules", _Kind(_read_schedule, _write_schedule, repeats=True)),
        9: ("cancelled", _FLAG),
        1001: ("shelf", _TEXT),
        1002: ("notes", _DATED),
        1003: ("readers", _Kind(str, str, repeats=True)),
        1004: ("payments", _DATED),
        1005: ("former_suppliers", _DATED),
    },
    Item: {
        1: ("subscription", _NUMBER),
        TITLE_OF_ITEM: ("title", _NUMBER),
        STATUS_OF_ITEM: ("status", _STATUS),
        5: ("due", _DATE),
        6: ("received", _DATE),
        10: ("key", _TEXT),
        11: ("issue", _ISSUE),
        12: ("single", _ISSUE),
        13: ("supplement", _TEXT),
        30: ("held_before", _FLAG),
        31: ("updated_before", _TEXT),
        32: ("turn", _NUMBER),
        33: ("unfinished", _TEXT),
        1001: ("claims", _Kind(_read_claim, _write_claim, repeats=True)),
        1002: ("notes", _DATED),
        1003: ("sent_to_binder", _DATE),
        1004: ("bound", _DATE),
        1005: ("corrected_from", _ISSUE),
    },
}


def from_record(kind: type[_T], record: Record, place: object) -> _T:
    values: dict[str, Any] = {"mfn": record.mfn}
    table = _TAGS[kind]
    for tag, text in record.fields:
        if text and tag in table:
            name, field_kind = table[tag]
            value = _read(field_kind, text, record, tag, place)
            if field_kind.repeats:
                values.setdefault(name, []).append(value)
            else:
                values.setdefault(name, value)
    if kind is Item and "claims" not in values:
        values["claims"] = _claims_without_history(record, place)
    essential = ("title", "schedules") if kind is Subscription else ("subscription", "title", "issue")
    if not all(name in values for name in essential):
        raise IsisError(f"{place}: record {record.mfn} lacks an essential field. Correct it in: isis menu")
    return kind(**values)


def _read(kind: _Kind, text: str, record: Record, tag: int, place: object) -> Any:
    try:
        return kind.read(text)
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError, IsisError):
        raise IsisError(f"{place}: record {record.mfn}, field {tag} cannot be read. Correct it in: isis menu") from None


def _claims_without_history(record: Record, place: object) -> list[Claim]:
    return [
        Claim(kind, record.get(reference), _read(_DATE, record.get(day), record, day, place), record.get(answer))
        for kind, (reference, day, answer) in _LETTER_TAGS.items()
        if record.get(day)
    ]


def to_fields(value: Subscription | Item, old: Record | None) -> list[Field]:
    """Fields that a library has added of its own are kept."""
    table = _TAGS[type(value)]
    fields = []
    for tag, (name, kind) in table.items():
        parts = getattr(value, name) if kind.repeats else [getattr(value, name)]
        fields += [(tag, kind.write(part)) for part in parts if part is not None]
    shown = _repeated_for_formats(value) if isinstance(value, Item) else {}
    others = [field for field in (old.fields if old else ()) if field[0] not in table and field[0] not in shown]
    return sorted((field for field in [*fields, *shown.items(), *others] if field[1]), key=lambda field: field[0])


def _repeated_for_formats(item: Item) -> dict[int, str]:
    """What formats and searches could not get out of the JSON."""
    shown = {4: item.description, 7: item.issue.year, 8: item.issue.volume, 9: item.issue.number}
    shown |= dict(zip((20, 22, 23, 25), item.claim_fields, strict=True))
    days = {claim.kind: stamp(claim.day) for claim in item.open_claims}
    return shown | {21: days.get("claim", ""), 24: days.get("reminder", "")}
