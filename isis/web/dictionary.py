"""The dictionary page."""

from flask import Blueprint, render_template, request

from isis.opac.search.dictionary import term_page
from isis.web.visit import current_visit

_MAX_START = 100

pages = Blueprint("dictionary", __name__)


@pages.get("/dictionary")
def dictionary() -> str:
    """The public terms, from any point on."""
    visit = current_visit()
    start, field = request.args.get("from", "")[:_MAX_START], request.args.get("field", None, int)
    page = term_page(visit, start, field)
    fields = visit.site.searchable.fields
    return render_template("dictionary.html", start=start, field=field, fields=fields, **page._asdict())
