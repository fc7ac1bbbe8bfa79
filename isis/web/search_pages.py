"""The search pages: one box, a guided form, the hits, and their download."""

from flask import Blueprint, Response, abort, render_template, request
from flask.typing import ResponseReturnValue

from isis.errors import QueryError
from isis.opac import limits
from isis.opac.search.answer import answer
from isis.opac.search.dictionary import nearby_terms
from isis.opac.search.isis_search import require_isis_index
from isis.opac.search.overview import overview
from isis.opac.search.question import Question
from isis.opac.views import downloads
from isis.opac.views.summaries import summary_of
from isis.opac.words.marks import Marker
from isis.text.messages import _
from isis.web.addresses import Addresses, asked, guided_rows
from isis.web.visit import current_visit

PAGE_SIZE = 20

pages = Blueprint("search", __name__)


@pages.errorhandler(QueryError)
def _bad_query(error: QueryError) -> ResponseReturnValue:
    question = asked()
    typed = question.typed[: limits.MAX_QUERY]
    place = error.position if error.source == typed else None
    # Only a fault of the ISIS language has a text that it lies in.
    may_be_words = question.box and (error.source or typed.startswith("?"))
    words = Addresses(question).read_as("words") if may_be_words else None
    return render_template("bad_query.html", cause=error.cause, typed=typed, place=place, words=words), 400


@pages.get("/")
def home() -> str:
    """The search box, and the ways to browse."""
    return render_template("home.html", overview=overview(current_visit()), addresses=Addresses(Question()))


@pages.get("/guided")
def guided() -> str:
    """The form for a search by field."""
    visit = current_visit()
    require_isis_index(visit)
    return render_template("guided.html", rows=guided_rows(), fields=visit.site.searchable.fields)


@pages.get("/search")
def search() -> str:
    """One page of hits."""
    visit, question = current_visit(), asked()
    if not (question.typed or question.filters or question.order):
        return home()
    found = answer(visit, question)
    shown = {"question": question, "answer": found, "addresses": Addresses(question), "facets": visit.site.facets}
    if not found.hits.count:
        return render_template("no_hits.html", nearby=nearby_terms(visit, question.typed), **shown)
    last = -(-found.hits.count // PAGE_SIZE)
    page = min(max(1, request.args.get("page", 1, int)), last)
    start, marker = (page - 1) * PAGE_SIZE, Marker(found.words)
    with visit.heavy:
        summaries = [summary_of(visit, record, marker) for record in visit.records(found.hits.mfns(start, PAGE_SIZE))]
        counted = found.hits.facet_counts(visit.site.facets)
    return render_template(
        "hits.html", summaries=summaries, counted=counted, start=start, page=page, last=last, **shown
    )


@pages.get("/download.<kind>")
def download(kind: str) -> Response:
    """The hits of a search, or the one record that `mfn` names."""
    if kind not in downloads.DOWNLOADS:
        abort(404)
    visit, mfn = current_visit(), request.args.get("mfn", None, int)
    if mfn is None:
        mfns, name = downloads.mfns_to_download(visit, asked(), kind), "hits"
    elif mfn in visit.db:
        mfns, name = [mfn], f"record-{mfn}"
    else:
        abort(404, _("There is no such record. It may have been withdrawn."))
    data = downloads.download(visit, mfns, kind, names=request.args.get("names", "") not in ("", "0"))
    headers = {"Content-Disposition": f"attachment; filename={name}.{kind}"}
    return Response(data, mimetype=downloads.DOWNLOADS[kind], headers=headers)
