"""What a running format may ask of the world outside its record."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass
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


@dataclass(frozen=True)
class Reach:
    """The files that a format may read: those in its database's folder and in `allowed`.

    From `home`, the folder of its own file, it may only include other formats. That folder is often
    the user's downloads or home, and holds much that a stranger's format has no business with.
    """

    allowed: Sequence[Path] = ()
    home: Path | None = None

    def file(self, context: Context, name: str, suffix: str = "") -> Path | None:
        """For `cat()` and `ref`. None if there is no such file."""
        found = _find_inside(self._folders(context), name, suffix)
        if found is None and self._at_home(name, suffix):
            raise IsisError(
                f"{name!r} lies outside the database's folder, beside the format. "
                "If the format is meant to read it, copy it to the database's folder"
            )
        return found

    def included(self, context: Context, name: str) -> Path | None:
        """For `@name`. The database's folder comes first."""
        folders = self._folders(context)
        found = _find_inside([*folders, self.home] if self.home else folders, name, ".pft")
        if found and not _is_inside(found, folders) and _real(found).suffix.lower() != ".pft":
            raise IsisError(f"{name!r} lies outside the database's folder, and is not a .PFT file")
        return found

    def _folders(self, context: Context) -> list[Path]:
        return [context.folder, *self.allowed] if context.folder else list(self.allowed)

    def _at_home(self, name: str, suffix: str) -> bool:
        try:
            return self.home is not None and _find_inside([self.home], name, suffix) is not None
        except IsisError:
            return False


def _find_inside(folders: Sequence[Path], name: str, suffix: str) -> Path | None:
    """A file that a format names, in any letter case, with `suffix` or without. It must lie in one of `folders`."""
    given = PureWindowsPath(name)
    parts = [part for part in given.parts if part != given.anchor]
    reachable = False
    for folder in folders if parts and "\0" not in name else ():
        with file_errors(name):
            wanted = Path(name) if given.anchor else folder.joinpath(*parts)
            if given.anchor and not (wanted.is_absolute() and _is_on_a_drive_of(wanted, folders)):
                continue
            if not _is_inside(wanted.parent, folders):
                continue
            reachable = True
            found = find_file(wanted.parent, wanted.name + suffix) or find_file(wanted.parent, wanted.name)
            if found and _is_inside(found, folders):
                return found
            reachable = not found
    if not reachable:
        raise IsisError(f"{name!r} lies outside the database's folder and any that was named as allowed")
    return None


def _is_on_a_drive_of(path: Path, folders: Sequence[Path]) -> bool:
    """Told from the name alone: merely looking at a network path makes Windows log in to that server."""
    return any(path.drive.lower() == known.drive.lower() for folder in folders for known in (folder, _real(folder)))


def _is_inside(path: Path, folders: Sequence[Path]) -> bool:
    real = _real(path)
    return any(real.is_relative_to(_real(folder)) for folder in folders)


def _real(path: Path) -> Path:
    # os.path.realpath, unlike Path.resolve, does not raise on a loop of links.
    return Path(os.path.realpath(path))
