"""The menu of serials control."""

from datetime import date
from functools import partial

from gesp.control import claims, locations
from gesp.control.desk import Desk
from gesp.control.ledger import Ledger
from gesp.screens import subscriptions
from gesp.screens.check_in import CheckIn
from gesp.screens.ledger_access import with_ledger
from isis.menu.extension import Command, LetterMenu, Question, TextPage, ask_output, fill, show, tell
from isis.report.extension import Destination, Document


class SerialsMenu(LetterMenu):
    def heading(self) -> str:
        return "GESP - Serials control"

    def lines(self) -> list[Command]:
        return [
            Command("C", "Check in issues", lambda: show(CheckIn())),
            Command("T", "List the late issues", self._late),
            Command("W", "Write claims and reminders", self._claim),
            Command("N", "New subscription", partial(subscriptions.take_out, self.session)),
            Command("S", "Subscriptions: renew, cancel, change a pattern", partial(subscriptions.manage, self.session)),
            Command("O", "Locate a cited issue", self._locate),
        ]

    async def _late(self) -> None:
        today, titles = date.today(), dict[str, list[str]]()
        for record, subscription, item in await with_ledger(self.session, partial(Ledger.late, today=today)):
            lines = titles.setdefault(subscription.name(record), [])
            lines.append(f"    {item.description}: {item.state(subscription, today)}")
        text = "\n".join(line for name in sorted(titles) for line in (name, *titles[name]))
        await show(TextPage(text or "No issue is late.", "Late issues"))

    async def _claim(self) -> None:
        today, told = date.today(), list[str]()
        if not await with_ledger(self.session, partial(claims.letters_due, today=today)):
            await tell("There is nothing to claim.")
            return
        path = await ask_output(f"claims-{today}.pdf", ".txt  .html  .pdf")
        destination = Destination(self.session.db, path, force=True)

        def deliver(document: Document) -> None:
            told.extend(destination.write(document))

        letters = await with_ledger(
            self.session, lambda ledger: claims.write_letters(Desk(ledger, today, told.append), deliver), writes=True
        )
        await tell("\n".join([*told, *(letter.summary for letter in letters), f"Wrote {path}. Nothing was sent."]))

    async def _locate(self) -> None:
        title = await subscriptions.pick_title(self.session)
        questions = [Question(key, key.capitalize()) for key in locations.Citation._fields]
        cited = await fill(
            "Cited issue", questions, lambda answers: locations.Citation(*map(str.strip, answers.values()))
        )
        copies = await with_ledger(self.session, lambda ledger: locations.locate(ledger, ledger.gesp[title], cited))
        await tell("\n".join("  ".join(filter(None, copy)) for copy in copies) or "No library holds that issue.")
