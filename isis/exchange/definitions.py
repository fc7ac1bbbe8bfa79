"""Copy a database's definition files to another, in that one's encoding."""

from collections.abc import Iterator
from pathlib import Path

from isis.charset.codec import Codec
from isis.charset.letters import convert_tables
from isis.definition.letter_tables import LETTERS, UPPER, format_table, own_extension, read_tables, shared_name
from isis.definition.text import dos_text, read_text
from isis.errors import IsisError, file_errors
from isis.system import disk
from isis.system.paths import DatabasePaths, masters_in

TEXT_SUFFIXES = (".fdt", ".fst", ".pft", ".stw", ".any")
# Native worksheets, which count their bytes and are read in any encoding, and our TOML files, always UTF-8.
_VERBATIM = (".fmt", ".toml")


def copy_definitions(source: DatabasePaths, target: DatabasePaths, old: Codec, new: Codec, beside: bool) -> list[str]:
    """Returns notices. `beside` says that the copy will share the source's folder, and so its other formats."""
    notices = []
    for path, name in _definition_files(source, target):
        if beside and name.lower() == path.name.lower():
            continue
        try:
            with file_errors(path):
                content = path.read_bytes() if old is new or path.suffix.lower() in _VERBATIM else None
            disk.write_file(
                target.folder / name,
                dos_text(read_text(path, lambda: old), new) if content is None else content,
            )
        except IsisError as error:
            if not str(error).startswith(str(path)):
                raise
            notices.append(f"{error} It was not copied.")
    try:
        _copy_tables(source, target, old, new, beside)
    except IsisError as error:
        if str(error).startswith(str(target.folder)):
            raise
        notices.append(f"{error} The letter tables were not copied.")
    return notices


def _definition_files(source: DatabasePaths, target: DatabasePaths) -> Iterator[tuple[Path, str]]:
    """Each with its new name. Those named for another database in the folder are that one's."""
    others = {master.stem.lower() for master in masters_in(source.folder)} - {source.name.lower()}
    for path in sorted(source.folder.iterdir()):
        suffix = path.suffix.lower()
        if not path.is_file() or suffix not in TEXT_SUFFIXES + _VERBATIM:
            continue
        if path.name.lower().startswith(source.name.lower() + "."):
            extension = path.name[len(source.name) + 1 :].lower()
            if extension != "toml":
                yield path, target.spelled(extension).name
            # Other formats may include this one by its old name.
            if suffix == ".pft" and source.name.lower() != target.name.lower():
                yield path, path.name
        elif path.stem.lower() not in others | {target.name.lower()} and suffix not in (
            ".toml",
            ".fdt",
            ".any",
        ):
            yield path, path.name


def _copy_tables(source: DatabasePaths, target: DatabasePaths, old: Codec, new: Codec, beside: bool) -> None:
    """In a folder that is shared, the copy gets tables of its own, if it needs others."""
    rules = read_tables(source)
    converted = rules if old is new else convert_tables(rules, old, new)
    for kind, table in ((UPPER, converted.upper), (LETTERS, converted.letters)):
        has_own = source.find(own_extension(kind))
        if table is None or (beside and old is new and not has_own):
            continue
        path = target.spelled(own_extension(kind)) if beside or has_own else target.folder / shared_name(kind)
        disk.write_file(path, dos_text(format_table(table), new))
