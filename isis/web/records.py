"""The page of one record: its labelled fields, or one of the database's own formats."""

from flask import Blueprint, abort, render_template, request
from markupsafe import Markup

from isis.errors import RecordNotFoundError
from isis.opac.description import full_title
from isis.opac.search.question import Question
from isis.opac.views.citations import Citation
from isis.opac.views.full_record import described_rows, field_labels, named_without_role, stored_rows
from isis.opac.views.summaries import stand_in_title
from isis.text.messages import _
from isis.text.plain import printable
from isis.web.addresses import Addresses
from isis.web.extension import current_extension
from isis.web.visit import current_visit

pages = Blueprint("records", __name__)


@pages.get("/record/<int:mfn>")
def record(mfn: int) -> str:
    """It is read from the database each time, and never from the cache."""
    visit, extension = current_visit(), current_extension()
    site, name = visit.site, request.args.get("format", "")
    if name and name not in site.formats:
        abort(404, _("There is no such format."))
    try:
        shown = visit.db[mfn]
    except RecordNotFoundError:
        abort(404, _("There is no such record. It may have been withdrawn."))
    about = site.roles.describe(shown)
    title = extension.title_of(shown) if extension.title_of else full_title(about) or stand_in_title(visit, shown)
    labels = extension.labels() if extension.labels else named_without_role(shown, site.roles)
    return render_template(
        "record.html",
        mfn=mfn,
        title=title,
        kind=about.kind if site.roles.selectors else None,
        rows=described_rows(about, not extension.record_section) + stored_rows(shown, site.roles, labels),
        all_fields=stored_rows(shown, site.roles, field_labels(shown, site.roles)),
        format=name,
        text=Markup(printable(site.formats[name].render_html(shown, visit.db)).rstrip()) if name else "",
        formats=list(site.formats),
        citation=Citation(mfn, about, title),
        section=extension.record_section(visit.db, shown) if extension.record_section else "",
        addresses=Addresses(Question()),
    )
