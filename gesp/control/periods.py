"""Take out, renew, change and remove subscriptions, and keep their expected issues in step.

Each runs within one `Ledger.turn`, at whose end the subscription itself is stored. A command that is
killed before that has changed only what repeating it would change in the same way.
"""

from dataclasses import replace
from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

from gesp import annexes, tags
from gesp.control.ledger import Ledger, current
from gesp.control.model import Dated, Item, Status, Subscription
from gesp.control.schedules import is_irregular, predicted
from gesp.holdings.fields import is_held
from gesp.holdings.issues import statement_for
from gesp.prices import parse_price
from gesp.titles import is_dropped, title_of
from isis import IsisError, Record
from isis.applications import fold

_A_YEAR, _A_DAY = relativedelta(years=1), timedelta(days=1)


def completed(ledger: Ledger, wanted: Subscription, price: str | None = None) -> Subscription:
    """Without schedules, it shares those of the title's first subscription. Unset dates make a year."""
    record = ledger.gesp[wanted.title]
    if is_dropped(record):
        raise IsisError(f"{title_of(record)} is marked as dropped in field 49.")
    if not wanted.schedules:
        shared = next(iter(current(ledger.subscriptions(wanted.title))), None)
        if shared is None:
            raise IsisError("The title has no pattern yet. Give its first issue with --from, as on its cover.")
        wanted = replace(wanted, schedules=shared.schedules)
        if wanted.start in (date.min, shared.start):
            wanted = replace(wanted, start=shared.start, end=shared.end if wanted.end == date.min else wanted.end)
    if wanted.start == date.min:
        wanted = replace(wanted, start=wanted.schedules[0].start)
    if wanted.end == date.min:
        wanted = replace(wanted, end=_a_year_after(wanted.start) - _A_DAY)
    check(wanted)
    return replace(wanted, payments=_payments(record, wanted.start, wanted.end, price))


def subscribe(ledger: Ledger, wanted: Subscription, price: str | None = None) -> Subscription:
    """Its issues need its number, so it is stored first. Taking out the very same again only completes them."""
    with ledger.turn():
        wanted = completed(ledger, wanted, price)
        twin = _twin(ledger, wanted)
        if twin is None:
            ledger.save_subscriptions([wanted])
        elif twin != replace(wanted, mfn=twin.mfn, payments=twin.payments):
            raise _taken(ledger, twin)
    generate(ledger, twin or wanted)
    return twin or wanted


def _twin(ledger: Ledger, wanted: Subscription) -> Subscription | None:
    """Another for the same copy. One that was cancelled and is over before the other starts is none."""
    copy = fold(wanted.library), wanted.edition
    others = (other for other in ledger.subscriptions(wanted.title) if other.mfn != wanted.mfn)
    others = (other for other in others if not (_precedes(other, wanted) or _precedes(wanted, other)))
    return next((other for other in others if (fold(other.library), other.edition) == copy), None)


def _precedes(one: Subscription, other: Subscription) -> bool:
    return one.cancelled and one.end < other.start


def _taken(ledger: Ledger, twin: Subscription) -> IsisError:
    name = title_of(ledger.gesp[twin.title])
    return IsisError(f"{name} has this subscription already, as {twin.number}. See: gesp renew --help")


def _a_year_after(day: date) -> date:
    return day + _A_YEAR if day.year < date.max.year else date.max


def _payments(record: Record, start: date, end: date, price: str | None) -> list[Dated]:
    """A price that is given is for the whole period. That of field 33 is for each year that it begins."""
    if price is not None:
        return [Dated(start, checked_price(price))]
    years = range(relativedelta(end, start).years + 1)
    return [Dated(start + relativedelta(years=year), record.get(tags.PRICE).strip()) for year in years]


def checked_price(price: str) -> str:
    if price.strip() and parse_price(price) is None:
        raise IsisError(f"The price {price!r} cannot be added up. Type an amount and a currency, as in 84 US$.")
    return price.strip()


def payments_of(subscription: Subscription, record: Record) -> list[Dated]:
    """One that was stored without its prices is taken to have cost what field 33 says today."""
    return subscription.payments or _payments(record, subscription.start, subscription.end, None)


def with_end(old: Subscription, record: Record, end: date, price: str | None = None) -> Subscription:
    """What is added to the period is paid for, and a period that is cut off whole is not."""
    first, *later = payments_of(old, record)
    payments = [first, *(payment for payment in later if payment.day <= end)]
    if end > old.end:
        payments += _payments(record, old.end + _A_DAY, end, price)
    elif price is not None:
        raise IsisError("A price goes with a longer period. To correct one, see: gesp amend --help")
    return replace(old, end=end, payments=payments)


def renewed(old: Subscription, record: Record, until: date | None, cancel: bool, price: str | None) -> Subscription:
    """For a year by default. A cancelled one keeps its period, but is no longer listed as due."""
    if until is None and cancel:
        until = old.end
    elif until is None:
        # Counted from the next period's first day, so that a period can end on 29 February.
        until = _a_year_after(old.end + _A_DAY) - _A_DAY if old.end < date.max else old.end
    return replace(with_end(old, record, until, price), cancelled=cancel)


def store(ledger: Ledger, subscription: Subscription) -> None:
    """A changed subscription, with the issues that it now predicts."""
    check(subscription)
    with ledger.turn():
        if twin := _twin(ledger, subscription):
            raise _taken(ledger, twin)
        ledger.save_subscriptions([subscription])
        generate(ledger, subscription)


def check(subscription: Subscription) -> None:
    """Nothing is stored that cannot be predicted."""
    if subscription.edition and not annexes.is_language_code(subscription.edition):
        raise IsisError(f"{subscription.edition!r} is not a language code. Use one such as eng: gesp annex languages")
    if not 0 <= subscription.grace <= 9999:
        raise IsisError(f"The grace days must be from 0 to 9999, not {subscription.grace}.")
    if subscription.end < subscription.start:
        raise IsisError(f"The period would end on {subscription.end}, before it starts on {subscription.start}.")
    if not list(predicted(subscription)) and not is_irregular(subscription):
        raise IsisError(f"The pattern gives no issue from {subscription.start} to {subscription.end}.")


def generate(ledger: Ledger, subscription: Subscription) -> list[Item]:
    """Add the predicted issues that are missing, and drop those still expected that are no longer predicted.

    Returns all the issues of its title.
    """
    with ledger.turn():
        record, issues = ledger.gesp[subscription.title], dict(predicted(subscription))
        all_items = ledger.items(subscription.title)
        stored = [item for item in all_items if item.subscription == subscription.mfn]
        removed, kept = [], []
        for item in stored:
            if item.key and item.key not in issues and item.status is Status.EXPECTED:
                removed.append(item)
            elif item.status is not Status.WITHDRAWN:
                kept.append(item)
        keys, dealt_with = {item.key for item in kept}, {item.identity for item in kept if item.key not in issues}
        checked_in = {item.identity for item in all_items if item.received and not item.held_before}
        new = [
            Item(subscription.mfn, subscription.title, issue, due=issue.date, key=key)
            for key, issue in issues.items()
            if key not in keys
        ]
        new = [item for item in new if item.identity not in dealt_with]
        for item in new:
            # Holdings that were typed are the centre's own, and must not be claimed.
            is_own = not subscription.library and item.identity not in checked_in
            if is_own and is_held(record, statement_for(item.issue, "", subscription.edition)):
                item.status, item.held_before = Status.RECEIVED, True
        if not (new or removed):
            return all_items
        ledger.save_items(new, removed)
        return ledger.items(subscription.title)
