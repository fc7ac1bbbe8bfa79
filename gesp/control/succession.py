"""A change of title: the old record is closed, a new one continues it, and each names the other."""

from dataclasses import replace
from datetime import date, timedelta

from gesp import tags
from gesp.control import periods
from gesp.control.ledger import Ledger
from gesp.control.model import PAID_ALREADY, Dated, Subscription
from gesp.title_changes import overflows, save
from gesp.title_search import possible_twins
from gesp.titles import CEASED, CONTINUED_BY, CURRENT, dated, title_of, with_field
from isis import IsisError, Record
from isis.applications import indexed_batch
from isis.report.extension import filing_form

# What belongs to the old title alone.
_NOT_CARRIED_OVER = {
    *(tags.ENTERED, tags.UPDATED, tags.ISSN, tags.ISBN, tags.PARALLEL_TITLE, tags.OTHER_VERSION_TITLE),
    *(tags.LAST_YEAR, tags.NOTES, tags.CURRENT_HOLDINGS, tags.HOLDINGS, tags.HOLDINGS_NOTES, tags.DROPPED),
    *(tags.CLAIM, tags.CLAIM_ANSWER, tags.REMINDER, tags.REMINDER_ANSWER),
}


def ceased(record: Record, year: int) -> Record:
    """No longer published, and so no longer claimed."""
    for tag in (tags.CLAIM, tags.CLAIM_ANSWER, tags.REMINDER, tags.REMINDER_ANSWER):
        record = with_field(record, tag, "")
    return with_field(with_field(record, tags.SITUATION, CEASED), tags.LAST_YEAR, f"{year:04}")


def change_title(
    ledger: Ledger, old: Record, title: str, issn: str, day: date, today: date
) -> tuple[Record, list[str]]:
    """Returns the new record, and notices. Repeated, it finds that record and completes the rest."""
    if not title.strip() or filing_form(title) == filing_form(old.get(tags.TITLE)):
        raise IsisError(f"Give a new title that differs from {title_of(old)}.")
    gesp, last_day = ledger.gesp, day - timedelta(days=1)
    with ledger.turn():
        running = [subscription for subscription in ledger.subscriptions(old.mfn) if subscription.end >= day]
        _refuse_later_receipts(ledger, old, running, day)
        new = _continuation(old, title.strip(), issn.strip(), day, today)
        known = next((r for r in possible_twins(gesp, new) if _names(r) == _names(new)), None)
        notices = []
        if known is None:
            with indexed_batch(gesp):
                new = Record(gesp.add(new.fields), new.fields)
                note = "; ".join(filter(None, [old.get(tags.NOTES), CONTINUED_BY + title_of(new)]))
                closed = with_field(ceased(old, last_day.year), tags.NOTES, note)
                notices = [*save(gesp, old, closed, today), *overflows(gesp, old, new)]
        new = known or new
        for subscription in running:
            _hand_over(ledger, subscription, old, new, day)
    for subscription in ledger.subscriptions(new.mfn):
        periods.generate(ledger, subscription)
    return new, notices


def _names(record: Record) -> tuple[str, str]:
    return record.get(tags.TITLE), record.get(tags.FORMER_TITLE)


def _refuse_later_receipts(ledger: Ledger, old: Record, running: list[Subscription], day: date) -> None:
    for subscription in running:
        if subscription.start >= day:
            raise IsisError(f"{subscription.number} starts on {subscription.start}. Give a later date, or remove it.")
    for item in ledger.items(old.mfn):
        if item.has_come and item.issue.date and item.issue.date >= day:
            raise IsisError(
                f"{item.description} was received under the old title. Undo that first, or give a later date."
            )


def _continuation(old: Record, title: str, issn: str, day: date, today: date) -> Record:
    new = Record(0, [field for field in old.fields if field[0] not in _NOT_CARRIED_OVER])
    values = {
        tags.SITUATION: CURRENT,
        tags.ISSN: issn,
        tags.TITLE: title,
        tags.FORMER_TITLE: old.get(tags.TITLE),
        tags.FIRST_YEAR: f"{day.year:04}",
    }
    for tag, text in values.items():
        new = with_field(new, tag, text)
    return dated(new, None, today)


def _hand_over(ledger: Ledger, subscription: Subscription, old: Record, new: Record, day: date) -> None:
    """The numbering carries on, and what has been paid is counted once."""
    payments = periods.payments_of(subscription, old)
    later = [payment for payment in payments if payment.day >= day] or [Dated(day, PAID_ALREADY)]
    continued = replace(subscription, title=new.mfn, start=day, payments=later, mfn=0)
    earlier = [payment for payment in payments if payment.day < day]
    ended = replace(subscription, end=day - timedelta(days=1), cancelled=True, payments=earlier)
    ledger.save_subscriptions([ended, continued])
    periods.generate(ledger, ended)
