"""Build a new database out of sight, and put it in place only when it is whole."""

import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from isis.errors import IsisError, file_errors
from isis.storage import locks
from isis.storage.inverted import INDEX_EXTENSIONS
from isis.system import disk
from isis.system.paths import DatabasePaths, find_file

DATA_EXTENSIONS = ("mst", "xrf", *INDEX_EXTENSIONS, "jnl", "toml")


def refuse_to_overwrite(paths: DatabasePaths, extensions: tuple[str, ...] = DATA_EXTENSIONS) -> None:
    for extension in extensions:
        if existing := paths.find(extension):
            raise IsisError(f"{existing}: this file exists already. Choose another name, or replace it with --force.")


@contextmanager
def staged(target: DatabasePaths, force: bool) -> Iterator[DatabasePaths]:
    """Whatever the block writes beside the yielded master moves to the target's folder if it succeeds."""
    if not force:
        refuse_to_overwrite(target)
    new_folders = [folder for folder in (target.folder, *target.folder.parents) if not folder.exists()]
    with file_errors(target.folder):
        target.folder.mkdir(parents=True, exist_ok=True)
        stage = Path(tempfile.mkdtemp(prefix=f".{target.name}.new-", dir=target.folder))
    try:
        yield DatabasePaths(stage / target.master.name)
        _move_in(stage, target, force)
    finally:
        shutil.rmtree(stage, ignore_errors=True)
        for folder in new_folders:
            with suppress(OSError):
                folder.rmdir()


def _move_in(stage: Path, target: DatabasePaths, force: bool) -> None:
    # The old master leaves first and the new one comes last, so no mixture of the two can ever be opened.
    arriving = sorted(stage.iterdir(), key=lambda path: path.name == target.master.name)
    leaving = [path for path in map(target.find, DATA_EXTENSIONS) if path]
    for path in list(arriving):
        existing = find_file(target.folder, path.name)
        if existing and existing not in leaving:
            if existing.read_bytes() == path.read_bytes():
                arriving.remove(path)
            else:
                leaving.append(existing)
    if leaving and not force:
        raise IsisError(f"{leaving[0]}: this file exists already. Choose another folder, or replace it with --force.")
    aside = target.folder / stage.name.replace(".new-", ".old-")
    moves = [(path, aside / path.name) for path in leaving] + [(path, target.folder / path.name) for path in arriving]
    with _without_writers(target), ExitStack() as undo, file_errors(aside):
        aside.mkdir()
        undo.callback(aside.rmdir)
        for source, destination in moves:
            disk.rename(source, destination)
            undo.callback(destination.replace, source)
        disk.sync_folder(target.folder)
        undo.pop_all()
    shutil.rmtree(aside, ignore_errors=True)


@contextmanager
def _without_writers(target: DatabasePaths) -> Iterator[None]:
    """Windows itself refuses to move a file that any program has open, ours included."""
    xrf = target.find("xrf")
    if xrf is None or sys.platform == "win32":
        yield
        return
    with closing(disk.File(xrf, "r")) as file:
        locks.lock(file, shared=True)
        yield
