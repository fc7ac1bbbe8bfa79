"""Beside a periodical's record: what is held and where, and whether a cited issue is here."""

from typing import NamedTuple

from flask import render_template, request
from markupsafe import Markup

from gesp import tags
from gesp.centre import Centre
from gesp.control.locations import Copy, latest_issue
from gesp.control.model import Subscription
from gesp.holdings.citations import Citation
from gesp.holdings.statements import HoldingsError
from gesp.titles import is_dropped
from isis import Database, Record
from isis.web.extension import is_public

_LONGEST_LEVEL = 30


class Place(NamedTuple):
    """Where the issues of one subscription stand."""

    library: str
    shelf: str
    edition: str


def holdings_section(db: Database, record: Record) -> Markup:
    """Nothing, where the settings make the fields of holdings private: check-in would tell the same."""
    if not (is_public(tags.HOLDINGS) or is_public(tags.CURRENT_HOLDINGS)):
        return Markup()
    if is_dropped(record):
        return Markup(render_template("holdings.html", dropped=True))
    cited = Citation(*(request.args.get(name, "").strip() for name in Citation._fields))
    with Centre(db) as centre:
        [held] = centre.holdings(record.mfn)
        latest = latest_issue(held.collection, centre.ledger().lines(record.mfn))
        subscriptions = centre.ledger().subscriptions(record.mfn)
        copies = _copies(centre, record, cited) if any(cited) else []
    page = render_template(
        "holdings.html",
        rows=list(reversed(held.collection.rows)),
        unread=[text for _tag, text, _why in held.collection.unread],
        latest=latest,
        places=_places(record, subscriptions),
        cited=cited,
        copies=copies,
        longest=_LONGEST_LEVEL,
    )
    return Markup(page)


def _places(record: Record, subscriptions: list[Subscription]) -> list[Place]:
    """Editions are named only if they stand apart."""
    own = record.get(tags.CENTRE)
    places = [Place(one.library or own, one.shelf, one.edition) for one in subscriptions] or [Place(own, "", "")]
    if len({(place.library, place.shelf) for place in places}) == 1:
        places = [places[0]._replace(edition="")]
    return [place for place in dict.fromkeys(places) if place.library or place.shelf]


def _copies(centre: Centre, record: Record, cited: Citation) -> list[Copy] | None:
    """None if the citation cannot be read."""
    if max(map(len, cited)) > _LONGEST_LEVEL:
        return None
    try:
        return centre.locate(record.mfn, year=cited.year, volume=cited.volume, number=cited.number)
    except HoldingsError:
        return None
