"""Between subscriptions and issues and their ISIS records. The FDTs in `data/serials/` name the fields."""

import json
from collections.abc import Callable
from datetime import date
from typing import Any, NamedTuple, TypeVar

from gesp.control.model import Item, Schedule, Status, Subscription
from gesp.serials import Issue
from gesp.titles import stamp
from isis import IsisError, Record
from isis.applications import Field

_T = TypeVar("_T", Subscription, Item)


class _Kind(NamedTuple):
    read: Callable[[str], Any]
    write: Callable[[Any], str]


def _read_schedule(text: str) -> Schedule:
    value = json.loads(text)
    return Schedule(date.fromisoformat(value["from"]), str(value["pattern"]), Issue.from_json(value["first"]))


def _write_schedule(schedule: Schedule) -> str:
    return json.dumps(
        {"from": schedule.start.isoformat(), "pattern": schedule.pattern, "first": schedule.first.to_json()}
    )


_TEXT, _NUMBER, _STATUS = _Kind(str, str), _Kind(int, str), _Kind(Status, str)
_DATE = _Kind(date.fromisoformat, stamp)
_FLAG = _Kind(lambda text: text.upper() == "Y", lambda value: "Y" * value)
_ISSUE = _Kind(lambda text: Issue.from_json(json.loads(text)), lambda issue: json.dumps(issue.to_json()))
_SCHEDULE = _Kind(_read_schedule, _write_schedule)

TITLE_OF_ITEM = 2
_TAGS: dict[type, dict[int, tuple[str, _Kind]]] = {
    Subscription: {
        1: ("title", _NUMBER),
        2: ("library", _TEXT),
        3: ("edition", _TEXT),
        4: ("supplier", _TEXT),
        5: ("start", _DATE),
        6: ("end", _DATE),
        7: ("grace", _NUMBER),
        8: ("schedules", _SCHEDULE),
        9: ("cancelled", _FLAG),
    },
    Item: {
        1: ("subscription", _NUMBER),
        TITLE_OF_ITEM: ("title", _NUMBER),
        3: ("status", _STATUS),
        5: ("due", _DATE),
        6: ("received", _DATE),
        10: ("key", _TEXT),
        11: ("issue", _ISSUE),
        12: ("single", _ISSUE),
        13: ("supplement", _TEXT),
        20: ("claim", _TEXT),
        21: ("claimed", _DATE),
        22: ("claim_answer", _TEXT),
        23: ("reminder", _TEXT),
        24: ("reminded", _DATE),
        25: ("reminder_answer", _TEXT),
        30: ("held_before", _FLAG),
        31: ("updated_before", _TEXT),
        32: ("turn", _NUMBER),
        33: ("unfinished", _TEXT),
    },
}


def from_record(kind: type[_T], record: Record, place: object) -> _T:
    values: dict[str, Any] = {"mfn": record.mfn}
    for tag, (name, field_kind) in _TAGS[kind].items():
        try:
            if found := list(map(field_kind.read, filter(None, record.get_all(tag)))):
                values[name] = found if field_kind is _SCHEDULE else found[0]
        except (ValueError, TypeError, KeyError, RecursionError, IsisError):
            raise IsisError(
                f"{place}: record {record.mfn}, field {tag} cannot be read. Correct it in: isis menu"
            ) from None
    try:
        return kind(**values)
    except TypeError:
        raise IsisError(f"{place}: record {record.mfn} lacks an essential field. Correct it in: isis menu") from None


def to_fields(value: Subscription | Item, old: Record | None) -> list[Field]:
    """Fields that a library has added of its own are kept."""
    table = _TAGS[type(value)]
    fields = [
        (tag, kind.write(part))
        for tag, (name, kind) in table.items()
        for part in (getattr(value, name) if kind is _SCHEDULE else [getattr(value, name)])
        if part is not None
    ]
    # These only repeat field 11, for formats and searches.
    shown = (
        {4: value.description, 7: value.issue.year, 8: value.issue.volume, 9: value.issue.number}
        if isinstance(value, Item)
        else {}
    )
    others = [field for field in (old.fields if old else ()) if field[0] not in table.keys() | shown.keys()]
    return sorted((field for field in [*fields, *shown.items(), *others] if field[1]), key=lambda field: field[0])
