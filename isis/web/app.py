"""The web application: its pages, its headers and its error pages."""

from pathlib import Path
from typing import Any

from flask import Flask, Response, g, render_template
from flask.typing import ResponseReturnValue
from markupsafe import Markup
from werkzeug.exceptions import HTTPException, SecurityError

from isis import database
from isis.applications import application_for
from isis.errors import IsisError
from isis.opac import limits
from isis.opac.catalogue import Catalogue
from isis.opac.errors import RefusedError
from isis.text.plain import counted, printable
from isis.web import dictionary, records, search_pages
from isis.web.extension import Extension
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


def create_app(location: Path, encoding: str | None = None, profile: str | None = None) -> Flask:
    app = Flask(__name__)
    with database.open(location, "r", encoding, profile) as db:
        extension = app.extensions["isis.extension"] = application_for(db).web() or Extension()
        app.extensions["isis"] = Catalogue(db, extension, encoding, profile)
    app.jinja_options = {"finalize": _shown, "trim_blocks": True, "lstrip_blocks": True}
    app.jinja_env.globals.update(counted=counted, limits=limits)
    for pages in filter(None, [search_pages.pages, dictionary.pages, records.pages, extension.pages]):
        app.register_blueprint(pages)
    app.add_url_rule("/help", "help", lambda: render_template("help.html"))
    app.teardown_appcontext(end_visit)

    @app.before_request
    def load_site() -> None:
        current_visit()

    @app.context_processor
    def frame() -> dict[str, Any]:
        return {"site_title": g.visit.site.title if "visit" in g else "Catalogue", "links": extension.links}

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    @app.errorhandler(HTTPException)
    def refused(error: HTTPException) -> ResponseReturnValue:
        return render_template("error.html", heading=error.name, message=error.description), error.code or 500

    @app.errorhandler(RefusedError)
    def not_offered(error: RefusedError) -> ResponseReturnValue:
        return render_template("error.html", heading="Bad Request", message=str(error)), 400

    @app.errorhandler(SecurityError)
    def wrong_host(_: SecurityError) -> ResponseReturnValue:
        # No link can be made for a host that is not ours, and so no page.
        return "This catalogue answers only at its own address.\n", 400, {"Content-Type": "text/plain"}

    @app.errorhandler(IsisError)
    def unavailable(error: IsisError) -> ResponseReturnValue:
        # The cause names files and may quote a format, so it is for the library's log alone.
        app.logger.error("%s", printable(str(error)))
        message = "The catalogue cannot answer this at the moment. Please tell the library, or try again later."
        return render_template("error.html", heading="Not available", message=message), 503

    return app


def _shown(value: object) -> object:
    return printable(value) if isinstance(value, str) and not isinstance(value, Markup) else value
