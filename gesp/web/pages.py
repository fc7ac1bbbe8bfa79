"""Browsing by country and title, and the semester catalogue."""

import io
from datetime import date

from flask import Blueprint, Response, abort, render_template, send_file

from gesp import tags
from gesp.catalogue import TITLE, shelved
from gesp.centre import Centre
from gesp.definition import NAME, shipped
from gesp.semester import Semester
from gesp.titles import is_dropped, title_of
from gesp.web.facets import FACETS
from gesp.web.holdings import holdings_section
from isis import Database, Record
from isis.applications import DatabasePaths
from isis.report.extension import filing_form
from isis.web.extension import Extension, Public, _, current_db, heavy_work

# The bibliographic description and the holdings. The rest is the library's own business.
_PUBLIC = [
    *range(1, 21),
    tags.BODY,
    tags.BODY_ADDRESS,
    tags.PUBLISHER,
    tags.PUBLISHER_ADDRESS,
    tags.RETENTION,
    tags.CURRENT_HOLDINGS,
    tags.HOLDINGS,
    tags.DROPPED,
]
_PRIVATE = frozenset(
    {tags.CONTACT_NAME, tags.PRICE, tags.CLAIM, tags.CLAIM_ANSWER, tags.REMINDER, tags.REMINDER_ANSWER}
)
_CEASED, _INDEXED_IN = 17, 19
_KINDS = {"pdf": "pdf", "html": "html", "txt": "text"}

pages = Blueprint("gesp", __name__, template_folder="templates")


def extension(db: Database) -> Extension:
    """What is public in a GESP database, and its own pages."""
    own = db.path.stem if DatabasePaths(db.path).find("pft") else NAME
    return Extension(
        Public(TITLE, _PUBLIC, ["BIBLIO", own]),
        _PRIVATE,
        shipped(""),
        pages,
        [
            (lambda: _("Countries"), "gesp.countries"),
            (lambda: _("Titles"), "gesp.titles"),
            (lambda: _("Semester catalogue"), "gesp.printed"),
        ],
        title_of,
        holdings_section,
        _labels,
        marc_mapping=shipped("GESP.marc.toml"),
        facets=FACETS,
    )


def _labels() -> dict[int, str]:
    return {
        _CEASED: _("Last published"),
        _INDEXED_IN: _("Indexed in"),
        tags.BODY_ADDRESS: _("Organisation's address"),
        tags.PUBLISHER_ADDRESS: _("Publisher's address"),
        tags.SITUATION: _("Subscription"),
        tags.RETENTION: _("Kept"),
    }


def _kept() -> list[Record]:
    return [record for record in current_db() if not is_dropped(record)]


@pages.get("/countries")
def countries() -> str:
    """Every title that is kept, by country or region."""
    with heavy_work():
        groups = list(shelved(_kept()))
    return render_template("browse.html", heading=_("By country or region"), groups=groups, title_of=title_of)


@pages.get("/titles")
def titles() -> str:
    """Every title that is kept, by its first letter."""
    groups: dict[str, list[Record]] = {}
    with heavy_work():
        for record in sorted(_kept(), key=lambda record: filing_form(record.get(tags.TITLE))):
            initial = filing_form(record.get(tags.TITLE))[:1]
            groups.setdefault(initial if initial.isalpha() else "0–9", []).append(record)
    return render_template("browse.html", heading=_("By title"), groups=list(groups.items()), title_of=title_of)


@pages.get("/catalogue")
def printed() -> str:
    """The links to the semester catalogue."""
    return render_template("printed.html", semester=Semester.of(date.today()))


@pages.get("/catalogue.<suffix>")
def printed_file(suffix: str) -> Response:
    """The semester catalogue, of the public fields alone."""
    if suffix not in _KINDS:
        abort(404)
    semester, stream = Semester.of(date.today()), io.BytesIO()
    with heavy_work(), Centre(current_db()) as centre:
        centre.catalogue(stream, semester=str(semester), kind=_KINDS[suffix])
    stream.seek(0)
    return send_file(stream, download_name=f"catalogue-{semester}.{suffix}")
