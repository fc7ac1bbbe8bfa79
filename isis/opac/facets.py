"""The ways in which hits can be counted and narrowed."""

from collections.abc import Callable
from typing import NamedTuple

from isis.definition.roles import AUTHORS, SUBJECTS, Description, Role
from isis.opac.description import capitalised, language_name
from isis.record import Record
from isis.text.messages import _, language


class Facet(NamedTuple):
    """`name` is its argument in addresses. `label` and `shown` give text in the visitor's language."""

    name: str
    label: Callable[[], str]
    values_of: Callable[[Record, Description], list[str]]
    shown: Callable[[str], str] = str


def subjects_of(about: Description) -> list[str]:
    """Cataloguers differ on the first letter, so that is made the same."""
    return list(dict.fromkeys(map(capitalised, about.values(*SUBJECTS))))


USUAL_FACETS = (
    Facet("subject", lambda: _("Subject"), lambda _record, about: subjects_of(about)),
    Facet("author", lambda: _("Author"), lambda _record, about: about.values(*AUTHORS)),
    Facet("year", lambda: _("Year"), lambda _record, about: about.values(Role.YEAR)),
    Facet(
        "language",
        lambda: _("Language"),
        lambda _record, about: about.values(Role.LANGUAGE),
        lambda code: language_name(code, language()),
    ),
)
