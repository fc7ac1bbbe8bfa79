"""Make a title's situation (field 7) and its claim (45 to 48) follow its issues. Doing it twice changes nothing."""

import re
from datetime import date

from gesp import tags
from gesp.control.model import Line, Subscription
from gesp.titles import CEASED, CURRENT, LATE, NOT_RECEIVED, with_field
from isis import Record

_CLAIM_TAGS = (tags.CLAIM, tags.CLAIM_ANSWER, tags.REMINDER, tags.REMINDER_ANSWER)
_OWN_REFERENCE = re.compile("C[0-9]{8}-[0-9]+")


def with_situation(record: Record, subscriptions: list[Subscription], lines: list[Line], today: date) -> Record:
    """`subscriptions` are all the title's own, and `lines` include every issue of theirs that is expected."""
    late = [line.item for line in lines if line.days_late(today)]
    situation = record.get(tags.SITUATION)
    stays = situation == CEASED or (situation == NOT_RECEIVED and are_over(subscriptions, today))
    if not stays:
        record = _with(record, tags.SITUATION, LATE if late else CURRENT)
    claimed = [item for item in late if item.open_claims]
    if record.get(tags.CLAIM) and not _OWN_REFERENCE.fullmatch(record.get(tags.CLAIM)):
        if stays or (late and not claimed):
            return record
        # A claim that someone typed must leave these fields too, but is not forgotten.
        references = " ".join(filter(None, map(record.get, (tags.CLAIM, tags.REMINDER))))
        notes = [record.get(tags.ACQUISITION_NOTES), f"Earlier claim: {references}"]
        record = _with(record, tags.ACQUISITION_NOTES, "; ".join(filter(None, notes)))
    latest = max(claimed, key=lambda item: item.open_claims[-1].day, default=None)
    for tag, value in zip(_CLAIM_TAGS, latest.claim_fields if latest else ("", "", "", ""), strict=True):
        record = _with(record, tag, value)
    return record


def are_over(subscriptions: list[Subscription], today: date) -> bool:
    """Whether a title had subscriptions, and all were cancelled and have ended."""
    return bool(subscriptions) and all(subscription.is_over(today) for subscription in subscriptions)


def _with(record: Record, tag: int, text: str) -> Record:
    return record if record.get(tag) == text else with_field(record, tag, text)
