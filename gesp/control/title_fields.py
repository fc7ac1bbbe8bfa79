"""Make a title's record follow its issues: fields 3, 7, 42, 43 and 45 to 48. Doing it twice changes nothing."""

import re
from contextlib import suppress
from datetime import date

from gesp import tags
from gesp.control.model import NO_DATE, Item, Status, Subscription
from gesp.holdings.statements import HoldingsError, Statement, parse_holdings, with_added, with_removed
from gesp.holdings.year_end import statements_in, with_statements
from gesp.serials import Issue
from gesp.titles import stamp, with_field
from isis import Record

_LATE, _CURRENT, _CEASED = "Late", "Currently received", "Publication suspended"
_CLAIM_TAGS = (tags.CLAIM, tags.CLAIM_ANSWER, tags.REMINDER, tags.REMINDER_ANSWER)


def statement_for(issue: Issue, supplement: str, edition: str) -> Statement | None:
    """The issue as a holdings statement. None if its numbering cannot be said that way."""
    year = issue.year or (str(issue.date.year) if issue.date else "")
    number = issue.number
    if not supplement and (extra := re.search(r"sup|índice|ind|esp|spe", number, re.IGNORECASE)):
        kind = {"s": "suppl.", "i": "index", "í": "index"}.get(extra[0][0].lower(), "special")
        number = ("special" if extra[0].lower() == "spe" else kind) + "".join(re.findall("[0-9]+$", number))
    elif not (number or supplement) and issue.levels.get("j", "") < "13":
        # A title that has only dates is held by its months.
        number = issue.levels.get("j", "") if "k" not in issue.levels else "?"
    listed = supplement or number
    try:
        (statement,) = parse_holdings(f"{year} {issue.volume}{f'({listed})' if listed else ''} {edition}")
    except (HoldingsError, ValueError):
        return None
    return statement


def is_held(record: Record, statement: Statement | None) -> bool:
    """Text that cannot be parsed holds nothing."""
    for tag in (tags.CURRENT_HOLDINGS, tags.HOLDINGS):
        with suppress(HoldingsError):
            if statement and any(
                held.same_unit(statement) and held.holds(statement) for held in statements_in(record, tag)
            ):
                return True
    return False


class Follower:
    """`subscriptions` and `items` are all those of the title, as they now stand."""

    def __init__(self, record: Record, subscriptions: list[Subscription], items: list[Item], today: date) -> None:
        self.record, self._items, self._today = record, items, today
        self._subscriptions = {subscription.mfn: subscription for subscription in subscriptions}
        self.notices: list[str] = []

    def follow(self, changed: list[Item]) -> Record:
        for item in changed:
            if item.status is Status.RECEIVED and item.received:
                self._hold(item)
            elif item.updated_before or item.status is Status.WITHDRAWN:
                self._release(item)
        self._situation()
        return self.record

    def _statement(self, item: Item, issue: Issue | None = None) -> Statement | None:
        subscription = self._subscriptions.get(item.subscription)
        return statement_for(issue or item.issue, item.supplement, subscription.edition if subscription else "")

    def _hold(self, item: Item) -> None:
        assert item.received
        self._set(tags.UPDATED, stamp(max(other.received for other in self._items if other.received)))
        statement = self._statement(item)
        if statement is None:
            self.notices.append(f"{item.description} has no form in field 42, so it was not added there.")
        elif not is_held(self.record, statement):
            self._change(self._field_for(statement), statement, add=True)

    def _release(self, item: Item) -> None:
        """A receipt was undone. For a double number, `single` still holds what was received."""
        receipts = [other for other in self._items if other.status is Status.RECEIVED]
        dates = [stamp(other.received) for other in receipts if other.received]
        self._set(tags.UPDATED, max(dates) if dates else item.updated_before.strip(NO_DATE))
        statement = self._statement(item, item.single)
        if statement and not item.held_before:
            for tag in (tags.CURRENT_HOLDINGS, tags.HOLDINGS):
                self._change(tag, statement, add=False)
            for other in filter(None, map(self._statement, receipts)):
                # Another library has it, or half of it.
                if other.same_unit(statement) and not is_held(self.record, other):
                    self._change(self._field_for(other), other, add=True)

    def _field_for(self, statement: Statement) -> int:
        """An issue of a year that has been closed goes with that year."""
        with suppress(HoldingsError):
            current = statements_in(self.record, tags.CURRENT_HOLDINGS)
            still_open = any(held.first_year <= statement.first_year for held in current)
            closed = any(held.first_year >= statement.first_year for held in statements_in(self.record, tags.HOLDINGS))
            if closed and not still_open:
                return tags.HOLDINGS
        return tags.CURRENT_HOLDINGS

    def _change(self, tag: int, statement: Statement, add: bool) -> None:
        try:
            changed = (with_added if add else with_removed)(statements_in(self.record, tag), statement)
        except HoldingsError as error:
            self.notices.append(f"{error}. It was left as it is; {'add' if add else 'remove'} {statement} by hand.")
        else:
            self.record = with_statements(self.record, tag, changed)

    def _situation(self) -> None:
        if self.record.get(tags.SITUATION) == _CEASED:
            return
        late = [
            item
            for item in self._items
            if (subscription := self._subscriptions.get(item.subscription))
            and item.days_late(subscription, self._today)
        ]
        self._set(tags.SITUATION, _LATE if late else _CURRENT)
        latest = max(
            (item for item in late if item.claimed),
            key=lambda item: item.reminded or item.claimed or date.min,
            default=None,
        )
        typed = self.record.get(tags.CLAIM) not in ("", *(item.claim for item in self._items))
        if typed and late and not latest:
            return
        if typed:
            # A claim that someone typed must leave these fields too, but is not forgotten.
            references = " ".join(filter(None, map(self.record.get, (tags.CLAIM, tags.REMINDER))))
            notes = [self.record.get(tags.ACQUISITION_NOTES), f"Earlier claim: {references}"]
            self._set(tags.ACQUISITION_NOTES, "; ".join(filter(None, notes)))
        values = (latest.claim, latest.claim_answer, latest.reminder, latest.reminder_answer) if latest else ("",) * 4
        for tag, value in zip(_CLAIM_TAGS, values, strict=True):
            self._set(tag, value)

    def _set(self, tag: int, text: str) -> None:
        if self.record.get(tag) != text:
            self.record = with_field(self.record, tag, text)
