"""The addresses that other libraries' programs use."""

from flask import Blueprint, Response, request, url_for

from isis.opac.protocols.oai import oai_response
from isis.opac.protocols.sru import sru_response
from isis.web.visit import current_visit

pages = Blueprint("protocols", __name__)


def _address_of(mfn: int) -> str:
    return url_for("records.record", mfn=mfn, _external=True)


@pages.route("/sru", methods=["GET", "POST"])
def sru() -> Response:
    """Search and retrieve."""
    return Response(sru_response(current_visit(), request.values, request.base_url, _address_of), mimetype="text/xml")


@pages.route("/oai", methods=["GET", "POST"])
def oai() -> Response:
    """Harvest."""
    pairs = [(name, value) for name, values in request.values.lists() for value in values]
    return Response(oai_response(current_visit(), pairs, request.base_url, _address_of), mimetype="text/xml")
