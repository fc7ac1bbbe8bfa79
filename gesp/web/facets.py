"""The ways in which readers narrow a list of periodicals."""

from gesp import tags
from gesp.titles import is_dropped
from isis import Record
from isis.web.extension import Facet, _

_STILL_COMING = ("currently received", "late")


def _values(record: Record, tag: int) -> list[str]:
    return [" ".join(text.split()) for text in record.get_all(tag)]


def _is_received(record: Record) -> list[str]:
    if is_dropped(record):
        return ["no"]
    situation = record.get(tags.SITUATION).strip().lower()
    if not situation:
        return []
    return ["yes" if situation in _STILL_COMING else "no"]


def _received_name(value: str) -> str:
    return {"yes": _("Still received"), "no": _("No longer received")}.get(value, value)


FACETS = (
    Facet("country", lambda: _("Country or region"), lambda record, _about: _values(record, tags.COVERAGE)),
    Facet("frequency", lambda: _("Frequency"), lambda record, _about: _values(record, tags.FREQUENCY)),
    Facet("received", lambda: _("Subscription"), lambda record, _about: _is_received(record), _received_name),
)
