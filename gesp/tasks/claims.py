"""Claim late issues, record the answers, and show what has been written."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import nullcontext
from datetime import date
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from gesp.control import claims, corrections
from gesp.control.claims import DAYS_BEFORE_REMINDER, Letter
from gesp.control.issue_choice import expected_item, named_item
from gesp.control.ledger import Ledger
from gesp.control.letters import text_of
from gesp.control.model import Delivery, Line, Status
from gesp.control.situation import with_situation
from gesp.tasks.issues import Recorded, chosen_lines, desk_for, recorded, which_issue
from gesp.tasks.office import Office
from gesp.title_changes import store
from isis import IsisError
from isis.applications import Progress, _, fold
from isis.report.extension import Destination, Document, Layout, Part, Target, paragraph

if TYPE_CHECKING:
    from gesp.control.outbox import Outbox


class LetterRow(NamedTuple):
    """A "claim" or a "reminder". `delivery` is "letter", or says what became of the e-mail at `path`."""

    reference: str
    kind: str
    supplier: str
    issues: int
    delivery: str
    path: Path | None
    is_printed: bool
    text: str
    summary: str


class Claimed(NamedTuple):
    """It is `complete` unless an e-mail was refused, or the fate of one is unknown."""

    letters: list[LetterRow]
    notices: list[str]
    complete: bool


class ClaimRow(NamedTuple):
    """One letter about one issue, with the answer ("yes", "no" or "") and the issue's present state."""

    subscription: str
    title: str
    issue: str
    day: date
    kind: str
    reference: str
    delivery: str
    answer: str
    answered: date | None
    state: str
    message_id: str


def claim(
    office: Office,
    title: str | int | None = None,
    *,
    output: Target | None = None,
    supplier: str | None = None,
    issue: str | int | None = None,
    wait: int = DAYS_BEFORE_REMINDER,
    email: bool = False,
    send: bool = False,
    resend: str | None = None,
    dry_run: bool = False,
    force: bool = False,
    today: date | None = None,
    progress: Progress | None = None,
) -> Claimed:
    """Write one letter a supplier for the late issues, or only for a `title`, an `issue` of it, or a `supplier`.

    Letters on paper go to `output`. With `email`, a supplier with an address gets an .eml file instead,
    which `send` also sends. `resend` sends the e-mail with that reference again, and nothing else.
    """
    ledger, today = office.ledger(writes=not dry_run), today or date.today()
    destination = Destination(office.db, output, force=force) if output else None
    sends, outbox = (send or bool(resend)) and not dry_run, None
    if email or send or resend:
        from gesp.control.outbox import Outbox

        outbox = Outbox(ledger, sends)
    with nullcontext() if dry_run else ledger.turn():
        lines = ledger.lines(status=Status.EXPECTED, progress=progress)
        if resend:
            letters = [_letter_to_resend(lines, resend)]
        else:
            is_chosen, names_an_issue = _choice(office, title, issue, supplier, lines, today)
            letters = claims.letters_due(lines, today, wait, ledger.references_of(today), is_chosen, names_an_issue)
        post = _Post(ledger, letters, outbox)
        if not dry_run:
            post.record(sends, again=bool(resend))
            post.notices += _follow(ledger, letters, today)
        post.deliver(destination, writes_mail=not dry_run)
        if letters and not dry_run:
            ledger.save_items(item for letter in letters for item in letter.items(""))
            lines = ledger.lines(status=Status.EXPECTED) if sends else lines
    doubts = claims.in_doubt(lines) if outbox else []
    post.notices += [f"{doubt} may not have arrived. To send it again: gesp claim --resend {doubt}" for doubt in doubts]
    return Claimed(post.rows(), post.notices, complete=not (doubts or post.has_failures))


def _letter_to_resend(lines: list[Line], reference: str) -> Letter:
    letter = claims.letter_named(lines, reference.strip().upper())
    if letter is None or not letter.claim.message_id:
        raise IsisError(f"{reference} is not the latest e-mail about an issue that is still missing. See: gesp history")
    return letter


def _choice(
    office: Office,
    title: str | int | None,
    issue: str | int | None,
    supplier: str | None,
    lines: list[Line],
    today: date,
) -> tuple[Callable[[Line], bool], bool]:
    """A test of the issues to claim, and whether a single one was named."""
    ledger, chosen = office.ledger(), lines
    issue = which_issue(title, issue)
    if issue is not None:
        if title is None:
            raise IsisError("Name the title that the issue belongs to.")
        item = expected_item(ledger.items_of(ledger.subscription(str(title))), str(issue))
        if item.due and item.due > today:
            raise IsisError(f"{item.description} is not due until {item.due}.")
        chosen = [line for line in lines if line.item.mfn == item.mfn]
    elif title is not None:
        chosen = chosen_lines(office, title, Status.EXPECTED)
    if supplier is not None:
        names = {
            s.mfn: fold(s.supplied_by(office.db[s.title]).name) for s in ledger.subscriptions() if s.title in office.db
        }
        exact = {mfn for mfn, name in names.items() if name == fold(supplier)}
        supplied = exact or {mfn for mfn, name in names.items() if fold(supplier) in name}
        if not supplied:
            raise IsisError(f"No subscription has a supplier like {supplier!r}. See them with: gesp suppliers")
        chosen = [line for line in chosen if line.subscription.mfn in supplied]
    mfns = {line.item.mfn for line in chosen}
    return lambda line: line.item.mfn in mfns, issue is not None


class _Post:
    """One run's letters. They are recorded before they are delivered, so that none exists that the ledger lacks."""

    def __init__(self, ledger: Ledger, letters: list[Letter], outbox: "Outbox | None") -> None:
        self._ledger, self._outbox = ledger, outbox
        self.notices: list[str] = outbox.notices if outbox else []
        self.has_failures = False
        self._on_paper: list[tuple[Letter, str]] = []
        self._by_mail: list[tuple[Letter, str]] = []
        self._printed: list[tuple[Letter, str]] = []
        for letter in letters:
            pile = self._by_mail if outbox and outbox.takes(letter) else self._on_paper
            pile.append((letter, text_of(letter, ledger.folder)))

    def record(self, sends: bool, again: bool) -> None:
        stored = self._on_paper if sends else [*self._on_paper, *self._by_mail]
        if stored:
            self._ledger.save_items(item for letter, _text in stored for item in letter.items("claim"))
        if sends and self._outbox:
            waiting = [pair for pair in self._by_mail if again or pair[0].claim.delivery is Delivery.WRITTEN]
            self.has_failures = not self._outbox.send(waiting)

    def deliver(self, destination: Destination | None, writes_mail: bool) -> None:
        self._printed = self._on_paper if writes_mail else [*self._on_paper, *self._by_mail]
        if destination and self._printed:
            parts = [Part("", [paragraph(text)]) for _letter, text in self._printed]
            self.notices += destination.write(Document(["Claims"], parts, layout=Layout(numbered=False)))
        if self._outbox and writes_mail:
            for letter, text in self._by_mail:
                self._outbox.write(letter, text)

    def rows(self) -> list[LetterRow]:
        written = self._outbox.written if self._outbox else {}
        printed = {letter.claim.reference for letter, _text in self._printed}
        rows = []
        for letter, text in (*self._on_paper, *self._by_mail):
            made, path = letter.claim, written.get(letter.claim.reference)
            summary = letter.summary
            if path or made.delivery is Delivery.REFUSED:
                summary += f" {made.delivery.capitalize()}: {path or 'no claim was recorded'}"
            fate = str(made.delivery), path, made.reference in printed
            rows.append(
                LetterRow(made.reference, made.kind, letter.supplier.name, len(letter.lines), *fate, text, summary)
            )
        return rows


def _follow(ledger: Ledger, letters: list[Letter], today: date) -> list[str]:
    """Fields 7 and 45 to 48 of all the titles, in one transaction."""
    titles = {line.record.mfn for letter in letters for line in letter.lines}
    if not titles:
        return []
    subscriptions, lines = defaultdict(list), defaultdict(list)
    for subscription in ledger.subscriptions():
        subscriptions[subscription.title].append(subscription)
    for line in ledger.lines(status=Status.EXPECTED):
        lines[line.record.mfn].append(line)
    with ledger.gesp.batch():
        records = [ledger.gesp[mfn] for mfn in sorted(titles)]
        return store(ledger.gesp, [(r, with_situation(r, subscriptions[r.mfn], lines[r.mfn], today)) for r in records])


def answer(
    office: Office,
    title: str | int,
    reply: bool,
    *,
    library: str | None = None,
    edition: str | None = None,
    issue: str | int | None = None,
    note: str = "",
    today: date | None = None,
) -> Recorded:
    """Record whether the supplier answered, for all the claimed issues or for one. `note` is what they said."""
    if not isinstance(reply, bool):
        raise IsisError(f"The reply must be True or False, not {reply!r}.")
    desk = desk_for(office, title, library, edition, today)
    change = partial(corrections.answered, which=which_issue(title, issue), has_answered=reply, note=note.strip())
    return recorded(desk, "answer", change, _("answer recorded"))


def history(
    office: Office, title: str | int | None = None, *, issue: str | int | None = None, today: date | None = None
) -> list[ClaimRow]:
    """Every claim and reminder, issue by issue, also for issues that have come since."""
    lines = chosen_lines(office, title)
    if issue := which_issue(title, issue):
        item = named_item([line.item for line in lines], str(issue))
        lines = [line for line in lines if line.item is item]
    return [
        ClaimRow(
            subscription=line.subscription.number,
            title=line.name,
            issue=line.item.description,
            day=made.day,
            kind=made.kind,
            reference=made.reference,
            delivery=str(made.delivery),
            answer={"Y": "yes", "N": "no"}.get(made.answer, ""),
            answered=made.answered,
            state=line.state(today or date.today()),
            message_id=made.message_id,
        )
        for line in sorted(lines, key=lambda line: line.subscription.mfn)
        for made in line.item.claims
    ]
