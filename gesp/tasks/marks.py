"""What else is recorded of an issue. It is named as in `gesp.tasks.issues`."""

from datetime import date
from functools import partial

from gesp.control import corrections
from gesp.control.model import FATES, Status, status_name
from gesp.tasks.issues import Recorded, cover_from, desk_for, recorded, which_issue
from gesp.tasks.office import Office
from isis import IsisError
from isis.applications import _


def unpublished(
    office: Office,
    title: str | int,
    *,
    library: str | None = None,
    edition: str | None = None,
    issue: str | int | None = None,
    today: date | None = None,
) -> Recorded:
    """Record that an expected issue, by default the next, was never published."""
    desk = desk_for(office, title, library, edition, today)
    change = partial(corrections.unpublished, which=which_issue(title, issue))
    return recorded(desk, "unpublished", change, _("marked as never published"))


def postpone(
    office: Office,
    title: str | int,
    *,
    until: date,
    library: str | None = None,
    edition: str | None = None,
    issue: str | int | None = None,
    today: date | None = None,
) -> Recorded:
    """Expect an issue, by default the next, on a later day."""
    desk = desk_for(office, title, library, edition, today)
    change = partial(corrections.postponed, which=which_issue(title, issue), until=until)
    return recorded(desk, "postpone", change, _("now due on {day}", day=until))


def undo(
    office: Office,
    title: str | int,
    *,
    library: str | None = None,
    edition: str | None = None,
    issue: str | int | None = None,
    today: date | None = None,
) -> Recorded:
    """Take back the last check-in, postponement or mark, of the subscription or of one issue."""
    desk = desk_for(office, title, library, edition, today)
    return recorded(desk, "undo", partial(corrections.undone, which=which_issue(title, issue)), _("undone"))


def mark(
    office: Office,
    title: str | int,
    fate: str,
    *,
    library: str | None = None,
    edition: str | None = None,
    issue: str | int | None = None,
    language: str = "eng",
    today: date | None = None,
) -> Recorded:
    """Mark an issue as "lost", "damaged" or "discarded". Only a damaged one stays in the holdings."""
    if fate not in FATES:
        raise IsisError(f"An issue can be marked as lost, damaged or discarded, not as {fate!r}.")
    desk = desk_for(office, title, library, edition, today)
    change = partial(corrections.marked, which=_named(title, issue), fate=Status(fate), language=language)
    return recorded(desk, "mark", change, status_name(Status(fate)))


def correct(
    office: Office,
    title: str | int,
    *,
    library: str | None = None,
    edition: str | None = None,
    issue: str | int | None = None,
    cover: str | None = None,
    language: str = "eng",
    received: date | None = None,
    note: str = "",
    remove: bool = False,
    today: date | None = None,
) -> Recorded:
    """Correct an issue's description from its `cover` or its date of receipt, add a `note`, or `remove` it."""
    if remove == bool(cover or received or note.strip()):
        raise IsisError("Give a cover, a date of receipt or a note; or else remove the issue.")
    desk = desk_for(office, title, library, edition, today)
    which = _named(title, issue)
    if remove:
        return recorded(desk, "remove", partial(corrections.removed, which=which), _("removed"))
    read = cover_from(desk, cover, language) if cover else None
    change = partial(
        corrections.corrected, which=which, cover=read, language=language, received=received, note=note.strip()
    )
    return recorded(desk, "correct", change, _("corrected"))


def _named(title: str | int, issue: str | int | None) -> str:
    if which := which_issue(title, issue):
        return which
    raise IsisError("Name the issue with --issue, or give its barcode in place of the title.")
