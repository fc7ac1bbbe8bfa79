"""Print and sort worksheets: those saved by name in `DB.print.toml`, and native ones."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import asdict, replace
from typing import Any

from isis.core.core import Core
from isis.core.handle import Handle, core_of
from isis.definition.fdt import FieldTable
from isis.definition.native_worksheets import NativeWorksheet, NativeWorksheets, native_name, read_native
from isis.definition.toml import from_table, read_toml, toml_bytes
from isis.errors import IsisError
from isis.report.native_settings import print_settings
from isis.report.print_worksheet import KeyChoice, PrintWorksheet
from isis.system import disk
from isis.system.arguments import refuse
from isis.system.paths import DatabasePaths

__all__ = ["KeyChoice", "PrintWorksheet"]

EXTENSION = "print.toml"


def saved_worksheets(paths: DatabasePaths) -> dict[str, PrintWorksheet]:
    path = paths.find(EXTENSION)
    tables = read_toml(path) if path else {}
    return {name: from_table(PrintWorksheet, table, f"{path}, [{name}]") for name, table in tables.items()}


def save_worksheet(paths: DatabasePaths, name: str, sheet: PrintWorksheet) -> None:
    others = {other: saved for other, saved in saved_worksheets(paths).items() if other.lower() != name.lower()}
    tables = {key: asdict(saved) for key, saved in (others | {name: sheet}).items()}
    for table in tables.values():
        del table["ignored"]
    disk.write_file(paths.locate(EXTENSION), toml_bytes(tables))


def native_worksheets_of(core: Core) -> NativeWorksheets:
    """For data entry and for printing."""
    try:
        table = core.field_table()
    except IsisError:
        # It only says which come first, and printing needs no FDT.
        table = None
    return read_native(core.paths, table or FieldTable(), lambda: core.charset.codec)


def native_print_worksheets(
    natives: Iterable[NativeWorksheet], saved: Iterable[str], notify: Callable[[str], None]
) -> Iterator[tuple[NativeWorksheet, PrintWorksheet]]:
    """Those that no `saved` name hides."""
    hidden = set(map(native_name, saved))
    for native in natives:
        if native.is_for_printing and native.name not in hidden:
            try:
                yield native, print_settings(native)
            except IsisError as error:
                notify(f"{error} The worksheet {native.name} is skipped.")


def print_worksheets(db: Handle) -> tuple[dict[str, PrintWorksheet], list[str]]:
    """Saved and native, by name, and notices about those that are damaged."""
    core = core_of(db)
    saved, natives = saved_worksheets(core.paths), native_worksheets_of(core)
    found = native_print_worksheets(natives.sheets, saved, natives.notices.append)
    return saved | {native.name: sheet for native, sheet in found}, natives.notices


def load_worksheet(db: Handle, name: str) -> PrintWorksheet:
    sheets, notices = print_worksheets(db)
    for other, sheet in sheets.items():
        if other.lower() == name.lower():
            return sheet
    refusal = f"{db.path}: there is no print worksheet {name!r}. It has: {', '.join(sheets) or 'none'}."
    raise IsisError("\n".join([*notices, refusal]))


def chosen_worksheet(db: Handle, base: str | PrintWorksheet | None, **choices: Any) -> PrintWorksheet:
    """A worksheet, or the one of this name, with each choice that is not None put in."""
    if base and not isinstance(base, str | PrintWorksheet):
        refuse("worksheet", "text", base)
    sheet = load_worksheet(db, base) if isinstance(base, str) else base or PrintWorksheet()
    return replace(sheet, **{key: value for key, value in choices.items() if value is not None})
