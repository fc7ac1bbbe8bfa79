"""All that an application needs in order to add to the public catalogue."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field

from flask import Blueprint, current_app
from markupsafe import Markup

from isis.database import Database
from isis.opac.facets import Facet
from isis.opac.policy import Policy, Public
from isis.record import Record
from isis.text.messages import _
from isis.web.visit import current_visit

__all__ = ["Extension", "Facet", "Public", "_", "current_db", "heavy_work", "is_public"]


@dataclass
class Extension(Policy):
    """What is public, and the application's own pages."""

    pages: Blueprint | None = None
    # For the navigation: a label, or a function that gives it in the visitor's language, and an endpoint.
    links: list[tuple[str | Callable[[], str], str]] = field(default_factory=list)
    title_of: Callable[[Record], str] | None = None
    # HTML to show beside a record, in the place of its field of holdings.
    record_section: Callable[[Database, Record], Markup] | None = None
    # The fields without a role that a record's page shows, by tag. Otherwise it shows all that have a name.
    labels: Callable[[], dict[int, str]] | None = None


def current_extension() -> Extension:
    """That of the database being served."""
    extension: Extension = current_app.extensions["isis.extension"]
    return extension


def current_db() -> Database:
    """The database, open for this request. It shows only the public fields."""
    return current_visit().db


def is_public(tag: int) -> bool:
    """Whether visitors may see this field."""
    tags = current_visit().site.tags
    return tags is None or tag in tags


def heavy_work() -> AbstractContextManager[object]:
    """A `with` block for slow work, which only a few requests do at once."""
    return current_visit().heavy
