"""The search pages: one box, a guided form, the hits, and their download."""

import io
from itertools import islice

from flask import Blueprint, Response, abort, render_template, request, send_file
from flask.typing import ResponseReturnValue

from isis.errors import QueryError
from isis.opac import downloads, limits
from isis.opac.dictionary import nearby_terms
from isis.opac.isis_search import Question, Row, isis_hits
from isis.web.records import summary_of
from isis.web.visit import current_visit

PAGE_SIZE, GUIDED_ROWS = 20, 3

pages = Blueprint("search", __name__)


def guided_rows() -> list[Row]:
    fields, given = current_visit().site.searchable.fields, request.args
    rows = []
    for number in range(1, GUIDED_ROWS + 1):
        field = given.get(f"field{number}", "")
        if field and field not in map(str, fields):
            abort(400, "That field cannot be searched.")
        rows.append(
            Row(
                given.get(f"join{number}", "and"), int(field) if field else None, given.get(f"text{number}", "").strip()
            )
        )
    return rows


def _question() -> Question:
    box = request.args.get("q", "").strip()
    return Question(box, [] if box else guided_rows())


def _search_arguments() -> dict[str, str]:
    names = ["q", *(f"{name}{number}" for number in range(1, GUIDED_ROWS + 1) for name in ("join", "field", "text"))]
    return {name: request.args[name] for name in names if request.args.get(name)}


@pages.errorhandler(QueryError)
def _bad_query(error: QueryError) -> ResponseReturnValue:
    typed = _question().typed[: limits.MAX_QUERY]
    words = " ".join(
        "".join(character if character.isalnum() else " " for character in typed).split()[: limits.MAX_WORDS]
    )
    place = error.position if error.source == typed else None
    return render_template("bad_query.html", cause=error.cause, typed=typed, place=place, words=words), 400


@pages.get("/")
def home() -> str:
    return render_template("home.html", count=len(current_visit().db))


@pages.get("/guided")
def guided() -> str:
    return render_template("guided.html", rows=guided_rows(), fields=current_visit().site.searchable.fields)


@pages.get("/search")
def search() -> str:
    if not (typed := _question().typed):
        return home()
    hits, stale = isis_hits(current_visit(), _question())
    if not hits:
        return render_template("no_hits.html", typed=typed, stale=stale, nearby=nearby_terms(current_visit(), typed))
    last = -(-len(hits) // PAGE_SIZE)
    page = min(max(1, request.args.get("page", 1, int)), last)
    first = (page - 1) * PAGE_SIZE
    return render_template(
        "hits.html",
        typed=typed,
        count=len(hits),
        stale=stale,
        summaries=list(map(summary_of, current_visit().records(islice(hits, first, first + PAGE_SIZE)))),
        first=first + 1,
        page=page,
        last=last,
        arguments=_search_arguments(),
        downloads=downloads.DOWNLOADS if len(hits) <= limits.MAX_DOWNLOAD else {},
    )


@pages.get("/download.<kind>")
def download(kind: str) -> Response:
    if kind not in downloads.DOWNLOADS:
        abort(404)
    hits, _ = isis_hits(current_visit(), _question())
    data = downloads.download(current_visit(), hits, kind)
    return send_file(io.BytesIO(data), as_attachment=True, download_name=f"hits.{kind}")
