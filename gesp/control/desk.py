"""The check-in desk: the steps by which every change to a subscription's issues is stored.

A command first stores its change to the issues, marked as unfinished; then makes GESP follow; and
only then clears the mark. Repeated after a crash, it finds its own mark and finishes that work
instead of taking the next issue.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from datetime import date

from gesp import tags
from gesp.control.ledger import Ledger, in_order, lines_of
from gesp.control.model import NO_DATE, Item, Status, Subscription
from gesp.control.periods import generate
from gesp.control.situation import with_situation
from gesp.control.title_fields import Follower
from gesp.holdings.fields import is_held
from gesp.holdings.issues import statement_for
from gesp.title_changes import store

# These change what is on the shelf.
_OF_HOLDINGS = ("checkin", "undo", "mark", "correct", "remove")
_UNDOABLE = ("checkin", "unpublished", "postpone", "mark")


@dataclass
class Desk:
    """One action on one subscription. `items` are its issues, which the action may change or add to."""

    ledger: Ledger
    subscription: Subscription
    today: date
    notices: list[str] = field(default_factory=list)
    # Whether the action only completed its own interrupted run.
    was_repeated: bool = False
    _of_title: list[Item] = field(default_factory=list)

    @property
    def items(self) -> list[Item]:
        own = (item for item in self._of_title if item.subscription == self.subscription.mfn)
        return [item for item in own if item.status is not Status.REMOVED]

    def act(self, name: str, change: Callable[["Desk"], list[Item]]) -> list[Item]:
        """`change` returns the issues as they should be. So does this, once they are stored."""
        with self.ledger.turn():
            # Someone may have renewed it while we waited for our turn.
            self.subscription = self.ledger.subscription(self.subscription.number)
            self._of_title = generate(self.ledger, self.subscription)
            own = (item for item in self._of_title if item.subscription == self.subscription.mfn)
            if interrupted := [item for item in own if item.unfinished not in ("", "claim")]:
                command = interrupted[0].unfinished
                self.notices.append(f"An interrupted {command} of {interrupted[0].description} has now been completed.")
                self.follow()
                self.finish(interrupted)
                if command == name:
                    self.was_repeated = True
                    return interrupted
            turn = max((item.turn for item in self.items), default=0) + 1
            changed = [replace(item, unfinished=name) for item in change(self)]
            if name in _UNDOABLE:
                changed = [replace(item, turn=turn) for item in changed]
            self.ledger.save_items(changed)
            self._remember(changed)
            self.follow()
            self.finish(changed)
            return changed

    def follow(self) -> None:
        """Bring the title's record into line with its issues."""
        gesp, title = self.ledger.gesp, self.subscription.title
        with gesp.batch():
            old, subscriptions = gesp[title], self.ledger.subscriptions(title)
            follower = Follower(old, subscriptions, self._of_title)
            new = follower.follow([item for item in self._of_title if item.unfinished in _OF_HOLDINGS])
            new = with_situation(new, subscriptions, lines_of([new], subscriptions, self._of_title), self.today)
            self.notices += [*follower.notices, *store(gesp, [(old, new)])]

    def finish(self, changed: list[Item]) -> None:
        withdrawn = [item for item in changed if item.status is Status.WITHDRAWN]
        finished = [_finished(item) for item in changed if item.status is not Status.WITHDRAWN]
        self.ledger.save_items(finished, withdrawn)
        self._remember(finished, gone=withdrawn)

    def received(self, item: Item) -> Item:
        """The issue as received today, with what undoing that must know."""
        record, edition = self.ledger.gesp[item.title], self.subscription.edition
        editions = {owner.mfn: owner.edition for owner in self.ledger.subscriptions(item.title)}
        # If earlier receipts have changed the record, they know what had been typed in it.
        twins = (
            other.held_before
            for other in self._of_title
            if other.on_shelf and (editions.get(other.subscription), other.identity) == (edition, item.identity)
        )
        held = next(twins, None)
        if held is None:
            held = is_held(record, statement_for(item.issue, item.supplement, edition))
        dates = (other.updated_before for other in self._of_title if other.received)
        before = next(dates, record.get(tags.UPDATED) or NO_DATE)
        return replace(item, status=Status.RECEIVED, received=self.today, held_before=held, updated_before=before)

    def _remember(self, changed: list[Item], gone: list[Item] | None = None) -> None:
        replaced = {item.mfn for item in (*changed, *(gone or ()))}
        self._of_title = in_order([*(item for item in self._of_title if item.mfn not in replaced), *changed])


def _finished(item: Item) -> Item:
    if item.unfinished == "undo" and item.status is Status.EXPECTED:
        item = replace(item, single=None, updated_before="", held_before=False)
    return replace(item, unfinished="", corrected_from=None)
