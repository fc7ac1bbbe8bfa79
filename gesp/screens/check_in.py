"""The check-in desk: each subscription with its next issue, which one key receives."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, NamedTuple

from textual.widget import Widget
from textual.widgets import OptionList

from gesp import Centre
from gesp.control.covers import read_cover
from gesp.screens.access import (
    ask_document,
    date_question,
    day_from,
    optional_day_from,
    pick_issue,
    with_centre,
    wrote,
)
from gesp.serials.vocabulary import shown_issue
from gesp.tasks.issues import Recorded
from isis import IsisError
from isis.menu.extension import (
    Answers,
    Choice,
    Command,
    Page,
    Question,
    _,
    ask,
    choose,
    fill,
    fold,
    insist,
    number,
    one_line,
    pick,
    plain,
    shown_day,
    tell,
)

_TITLE_COLUMNS = 32
_COME = ("received", "damaged", "lost", "discarded")


class _Row(NamedTuple):
    name: str
    next_issue: str
    is_routed: bool


def _rows(centre: Centre, only: str | None) -> dict[str, _Row]:
    """By subscription."""
    issues = {row.subscription: f"{shown_issue(row.issue)}, {row.state}" for row in centre.expected(only, next=True)}
    return {
        row.subscription: _Row(
            one_line(f"{row.title} ({row.copy})" if row.copy else row.title),
            issues.get(row.subscription, _("nothing expected")),
            bool(row.readers),
        )
        for row in centre.subscriptions(only)
    }


def _shortened(name: str) -> str:
    """The end stays, since it tells one library's copy from another's."""
    return name if len(name) <= _TITLE_COLUMNS else f"{name[: _TITLE_COLUMNS - 11]}…{name[-10:]}"


async def _ask_cover(label: str) -> str:
    words = await ask(
        label, hint=_("As its cover reads: vol. 8, no. 3, March 1995"), check=partial(read_cover, language="eng")
    )
    read = read_cover(words, "eng")
    if read.unplaced:
        await insist(
            _(
                "Not placed: {words}. Take it as {issue}?",
                words=" ".join(read.unplaced),
                issue=shown_issue(read.issue.description),
            )
        )
    return words


class CheckIn(Page[None]):
    def __init__(self) -> None:
        super().__init__()
        self._rows: dict[str, _Row] = {}

    def heading(self) -> str:
        return _("Check in")

    def body(self) -> Iterable[Widget]:
        yield OptionList()

    def commands(self) -> list[Command]:
        return [
            Command("enter", _("Received"), self._receive),
            Command("F", _("Find title"), self._find),
            Command("B", _("Barcode"), self._scan),
            Command("I", _("Another issue"), self._another),
            Command("D", _("Double"), partial(self._receive, double=True)),
            Command("S", _("Supplement"), partial(self._receive, supplement=True)),
            Command("E", _("Unexpected"), self._unexpected),
            Command("N", _("Never published"), partial(self._record, Centre.unpublished)),
            Command("P", _("Postpone"), self._postpone),
            Command("A", _("Answer"), self._answer),
            Command("M", _("More"), self._more),
            Command("U", _("Undo"), partial(self._record, Centre.undo)),
            Command("X", _("Exit"), self.leave),
            Command("escape", "", self.leave),
        ]

    async def finish_command(self) -> None:
        if not self._rows:
            rows = await with_centre(self.session, partial(_rows, only=None))
            self._rows = dict(sorted(rows.items(), key=lambda pair: fold(pair[1].name)))
        lines = self.query_one(OptionList)
        highlighted = lines.highlighted or 0
        lines.set_options(
            plain(f"{_shortened(row.name):{_TITLE_COLUMNS}} {row.next_issue}") for row in self._rows.values()
        )
        if self._rows:
            lines.highlighted = min(highlighted, len(self._rows) - 1)
        else:
            self.note(_("There are no subscriptions. Take one out with N on the menu before this."))

    @property
    def _chosen(self) -> str:
        if not self._rows:
            raise IsisError(_("There are no subscriptions."))
        return list(self._rows)[self.query_one(OptionList).highlighted or 0]

    def _highlight(self, subscription: str) -> None:
        if subscription in self._rows:
            self.query_one(OptionList).highlighted = list(self._rows).index(subscription)

    async def _record(self, task: Callable[..., Recorded], title: str = "", **options: Any) -> None:
        """Only the row that has changed is read again."""
        title = title or self._chosen
        result = await with_centre(self.session, lambda centre: task(centre, title, **options), writes=True)
        self._rows |= await with_centre(self.session, partial(_rows, only=result.subscription))
        self._highlight(result.subscription)
        lines = [*result.notices, result.summary]
        if task is Centre.checkin and result.shelf:
            lines.append(_("Shelf: {shelf}", shelf=result.shelf))
        self.note(wrote(options["slip"], lines) if options.get("slip") else "\n".join(lines))

    async def _receive(self, title: str = "", **options: Any) -> None:
        if self._rows[self._chosen].is_routed:
            options |= {"slip": await ask_document(f"slip-{self._chosen}"), "force": True}
        await self._record(Centre.checkin, title, **options)

    async def _find(self) -> None:
        self._highlight(await pick(_("Find title"), (Choice(key, row.name) for key, row in self._rows.items())))

    async def _scan(self) -> None:
        code = await ask(_("Barcode"), hint=_("Scan or type the code of a label."))
        found = await with_centre(self.session, lambda centre: centre.subscriptions(code))
        self._highlight(found[0].subscription)
        await self._receive(code)

    async def _pick(self, heading: str, statuses: Iterable[str] = ()) -> str:
        subscription = self._chosen
        rows = await with_centre(self.session, lambda centre: centre.expected(subscription, all=True))
        return await pick_issue(heading, (row for row in rows if not statuses or row.status in statuses))

    async def _another(self) -> None:
        await self._receive(issue=await self._pick(_("Issue received"), ("expected", "lost", "damaged")))

    async def _unexpected(self) -> None:
        await self._receive(unexpected=await _ask_cover(_("Unexpected issue")))

    async def _postpone(self) -> None:
        until = await fill(_("Postpone"), [date_question("day", _("Now due on"))], partial(day_from, key="day"))
        await self._record(Centre.postpone, until=until)

    async def _answer(self) -> None:
        reply = await choose(_("Did the supplier answer the claim?"), {"Y": _("Yes"), "N": _("No")})
        await self._record(Centre.answer, reply=reply == "Y")

    async def _more(self) -> None:
        actions: dict[str, tuple[str, Callable[[], Any]]] = {
            "T": (_("Several numbers in one"), self._combined),
            "I": (_("An index"), partial(self._receive, index=True)),
            "C": (_("The next issue, with another cover than predicted"), self._other_cover),
            "R": (_("A range of expected issues"), self._range),
            "B": (_("A range of back issues"), self._back_issues),
            "M": (_("Mark an issue lost, damaged or discarded"), self._mark),
            "E": (_("Correct an issue, or add a note"), self._correct),
            "D": (_("Remove an issue"), self._remove),
            "H": (_("Show its issues and claims"), self._history),
        }
        letter = await choose(self._rows[self._chosen].name, {key: label for key, (label, _action) in actions.items()})
        await actions[letter][1]()

    async def _combined(self) -> None:
        question = Question("parts", _("How many numbers"), "3")
        parts = await fill(_("Several numbers in one"), [question], lambda answers: number(answers, "parts", 2, 366))
        await self._receive(combined=parts)

    async def _other_cover(self) -> None:
        await self._receive(cover=await _ask_cover(_("Cover")))

    async def _range(self) -> None:
        first = await self._pick(_("First issue"), ["expected"])
        await self._record(Centre.checkin, issue=first, through=await self._pick(_("Last issue"), ["expected"]))

    async def _back_issues(self) -> None:
        first = await _ask_cover(_("First issue"))
        await self._record(Centre.checkin, unexpected=first, through=await _ask_cover(_("Last issue")))

    async def _mark(self) -> None:
        barcode = await self._pick(_("Issue"), _COME)
        letter = await choose(_("Mark it as"), {"L": _("lost"), "D": _("damaged"), "T": _("discarded")})
        await self._record(Centre.mark, barcode, fate={"L": "lost", "D": "damaged", "T": "discarded"}[letter])

    async def _correct(self) -> None:
        def parse(answers: Answers) -> dict[str, Any]:
            received = optional_day_from(answers, "received")
            return {"cover": answers["cover"].strip() or None, "received": received, "note": answers["note"]}

        barcode, unchanged = await self._pick(_("Issue")), _("Empty to leave it as it is.")
        questions = [
            Question("cover", _("Cover"), hint=unchanged),
            date_question("received", _("Received"), hint=unchanged),
            Question("note", _("New note")),
        ]
        await self._record(
            Centre.correct, barcode, **await fill(_("Correct an issue, or add a note"), questions, parse)
        )

    async def _remove(self) -> None:
        barcode = await self._pick(_("Issue"))
        await insist(_("Take this issue off the list for good?"))
        await self._record(Centre.correct, barcode, remove=True)

    async def _history(self) -> None:
        subscription = self._chosen
        issues = await with_centre(self.session, lambda centre: centre.expected(subscription, all=True))
        letters = await with_centre(self.session, lambda centre: centre.history(subscription))
        lines = []
        for row in issues:
            lines += [f"{row.barcode}  {shown_issue(row.issue)}: {row.state}", *(f"      {note}" for note in row.notes)]
            for letter in (letter for letter in letters if letter.issue == row.issue):
                answer = f", {_('answered')} {shown_day(letter.answered)}" if letter.answer == "yes" else ""
                lines.append(
                    f"      {shown_day(letter.day)}: {letter.reference}, {delivery_name(letter.delivery)}{answer}"
                )
        await tell("\n".join(lines) or _("nothing expected"), self._rows[subscription].name)


def delivery_name(delivery: str) -> str:
    names = {
        "e-mail written": _("e-mail written"),
        "e-mail sent": _("e-mail sent"),
        "e-mail of unknown fate": _("e-mail of unknown fate"),
        "e-mail refused": _("e-mail refused"),
    }
    return names.get(delivery, _("letter"))
