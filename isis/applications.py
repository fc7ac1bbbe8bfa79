"""The hook through which an application, such as GESP, adds to the menus and the public catalogue.

The engine never imports one. Each is an entry point of the group below: a function that takes an
open database and returns an `Application` if the database is its own, and None otherwise.
"""

from collections.abc import Callable
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, NamedTuple

from isis.database import Database
from isis.exchange.exporter import export_kind
from isis.exchange.importer import ImportOptions
from isis.record import Field, Record
from isis.tasks.imports import load
from isis.tasks.marc_exports import export_marc

__all__ = [
    "Application",
    "Choice",
    "ImportOptions",
    "Problem",
    "Service",
    "application_for",
    "export_kind",
    "export_marc",
    "load",
]

_GROUP = "cdsisis.applications"


class Problem(NamedTuple):
    """A breach of a cataloguing rule. The record may still be saved, after a warning."""

    tag: int
    message: str
    is_error: bool = True


class Choice(NamedTuple):
    """One line of a pick list."""

    value: str
    label: str = ""


class Service(NamedTuple):
    """A line of the main menu. `screen` makes the Textual screen that it opens."""

    letter: str
    label: str
    screen: Callable[[], Any]


class Application:
    """By itself, it adds nothing."""

    def __init__(self, db: Database) -> None:
        self.db = db

    def worksheet_file(self) -> Path | None:
        """The worksheets to use when the database has none of its own."""
        return None

    def problems(self, record: Record) -> list[Problem]:
        """A record that is not stored yet has MFN 0."""
        return []

    def choices(self, tag: int) -> list[Choice]:
        return []

    def completed(self, fields: list[Field], old: Record | None) -> list[Field]:
        """The fields of a new or changed record, with whatever is filled in for the user."""
        return fields

    def services(self) -> list[Service]:
        return []

    def web(self) -> Any:
        """An `isis.web.extension.Extension`, or None."""
        return None


def application_for(db: Database) -> Application:
    found = (entry.load()(db) for entry in entry_points(group=_GROUP))
    return next(filter(None, found), Application(db))
