"""Create the files of an empty database."""

from contextlib import suppress

from isis.charset.codec import codec_named
from isis.definition.toml import toml_bytes
from isis.errors import BudgetError, IsisError, file_errors
from isis.storage.inverted import INDEX_EXTENSIONS, empty_index
from isis.storage.layouts import Layout
from isis.storage.master_writer import empty_master
from isis.system import disk
from isis.system.budget import Budget
from isis.system.paths import DatabasePaths

DATA_EXTENSIONS = ("mst", "xrf", *INDEX_EXTENSIONS, "jnl", "toml")


def refuse_to_overwrite(paths: DatabasePaths, extensions: tuple[str, ...] = DATA_EXTENSIONS) -> None:
    for extension in extensions:
        if existing := paths.find(extension):
            raise IsisError(f"{existing}: this file exists already. Choose another name, or replace it with --force.")


def create_files(paths: DatabasePaths, layout: Layout, encoding: str, budget: Budget, force: bool = False) -> None:
    if budget.name_length and len(paths.name) > budget.name_length:
        raise BudgetError(
            f"{paths.master.name}: the profile {budget.name} allows names of at most {budget.name_length} characters."
        )
    settings = {"encoding": codec_named(encoding).name} | ({"layout": layout.name} if layout.name else {})
    if not force:
        refuse_to_overwrite(paths)
    with file_errors(paths.folder):
        paths.folder.mkdir(parents=True, exist_ok=True)
    remove_files(paths)
    # The master comes last: until it is there, there is no database.
    contents = {"toml": toml_bytes(settings)} | empty_index(layout.index) | empty_master(layout.master, layout.shift)
    try:
        for extension, content in contents.items():
            disk.write_file(paths.spelled(extension), content)
    except BaseException:
        with suppress(IsisError):
            remove_files(paths)
        raise


def remove_files(paths: DatabasePaths) -> None:
    for path in [paths.find(extension) for extension in DATA_EXTENSIONS]:
        if path:
            disk.remove(path)
