"""Create a database, and read and save the files that define it."""

import re
from itertools import count, islice
from pathlib import Path

from isis.charset.codec import codec_named
from isis.core.creation import create_files
from isis.core.handle import core_of
from isis.core.stage import staged
from isis.database import Database
from isis.definition.fdt import CELL_COLUMNS, FieldDefinition, FieldTable, format_fdt
from isis.definition.fst import FstEntry
from isis.definition.profiles import check_field_count
from isis.definition.text import dos_text
from isis.errors import IsisError, file_errors
from isis.record import Record
from isis.storage.layouts import layout_named
from isis.system import disk
from isis.system.budget import Budget
from isis.system.paths import DatabasePaths, find_file
from isis.text.messages import _

_RECORDS_SAMPLED = 2000
_ANY_LENGTH = 32_767
_LABEL_COLUMNS = 22


def checked_name(name: str) -> str:
    """Of a database, a worksheet, a format or an FST: it becomes a file's name on any system."""
    if not re.fullmatch(r"\w[\w-]*", name):
        raise IsisError(_("A name is made of letters, digits, - and _."))
    return name


def create_database(paths: DatabasePaths, encoding: str, fields: list[FieldDefinition], budget: Budget) -> None:
    check_field_count(budget, FieldTable(fields), paths.spelled("fdt"))
    codec = codec_named(encoding)
    own = [paths.name] if len(paths.name) <= CELL_COLUMNS else []
    with staged(paths, force=False) as stage:
        disk.write_file(stage.spelled("fdt"), dos_text(format_fdt(FieldTable(fields, own, own, own)), codec))
        create_files(stage, layout_named("dos"), codec.name, budget)


def file_named(db: Database, name: str, extension: str) -> Path:
    """The format or FST of this name in the database's folder, or where it would be."""
    core = core_of(db)
    file_name = name + core.paths.spelled(extension).suffix
    return find_file(core.folder, file_name) or core.folder / file_name


def names_of(db: Database, extension: str) -> list[str]:
    with file_errors(db.path.parent):
        return sorted(path.stem for path in db.path.parent.iterdir() if path.suffix.lower() == f".{extension}")


def read_definition(db: Database, path: Path) -> str:
    return core_of(db).read_text(path)


def field_table(db: Database) -> FieldTable:
    """Empty for a database without an FDT."""
    return core_of(db).field_table() or FieldTable()


def save_text(db: Database, path: Path, text: str) -> None:
    disk.write_file(path, dos_text(text, core_of(db).charset.codec))


def is_foreign_fdt(db: Database) -> bool:
    """ABCD's FDT has columns that ours cannot keep."""
    found = core_of(db).definition("fdt")
    return found is not None and any(line.count("|") > 5 for line in found[0].split("\n"))


def save_fields(db: Database, fields: list[FieldDefinition]) -> None:
    core = core_of(db)
    table, path = field_table(db), core.paths.locate("fdt")
    check_field_count(core.budget, FieldTable(fields), path)
    if is_foreign_fdt(db):
        with file_errors(path):
            disk.write_file(unused_name(core.paths, "fdt.bak"), path.read_bytes())
    table.fields = fields
    save_text(db, path, format_fdt(table))


def unused_name(paths: DatabasePaths, extension: str) -> Path:
    first = paths.spelled(extension).name
    names = (first.replace(paths.name, f"{paths.name}-{number}", 1) if number else first for number in count())
    return paths.folder / next(name for name in names if not find_file(paths.folder, name))


def known_fields(db: Database) -> list[FieldDefinition]:
    """Those of the FDT, or else the tags that the first records use."""
    if fields := field_table(db).fields:
        return fields
    tags = {tag for record in islice(core_of(db).records(), _RECORDS_SAMPLED) for tag, _text in record.fields}
    return [undefined_field(tag) for tag in sorted(tags) if tag]


def undefined_field(tag: int) -> FieldDefinition:
    return FieldDefinition(tag, "", _ANY_LENGTH, repeatable=True)


def suggested_format(fields: list[FieldDefinition]) -> str:
    def line(field: FieldDefinition) -> str:
        label = (field.name.replace('"', "'") or str(field.tag))[: _LABEL_COLUMNS - 2].ljust(_LABEL_COLUMNS - 2, ".")
        separator = "+|; |" if field.repeatable else ""
        return f'"{label}: "v{field.tag}(0,{_LABEL_COLUMNS}){separator}/\n'

    return "mhl,'MFN ',mfn(1)/\n" + "".join(map(line, fields)) + "#\n"


def suggested_fst(fields: list[FieldDefinition]) -> list[FstEntry]:
    """Each word of a long field, and the whole of a short one, since technique 4 drops digits."""
    return [
        FstEntry(
            field.tag,
            4 if field.length > 30 else 0,
            f"mhl,(v{field.tag}|%|)" if field.repeatable else f"mhl,v{field.tag}",
        )
        for field in fields
    ]


def specimen(fields: list[FieldDefinition]) -> Record:
    """Stands in for a record while the database has none."""
    return Record(1, [(field.tag, field.name) for field in fields])
