"""The search pages: one box, a guided form, the hits, and their download."""

import io
from collections.abc import Iterable
from itertools import islice
from typing import NamedTuple

from flask import Blueprint, Response, abort, render_template, request, send_file
from flask.typing import ResponseReturnValue

from isis.charset.codec import codec_named, show_kept_bytes
from isis.core.handle import core_of
from isis.core.hits import Hits
from isis.core.selection import Selection
from isis.database import searcher_of
from isis.errors import QueryError
from isis.exchange.csvfiles import write_csv
from isis.exchange.export_job import Outgoing
from isis.exchange.iso import write_iso
from isis.exchange.jsonl import write_jsonl
from isis.record import Record
from isis.web.dictionary import nearby_terms
from isis.web.records import summary_of
from isis.web.searchable import is_isis_language
from isis.web.visit import current_db, current_site, heavy_work

MAX_QUERY, MAX_WORDS, MAX_COST, MAX_DOWNLOAD = 300, 20, 1_000_000, 1000
PAGE_SIZE, GUIDED_ROWS = 20, 3
DOWNLOADS = {"txt": "Text", "csv": "CSV", "jsonl": "JSON Lines", "iso": "ISO 2709"}
_JOINS = {"and": "*", "or": "+", "not": "^"}

pages = Blueprint("search", __name__)


class Row(NamedTuple):
    """One line of the guided form."""

    join: str
    field: int | None
    text: str


def guided_rows() -> list[Row]:
    fields, given = current_site().searchable.fields, request.args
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


def _typed() -> str:
    return request.args.get("q", "").strip() or " ".join(row.text for row in guided_rows() if row.text)


def _query() -> str:
    """The request as an ISIS expression."""
    typed, searchable = _typed(), current_site().searchable
    if len(typed) > MAX_QUERY:
        raise QueryError(f"a search may have at most {MAX_QUERY} characters")
    if typed.startswith("?"):
        raise QueryError("free-text searches with ? are not offered here")
    if request.args.get("q", "").strip() and is_isis_language(typed):
        return typed
    if len(typed.split()) > MAX_WORDS:
        raise QueryError(f"a search may have at most {MAX_WORDS} words")
    if request.args.get("q", "").strip():
        return searchable.query_for(typed)
    query = ""
    for row in (row for row in guided_rows() if row.text):
        part = searchable.query_for(row.text, row.field)
        query = f"({query}) {_JOINS.get(row.join, '*')} {part}" if query else part
    return query


def _hits() -> tuple[Hits, bool]:
    """And whether the index lacks recent changes."""
    with heavy_work():
        result = searcher_of(current_db()).evaluate(_query(), current_site().searchable.identifiers, MAX_COST)
    return result.hits, bool(result.warning)


def _records(mfns: Iterable[int]) -> list[Record]:
    """A record may have been deleted since it was found."""
    core = core_of(current_db())
    return list(core.records(range(mfn, mfn + 1) for mfn in mfns))


def _search_arguments() -> dict[str, str]:
    names = ["q", *(f"{name}{number}" for number in range(1, GUIDED_ROWS + 1) for name in ("join", "field", "text"))]
    return {name: request.args[name] for name in names if request.args.get(name)}


@pages.errorhandler(QueryError)
def _bad_query(error: QueryError) -> ResponseReturnValue:
    typed = _typed()[:MAX_QUERY]
    words = " ".join("".join(character if character.isalnum() else " " for character in typed).split()[:MAX_WORDS])
    place = error.position if error.source == typed else None
    return render_template("bad_query.html", cause=error.cause, typed=typed, place=place, words=words), 400


@pages.get("/")
def home() -> str:
    return render_template("home.html", count=len(current_db()))


@pages.get("/guided")
def guided() -> str:
    return render_template("guided.html", rows=guided_rows(), fields=current_site().searchable.fields)


@pages.get("/search")
def search() -> str:
    if not (typed := _typed()):
        return home()
    hits, stale = _hits()
    if not hits:
        return render_template("no_hits.html", typed=typed, stale=stale, nearby=nearby_terms(typed))
    last = -(-len(hits) // PAGE_SIZE)
    page = min(max(1, request.args.get("page", 1, int)), last)
    first = (page - 1) * PAGE_SIZE
    return render_template(
        "hits.html",
        typed=typed,
        count=len(hits),
        stale=stale,
        summaries=list(map(summary_of, _records(islice(hits, first, first + PAGE_SIZE)))),
        first=first + 1,
        page=page,
        last=last,
        arguments=_search_arguments(),
        downloads=DOWNLOADS if len(hits) <= MAX_DOWNLOAD else {},
    )


@pages.get("/download.<kind>")
def download(kind: str) -> Response:
    if kind not in DOWNLOADS:
        abort(404)
    hits, _ = _hits()
    if len(hits) > MAX_DOWNLOAD:
        abort(400, f"At most {MAX_DOWNLOAD:,} records can be downloaded at once. Narrow the search.")
    db, stream = current_db(), io.BytesIO()
    with heavy_work():
        job = Outgoing(core_of(db), Selection(hits=hits), codec_named("utf-8"))
        if kind == "txt":
            texts = (current_site().usual.render(record, db).rstrip() + "\n\n" for record in job.records())
            stream.write(show_kept_bytes("".join(texts)).encode())
        else:
            {"csv": write_csv, "jsonl": write_jsonl, "iso": write_iso}[kind](job, stream)
    if job.skipped:
        abort(400, f"{DOWNLOADS[kind]} cannot hold one of these records. Choose another kind of file.")
    stream.seek(0)
    return send_file(stream, as_attachment=True, download_name=f"hits.{kind}")
