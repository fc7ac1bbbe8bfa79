"""The issues as objects: their labels, and their binding."""

from collections import defaultdict
from dataclasses import replace
from datetime import date
from itertools import groupby
from typing import NamedTuple

from gesp.control.issue_choice import named_item
from gesp.control.model import Item, Line, Status
from gesp.control.volumes import Volume, volumes_of
from gesp.tasks.documents import Published
from gesp.tasks.issues import chosen_lines, which_issue
from gesp.tasks.office import Office
from isis import IsisError
from isis.applications import Progress, _, fold
from isis.report.extension import Destination, Document, Entry, Heading, Label, Layout, Part, Target, paragraph

_LABEL_COLUMNS = 3


class VolumeRow(NamedTuple):
    """`state` is "incomplete", "complete", "at the binder" or "bound". `issues` are those that the library has."""

    subscription: str
    title: str
    volume: str
    issues: list[str]
    pieces: int
    state: str
    sent: date | None
    back: date | None
    shelf: str


class Binding(NamedTuple):
    """`notices` are about the list for the binder."""

    volumes: list[VolumeRow]
    notices: list[str]


def labels(
    office: Office,
    title: str | int | None = None,
    *,
    output: Target,
    issue: str | int | None = None,
    since: date | None = None,
    expected: bool = False,
    force: bool = False,
    today: date | None = None,
) -> Published:
    """Write labels with a barcode: for what came today or `since` a day, for one `issue`, or for the `expected`."""
    destination, lines = Destination(office.db, output, force=force), chosen_lines(office, title)
    if issue := which_issue(title, issue):
        item = named_item([line.item for line in lines], str(issue))
        lines = [line for line in lines if line.item is item]
    elif expected:
        lines = [line for line in lines if line.item.status is Status.EXPECTED]
    else:
        first_day = since or today or date.today()
        lines = [line for line in lines if line.item.on_shelf and (line.item.received or date.min) >= first_day]
    if not lines:
        return Published(0, [])
    made = [_label(line) for line in sorted(lines, key=lambda line: fold(line.name))]
    layout = Layout(columns=_LABEL_COLUMNS, numbered=False)
    return Published(len(made), destination.write(Document([_("Labels")], [Part("", made)], layout=layout)))


def _label(line: Line) -> Label:
    return Label(list(filter(None, [line.name, line.item.description, line.subscription.shelf])), line.item.barcode)


def _volumes(lines: list[Line], today: date) -> list[tuple[Line, Volume]]:
    """Each with a line of its subscription."""
    by_subscription: defaultdict[int, list[Line]] = defaultdict(list)
    for line in lines:
        by_subscription[line.subscription.mfn].append(line)
    return [
        (own[0], volume)
        for own in sorted(by_subscription.values(), key=lambda own: fold(own[0].name))
        for volume in volumes_of(own[0].subscription, [line.item for line in own], today)
    ]


def _row(line: Line, volume: Volume) -> VolumeRow:
    issues, subscription = [item.description for item in volume.on_shelf], line.subscription
    name, state = volume.name, volume.state
    return VolumeRow(
        subscription.number, line.name, name, issues, len(issues), state, volume.sent, volume.back, subscription.shelf
    )


def binding(
    office: Office,
    title: str | int | None = None,
    *,
    all: bool = False,
    output: Target | None = None,
    force: bool = False,
    today: date | None = None,
    progress: Progress | None = None,
) -> Binding:
    """The volumes that are complete or at the binder, or `all` of them.

    The list for the binder goes to `output`: the complete volumes, and those sent today.
    """
    today = today or date.today()
    destination = Destination(office.db, output, force=force) if output else None
    rows = [_row(*pair) for pair in _volumes(chosen_lines(office, title, progress=progress), today)]
    notices = []
    if destination:
        to_go = [row for row in rows if row.state == "complete" or (row.sent == today and not row.back)]
        notices = destination.write(_binders_list(to_go, today))
    return Binding([row for row in rows if all or row.state in ("complete", "at the binder")], notices)


def _binders_list(rows: list[VolumeRow], today: date) -> Document:
    items: list[Entry | Heading] = []
    for title, volumes in groupby(rows, lambda row: row.title):
        items.append(Heading(title))
        for row in volumes:
            spine = _("On the spine: {text}", text=" / ".join(filter(None, [row.title, row.volume, row.shelf])))
            contents = _("Pieces ({count}): {issues}", count=row.pieces, issues="; ".join(row.issues))
            items.append(paragraph(f"{row.volume}\n     {spine}\n     {contents}", titled=True))
    part = Part(_("List for the binder"), items or [paragraph(_("No volume is complete."))], "list")
    return Document([str(today)], [part])


def bind(
    office: Office,
    title: str | int,
    *,
    library: str | None = None,
    edition: str | None = None,
    volume: str | int | None = None,
    back: bool = False,
    undo: bool = False,
    force: bool = False,
    today: date | None = None,
) -> list[VolumeRow]:
    """Record that volumes go to the binder, or are `back`, or `undo` the last of those steps for one.

    `volume` is a number or a year; by default, all that are complete, or all that are away. An
    incomplete one goes only with `force`.
    """
    ledger, today = office.ledger(writes=True), today or date.today()
    with ledger.turn():
        subscription = ledger.subscription(str(title), library, edition)
        found = _volumes(chosen_lines(office, subscription.number), today)
        if volume is not None:
            wanted = str(volume).strip()
            by_name = [pair for pair in found if wanted in (pair[1].number, pair[1].name)]
            found = by_name or [pair for pair in found if wanted in pair[1].years]
        elif undo:
            raise IsisError("Name the volume with --volume.")
        if undo:
            states = ["at the binder", "bound"]
        elif back:
            states = ["at the binder"]
        else:
            states = ["complete", "incomplete"] if force and volume is not None else ["complete"]
        chosen = [pair for pair in found if pair[1].state in states]
        if not chosen:
            raise _nothing_to_bind(subscription.number, [pair[1] for pair in found], states[0])
        for _line, one in chosen:
            one.items = [_after_binding_step(item, today, back, undo) for item in one.on_shelf]
        ledger.save_items(item for _line, one in chosen for item in one.items)
    return [_row(*pair) for pair in chosen]


def _nothing_to_bind(subscription: str, volumes: list[Volume], state: str) -> IsisError:
    listed = "".join(f"\n  {volume.name}: {volume.state}" for volume in volumes[-12:])
    advice = " An incomplete one goes with --volume and --force." if state == "complete" and volumes else ""
    return IsisError(f"{subscription} has no such volume that is {state}.{advice}{listed}")


def _after_binding_step(item: Item, today: date, back: bool, undo: bool) -> Item:
    if undo:
        return replace(item, bound=None) if item.bound else replace(item, sent_to_binder=None)
    if back:
        return replace(item, bound=today) if item.sent_to_binder else item
    return replace(item, sent_to_binder=today)
