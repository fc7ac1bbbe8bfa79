"""The definition files that ship with GESP, and how a database gets them."""

from dataclasses import replace
from importlib import resources
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import isis
from gesp import tags
from isis.applications import (
    DatabasePaths,
    FieldTable,
    Settings,
    find_file,
    format_named,
    parse_fdt,
    read_text,
    write_file,
)

if TYPE_CHECKING:
    from isis.applications import ImportOptions

NAME = "GESP"
# Those that take the database's name, by their extension, and the other formats.
_OWN_FILES = ("FDT", "FST", "PFT", "marc.toml", "worksheets.toml")
_FORMATS = ("BIBLIO.PFT", "CONT.PFT", "LONG.PFT")
_SAMPLE_SETTING = "sample"


def shipped(name: str) -> Path:
    return Path(str(resources.files("gesp").joinpath("data", name)))


def database_in(folder: Path) -> DatabasePaths:
    """The GESP database of a folder, or where it would be."""
    if folder.suffix.lower() == ".mst":
        return DatabasePaths(find_file(folder.parent, folder.name) or folder)
    if folder.exists() and not folder.is_dir():
        raise isis.IsisError(f"{folder}: this is a file. Name a folder for the database.")
    return DatabasePaths(find_file(folder, f"{NAME}.MST") or folder / f"{NAME}.MST")


def supply_missing(stage: DatabasePaths, target: DatabasePaths) -> None:
    """Give a new database each file that neither it nor its future folder has."""
    files = {stage.spelled(extension.lower()).name: f"{NAME}.{extension}" for extension in _OWN_FILES}
    for name, source in (files | {name: name for name in _FORMATS}).items():
        if not (find_file(stage.folder, name) or find_file(target.folder, name)):
            write_file(stage.folder / name, shipped(source).read_bytes())


def initialise(target: DatabasePaths, sample: bool, options: "ImportOptions") -> "isis.Imported":
    from isis.applications import create_with, load

    def supply(stage: DatabasePaths, final: DatabasePaths) -> None:
        supply_missing(stage, final)
        if sample:
            Settings(stage).save(**{_SAMPLE_SETTING: True})

    if sample:
        return load(shipped("sample.id"), target.master, replace(options, supply=supply, source_encoding="utf-8"))
    return create_with(target.master, replace(options, supply=supply))


def is_sample(db: isis.Database) -> bool:
    return bool(Settings(DatabasePaths(db.path)).flag(_SAMPLE_SETTING))


def format_of(db: isis.Database, name: str) -> isis.Format:
    """The database's own format of this name, or else the one that ships."""
    return format_named(db, f"@{_format_path(db, name)}")


def format_text(db: isis.Database, name: str) -> str:
    """The source of the format that `format_of` gives."""
    return read_text(_format_path(db, name))


def _format_path(db: isis.Database, name: str) -> Path:
    return find_file(db.path.parent, name) or shipped(name)


def field_table(db: isis.Database) -> FieldTable:
    """The database's own FDT, or else the one that ships."""
    path = DatabasePaths(db.path).find("fdt") or shipped("GESP.FDT")
    return parse_fdt(read_text(path), str(path))


def is_gesp(db: isis.Database) -> bool:
    """By its name, or else by its FDT."""
    if db.path.stem.upper() == NAME:
        return True
    if not DatabasePaths(db.path).find("fdt"):
        return False
    names = {field.tag: field.name.upper() for field in field_table(db).fields}
    marks = ((tags.COVERAGE, "GEOGR"), (tags.TITLE, "TIT"), (tags.DROPPED, "DROP"))
    return all(word in names.get(tag, "") for tag, word in marks)


def require_gesp(db: isis.Database) -> isis.Database:
    """A copy under another name and with no FDT is told by its fields."""
    if is_gesp(db) or all(record.get(tags.TITLE) or record.get(tags.COVERAGE) for record in islice(db, 1)):
        return db
    raise isis.IsisError(f"{db.path}: this is not a GESP database. For other databases, see: isis print --help")
