"""Make a title's record follow its issues: fields 3, 42 and 43. Doing it twice changes nothing."""

from gesp import tags
from gesp.control.model import FATES, NO_DATE, Item, Subscription
from gesp.holdings.fields import with_held, without_held
from gesp.holdings.issues import statement_for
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
