"""What a folder holds, by name in any letter case.

A new database is built in a hidden folder, its stage. Once the stage has a manifest, its files count as being
in the folder around it, even if a crash has kept some from moving there.
"""

import os
import re
from pathlib import Path

from isis.errors import file_errors
from isis.system.disk import real_path

MANIFEST = ".manifest"
_STAGE = re.compile(r"\.(.+)\.new-[0-9a-f]{12}")


def new_stage(folder: Path, database: str) -> Path:
    return folder / f".{database}.new-{os.urandom(6).hex()}"


def is_stage(folder: Path) -> bool:
    return bool(_STAGE.fullmatch(folder.name))


def is_committed(folder: Path) -> bool:
    # Path's own would raise on the stage of another user who is still at work.
    return is_stage(folder) and os.path.isfile(folder / MANIFEST)  # noqa: PTH113


def stages_of(folder: Path, database: str) -> list[Path]:
    named = ((path, _STAGE.fullmatch(path.name)) for path in _entries(folder))
    return [path for path, found in named if found and found[1].lower() == database.lower()]


def listing(folder: Path) -> list[Path]:
    """By name."""
    paths = {path.name: path for path in _entries(folder)}
    for stage in [path for name, path in paths.items() if name.startswith(".") and is_committed(path)]:
        paths |= {path.name: path for path in _entries(stage) if not path.name.startswith(".")}
    return [paths[name] for name in sorted(paths)]


def find_file(folder: Path, name: str) -> Path | None:
    """The closest spelling wins."""
    found = _closest([path for path in _named(folder, name) if path.is_file()], name)
    if found and (real := real_path(found)) != found:
        # A link may lead to a file whose successor is still on its stage.
        return next((path for path in _named(real.parent, real.name) if is_stage(path.parent) and path != real), found)
    return found


def find_folder(folder: Path, name: str) -> Path | None:
    return _closest([path for path in _named(folder, name) if path.is_dir()], name)


def _named(folder: Path, name: str) -> list[Path]:
    return [path for path in listing(folder) if path.name.lower() == name.lower()]


def _closest(paths: list[Path], name: str) -> Path | None:
    return min(paths, key=lambda path: (path.name != name, path.stem != Path(name).stem), default=None)


def _entries(folder: Path) -> list[Path]:
    with file_errors(folder):
        try:
            return list(folder.iterdir())
        except (FileNotFoundError, NotADirectoryError):
            return []
