"""The check-in desk: each subscription with its next issue, which one key receives."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import partial

from textual.widget import Widget
from textual.widgets import OptionList

from gesp.control.desk import Desk
from gesp.control.issue_choice import next_expected
from gesp.control.ledger import Ledger
from gesp.control.model import Status, Subscription
from gesp.screens.ledger_access import DATE_HINT, day_from, with_ledger
from gesp.serials import parse_statement
from isis import IsisError
from isis.applications import Choice, fold, one_line
from isis.menu.extension import Command, Page, Question, ask, choose, fill, insist, pick, plain

_TITLE_COLUMNS = 32


def _rows(ledger: Ledger) -> list[tuple[Subscription, str, str]]:
    """Each with its name and its next issue."""
    items, rows = ledger.items(), []
    for subscription in ledger.subscriptions():
        if subscription.title in ledger.gesp:
            item = next_expected([item for item in items if item.subscription == subscription.mfn])
            issue = f"{item.description}, {item.state(subscription, date.today())}" if item else "nothing expected"
            rows.append((subscription, one_line(subscription.name(ledger.gesp[subscription.title])), issue))
    return sorted(rows, key=lambda row: fold(row[1]))


def _shortened(name: str) -> str:
    """The end stays, since it tells one library's copy from another's."""
    return name if len(name) <= _TITLE_COLUMNS else f"{name[: _TITLE_COLUMNS - 11]}…{name[-10:]}"


class CheckIn(Page[None]):
    def __init__(self) -> None:
        super().__init__()
        self._rows: list[tuple[Subscription, str, str]] = []

    def heading(self) -> str:
        return "Check in"

    def body(self) -> Iterable[Widget]:
        yield OptionList()

    def commands(self) -> list[Command]:
        return [
            Command("enter", "Received", partial(self._at_desk, Desk.check_in)),
            Command("F", "Find title", self._find),
            Command("I", "Another issue", self._another),
            Command("D", "Double", partial(self._at_desk, partial(Desk.check_in, double=True))),
            Command("S", "Supplement", partial(self._at_desk, Desk.check_in_supplement)),
            Command("E", "Unexpected", self._unexpected),
            Command("N", "Never published", partial(self._at_desk, Desk.mark_unpublished)),
            Command("P", "Postpone", self._postpone),
            Command("A", "Answer", self._answer),
            Command("U", "Undo", partial(self._at_desk, Desk.undo)),
            Command("X", "Exit", self.leave),
            Command("escape", "", self.leave),
        ]

    async def finish_command(self) -> None:
        self._rows = await with_ledger(self.session, _rows)
        lines = self.query_one(OptionList)
        highlighted = lines.highlighted or 0
        lines.set_options(plain(f"{_shortened(name):{_TITLE_COLUMNS}} {issue}") for _, name, issue in self._rows)
        if self._rows:
            lines.highlighted = min(highlighted, len(self._rows) - 1)
        else:
            self.note("There are no subscriptions. Take one out with N on the menu before this.")

    @property
    def _chosen(self) -> Subscription:
        if not self._rows:
            raise IsisError("There are no subscriptions.")
        return self._rows[self.query_one(OptionList).highlighted or 0][0]

    async def _at_desk(self, action: Callable[[Desk, Subscription], None]) -> None:
        subscription, told = self._chosen, list[str]()
        await with_ledger(
            self.session, lambda ledger: action(Desk(ledger, date.today(), told.append), subscription), writes=True
        )
        self.note("\n".join(told))

    async def _find(self) -> None:
        found = await pick("Find title", (Choice(str(at), row[1]) for at, row in enumerate(self._rows, 1)))
        self.query_one(OptionList).highlighted = int(found) - 1

    async def _another(self) -> None:
        items = await with_ledger(self.session, partial(Ledger.items_of, subscription=self._chosen))
        which = await pick("Issue received", (item.description for item in items if item.status is Status.EXPECTED))
        await self._at_desk(partial(Desk.check_in, which=which))

    async def _unexpected(self) -> None:
        read = parse_statement(await ask("Unexpected issue", hint="As its cover reads: special issue, 1995"), "eng")
        if read.unplaced:
            await insist(f"Not placed: {' '.join(read.unplaced)}. Receive it as {read.issue.description}?")
        await self._at_desk(partial(Desk.check_in_unexpected, issue=read.issue))

    async def _postpone(self) -> None:
        until = await fill("Postpone", [Question("day", "Now due on", hint=DATE_HINT)], partial(day_from, key="day"))
        await self._at_desk(partial(Desk.postpone, until=until))

    async def _answer(self) -> None:
        reply = await choose("Did the supplier answer the claim?", {"Y": "Yes", "N": "No"})
        await self._at_desk(partial(Desk.record_answer, answered=reply == "Y"))
