"""Make a title's record follow its issues: fields 3, 42 and 43. Doing it twice changes nothing."""

import re
from contextlib import suppress

from gesp import tags
from gesp.control.model import FATES, NO_DATE, Item, Subscription
from gesp.holdings.statements import HoldingsError, Statement, parse_holdings, with_added, with_removed
from gesp.holdings.year_end import statements_in, with_statements
from gesp.serials import Issue
from gesp.titles import stamp, with_field
from isis import Record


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

    def __init__(self, record: Record, subscriptions: list[Subscription], items: list[Item]) -> None:
        self.record, self._items = record, items
        self._subscriptions = {subscription.mfn: subscription for subscription in subscriptions}
        self.notices: list[str] = []

    def follow(self, changed: list[Item]) -> Record:
        for item in changed:
            if item.corrected_from:
                self._release(self._statement(item, item.corrected_from))
            if item.on_shelf:
                self._hold(item)
            elif item.status in FATES:
                # What was typed is the centre's own copy, which another library cannot lose.
                owner = self._subscriptions.get(item.subscription)
                if not (item.held_before and owner and owner.library):
                    self._release(self._statement(item))
            elif item.updated_before and not item.held_before:
                # A receipt was undone. For a double number, `single` still holds what was received.
                self._release(self._statement(item, item.single))
            if item.updated_before and item.status not in FATES:
                dates = [stamp(other.received) for other in self._items if other.received]
                self._set(tags.UPDATED, max(dates, default=item.updated_before.strip(NO_DATE)))
        return self.record

    def _statement(self, item: Item, issue: Issue | None = None) -> Statement | None:
        subscription = self._subscriptions.get(item.subscription)
        return statement_for(issue or item.issue, item.supplement, subscription.edition if subscription else "")

    def _hold(self, item: Item) -> None:
        statement = self._statement(item)
        if statement is None:
            self.notices.append(f"{item.description} has no form in field 42, so it was not added there.")
        elif not is_held(self.record, statement):
            self._change(self._field_for(statement), statement, add=True)

    def _release(self, statement: Statement | None) -> None:
        if statement is None:
            return
        for tag in (tags.CURRENT_HOLDINGS, tags.HOLDINGS):
            self._change(tag, statement, add=False)
        for other in filter(None, (self._statement(item) for item in self._items if item.on_shelf)):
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

    def _set(self, tag: int, text: str) -> None:
        if self.record.get(tag) != text:
            self.record = with_field(self.record, tag, text)
