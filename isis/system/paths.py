"""Find a database's files, whose names come in any letter case, even within one database."""

from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from isis.errors import IsisError, file_errors

AnyPath = str | PathLike[str]
OWN_EXTENSIONS = "mst xrf cnt n01 l01 n02 l02 ifp jnl toml fdt fst pft stw any".split()


def _listing(folder: Path) -> list[Path]:
    with file_errors(folder):
        try:
            return sorted(folder.iterdir())
        except (FileNotFoundError, NotADirectoryError):
            return []


def find_file(folder: Path, name: str) -> Path | None:
    """The file of this name in any letter case. The closest spelling wins."""
    matches = [path for path in _listing(folder) if path.name.lower() == name.lower() and path.is_file()]
    return min(matches, key=lambda path: (path.name != name, path.stem != Path(name).stem), default=None)


@dataclass(frozen=True)
class DatabasePaths:
    """The files that share a master file's name."""

    master: Path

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
        found = find_file(self.folder, self.spelled(extension).name)
        if found and not found.name.startswith(self.name) and self._has_own_master(found):
            return None
        return found

    def locate(self, extension: str) -> Path:
        """The existing file, or else where it would be created."""
        return self.find(extension) or self.spelled(extension)

    def _has_own_master(self, path: Path) -> bool:
        """`cds.xrf` is not part of `CDS.MST` when a `cds.mst` lies beside them."""
        masters = [other for other in masters_in(self.folder) if path.name.startswith(other.stem + ".")]
        with file_errors(path):
            return any(not (self.master.exists() and other.samefile(self.master)) for other in masters)


def masters_in(folder: Path) -> list[Path]:
    return [path for path in _listing(folder) if path.suffix.lower() == ".mst" and path.is_file()]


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


def refuse_own_file(paths: DatabasePaths, target: Path, force: bool) -> None:
    """Before writing an output file: it may exist only with `force`, and is never part of the database."""
    with file_errors(target):
        if not target.exists():
            return
        own = (paths.find(extension) for extension in OWN_EXTENSIONS)
        if any(path and target.samefile(path) for path in own):
            raise IsisError(f"{target}: this file is part of the database. Choose another name.")
        if not target.is_file():
            raise IsisError(f"{target}: this is not an ordinary file. Choose another name.")
    if not force:
        raise IsisError(f"{target}: this file exists already. Choose another name, or replace it with --force.")


def optional_path(given: AnyPath | None) -> Path | None:
    return None if given is None else Path(given)
