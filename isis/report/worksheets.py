"""Print and sort worksheets, saved by name in `DB.print.toml`."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from isis.definition.toml import from_table, read_toml, toml_bytes
from isis.errors import IsisError
from isis.system import disk
from isis.system.paths import DatabasePaths

_EXTENSION = "print.toml"


@dataclass
class KeyChoice:
    format: str = ""
    length: int = 0
    heading: bool = False


@dataclass
class PrintWorksheet:
    """Formats are given as text or as `@FILE`. An empty `format` is the database's own."""

    format: str = ""
    keys: list[KeyChoice] = field(default_factory=list)
    heading: str = ""
    titles: list[str] = field(default_factory=list)
    width: int = 79
    columns: int = 1
    # Including the head. 0 means no pages.
    page_length: int = 60
    first_page: int = 1


def saved_worksheets(paths: DatabasePaths) -> dict[str, PrintWorksheet]:
    path = paths.find(_EXTENSION)
    tables = read_toml(path) if path else {}
    return {name: from_table(PrintWorksheet, table, f"{path}, [{name}]") for name, table in tables.items()}


def load_worksheet(paths: DatabasePaths, name: str) -> PrintWorksheet:
    saved = saved_worksheets(paths)
    found = next((sheet for saved_name, sheet in saved.items() if saved_name.lower() == name.lower()), None)
    if found is None:
        raise IsisError(
            f"{paths.locate(_EXTENSION)}: there is no worksheet {name!r}. Saved: {', '.join(saved) or 'none'}."
        )
    return found


def save_worksheet(paths: DatabasePaths, name: str, sheet: PrintWorksheet) -> None:
    others = {other: saved for other, saved in saved_worksheets(paths).items() if other.lower() != name.lower()}
    tables = {key: asdict(saved) for key, saved in (others | {name: sheet}).items()}
    disk.write_file(paths.locate(_EXTENSION), toml_bytes(tables))


def chosen_worksheet(paths: DatabasePaths, base: str | PrintWorksheet | None, **choices: Any) -> PrintWorksheet:
    """A worksheet, or the one saved under a name, with each choice that is not None put in."""
    sheet = load_worksheet(paths, base) if isinstance(base, str) else base or PrintWorksheet()
    return replace(sheet, **{key: value for key, value in choices.items() if value is not None})
