"""A database's worksheets, whether they are TOML or native, and writing them as `.FMT` files."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from isis.applications import Application
from isis.core.handle import core_of
from isis.database import Database
from isis.definition import worksheets
from isis.definition.fmt import FmtPage, page_bytes
from isis.definition.native_worksheets import PAGE_LETTERS, NativeWorksheet, is_field, native_name
from isis.definition.profiles import check_worksheet
from isis.definition.sheet_positions import from_native, to_native
from isis.definition.text import read_bytes
from isis.definition.worksheets import SheetField, Worksheet
from isis.entry.definitions import checked_name, field_table, known_fields
from isis.errors import IsisError, file_errors
from isis.report.print_worksheet import PrintWorksheet
from isis.report.worksheets import EXTENSION as PRINT_EXTENSION
from isis.report.worksheets import native_print_worksheets, native_worksheets_of, saved_worksheets
from isis.system import disk
from isis.system.paths import find_file


class Stored(NamedTuple):
    """A worksheet for data `entry` or for `printing`, and where it comes from."""

    name: str
    path: Path
    entry: Worksheet | None = None
    printing: PrintWorksheet | None = None
    native: NativeWorksheet | None = None

    def pages(self) -> list[list[SheetField]]:
        """What is filled in on each page, without the constants."""
        if self.native is None:
            return [[item for item in page.field if item.tag] for page in self.entry.page] if self.entry else []
        return [
            [
                SheetField(item.tag, text.label.rstrip(), default=text.default.rstrip(), help=text.help.strip())
                for item, text in zip(page.items, texts, strict=True)
                if is_field(item) or self.printing
            ]
            for page, texts in zip(self.native.pages, self.native.texts, strict=True)
        ]


@dataclass
class Shelf:
    """Those for data entry come first."""

    stored: list[Stored] = field(default_factory=list)
    # About native worksheets that are damaged or incomplete.
    notices: list[str] = field(default_factory=list)

    def for_entry(self) -> list[Worksheet]:
        return [one.entry for one in self.stored if one.entry]


def shelf_of(application: Application) -> Shelf:
    """A TOML worksheet hides a native one of its name."""
    shelf, natives = _entry_shelf(application)
    paths = core_of(application.db).paths
    saved = saved_worksheets(paths)
    shelf.stored += [Stored(name, paths.locate(PRINT_EXTENSION), printing=sheet) for name, sheet in saved.items()]
    for native, settings in native_print_worksheets(natives, saved, shelf.notices.append):
        shelf.stored.append(Stored(native.name, native.files[0], printing=settings, native=native))
    return shelf


def entry_shelf(application: Application) -> Shelf:
    """Without the print worksheets, whose faults must not stop data entry."""
    return _entry_shelf(application)[0]


def _entry_shelf(application: Application) -> tuple[Shelf, list[NativeWorksheet]]:
    core = core_of(application.db)
    natives, path = native_worksheets_of(core), _toml_file(application)
    shelf = Shelf(notices=natives.notices)
    if path:
        shelf.stored += [Stored(sheet.name, path, sheet) for sheet in worksheets.read_worksheets(path)]
    hidden = {native_name(one.name) for one in shelf.stored}
    for native in natives.sheets:
        if not native.is_for_printing and native.name not in hidden:
            sheet = from_native(native, shelf.notices.append)
            shelf.stored.append(Stored(native.name, native.files[0], sheet, native=native))
    return shelf, natives.sheets


def _toml_file(application: Application) -> Path | None:
    """The database's own, or else its application's."""
    return core_of(application.db).paths.find(worksheets.EXTENSION) or application.worksheet_file()


def _toml_worksheets(application: Application) -> list[Worksheet]:
    path = _toml_file(application)
    return worksheets.read_worksheets(path) if path else []


def worksheet_in_use(sheets: list[Worksheet], name: str) -> Worksheet | None:
    """The one of this name, or else the first."""
    named = [sheet for sheet in sheets if sheet.name.lower() == name.lower()]
    return next(iter([*named, *sheets]), None)


def laid_out_for(db: Database) -> Worksheet:
    """For a database that has no worksheet."""
    return worksheets.laid_out(db.path.stem, known_fields(db))


def store_worksheet(application: Application, sheet: Worksheet) -> None:
    """In the TOML file, even if it came from `.FMT` files, which stay as they are."""
    by_name = {other.name.lower(): other for other in (*_toml_worksheets(application), sheet)}
    save_worksheets(application.db, list(by_name.values()))


def delete_worksheet(application: Application, name: str) -> None:
    one = next(one for one in entry_shelf(application).stored if one.name == name)
    if one.native:
        for path in one.native.files:
            disk.remove(path)
    else:
        save_worksheets(application.db, [sheet for sheet in _toml_worksheets(application) if sheet.name != name])


def save_worksheets(db: Database, sheets: list[Worksheet]) -> None:
    core = core_of(db)
    for sheet in sheets:
        fields_by_page = [len([item for item in page.field if item.tag]) for page in sheet.page]
        check_worksheet(core.budget, sheet.name, fields_by_page)
    disk.write_file(core.paths.locate(worksheets.EXTENSION), worksheets.worksheets_bytes(sheets))


def write_fmt(application: Application, folder: Path, force: bool = False) -> list[Path]:
    """Returns the files that were written. A refusal comes before any is."""
    contents = fmt_files(application, folder)
    for path in contents:
        if path.exists() and not force:
            raise IsisError(f"{path}: this file exists already. Choose another folder, or replace it with --force.")
    write_files(contents)
    return list(contents)


def write_files(contents: dict[Path, bytes]) -> None:
    for path, content in contents.items():
        with file_errors(path.parent):
            path.parent.mkdir(parents=True, exist_ok=True)
        disk.write_file(path, content)


def fmt_files(application: Application, folder: Path) -> dict[Path, bytes]:
    """The pages of every worksheet, but for those that the folder has just so already."""
    if folder.exists() and not folder.is_dir():
        raise IsisError(f"{folder}: this is a file. Name a folder for the worksheets.")
    db, shelf = application.db, shelf_of(application)
    stored = [one for one in shelf.stored if one.entry or one.native]
    if not shelf.for_entry():
        stored.append(Stored(db.path.stem, db.path, laid_out_for(db)))
    contents: dict[Path, bytes] = {}
    for one in stored:
        for name, page in _named_pages(db, one):
            path = find_file(folder, name) or folder / name
            if any(path.name.lower() == other.name.lower() for other in contents):
                raise IsisError(f"{path}: two worksheets would share this file. Native names have five characters.")
            contents[path] = page_bytes(page, str(path))
    return {path: content for path, content in contents.items() if not path.exists() or read_bytes(path) != content}


def _named_pages(db: Database, one: Stored) -> list[tuple[str, FmtPage]]:
    if one.native:
        return [(path.name, page) for path, page in zip(one.native.files, one.native.pages, strict=True)]
    assert one.entry
    core, place = core_of(db), f"{one.path}, worksheet {one.name}"
    try:
        name = native_name(checked_name(one.name))
        pages = to_native(one.entry, field_table(db), core.charset.encode)
    except UnicodeEncodeError as error:
        raise IsisError(f"{place}: {core.charset.name} lacks the character {error.object[error.start]!r}.") from None
    except IsisError as error:
        raise IsisError(f"{place}: {error}") from None
    if len(pages) > len(PAGE_LETTERS):
        raise IsisError(f"{place}: it takes {len(pages)} pages, and a native one has {len(PAGE_LETTERS)} at most.")
    names = [f"{letter}{name}.FMT" for letter in PAGE_LETTERS]
    if db.path.suffix.islower():
        names = [name.lower() for name in names]
    return list(zip(names, pages, strict=False))
