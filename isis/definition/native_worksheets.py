"""A database's native worksheets: the `.FMT` files in its folder, one a page, as in `ACDS.FMT` and `BCDS.FMT`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from string import ascii_uppercase
from typing import NamedTuple

from isis.definition.fdt import FieldTable, parse_fdt
from isis.definition.fmt import CONSTANT, FmtPage, Item, parse_page
from isis.definition.text import UsualCodec, decode_text, read_bytes, read_text
from isis.errors import IsisError, file_errors
from isis.system.paths import DatabasePaths

PAGE_LETTERS = ascii_uppercase
_NAME_LENGTH = 5
_PRINT_SETTINGS = 17


class Texts(NamedTuple):
    label: str
    help: str
    default: str


@dataclass
class NativeWorksheet:
    name: str
    files: list[Path]
    pages: list[FmtPage]
    # The text of each item of each page.
    texts: list[list[Texts]]

    @property
    def tags(self) -> set[int]:
        return {item.tag for page in self.pages for item in page.items if is_field(item)}

    @property
    def is_for_printing(self) -> bool:
        """Its settings are known by their position. Only the first has a tag."""
        items = self.pages[0].items
        return len(self.pages) == 1 and len(items) == _PRINT_SETTINGS and not any(item.tag for item in items[1:])


@dataclass
class NativeWorksheets:
    sheets: list[NativeWorksheet] = field(default_factory=list)
    # About those that are missing, damaged or incomplete.
    notices: list[str] = field(default_factory=list)


def is_field(item: Item) -> bool:
    return item.type != CONSTANT and item.tag > 0


def native_name(name: str) -> str:
    """What is left of a worksheet's name in the names of its files. Two worksheets that share it are one."""
    return name[:_NAME_LENGTH].upper()


def read_native(paths: DatabasePaths, table: FieldTable, usual: UsualCodec = None) -> NativeWorksheets:
    """Those that the FDT lists come first. An unlisted one counts unless it belongs to another database."""
    found, files = NativeWorksheets(), _files_in(paths.folder)
    present = [stem[1:] for stem in files if stem.startswith("A")]
    own = [name for name in dict.fromkeys(map(native_name, [*table.worksheets, paths.name])) if name in present]
    unlisted = [name for name in present if name not in own]
    claimed = _claimed_by_others(paths) if unlisted else set()
    known_tags = {definition.tag for definition in table.fields}
    for name in [*own, *(name for name in unlisted if name not in claimed)]:
        try:
            sheet = _read(name, files, usual, found.notices.append)
        except IsisError as error:
            found.notices.append(f"{error} The worksheet {name} is skipped.")
            continue
        if sheet.is_for_printing:
            found.sheets.append(sheet)
        elif not sheet.tags:
            found.notices.append(f"{sheet.files[0]}: this worksheet is for neither data entry nor printing.")
        elif name in own or not known_tags or sheet.tags & known_tags:
            found.sheets.append(sheet)
    for name in dict.fromkeys(stem[1:] for stem in files):
        if name not in present and name not in claimed:
            found.notices.append(f"{paths.folder}: the worksheet {name} lacks its first page, A{name}.FMT.")
    return found


def _files_in(folder: Path) -> dict[str, Path]:
    """By their names in capitals, without the extension."""
    with file_errors(folder):
        files = [path for path in sorted(folder.iterdir()) if path.suffix.lower() == ".fmt" and path.is_file()]
    return {path.stem.upper(): path for path in files if 1 < len(path.stem) <= 1 + _NAME_LENGTH}


def _claimed_by_others(paths: DatabasePaths) -> set[str]:
    """The worksheets that another database of the folder lists, or is named as."""
    names = []
    with file_errors(paths.folder):
        others = [path for path in paths.folder.iterdir() if path.stem.lower() != paths.name.lower()]
    for path in others:
        if path.suffix.lower() in (".mst", ".fdt"):
            names.append(path.stem)
        if path.suffix.lower() == ".fdt":
            try:
                names += parse_fdt(read_text(path)).worksheets
            except IsisError:
                # Its faults are reported when its own database is used.
                continue
    return set(map(native_name, names))


def _read(name: str, files: dict[str, Path], usual: UsualCodec, notify: Callable[[str], None]) -> NativeWorksheet:
    paths, pages = list[Path](), list[FmtPage]()
    for letter in PAGE_LETTERS:
        path = files.get(letter + name)
        if path is None:
            notify(f"{paths[-1]}: this is not the last page, but {letter}{name}.FMT is missing.")
            break
        paths.append(path)
        pages.append(parse_page(read_bytes(path), str(path)))
        if pages[-1].is_last:
            break
    return NativeWorksheet(name, paths, pages, _decoded(pages, usual))


def _decoded(pages: list[FmtPage], usual: UsualCodec) -> list[list[Texts]]:
    """All at once, since one label is too little to tell an encoding by."""
    pieces = [piece for page in pages for item in page.items for piece in (item.label, item.help, item.default)]
    texts = iter(decode_text(b"\n".join(pieces), usual).split("\n"))
    return [[Texts(next(texts, ""), next(texts, ""), next(texts, "")) for _item in page.items] for page in pages]
