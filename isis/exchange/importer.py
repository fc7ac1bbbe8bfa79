"""Load the records of any source into a new database, or onto the end of one. All or nothing."""

from contextlib import closing
from dataclasses import replace
from pathlib import Path

from isis.charset.codec import codec_named
from isis.core.core import Core
from isis.core.creation import create_files
from isis.core.dependants import bring_along
from isis.core.stage import staged
from isis.definition.fdt import FieldTable, format_fdt, parse_fdt
from isis.definition.profiles import budget_for, check_field_count
from isis.definition.settings import Settings
from isis.definition.text import dos_text, read_text
from isis.errors import IsisError, file_errors
from isis.exchange.definitions import copy_definitions
from isis.exchange.import_job import Imported, ImportOptions
from isis.exchange.kinds import kind_of, source_for
from isis.exchange.loader import Loader
from isis.exchange.masters import MasterSource, settings_for_copy
from isis.exchange.source import NoRecords, ReadOptions, Source
from isis.exchange.translator import table_of
from isis.storage.layouts import Layout, layout_named
from isis.system import disk
from isis.system.folders import listing
from isis.system.paths import DatabasePaths, belongs_to_application, find_file
from isis.system.progress import Progress, no_progress
from isis.text.plain import counted

_CAUSES_IN_A_REFUSAL = 10


def import_file(
    path: Path, target: DatabasePaths, options: ImportOptions, progress: Progress = no_progress
) -> Imported:
    """With `append`, `target` must exist."""
    budget = budget_for(options.profile, target if options.append else None)
    table_file = options.fdt or options.column_names or target.find("fdt")
    needs_table = table_file and (options.fdt or kind_of(path) in ("csv", "xlsx"))
    field_table = parse_fdt(read_text(table_file), str(table_file)) if table_file and needs_table else None
    if field_table:
        check_field_count(budget, field_table, table_file)
    reading = ReadOptions(
        budget,
        options.source_encoding,
        options.encoding,
        field_table,
        options.separator,
        options.new_tags,
    )
    if options.translator and options.translator.headings:
        reading = replace(reading, field_table=table_of(options.translator.headings), any_columns=True)
    return import_source(source_for(path, reading), target, options, progress)


def import_source(
    source: Source, target: DatabasePaths, options: ImportOptions, progress: Progress = no_progress
) -> Imported:
    with file_errors(source.path):
        if target.master.exists() and source.path.samefile(target.master):
            raise IsisError(f"{source.path}: a database cannot be imported into itself. Name a new one.")
        if isinstance(source, MasterSource) and belongs_to_application(source.paths, target.master):
            raise IsisError(f"{target.master}: {source.path} uses this database. Choose another name.")
    target = target if options.append else target.home
    load = Loader(source, target, options, progress)
    with source:
        load.translator.prepare(source)
        if options.append:
            with closing(
                Core(target, budget_for(options.profile, target), writable=True, encoding=options.encoding)
            ) as core:
                load.into(core)
        else:
            with staged(target, options.force) as stage:
                _create(source, stage, target, options, load.result)
                with closing(Core(stage, options.budget, writable=True)) as core:
                    load.into(core)
                _refuse_a_poor_replacement(source, target, load.result)
                if options.finish:
                    load.result.notices += options.finish(stage, target)
                else:
                    load.result.notices += bring_along(stage, target, isinstance(source, MasterSource))
    return load.result


def _refuse_a_poor_replacement(source: Source, target: DatabasePaths, result: Imported) -> None:
    if source.is_a_backup and result.rejected:
        problem = f"{counted(result.rejected, 'record')} of the backup could not be loaded"
    elif target.master.exists() and not (result.loaded or source.is_a_backup or isinstance(source, NoRecords)):
        problem = "no record could be loaded"
    else:
        return
    lines = [*result.causes[:_CAUSES_IN_A_REFUSAL], f"{source.path}: {problem}, so {target.master} was left as it is."]
    if result.rejects:
        lines.append(f"What could be read of the rejected records is in {result.rejects}.")
    raise IsisError("\n".join(lines))


def _create(
    source: Source, stage: DatabasePaths, target: DatabasePaths, options: ImportOptions, result: Imported
) -> None:
    read_as = codec_named(source.guess.encoding)
    keep = source.keeps_encoding and read_as.extends_ascii
    codec = codec_named(options.encoding or (read_as.name if keep else "utf-8"))
    create_files(stage, _layout(source, options), codec.name, options.budget)
    if isinstance(source, MasterSource):
        beside = source.owner.folder.samefile(target.folder)
        if not options.reformat:
            result.notices += copy_definitions(source.owner, stage, read_as, codec, beside)
        Settings(stage).save(**settings_for_copy(source.owner, options.budget, source.guess.encoding))
    if options.fdt or source.new_field_table:
        text = (
            read_text(options.fdt, lambda: codec) if options.fdt else format_fdt(source.new_field_table or FieldTable())
        )
        disk.write_file(stage.spelled("fdt"), dos_text(text, codec))
    _borrow_definitions(target, stage)
    if options.supply:
        options.supply(stage, target)


def _layout(source: Source, options: ImportOptions) -> Layout:
    if options.layout or not isinstance(source, MasterSource):
        return layout_named(options.layout or "dos")
    # No machine that runs ISIS today is big-endian.
    return replace(source.layout, master=replace(source.layout.master, big_endian=False))


def _borrow_definitions(target: DatabasePaths, stage: DatabasePaths) -> None:
    """Files that already wait in the target's folder decide how the new database is indexed."""
    for path in listing(target.folder):
        is_own = path.stem.lower() == target.name.lower() and path.suffix.lower() in (".fst", ".stw")
        if (
            (is_own or path.suffix.lower() in (".pft", ".tab"))
            and path.is_file()
            and not find_file(stage.folder, path.name)
        ):
            disk.copy_file(path, stage.folder / path.name)
