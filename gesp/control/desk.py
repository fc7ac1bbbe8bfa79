"""The check-in desk: receive an issue, or record that it is postponed or will never come, and undo that.

A command first stores its change to the issues, marked as unfinished; then makes GESP follow; then
tells the user; and only then clears the mark. Repeated after a crash, it finds its own mark and
finishes that work instead of taking the next issue.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from gesp import tags
from gesp.control.issue_choice import expected_item, named_item
from gesp.control.ledger import Ledger
from gesp.control.model import NO_DATE, Item, Status, Subscription
from gesp.control.periods import generate
from gesp.control.title_fields import Follower, is_held, statement_for
from gesp.serials import Issue, parse_pattern
from gesp.title_changes import overflows
from isis import IsisError
from isis.applications import indexed_batch

Tell = Callable[[str], None]


class Desk:
    def __init__(self, ledger: Ledger, today: date, tell: Tell) -> None:
        self.ledger, self.today, self.tell = ledger, today, tell

    def check_in(self, subscription: Subscription, which: str | None = None, double: bool = False) -> None:
        """`which` names an expected issue; by default it is the next. `double` joins it with the one after."""

        def change(items: list[Item]) -> list[Item]:
            item = expected_item(items, which)
            if not double:
                return [self._received(subscription, item)]
            second = next((other for other in items[items.index(item) + 1 :] if other.key), None)
            if second is None or second.status is not Status.EXPECTED:
                raise IsisError(f"No issue is expected after {item.description}, to make a double number with.")
            schedule = subscription.schedule_on(item.issue.date)
            item.single, item.issue = item.issue, parse_pattern(schedule.pattern).combine(item.issue, second.issue)
            second.status = Status.COMBINED
            return [self._received(subscription, item), second]

        self._act("checkin", subscription, change, "received")

    def check_in_unexpected(self, subscription: Subscription, issue: Issue) -> None:
        def change(items: list[Item]) -> list[Item]:
            item = Item(subscription.mfn, subscription.title, issue)
            known = next((other for other in items if other.identity == item.identity), None)
            if known and known.status is Status.RECEIVED:
                raise IsisError(f"{known.description} has been received already.")
            return [self._received(subscription, known or item)]

        self._act("checkin", subscription, change, "received")

    def check_in_supplement(self, subscription: Subscription, which: str | None = None) -> None:
        """To the issue named, or else to the last one received."""

        def change(items: list[Item]) -> list[Item]:
            received = [item for item in items if item.status is Status.RECEIVED and not item.supplement]
            if not (which or received):
                raise IsisError("No issue has been received yet. Say which one the supplement goes with: --issue")
            issue = (
                named_item([item for item in items if not item.supplement], which) if which else received[-1]
            ).issue
            taken = {item.supplement for item in items if item.identity[:2] == (issue.year, issue.volume)}
            name = next(name for number in range(1, len(taken) + 2) if (name := f"suppl.{number}") not in taken)
            return [self._received(subscription, Item(subscription.mfn, subscription.title, issue, supplement=name))]

        self._act("checkin", subscription, change, "received")

    def mark_unpublished(self, subscription: Subscription, which: str | None = None) -> None:
        def change(items: list[Item]) -> list[Item]:
            return [replace(expected_item(items, which), status=Status.UNPUBLISHED)]

        self._act("unpublished", subscription, change, "marked as never published")

    def postpone(self, subscription: Subscription, until: date, which: str | None = None) -> None:
        def change(items: list[Item]) -> list[Item]:
            item = expected_item(items, which)
            if item.issue.date and until <= item.issue.date:
                raise IsisError(f"{item.description} is due on {item.issue.date}. Give a later date.")
            return [replace(item, due=until)]

        self._act("postpone", subscription, change, f"now due on {until}")

    def undo(self, subscription: Subscription, which: str | None = None) -> None:
        """The last action on the subscription, or the last on the issue named."""

        def change(items: list[Item]) -> list[Item]:
            done = [item for item in items if item.turn and item.status is not Status.COMBINED]
            if not done:
                raise IsisError("There is nothing to undo for this subscription.")
            item = named_item(done, which) if which else max(done, key=lambda item: item.turn)
            halves = [other for other in items if other.status is Status.COMBINED and other.turn == item.turn]
            return [_undone(one) for one in (item, *halves)]

        self._act("undo", subscription, change, "undone")

    def record_answer(self, subscription: Subscription, answered: bool) -> None:
        """To the reminder if there was one, and otherwise to the claim."""

        def change(items: list[Item]) -> list[Item]:
            claimed = [item for item in items if item.claim and item.status is Status.EXPECTED]
            if not claimed:
                raise IsisError("No claim is open for this subscription.")
            code = "Y" if answered else "N"
            return [replace(i, reminder_answer=code) if i.reminder else replace(i, claim_answer=code) for i in claimed]

        self._act("answer", subscription, change, "answer recorded")

    def follow(self, changed: list[Item]) -> None:
        """Bring GESP into line with these issues, and with any that an interrupted command left."""
        gesp, notices = self.ledger.gesp, []
        with indexed_batch(gesp):
            for title in sorted({item.title for item in changed}):
                old, items = gesp[title], self.ledger.items(title)
                follower = Follower(old, self.ledger.subscriptions(title), items, self.today)
                new = follower.follow([item for item in items if item.unfinished in ("checkin", "undo")])
                gesp.replace(title, new.fields)
                notices += [*follower.notices, *overflows(gesp, old, new)]
        for notice in notices:
            self.tell(notice)

    def finish(self, changed: list[Item]) -> None:
        withdrawn = [item for item in changed if item.status is Status.WITHDRAWN]
        self.ledger.save_items((_finished(item) for item in changed if item not in withdrawn), withdrawn)

    def _act(
        self, name: str, subscription: Subscription, change: Callable[[list[Item]], list[Item]], verb: str
    ) -> None:
        with self.ledger.turn():
            generate(self.ledger, subscription)
            if self._finish_interrupted(subscription) == name:
                self.tell("Nothing else was done.")
                return
            items = self.ledger.items_of(subscription)
            turn = max((item.turn for item in items), default=0) + 1
            changed = change(items)
            for item in changed:
                item.unfinished, item.turn = name, item.turn if name in ("undo", "answer") else turn
            self.ledger.save_items(changed)
            self.follow(changed)
            self.tell(f"{subscription.name(self.ledger.gesp[subscription.title])}, {changed[0].description}: {verb}.")
            self.finish(changed)

    def _finish_interrupted(self, subscription: Subscription) -> str | None:
        """The name of the command that had been interrupted, if one had."""
        items = [item for item in self.ledger.items_of(subscription) if item.unfinished not in ("", "claim")]
        if not items:
            return None
        self.follow(items)
        self.tell(f"An interrupted {items[0].unfinished} of {items[0].description} has now been completed.")
        self.finish(items)
        return items[0].unfinished

    def _received(self, subscription: Subscription, item: Item) -> Item:
        record = self.ledger.gesp[item.title]
        receipts = [line for line in self.ledger.lines(item.title) if line.item.status is Status.RECEIVED]
        # If earlier receipts have changed the record, they know what had been typed in it.
        twins = (
            other.held_before
            for _, owner, other in receipts
            if (owner.edition, other.identity) == (subscription.edition, item.identity)
        )
        held = next(twins, is_held(record, statement_for(item.issue, item.supplement, subscription.edition)))
        dates = (line.item.updated_before for line in receipts if line.item.received)
        before = next(dates, record.get(tags.UPDATED) or NO_DATE)
        return replace(item, status=Status.RECEIVED, received=self.today, held_before=held, updated_before=before)


def _undone(item: Item) -> Item:
    """Until GESP has followed, `single` and `updated_before` say what was received."""
    if item.status is Status.EXPECTED:
        return replace(item, due=item.issue.date, turn=0)
    status = Status.EXPECTED if item.key else Status.WITHDRAWN
    issue, double = (item.single, item.issue) if item.single else (item.issue, None)
    # A postponement before the receipt stands, and can be undone next.
    return replace(item, status=status, issue=issue, single=double, received=None, turn=int(item.due != issue.date))


def _finished(item: Item) -> Item:
    if item.unfinished == "undo":
        item = replace(item, single=None, updated_before="", held_before=False)
    return replace(item, unfinished="")
