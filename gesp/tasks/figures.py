"""What the subscriptions cost, and how each supplier performs."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from gesp import tags
from gesp.control.model import PAID_ALREADY, Delivery, Line, Status
from gesp.control.periods import payments_of
from gesp.prices import parse_price
from gesp.tasks.office import Office
from isis import IsisError
from isis.applications import Progress, fold

GROUPINGS = ("year", "supplier")


class CostRow(NamedTuple):
    """The `amount` paid for so many `periods` of subscription. What it was not grouped by is None."""

    year: int | None
    supplier: str | None
    currency: str
    periods: int
    amount: Decimal


class Costs(NamedTuple):
    """`notices` name the purchases whose price could not be added up."""

    rows: list[CostRow]
    notices: list[str]


class SupplierRow(NamedTuple):
    """Of the issues `due` so far: how many were `received`, and how many are `late` now.

    The delays are in days from the due date to check-in, or None where nothing was checked in.
    `claims` and `reminders` count letters, and `answered` those of them that had an answer.
    """

    supplier: str
    subscriptions: int
    due: int
    received: int
    late: int
    mean_delay: int | None
    longest_delay: int | None
    claims: int
    reminders: int
    answered: int


def costs(office: Office, *, year: int | None = None, by: Sequence[str] = GROUPINGS) -> Costs:
    """Totals `by` "year", "supplier" or both, each currency apart. A period counts in the year in which it starts."""
    if unknown := set(by) - set(GROUPINGS):
        raise IsisError(f"Costs can be grouped by year and supplier, not by {min(unknown)!r}.")
    amounts: defaultdict[tuple[int, str, str], list[Decimal]] = defaultdict(list)
    spellings, notices = dict[str, str](), []
    for subscription in (one for one in office.ledger().subscriptions() if one.title in office.db):
        record = office.db[subscription.title]
        for day, text in payments_of(subscription, record):
            if year not in (None, day.year) or text == PAID_ALREADY:
                continue
            if price := parse_price(text):
                supplier = subscription.supplier_on(record, day) if "supplier" in by else ""
                spellings.setdefault(fold(supplier), supplier)
                amounts[day.year if "year" in by else 0, fold(supplier), price.currency].append(price.amount)
            elif text or record.get(tags.ACQUISITION).upper() == "P":
                cause = f"its price, {text!r}, cannot be added up" if text else "it has no price"
                notices.append(f"{subscription.number}, {subscription.name(record)}, is left out from {day}: {cause}.")
    rows = [
        CostRow(paid_in or None, spellings[key] if "supplier" in by else None, currency, len(paid), _total(paid))
        for (paid_in, key, currency), paid in sorted(amounts.items())
    ]
    return Costs(rows, notices)


def _total(amounts: list[Decimal]) -> Decimal:
    return sum(amounts, Decimal()).quantize(Decimal("0.01"))


def suppliers(
    office: Office, *, year: int | None = None, today: date | None = None, progress: Progress | None = None
) -> list[SupplierRow]:
    """Each supplier's record of delays and claims, for the issues due in one `year` or in all."""
    today = today or date.today()
    supplied: defaultdict[str, list[Line]] = defaultdict(list)
    spellings: dict[str, str] = {}
    for line in office.ledger().lines(progress=progress):
        day = line.item.due or line.item.received
        if day and year in (None, day.year):
            name = line.subscription.supplier_on(line.record, day)
            spellings.setdefault(fold(name), name)
            supplied[fold(name)].append(line)
    return [_record_of(spellings[key], lines, today) for key, lines in sorted(supplied.items())]


def _record_of(name: str, lines: list[Line], today: date) -> SupplierRow:
    items = [line.item for line in lines]
    come = [item for item in items if item.due and item.has_come]
    waiting = [item for item in items if item.due and item.due <= today and item.status is Status.EXPECTED]
    delays = [max(0, (item.received - item.issue.date).days) for item in come if item.received and item.issue.date]
    letters = [claim for item in items for claim in item.claims if claim.delivery is not Delivery.REFUSED]
    return SupplierRow(
        supplier=name,
        subscriptions=len({line.subscription.mfn for line in lines}),
        due=len(come) + len(waiting),
        received=len(come),
        late=len([line for line in lines if line.days_late(today)]),
        mean_delay=round(sum(delays) / len(delays)) if delays else None,
        longest_delay=max(delays, default=None),
        claims=len({claim.reference for claim in letters if claim.kind == "claim"}),
        reminders=len({claim.reference for claim in letters if claim.kind == "reminder"}),
        answered=len({claim.reference for claim in letters if claim.answer == "Y"}),
    )
