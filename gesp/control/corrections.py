"""What else can happen to an issue. Each function takes the desk, and returns the issues as they should be."""

import re
from dataclasses import replace
from datetime import date

from gesp.control import covers
from gesp.control.desk import Desk
from gesp.control.issue_choice import covered_by, expected_item, matches, named_item
from gesp.control.model import FATES, Dated, Item, Status
from gesp.control.receipts import renamed
from gesp.control.shelf import collection_of
from gesp.holdings.fields import FIELDS, is_held, statements_in
from gesp.holdings.issues import statement_for
from gesp.holdings.open_ranges import range_from
from gesp.holdings.statements import Statement
from isis import IsisError


def unpublished(desk: Desk, which: str | None) -> list[Item]:
    return [replace(expected_item(desk.items, which), status=Status.UNPUBLISHED)]


def postponed(desk: Desk, which: str | None, until: date) -> list[Item]:
    item = expected_item(desk.items, which)
    if item.issue.date and until <= item.issue.date:
        raise IsisError(f"{item.description} is due on {item.issue.date}. Give a later date.")
    return [replace(item, due=until)]


def marked(desk: Desk, which: str, fate: Status, language: str) -> list[Item]:
    """Lost, damaged or discarded. One that is only in the typed holdings is named as on its cover, or as `8(3)`."""
    come = [item for item in desk.items if item.has_come]
    if matches(come, which):
        item = named_item(come, which)
    elif others := matches(desk.items, which):
        raise IsisError(f"{others[-1].description} has not been received: it is marked as {others[-1].status}.")
    else:
        item = _by_cover(desk, which, language)
    if item.status is fate:
        raise IsisError(f"{item.description} is marked as {fate} already.")
    return [replace(item, status=fate), *_later_parts(desk, item)]


def _by_cover(desk: Desk, which: str, language: str) -> Item:
    subscription, come = desk.subscription, [item for item in desk.items if item.has_come]
    record = desk.ledger.gesp[subscription.title]
    shelved = [row.held for row in collection_of(desk.ledger, record).rows if not row.absent]
    typed = [held for tag in FIELDS for held in statements_in(record, tag)]
    try:
        cover = covers.read_cover(_as_cover(which, typed, shelved), language)
    except IsisError:
        return named_item(come, which)
    if len(found := covered_by(come, cover)) == 1:
        return found[0]
    statement = statement_for(cover.issue, "", subscription.edition)
    is_typed = is_held(record, statement)
    if statement and not is_typed and range_from(record, statement):
        is_typed = any(_includes(held, statement, desk.today.year) for held in shelved)
    if subscription.library or not (is_typed and cover.issue.year):
        return named_item(come, which)
    return Item(subscription.mfn, subscription.title, cover.issue, Status.RECEIVED, held_before=True)


def _includes(held: Statement, issue: Statement, this_year: int) -> bool:
    """A row is still open only if nothing at all follows it."""
    if held.is_open and held.language == issue.language and held.order < issue.order:
        return issue.first_year <= this_year
    return held.holds(issue)


def _as_cover(which: str, typed: list[Statement], shelved: list[Statement]) -> str:
    """`8(3)` and `1995 8(3)` in words, with the year that the typed holdings give that volume, or else imply."""
    found = re.fullmatch(r"\s*(?:([0-9]{4}) +)?([0-9]+) ?\(([0-9/]+)\)\s*", which)
    if not found:
        return which
    year, volume, number = found.groups()
    years = {held.year for held in typed if held.volume == volume}
    years = years or {held.year for held in shelved if held.volume == volume and "-" not in held.year}
    if not year and len(years) == 1:
        year = years.pop()
    return f"v. {volume} no. {number} {year or ''}"


def _later_parts(desk: Desk, item: Item) -> list[Item]:
    """Of a double or triple number, which share its turn."""
    if not item.single:
        return []
    return [other for other in desk.items if other.status is Status.COMBINED and other.turn == item.turn]


def corrected(
    desk: Desk, which: str, cover: covers.Cover | None, language: str, received: date | None, note: str
) -> list[Item]:
    item = old = named_item(desk.items, which)
    if (cover or received) and not old.received:
        raise IsisError(
            f"{old.description} has not been checked in. To correct it as it comes, see: gesp checkin --help"
        )
    if cover:
        predicted = old.single or (old.issue if old.key else None)
        item = replace(renamed(desk, item, cover, language), single=predicted)
    if item.identity != old.identity:
        was_typed = desk.received(item).held_before
        item = replace(item, held_before=was_typed, corrected_from=None if old.held_before else old.issue)
    if received:
        item = replace(item, received=received)
    if note:
        item = replace(item, notes=[*item.notes, Dated(desk.today, note)])
    return [item]


def removed(desk: Desk, which: str) -> list[Item]:
    """Off the list, and out of the holdings unless it was typed there."""
    item = named_item(desk.items, which)
    if item.status is Status.COMBINED:
        raise IsisError(f"{item.description} is part of a combined number. Remove that, or undo its receipt.")
    status = Status.REMOVED if item.key else Status.WITHDRAWN
    parts = [replace(part, status=Status.EXPECTED, turn=0) for part in _later_parts(desk, item)]
    return [replace(item, status=status, received=None, single=None, turn=0), *parts]


def undone(desk: Desk, which: str | None) -> list[Item]:
    """The last action on the subscription, or the last on the issue named."""
    done = [item for item in desk.items if item.turn and item.status is not Status.COMBINED]
    if not done:
        raise IsisError("There is nothing to undo for this subscription.")
    item = named_item(done, which) if which else max(done, key=lambda item: item.turn)
    if item.status in FATES:
        return [replace(item, status=Status.RECEIVED, turn=item.turn if item.received else 0)]
    together = [item]
    if item.received and not which:
        together = [other for other in done if (other.turn, other.received) == (item.turn, item.received)]
    if bound := next((other for other in together if other.sent_to_binder), None):
        raise IsisError(
            f"{bound.description} has gone to the binder. To take it off the list, see: gesp correct --help"
        )
    return [_undone(one) for one in (*together, *_later_parts(desk, item))]


def _undone(item: Item) -> Item:
    """Until GESP has followed, `single` and `updated_before` say what was received."""
    if item.status is Status.EXPECTED:
        return replace(item, due=item.issue.date, turn=0)
    status = Status.EXPECTED if item.key else Status.WITHDRAWN
    issue, as_received = (item.single, item.issue) if item.single else (item.issue, None)
    # A postponement before the receipt stands, and can be undone next.
    turn = 1 if item.due != issue.date else 0
    return replace(item, status=status, issue=issue, single=as_received, received=None, turn=turn)


def answered(desk: Desk, which: str | None, has_answered: bool, note: str) -> list[Item]:
    """To the reminder if there was one, and otherwise to the claim."""
    claimed = [item for item in desk.items if item.open_claims and item.status is Status.EXPECTED]
    if not claimed:
        raise IsisError("No claim is open for this subscription.")
    changed = []
    for item in [named_item(claimed, which)] if which else claimed:
        last = item.open_claims[-1]
        answer = last._replace(answer="Y" if has_answered else "N", answered=desk.today)
        notes = [*item.notes, Dated(desk.today, note)] if note else item.notes
        changed.append(replace(item, claims=[answer if c is last else c for c in item.claims], notes=notes))
    return changed
