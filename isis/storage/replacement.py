"""Put a stage's files in place of a database's, so that a kill at any step leaves the old or the new.

Writing the manifest is the moment of commitment. From then on every lookup prefers the stage (see
`isis.system.folders`), and if the moves are interrupted, the next writer finishes them. The manifest has a
checksum of each old and new file, so that they are never moved over files that someone has changed since.
Whoever builds or moves a stage holds the lock in it.
"""

import errno
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path, PurePosixPath

from isis.errors import DamagedError, IsisError, file_errors
from isis.storage import locks
from isis.storage.journal import EXTENSIONS
from isis.system import disk, folders
from isis.system.paths import DatabasePaths

LOCK = ".lock"
_SIGNATURE = "cdsisis replacement 1"
_ABSENT, _UNRECORDED = "absent", "any"
_READ = 1 << 14


def staged_files(stage: Path) -> list[Path]:
    """Relative to the stage, with the master first: on Windows, its move fails while the database is open."""
    names = (path.relative_to(stage) for path in stage.rglob("*") if path.is_file())
    visible = (name for name in names if not name.parts[0].startswith("."))
    return sorted(visible, key=lambda name: (len(name.parts), name.suffix.lower() != ".mst", name))


def commit(stage: Path, like: Path | None) -> None:
    """The caller keeps writers out. `like` is the old master, if there is one."""
    lines = [_SIGNATURE]
    for name in staged_files(stage):
        # Where there was no database, nobody has older files to copy back.
        new = _checksum(stage / name) if like else _UNRECORDED
        lines.append(f"{_checksum(stage.parent / name)} {new} {name.as_posix()}")
    disk.sync_folder(stage.parent)
    disk.write_file(stage / folders.MANIFEST, "\n".join(lines).encode(errors="surrogateescape"), like)


def move_in(stage: Path) -> None:
    """Just after `commit`. If not even the first file can move, the old database stays."""
    first = staged_files(stage)[0]
    try:
        _move(stage, first)
    except IsisError:
        if _checksum(stage.parent / first) != _checksum(stage / first) != _ABSENT:
            disk.remove(stage / folders.MANIFEST)
        raise
    _finish(stage)


def settle(paths: DatabasePaths, writable: bool) -> None:
    """Before a database is opened. A reader only makes sure that an interrupted replacement still fits."""
    for place in {paths, paths.real}:
        for stage in filter(folders.is_committed, folders.stages_of(place.folder, place.name)):
            with _locked(stage, shared=not writable):
                if not folders.is_committed(stage):
                    continue
                _require_same_files(stage)
                if not writable:
                    continue
                _finish(stage)
            disk.remove_folder(stage)


def remove_abandoned(paths: DatabasePaths) -> None:
    """The stages of work that was killed before it was whole."""
    for stage in folders.stages_of(paths.folder, paths.name):
        with suppress(IsisError):
            with closing(disk.File(stage / LOCK, "r+")) as file:
                is_abandoned = locks.try_lock(file) and not folders.is_committed(stage)
            if is_abandoned:
                disk.remove_folder(stage)


@contextmanager
def _locked(stage: Path, shared: bool) -> Iterator[None]:
    try:
        file = disk.File(stage / LOCK, "r" if shared else "a+")
    except IsisError:
        if folders.is_committed(stage) and not shared:
            raise
        yield
        return
    with closing(file):
        locks.lock(file, shared)
        yield


def _finish(stage: Path) -> None:
    names = staged_files(stage)
    try:
        for name in names:
            _move(stage, name)
        for subfolder in {name.parts[0] for name in names if len(name.parts) > 1}:
            disk.rename(stage / subfolder, stage / f".{subfolder}")
        for name in _manifest(stage):
            place = stage.parent / name
            # An empty journal has only served to replace the old database's.
            if place.suffix.lower() == ".jnl" and place.exists() and not place.stat().st_size:
                disk.remove(place)
        disk.sync_folder(stage.parent)
        disk.remove(stage / folders.MANIFEST)
    except IsisError as error:
        raise IsisError(
            f"{error} The new database is whole, but some of its files are still in {stage}. "
            "The next command that writes to it, such as isis index, moves them in."
        ) from error


def _move(stage: Path, name: Path) -> None:
    source, target = stage / name, disk.real_path(stage.parent / name)
    if len(name.parts) > 1:
        # A subfolder is seen either on the stage or in its place, so it stays whole here until all is copied.
        if _checksum(source) != _checksum(target):
            disk.make_folder(target.parent, like=source.parent)
            disk.copy_file(source, target, like=source)
        return
    try:
        disk.rename(source, target)
    except IsisError as error:
        if getattr(error.__cause__, "errno", None) != errno.EXDEV:
            raise
        disk.copy_file(source, target, like=source)
        disk.remove(source)
    if target.parent != stage.parent:
        disk.sync_folder(target.parent)


def _require_same_files(stage: Path) -> None:
    for name, (old, new) in _manifest(stage).items():
        if (stage / name).exists():
            expected = [old, new]
        elif name.suffix.lower()[1:] in EXTENSIONS and len(name.parts) == 1:
            expected = [new]
        else:
            continue
        if _UNRECORDED not in expected and _checksum(stage.parent / name) not in expected:
            raise DamagedError(
                f"{stage.parent / name}: a replacement of the database was interrupted, and this file has been changed "
                f"or copied back since. Nothing was touched. The rest of the replacement is in {stage}. "
                "To keep the files as they are now, move that folder away, then run: isis check"
            )


def _manifest(stage: Path) -> dict[Path, tuple[str, str]]:
    path = stage / folders.MANIFEST
    with file_errors(path):
        signature, *lines = path.read_bytes().decode(errors="surrogateescape").split("\n")
    entries = [line.split(" ", 2) for line in lines]
    if signature != _SIGNATURE or not all(len(entry) == 3 and _is_inside(entry[2]) for entry in entries):
        raise DamagedError(f"{path}: this version cannot read it. Move its folder away, then run: isis check")
    return {Path(name): (old, new) for old, new, name in entries}


def _is_inside(name: str) -> bool:
    return not (Path(name).anchor or ".." in PurePosixPath(name.replace("\\", "/")).parts or "\0" in name)


def _checksum(path: Path) -> str:
    if not path.is_file():
        return _ABSENT
    size = checksum = 0
    with file_errors(path), path.open("rb", buffering=0) as stream:
        while piece := stream.read(_READ):
            size, checksum = size + len(piece), zlib.crc32(piece, checksum)
    return f"{size}:{checksum:08x}"
