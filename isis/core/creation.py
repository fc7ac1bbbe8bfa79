"""Create the files of an empty database."""

from pathlib import Path

from isis.charset.codec import codec_named
from isis.core.dependants import bring_along
from isis.core.stage import staged
from isis.definition.fdt import parse_fdt
from isis.definition.profiles import check_field_count
from isis.definition.text import dos_text, read_text
from isis.definition.toml import toml_bytes
from isis.errors import BudgetError
from isis.storage.inverted import empty_index
from isis.storage.layouts import Layout
from isis.storage.master_writer import empty_master
from isis.system import disk
from isis.system.budget import Budget
from isis.system.paths import DatabasePaths


def create_database(
    paths: DatabasePaths, layout: Layout, encoding: str, budget: Budget, fdt: Path | None, force: bool
) -> list[str]:
    """Returns notices."""
    codec = codec_named(encoding)
    with staged(paths, force) as stage:
        create_files(stage, layout, codec.name, budget)
        if fdt:
            text = read_text(fdt, lambda: codec)
            check_field_count(budget, parse_fdt(text, str(fdt)), fdt)
            disk.write_file(stage.spelled("fdt"), dos_text(text, codec))
        return bring_along(stage, paths)


def create_files(stage: DatabasePaths, layout: Layout, encoding: str, budget: Budget) -> None:
    """The files of an empty database, on a stage."""
    if budget.name_length and len(stage.name) > budget.name_length:
        raise BudgetError(
            f"{stage.master.name}: the profile {budget.name} allows names of at most {budget.name_length} characters."
        )
    settings = {"encoding": codec_named(encoding).name} | ({"layout": layout.name} if layout.name else {})
    contents = {"toml": toml_bytes(settings)} | empty_index(layout.index) | empty_master(layout.master, layout.shift)
    for extension, content in contents.items():
        disk.write_file(stage.spelled(extension), content)
