"""What a running format may ask of the world outside its record."""

import os
from collections.abc import Callable, Sequence
from pathlib import Path, PureWindowsPath
from typing import NoReturn, Protocol

from isis.charset.codec import codec_named
from isis.charset.letters import Folding
from isis.definition.text import read_text
from isis.errors import IsisError, file_errors
from isis.pft.limits import RunError
from isis.record import Field
from isis.system.paths import find_file


class Context(Protocol):
    """A database, as formats see it."""

    @property
    def name(self) -> str: ...
    @property
    def folder(self) -> Path | None: ...
    @property
    def folding(self) -> Folding: ...
    @property
    def upper(self) -> Callable[[str], str]: ...
    def read_text(self, path: Path) -> str: ...
    def next_mfn(self) -> int: ...
    def fields_of(self, mfn: int) -> list[Field]: ...
    def first_mfn(self, term: str) -> int: ...
    def count_postings(self, term: str) -> int: ...
    def neighbour(self, master: Path) -> "Context": ...


class NoDatabase:
    """The context of a record that is rendered by itself."""

    name = ""
    folder = None

    def __init__(self) -> None:
        self.folding = Folding(codec_named("utf-8"))
        self.upper = self.folding.upper

    def read_text(self, path: Path) -> str:
        return read_text(path)

    def _refuse(self, *_: object) -> NoReturn:
        raise RunError("this needs the database: pass db= to render()")

    next_mfn = fields_of = first_mfn = count_postings = neighbour = _refuse


def readable_folders(context: Context, named: Sequence[Path]) -> list[Path]:
    return [*([context.folder] if context.folder else []), *named]


def find_inside(folders: Sequence[Path], name: str, suffix: str = "") -> Path | None:
    """A file that a format names, in any letter case, with `suffix` or without. It must lie in one of `folders`."""
    given = PureWindowsPath(name)
    parts = [part for part in given.parts if part != given.anchor]
    reachable = False
    for folder in folders if parts and "\0" not in name else ():
        with file_errors(name):
            wanted = Path(name) if given.anchor else folder.joinpath(*parts)
            if not (wanted.is_absolute() or not given.anchor) or not _is_inside(wanted.parent, folders):
                continue
            reachable = True
            found = find_file(wanted.parent, wanted.name + suffix) or find_file(wanted.parent, wanted.name)
            if found and _is_inside(found, folders):
                return found
            reachable = not found
    if not reachable:
        raise IsisError(f"{name!r} lies outside the database's folder and any that was named as allowed")
    return None


def _is_inside(path: Path, folders: Sequence[Path]) -> bool:
    # os.path.realpath, unlike Path.resolve, does not raise on a loop of links.
    real = Path(os.path.realpath(path))
    return any(real.is_relative_to(os.path.realpath(folder)) for folder in folders)
