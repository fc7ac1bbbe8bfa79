"""What MARC has no subfield for goes into notes, so that GESP's own export comes back whole.

Each note of a subscription is a `$x` of its field 852, and reads `Name: value`.
"""

import json
import re
import zlib
from collections.abc import Iterable, Sequence
from datetime import date

from gesp.control.model import Item, Schedule, Status, Subscription
from gesp.control.schedules import predicted
from gesp.holdings.runs import Run, Runs, united
from gesp.holdings.scales import Scale
from gesp.serials import parse_pattern
from isis import IsisError

EDITION, RETENTION = "Edition", "Retention"
PERIOD, RENEWAL, FIRST_ISSUE = "Period", "Renewal", "First issue"
# A local note: fields 42 and 43 as they were typed, with a checksum of the 866 to 868 that say the same.
TYPED_TAG = "599"
_NOTED_STATUSES = (Status.UNPUBLISHED, Status.LOST, Status.DAMAGED, Status.DISCARDED, Status.REMOVED)


def note(name: str, value: str) -> str:
    return f"{name}: {value}"


def values_of(notes: Iterable[str], name: str) -> list[str]:
    return [text.removeprefix(note(name, "")) for text in notes if text.startswith(note(name, ""))]


def checksum(texts: Iterable[str]) -> str:
    return f"{zlib.crc32(ascii(list(texts)).encode()):08x}"


def subscription_notes(subscription: Subscription, items: Sequence[Item]) -> list[str]:
    notes = [note(PERIOD, f"{subscription.start}/{subscription.end}")]
    notes += [note(RENEWAL, "none")] if subscription.cancelled else []
    notes += [note(FIRST_ISSUE, _schedule_text(schedule)) for schedule in subscription.schedules]
    statuses = {item.key: item.status for item in items if item.status in _NOTED_STATUSES}
    places = (
        [(place, statuses.get(key)) for place, (key, _) in enumerate(predicted(subscription), 1)] if statuses else []
    )
    for status in _NOTED_STATUSES:
        if runs := united(Run.issue(place) for place, found in places if found is status):
            notes.append(note(f"Issues {status}", ",".join(Scale.NUMBERS.text_of(run, 0) for run in runs)))
    return notes


def _schedule_text(schedule: Schedule) -> str:
    """With the pattern itself only if field 853 is no more than its nearest equivalent."""
    levels = ",".join(f"{code}={value}" for code, value in schedule.first.levels.items())
    is_aleph = "year" in schedule.first.anchor
    parts = [
        levels,
        str(schedule.first.date),
        str(schedule.start),
        *([json.dumps(schedule.pattern)] if is_aleph else []),
    ]
    return "; ".join(parts)


def noted_schedule(text: str, pattern_text: str) -> Schedule:
    try:
        levels, day, start, *own = text.split("; ", 3)
        pattern_text = str(json.loads(own[0])) if own else pattern_text
        first = parse_pattern(pattern_text).first_issue(levels, date.fromisoformat(day))
        return Schedule(date.fromisoformat(start), pattern_text, first)
    except (ValueError, RecursionError):
        raise IsisError(f"the note {text[:60]!r} in field 852 is no first issue") from None


def noted_period(text: str) -> tuple[date, date]:
    try:
        start, end = map(date.fromisoformat, text.split("/"))
    except ValueError:
        raise IsisError(f"the note {text[:60]!r} in field 852 is no period") from None
    return start, end


def noted_statuses(notes: Sequence[str]) -> dict[Status, Runs]:
    """The places of such issues among those that the subscription predicts, from 1."""
    found = {}
    for status in _NOTED_STATUSES:
        pairs = re.findall("([0-9]{1,6})(?:-([0-9]{1,6}))?", ",".join(values_of(notes, f"Issues {status}")))
        found[status] = united(Run(int(first), int(last or first)) for first, last in pairs)
    return found
