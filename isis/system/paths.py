"""Find a database's files, whose names come in any letter case, even within one database."""

import os
import sys
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from isis.errors import IsisError, file_errors
from isis.system.disk import real_path
from isis.system.folders import find_file as find_file
from isis.system.folders import find_folder as find_folder
from isis.system.folders import is_committed, listing

AnyPath = str | PathLike[str]
# The files that hold a database's records, its index and its settings, and then those that define it too.
DATA_EXTENSIONS = ("mst", "xrf", "cnt", "n01", "l01", "n02", "l02", "ifp", "jnl", "toml")
OWN_EXTENSIONS = (*DATA_EXTENSIONS, "fdt", "fst", "pft", "stw", "any")
# Definition files that serve every database in their folder, whatever their name.
_SHARED_EXTENSIONS = ("fst", "pft", "fmt", "tab")
# Entry points: functions that say whether a path holds an application's data for the database with this master.
_OWNERS_GROUP = "cdsisis.data"


@dataclass(frozen=True)
class DatabasePaths:
    """The files that share a master file's name."""

    master: Path

    def __post_init__(self) -> None:
        if is_committed(self.master.parent):
            object.__setattr__(self, "master", self.master.parent.with_name(self.master.name))

    @property
    def real(self) -> "DatabasePaths":
        """Where the master really is, if it is a symbolic link."""
        target = DatabasePaths(real_path(self.master))
        return self if target.is_backup else target

    @property
    def home(self) -> "DatabasePaths":
        """Where new files go: beside the real master, unless data files of its own lie beside the link."""
        real = self.real
        if real == self:
            return self
        here = filter(None, (self._find_here(extension) for extension in DATA_EXTENSIONS if extension != "jnl"))
        return real if all(real_path(path).parent == real.folder for path in here) else self

    @property
    def folder(self) -> Path:
        return self.master.parent

    @property
    def name(self) -> str:
        return self.master.stem

    @property
    def is_backup(self) -> bool:
        """A master under another extension stands alone: the binary files beside it are the live database's."""
        return self.master.suffix.lower() != ".mst"

    def spelled(self, extension: str) -> Path:
        """The name for a new file, in the letter case of the master's extension unless it is one of ours."""
        upper = self.master.suffix.isupper() and not extension.endswith("toml")
        return self.master.with_suffix(f".{extension.upper() if upper else extension}")

    def find(self, extension: str) -> Path | None:
        found = self._find_here(extension)
        if found is None and (real := self.real) != self:
            return real._find_here(extension)
        return found

    def _find_here(self, extension: str) -> Path | None:
        found = find_file(self.folder, self.spelled(extension).name)
        if found and not found.name.startswith(self.name) and self._has_own_master(found):
            return None
        return found

    def locate(self, extension: str) -> Path:
        """The existing file, or else where it would be created."""
        place = self.home if extension in DATA_EXTENSIONS else self
        return self.find(extension) or place.spelled(extension)

    def _has_own_master(self, path: Path) -> bool:
        """`cds.xrf` is not part of `CDS.MST` when a `cds.mst` lies beside them."""
        masters = [other for other in masters_in(self.folder) if path.name.startswith(other.stem + ".")]
        with file_errors(path):
            return not all(other.name == self.master.name or is_same_file(other, self.master) for other in masters)


def masters_in(folder: Path) -> list[Path]:
    return [path for path in listing(folder) if path.suffix.lower() == ".mst" and path.is_file()]


def _master_name(path: Path) -> str:
    if path.suffix.lower() == ".mst":
        return path.name
    return path.name + (".MST" if path.name.isupper() else ".mst")


def find_database(location: AnyPath) -> DatabasePaths:
    """Accept a master file with or without `.mst`, or a folder that holds one database."""
    path = Path(location)
    with file_errors(path):
        if master := find_file(path.parent, _master_name(path)):
            return DatabasePaths(master)
        if path.is_dir():
            return DatabasePaths(_only_master(path))
        if path.exists():
            raise IsisError(f"{path}: this is not an ISIS master file. Name the database's .mst file.")
    raise IsisError(f"{path}: no such database (there is no {_master_name(path)} in that folder).")


def _only_master(folder: Path) -> Path:
    masters = masters_in(folder)
    if not masters:
        raise IsisError(f"{folder}: this folder holds no ISIS database (no .mst file).")
    if len(masters) > 1:
        names = ", ".join(master.stem for master in masters)
        raise IsisError(f"{folder}: this folder holds several databases. Name one of them: {names}.")
    return masters[0]


def new_database(location: AnyPath) -> DatabasePaths:
    """Where a database of this name is, or would be created."""
    path = Path(location)
    with file_errors(path):
        master = find_file(path.parent, _master_name(path))
        if master is None and path.is_dir():
            raise IsisError(f"{path}: this is a folder. Name the database inside it, such as {path / 'books'}.")
    return DatabasePaths(master or path.parent / _master_name(path))


def is_same_file(one: Path, other: Path) -> bool:
    return one.exists() and other.exists() and one.samefile(other)


def refuse_own_file(paths: DatabasePaths, target: Path, force: bool) -> None:
    """Before writing an output file: it may exist only with `force`, and is never part of a database."""
    with file_errors(target):
        if any(_is_a_file_of(place, target) for place in (paths, paths.real)) or belongs_to_application(paths, target):
            raise IsisError(f"{target}: this file is part of the database. Choose another name.")
        real = real_path(target)
        for other in map(DatabasePaths, masters_in(real.parent)):
            if _is_named_for(other, real, DATA_EXTENSIONS):
                raise IsisError(f"{target}: this file is part of the database {other.master}. Choose another name.")
        if not target.exists():
            return
        if not target.is_file():
            raise IsisError(f"{target}: this is not an ordinary file. Choose another name.")
    if not force:
        raise IsisError(f"{target}: this file exists already. Choose another name, or replace it with --force.")


def _is_a_file_of(paths: DatabasePaths, target: Path) -> bool:
    """By its name in any letter case, whether or not it exists yet, or else as a link to one."""
    for path in (target, real_path(target)):
        is_shared = path.suffix.lower()[1:] in _SHARED_EXTENSIONS
        if is_same_file(path.parent, paths.folder) and (is_shared or _is_named_for(paths, path, OWN_EXTENSIONS)):
            return True
    return target.exists() and any(is_same_file(target, own) for own in map(paths.locate, OWN_EXTENSIONS))


def _is_named_for(paths: DatabasePaths, path: Path, extensions: tuple[str, ...]) -> bool:
    name, prefix = path.name.lower(), f"{paths.name.lower()}."
    if sys.platform == "win32":
        name = name.rstrip(". ")
    return name.startswith(prefix) and (name.removeprefix(prefix) in extensions or name.endswith(".toml"))


def belongs_to_application(paths: DatabasePaths, target: Path) -> bool:
    """Whether it would land among the data that an application keeps with this database."""
    real = Path(os.path.realpath(target))
    return any(_is_application_data(place, real) for place in (paths, paths.real))


def _is_application_data(paths: DatabasePaths, real: Path) -> bool:
    subfolders = (Path(os.path.realpath(path)) for path in listing(paths.folder) if os.path.isdir(path))  # noqa: PTH112
    if not any(map(real.is_relative_to, subfolders)):
        return False
    from importlib.metadata import entry_points

    return any(entry.load()(paths.master, real) for entry in entry_points(group=_OWNERS_GROUP))


def optional_path(given: AnyPath | None) -> Path | None:
    return None if given is None else Path(given)
