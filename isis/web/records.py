"""The page of one record, and its few lines in a list of hits."""

import textwrap
from typing import NamedTuple

from flask import Blueprint, abort, render_template, request
from markupsafe import Markup

from isis.errors import RecordNotFoundError
from isis.record import Record
from isis.text.plain import printable
from isis.web.extension import current_db, current_extension
from isis.web.visit import current_visit

_LONGEST_TITLE, _LONGEST_DETAILS = 140, 320

pages = Blueprint("records", __name__)


class Summary(NamedTuple):
    mfn: int
    title: str
    details: str


def _shortened(text: str, length: int) -> str:
    text = " ".join(text[: 4 * length].split())
    return text if len(text) <= length else textwrap.wrap(text, length - 1)[0] + "…"


def summary_of(record: Record) -> Summary:
    """The first line of the brief format is the link."""
    site = current_visit().site
    first, _, rest = site.brief.render(record, current_db(), 0).strip().partition("\n")
    title = _shortened(first, _LONGEST_TITLE)
    if title.endswith("…"):
        rest = f"…{' '.join(first.split())[len(title) - 1 :].lstrip()} {rest}"
    return Summary(record.mfn, title or f"Record {record.mfn}", _shortened(rest, _LONGEST_DETAILS))


@pages.get("/record/<int:mfn>")
def record(mfn: int) -> str:
    site, db = current_visit().site, current_db()
    name = request.args.get("format") or next(iter(site.formats))
    if name not in site.formats:
        abort(404, "There is no such format.")
    try:
        shown = db[mfn]
    except RecordNotFoundError:
        abort(404, "There is no such record. It may have been withdrawn.")
    extension = current_extension()
    return render_template(
        "record.html",
        mfn=mfn,
        title=extension.title_of(shown) if extension.title_of else f"Record {mfn}",
        text=Markup(printable(site.formats[name].render_html(shown, db)).rstrip()),
        format=name,
        formats=list(site.formats),
        section=extension.record_section(db, shown) if extension.record_section else "",
    )
