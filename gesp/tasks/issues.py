"""List the issues that are expected, and check them in.

`title`, `library` and `edition` name a subscription, as in `gesp.tasks.subscriptions`. `issue` is
"3", "8(3)" or words of the description. The barcode of a label, given as `title`, names both.
"""

from collections import defaultdict
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import NamedTuple

from gesp.control import receipts
from gesp.control.covers import Cover, read_cover
from gesp.control.desk import Desk
from gesp.control.issue_choice import next_expected
from gesp.control.model import Item, Line, Status, is_barcode
from gesp.serials.prediction.rhythm import rhythm_of
from gesp.serials.vocabulary import shown_issue
from gesp.tasks.office import Office
from isis import IsisError
from isis.applications import Progress, _
from isis.report.extension import Destination, Document, Layout, Part, Target, paragraph


class IssueRow(NamedTuple):
    """One issue of one subscription. `status` is a word such as "expected", and `state` says more."""

    subscription: str
    title: str
    issue: str
    due: date | None
    state: str
    supplier: str
    status: str
    barcode: str
    notes: list[str]


class Recorded(NamedTuple):
    """What was done to which `issues`. With `repeated`, the call only completed its own interrupted run."""

    subscription: str
    title: str
    issues: list[str]
    barcodes: list[str]
    event: str
    shelf: str
    readers: list[str]
    repeated: bool
    notices: list[str]

    @property
    def summary(self) -> str:
        """All this in a line."""
        if self.repeated:
            return _("Nothing else was done.")
        issues = self.issues[0]
        if len(self.issues) > 1:
            issues = _(
                "{count} issues from {first} to {last}", count=len(self.issues), first=issues, last=self.issues[-1]
            )
        return f"{self.title}, {shown_issue(issues)}: {self.event}."


def issue_row(line: Line, today: date) -> IssueRow:
    record, subscription, item = line
    notes = [f"{day}: {text}" for day, text in item.notes]
    supplier, state = subscription.supplied_by(record).name, line.state(today)
    return IssueRow(
        subscription.number,
        line.name,
        item.description,
        item.due,
        state,
        supplier,
        str(item.status),
        item.barcode,
        notes,
    )


def chosen_lines(
    office: Office, title: str | int | None, status: Status | None = None, progress: Progress | None = None
) -> list[Line]:
    ledger = office.ledger()
    if title is None:
        return ledger.lines(status=status, progress=progress)
    chosen = ledger.matching(str(title))
    numbers = {subscription.mfn for subscription in chosen}
    return [line for line in ledger.lines(chosen[0].title, status) if line.subscription.mfn in numbers]


def expected(
    office: Office,
    title: str | int | None = None,
    *,
    all: bool = False,
    next: bool = False,
    until: date | None = None,
    today: date | None = None,
    progress: Progress | None = None,
) -> list[IssueRow]:
    """The issues that are expected, `all` of them, or each subscription's `next`, by the date when they are due."""
    lines = chosen_lines(office, title, None if all or next else Status.EXPECTED, progress)
    lines = sorted(_next_of_each(lines) if next else lines, key=_day)
    return [issue_row(line, today or date.today()) for line in lines if _day(line) <= (until or date.max)]


def _next_of_each(lines: list[Line]) -> list[Line]:
    items: defaultdict[int, list[Item]] = defaultdict(list)
    for line in lines:
        items[line.subscription.mfn].append(line.item)
    mfns = {item.mfn for item in map(next_expected, items.values()) if item}
    return [line for line in lines if line.item.mfn in mfns]


def _day(line: Line) -> date:
    return line.item.due or line.item.received or date.min


def late(office: Office, *, today: date | None = None, progress: Progress | None = None) -> list[IssueRow]:
    """The issues whose grace days are over, by subscription."""
    today = today or date.today()
    lines = office.ledger().late(today, progress=progress)
    return [issue_row(line, today) for line in sorted(lines, key=lambda line: line.subscription.mfn)]


def desk_for(office: Office, title: str | int, library: str | None, edition: str | None, today: date | None) -> Desk:
    ledger = office.ledger(writes=True)
    return Desk(ledger, ledger.subscription(str(title), library, edition), today or date.today())


def which_issue(title: str | int | None, issue: str | int | None) -> str | None:
    if issue is None and is_barcode(str(title)):
        return str(title)
    return None if issue is None else str(issue)


def recorded(desk: Desk, name: str, change: Callable[[Desk], list[Item]], event: str) -> Recorded:
    changed, subscription = desk.act(name, change), desk.subscription
    main = [item for item in changed if item.status is not Status.COMBINED] or changed
    if name == "remove" or (name == "undo" and main[0].single):
        # The others are the later parts of a combined number.
        main = main[:1]
    title = subscription.name(desk.ledger.gesp[subscription.title])
    issues, barcodes = [item.description for item in main], [item.barcode for item in main]
    shelf, readers = subscription.shelf, subscription.readers
    return Recorded(
        subscription.number, title, issues, barcodes, event, shelf, readers, desk.was_repeated, desk.notices
    )


def cover_from(desk: Desk, text: str, language: str) -> Cover:
    schedule = desk.subscription.schedule_on(desk.today)
    cover = read_cover(text, language, rhythm_of(schedule.pattern, schedule.first).frequency_name)
    desk.notices += cover.notices
    return cover


def checkin(
    office: Office,
    title: str | int,
    *,
    library: str | None = None,
    edition: str | None = None,
    issue: str | int | None = None,
    through: str | int | None = None,
    double: bool = False,
    combined: int = 1,
    supplement: bool = False,
    index: bool = False,
    unexpected: str | None = None,
    cover: str | None = None,
    language: str = "eng",
    slip: Target | None = None,
    force: bool = False,
    today: date | None = None,
) -> Recorded:
    """Record that an issue has arrived, by default the next, and update the title's holdings.

    It may be `combined` of several numbers, a `supplement` or an `index`, `unexpected`, or have another
    `cover` than was predicted. `through` names the last of a range. A routing slip goes to `slip`.
    """
    parts = 2 if double else combined
    ways = [parts != 1, supplement, index, bool(cover), through is not None or bool(unexpected)]
    if ways.count(True) > 1 or (unexpected and issue is not None) or parts < 1:
        raise IsisError("Give only one way in which the issue came. An unexpected one is named by its cover alone.")
    desk = desk_for(office, title, library, edition, today)
    which = which_issue(title, issue)
    destination = Destination(office.db, slip, force=force) if slip else None
    change: Callable[[Desk], list[Item]]
    if unexpected and through is not None:
        first, last = cover_from(desk, unexpected, language), cover_from(desk, str(through), language)
        change = partial(receipts.back_issues, first=first, last=last)
    elif unexpected:
        change = partial(receipts.unexpected, cover=cover_from(desk, unexpected, language))
    elif through is not None:
        change = partial(receipts.run_of_expected, first=which, last=str(through))
    elif cover:
        change = partial(receipts.described, which=which, cover=cover_from(desk, cover, language), language=language)
    elif supplement or index:
        change = partial(receipts.extra, which=which, kind="index" if index else "supplement")
    else:
        change = partial(receipts.expected, which=which, parts=parts)
    result = recorded(desk, "checkin", change, _("received"))
    if destination and result.readers:
        result.notices.extend(destination.write(routing_slip(result, desk.today)))
    return result


def routing_slip(receipt: Recorded, today: date) -> Document:
    width = max(map(len, receipt.readers))
    text = [
        _("Routing slip, {day}. Please date it and pass it on.", day=today),
        "",
        *(f"  {reader:{width}}   ____________" for reader in receipt.readers),
        "",
        _("Then return it to: {place}", place=receipt.shelf or _("the library")),
    ]
    items = [paragraph("\n".join([receipt.title, *receipt.issues]), titled=True), paragraph("\n".join(text))]
    return Document([_("Routing slip")], [Part("", items)], layout=Layout(numbered=False))
