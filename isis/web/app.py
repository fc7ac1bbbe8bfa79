"""The web application: its pages, its headers and its error pages."""

from pathlib import Path
from types import FunctionType, MethodType
from typing import Any

from flask import Flask, Response, g, render_template, request
from flask.typing import ResponseReturnValue
from jinja2.runtime import Context
from markupsafe import Markup
from werkzeug.exceptions import HTTPException, SecurityError

from isis import database
from isis.applications import application_for
from isis.errors import IsisError
from isis.opac import limits
from isis.opac.catalogue import Catalogue
from isis.opac.errors import NoWordIndexError, RefusedError
from isis.text.messages import _, language
from isis.text.plain import printable
from isis.web import dictionary, protocol_pages, records, search_pages
from isis.web.extension import Extension
from isis.web.language import choose_language, forget_language, language_links, number, remember_language
from isis.web.lists import facet_values, hit_items, term_list
from isis.web.visit import current_visit, end_visit

_HEADERS = {
    # Inline styles carry the WinISIS style commands. No script runs, and nothing loads from elsewhere.
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self' 'unsafe-inline'; img-src data:; form-action 'self'; "
        "base-uri 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",
}
_SECONDS_BEFORE_ASKING_AGAIN = 10


class _PlainContext(Context):
    """A page makes some fifty calls, and Jinja's search for what else to pass takes longer than most of them."""

    def call(self, function: Any, /, *arguments: Any, **named: Any) -> Any:
        if type(function) in (FunctionType, MethodType) and not hasattr(function, "jinja_pass_arg"):
            named.pop("_block_vars", None)
            named.pop("_loop_vars", None)
            return function(*arguments, **named)
        return super().call(function, *arguments, **named)


def create_app(location: Path, encoding: str | None = None, profile: str | None = None) -> Flask:
    """The site of one database. Its `Catalogue` is `app.extensions["isis"]`."""
    app = Flask(__name__)
    with database.open(location, "r", encoding, profile) as db:
        extension = app.extensions["isis.extension"] = application_for(db).web() or Extension()
        app.extensions["isis"] = Catalogue(db, extension, encoding, profile)
    app.jinja_options = {"finalize": _shown, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.context_class = _PlainContext
    app.jinja_env.globals.update(_=_, language=language, language_links=language_links, number=number, limits=limits)
    app.jinja_env.globals.update(hit_items=hit_items, facet_values=facet_values, term_list=term_list)
    for pages in filter(
        None, [search_pages.pages, dictionary.pages, records.pages, protocol_pages.pages, extension.pages]
    ):
        app.register_blueprint(pages)
    app.add_url_rule("/help", "help", lambda: render_template("help.html"))
    app.before_request(choose_language)
    app.after_request(remember_language)
    app.teardown_appcontext(forget_language)
    app.teardown_appcontext(end_visit)

    @app.before_request
    def start_visit() -> None:
        current_visit()

    @app.context_processor
    def frame() -> dict[str, Any]:
        links = [(label if isinstance(label, str) else label(), endpoint) for label, endpoint in extension.links]
        return {"site": g.visit.site if "visit" in g else None, "links": links}

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    _add_error_pages(app)
    return app


def _add_error_pages(app: Flask) -> None:
    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> ResponseReturnValue:
        message = error.description
        if error.code == 404 and message == type(error).description:
            message = _("There is no page at this address.")
        headings = {400: _("Bad Request"), 404: _("Not Found")}
        status = error.code or 500
        return render_template("error.html", heading=headings.get(status, error.name), message=message), status

    @app.errorhandler(RefusedError)
    def not_offered(error: RefusedError) -> ResponseReturnValue:
        return render_template("error.html", heading=_("Bad Request"), message=str(error)), 400

    @app.errorhandler(NoWordIndexError)
    def not_yet(error: NoWordIndexError) -> ResponseReturnValue:
        headers = {"Retry-After": str(_SECONDS_BEFORE_ASKING_AGAIN)}
        if request.blueprint == protocol_pages.pages.name:
            return f"{error}\n", 503, headers | {"Content-Type": "text/plain; charset=utf-8"}
        return render_template("error.html", heading=_("Not available"), message=str(error)), 503, headers

    @app.errorhandler(SecurityError)
    def wrong_host(_error: SecurityError) -> ResponseReturnValue:
        # No link can be made for a host that is not ours, and so no page.
        return "This catalogue answers only at its own address.\n", 400, {"Content-Type": "text/plain"}

    @app.errorhandler(IsisError)
    def unavailable(error: IsisError) -> ResponseReturnValue:
        # The cause names files and may quote a format, so it is for the library's log alone.
        app.logger.error("%s", printable(str(error)))
        message = _("The catalogue cannot answer this at the moment. Please tell the library, or try again later.")
        return render_template("error.html", heading=_("Not available"), message=message), 503


def _shown(value: object) -> object:
    if isinstance(value, str) and not value.isprintable() and not isinstance(value, Markup):
        return printable(value)
    return value
