"""Make a title's record follow its issues: fields 3, 42 and 43. Doing it twice changes nothing."""

from gesp import tags
from gesp.control.model import FATES, NO_DATE, Item, Subscription
from gesp.holdings.fields import with_held, without_held
from gesp.holdings.issues import statement_for
from gesp.holdings.open_ranges import has_begun_by, is_stated, range_from, with_range, year_after
from gesp.holdings.statements import Statement
from gesp.serials import Issue
from gesp.titles import stamp, with_field
from isis import Record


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
            opened = self._open_range(item)
            if opened:
                self._resume(opened)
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
            if opened and not is_stated(self.record, opened):
                # The issue was the whole of its volume, and took the open end with it.
                self._resume(year_after(opened))
            if item.updated_before and item.status not in FATES:
                dates = [stamp(other.received) for other in self._items if other.received]
                self._set(tags.UPDATED, max(dates, default=item.updated_before.strip(NO_DATE)))
        return self.record

    def _statement(self, item: Item, issue: Issue | None = None) -> Statement | None:
        subscription = self._subscriptions.get(item.subscription)
        return statement_for(issue or item.issue, item.supplement, subscription.edition if subscription else "")

    def _open_range(self, item: Item) -> Statement | None:
        """For an issue that is known only from the typed holdings."""
        statement = self._statement(item) if item.held_before and not (item.key or item.received) else None
        return range_from(self.record, statement) if statement and statement.runs else None

    def _resume(self, opened: Statement) -> None:
        """Not where predictions have begun, since an expected issue would count as held."""
        predicted = filter(None, (self._statement(item) for item in self._items if item.key))
        if not any(has_begun_by(issue, opened) for issue in predicted):
            self.record = with_range(self.record, opened)

    def _hold(self, item: Item) -> None:
        statement = self._statement(item)
        if statement is None:
            self.notices.append(f"{item.description} has no form in field 42, so it was not added there.")
        else:
            self.record = with_held(self.record, statement)

    def _release(self, statement: Statement | None) -> None:
        if statement is None:
            return
        self.record = without_held(self.record, statement)
        for other in filter(None, (self._statement(item) for item in self._items if item.on_shelf)):
            # Another library has it, or half of it.
            if other.unit == statement.unit:
                self.record = with_held(self.record, other)

    def _set(self, tag: int, text: str) -> None:
        if self.record.get(tag) != text:
            self.record = with_field(self.record, tag, text)
