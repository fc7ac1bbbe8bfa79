"""The hook through which an application, such as GESP, adds to the menus and the public catalogue.

The engine never imports one. Each is an entry point of the group below: a function that takes an
open database and returns an `Application` if the database is its own, and None otherwise. A function
`starters()` in the same module names the new databases that it can make.

The other names are the helpers that an application may use: for definition files, settings, text,
loading and the index.
"""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from isis.record import Field, Record

if TYPE_CHECKING:
    from isis.charset.detector import DEFAULT_ENCODING
    from isis.charset.letters import fold
    from isis.database import Database
    from isis.definition.fdt import FieldDefinition, FieldTable, parse_fdt
    from isis.definition.field_checks import faults
    from isis.definition.settings import Settings
    from isis.definition.text import numbered_lines, read_text
    from isis.definition.toml import from_table, read_toml
    from isis.exchange.escapes import defused
    from isis.exchange.exporter import TextLayout, export_kind
    from isis.exchange.import_job import ImportOptions
    from isis.exchange.kinds import find_source, kind_of
    from isis.exchange.source import Incoming, Source
    from isis.exchange.translator import Translator, headings_of, reopened
    from isis.named_formats import format_named
    from isis.system.disk import copy_access, write_file
    from isis.system.folders import find_folder
    from isis.system.paths import AnyPath, DatabasePaths, find_database, find_file
    from isis.system.progress import Progress, no_progress, reporting
    from isis.tasks.application_exports import export_marc, export_text
    from isis.tasks.edits import indexed_batch
    from isis.tasks.imports import create_with, load
    from isis.tasks.lookups import is_indexed_by, records_under, require_whole
    from isis.text.messages import _, term
    from isis.text.plain import counted, one_line, printable

__all__ = [
    "DEFAULT_ENCODING",
    "AnyPath",
    "Application",
    "Choice",
    "DatabasePaths",
    "Field",
    "FieldDefinition",
    "FieldTable",
    "ImportOptions",
    "Incoming",
    "Problem",
    "Progress",
    "Service",
    "Settings",
    "Source",
    "Starter",
    "TextLayout",
    "Translator",
    "_",
    "application_for",
    "copy_access",
    "counted",
    "create_with",
    "defused",
    "export_kind",
    "export_marc",
    "export_text",
    "faults",
    "find_database",
    "find_file",
    "find_folder",
    "find_source",
    "fold",
    "format_named",
    "from_table",
    "headings_of",
    "indexed_batch",
    "is_indexed_by",
    "kind_of",
    "load",
    "no_progress",
    "numbered_lines",
    "one_line",
    "parse_fdt",
    "printable",
    "read_text",
    "read_toml",
    "records_under",
    "reopened",
    "reporting",
    "require_whole",
    "starters",
    "term",
    "write_file",
]

# Imported on first use, so that a command pays only for what it needs.
_HELPERS = {
    "isis.charset.detector": "DEFAULT_ENCODING",
    "isis.charset.letters": "fold",
    "isis.definition.fdt": "FieldDefinition FieldTable parse_fdt",
    "isis.definition.field_checks": "faults",
    "isis.definition.settings": "Settings",
    "isis.definition.text": "numbered_lines read_text",
    "isis.definition.toml": "from_table read_toml",
    "isis.exchange.escapes": "defused",
    "isis.exchange.exporter": "TextLayout export_kind",
    "isis.exchange.import_job": "ImportOptions",
    "isis.exchange.kinds": "kind_of find_source",
    "isis.exchange.source": "Incoming Source",
    "isis.exchange.translator": "Translator headings_of reopened",
    "isis.named_formats": "format_named",
    "isis.system.disk": "copy_access write_file",
    "isis.system.folders": "find_folder",
    "isis.system.paths": "AnyPath DatabasePaths find_database find_file",
    "isis.system.progress": "Progress no_progress reporting",
    "isis.tasks.application_exports": "export_text export_marc",
    "isis.tasks.edits": "indexed_batch",
    "isis.tasks.imports": "create_with load",
    "isis.tasks.lookups": "is_indexed_by records_under require_whole",
    "isis.text.messages": "_ term",
    "isis.text.plain": "counted one_line printable",
}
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


class Starter(NamedTuple):
    """A way to begin, offered by the main menu while there is no database.

    `create` is given a folder, for which `folder` is the name proposed, and returns the master file
    that it has made there.
    """

    letter: str
    label: str
    folder: str
    create: Callable[[Path], Path]


class Application:
    """By itself, it adds nothing."""

    def __init__(self, db: "Database") -> None:
        self.db = db

    def worksheet_file(self) -> Path | None:
        """The worksheets to use when the database has none of its own."""
        return None

    def defaults(self) -> dict[int, str]:
        """What a new record starts with, in fields for which the worksheet has no default."""
        return {}

    def problems(self, record: Record) -> list[Problem]:
        """A record that is not stored yet has MFN 0."""
        return []

    def translated(self, text: str) -> str:
        """A field's name, label or code, or a line of its help, in the menus' language."""
        return text

    def choices(self, tag: int) -> list[Choice]:
        return []

    def completed(self, fields: list[Field], old: Record | None) -> list[Field]:
        """The fields of a new or changed record, with whatever is filled in for the user."""
        return fields

    def deletion_warnings(self, record: Record) -> list[str]:
        """What the user should know before deleting a record."""
        return []

    def services(self) -> list[Service]:
        return []

    def web(self) -> Any:
        """An `isis.web.extension.Extension`, or None."""
        return None


def starters() -> list[Starter]:
    """Those of every application that is installed."""
    from importlib.metadata import entry_points

    modules = [import_module(entry.module) for entry in entry_points(group=_GROUP)]
    return [starter for module in modules if hasattr(module, "starters") for starter in module.starters()]


def application_for(db: "Database") -> Application:
    """The application whose database this is, or else one that adds nothing."""
    from importlib.metadata import entry_points

    found = (entry.load()(db) for entry in entry_points(group=_GROUP))
    return next(filter(None, found), Application(db))


def __getattr__(name: str) -> Any:
    for module, names in _HELPERS.items():
        if name in names.split():
            return getattr(import_module(module), name)
    raise AttributeError(f"module 'isis.applications' has no attribute {name!r}")
