"""The visit that belongs to the present request."""

from flask import current_app, g

from isis.opac.catalogue import Catalogue
from isis.opac.visit import Visit


def current_visit() -> Visit:
    """It starts on first use and ends with the request."""
    if "visit" not in g:
        catalogue: Catalogue = current_app.extensions["isis"]
        g.visit = catalogue.visit()
    visit: Visit = g.visit
    return visit


def end_visit(_error: BaseException | None) -> None:
    """Flask calls this after each request."""
    if "visit" in g:
        g.pop("visit").close()
