"""The one way to make or replace a database: build it out of sight, and put it in place only when it is whole."""

import filecmp
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from isis.definition.settings import Settings
from isis.errors import IsisError, file_errors
from isis.storage import locks, replacement
from isis.system import disk, folders
from isis.system.paths import DATA_EXTENSIONS, DatabasePaths

# New records must not make a library's private fields public, or lift its budget.
_KEPT_SETTINGS = ("public", "profile")


@contextmanager
def staged(target: DatabasePaths, force: bool) -> Iterator[DatabasePaths]:
    """Whatever the block writes beside the yielded master, in subfolders too, moves to the target's folder.

    Other writers wait from the start of the block. The files keep the permissions of those that they replace.
    """
    replacement.settle(target, writable=True)
    if not force:
        _refuse_to_overwrite(target)
    choices, target = _choices_of(target), target.home
    with _stage_for(target) as folder:
        stage = DatabasePaths(folder / target.master.name)
        with ExitStack() as held:
            _keep_writers_out(held, target)
            yield stage
            if choices:
                Settings(stage).save(**choices)
            old_master = target.master if target.master.exists() else None
            with file_errors(target.folder):
                _fit_to(target.folder, folder, force, old_master)
            for name in replacement.staged_files(folder):
                if len(name.parts) > 1 and name.suffix.lower() == ".mst":
                    _keep_writers_out(held, DatabasePaths(target.folder / name))
            disk.copy_access(old_master or folder / target.master.name, folder / replacement.LOCK)
            disk.copy_access(target.folder, folder)
            replacement.commit(folder, old_master)
        replacement.move_in(folder)


def _refuse_to_overwrite(target: DatabasePaths) -> None:
    for extension in DATA_EXTENSIONS:
        if existing := target.find(extension):
            raise IsisError(f"{existing}: this file exists already. Choose another name, or replace it with --force.")


def _choices_of(target: DatabasePaths) -> dict[str, object]:
    try:
        values = Settings(target).values
    except IsisError as error:
        with file_errors(path := target.locate("toml")):
            if b"public" in path.read_bytes().replace(b"\0", b""):
                raise IsisError(f"{error} Mend it first, since it says which fields are private.") from None
        return {}
    return {key: values[key] for key in _KEPT_SETTINGS if key in values}


@contextmanager
def _stage_for(target: DatabasePaths) -> Iterator[Path]:
    new_folders = [folder for folder in (target.folder, *target.folder.parents) if not folder.exists()]
    disk.make_folder(target.folder)
    replacement.remove_abandoned(target)
    stage = folders.new_stage(target.folder, target.name)
    try:
        with file_errors(target.folder):
            stage.mkdir()
        disk.keep_private(stage)
        with closing(disk.File(stage / replacement.LOCK, "x+")) as lock:
            locks.lock(lock)
            yield stage
    finally:
        if not folders.is_committed(stage):
            disk.remove_folder(stage)
        for folder in new_folders:
            with suppress(OSError):
                folder.rmdir()


def _keep_writers_out(held: ExitStack, database: DatabasePaths) -> None:
    if xrf := database.find("xrf"):
        locks.lock(held.enter_context(closing(disk.File(xrf, "r"))), shared=True)


def _fit_to(place: Path, stage: Path, force: bool, like: Path | None) -> None:
    """Give each staged file the spelling and the permissions of the one that it replaces, or else of `like`."""
    for master in [path for path in stage.iterdir() if path.suffix.lower() == ".mst"]:
        # The old journal must not meet the new files. A copied database may have brought its own.
        journal = DatabasePaths(place / master.name).find("jnl")
        if journal and not DatabasePaths(master).find("jnl"):
            disk.write_file(stage / journal.name, b"")
    for path in sorted(path for path in stage.iterdir() if not path.name.startswith(".")):
        find = folders.find_folder if path.is_dir() else folders.find_file
        existing = find(place, path.name)
        if existing and existing.name != path.name:
            disk.rename(path, path.with_name(existing.name))
            path = path.with_name(existing.name)
        if path.is_dir():
            _fit_to(place / path.name, path, force, like)
            _copy_the_rest(place / path.name, path)
            if model := existing or like:
                disk.copy_access(model, path)
        elif existing and path.suffix.lower()[1:] not in DATA_EXTENSIONS and filecmp.cmp(existing, path, shallow=False):
            disk.remove(path)
        elif existing and not force:
            raise IsisError(f"{existing}: this file exists already. Choose another folder, or replace it with --force.")
        else:
            disk.sync_file(path)
            if model := existing or like:
                disk.copy_access(model, path)
    disk.sync_folder(stage)


def _copy_the_rest(place: Path, stage: Path) -> None:
    """A staged subfolder hides the old one until it has moved, so it must have what is to stay, too."""
    for old in folders.listing(place):
        if old.name.startswith("."):
            continue
        if old.is_dir():
            disk.make_folder(stage / old.name, like=old)
            _copy_the_rest(old, stage / old.name)
        elif old.is_file() and not (stage / old.name).exists():
            disk.copy_file(old, stage / old.name, like=old)
