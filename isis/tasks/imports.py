"""The tasks that make a database from a file: import, repair and restore."""

from isis.errors import IsisError
from isis.exchange import importer
from isis.exchange.import_job import Imported, ImportOptions
from isis.exchange.kinds import find_source
from isis.exchange.source import NoRecords
from isis.maintenance import backups
from isis.maintenance.repair import repair as salvage
from isis.system.arguments import checked
from isis.system.paths import AnyPath, find_database, new_database, optional_path
from isis.system.progress import Progress, no_progress


@checked
def import_file(
    source: AnyPath,
    path: AnyPath,
    *,
    append: bool = False,
    layout: str | None = None,
    encoding: str | None = None,
    source_encoding: str | None = None,
    fst: AnyPath | None = None,
    fdt: AnyPath | None = None,
    separator: str | None = None,
    new_tags: bool = False,
    profile: AnyPath | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Imported:
    """Load the records of `source` into a new database at `path`, or `append` them to the one that is there.

    The kind of file is found from its content. Bad records go to a rejects file while the rest load,
    so look at the result's `complete`. The options are those of `isis import`.
    """
    options = ImportOptions(
        profile=profile,
        append=append,
        force=force,
        layout=layout,
        encoding=encoding,
        source_encoding=source_encoding,
        fdt=optional_path(fdt),
        reformat=optional_path(fst),
        separator=separator,
        new_tags=new_tags,
    )
    return load(source, path, options, progress)


def load(source: AnyPath, path: AnyPath, options: ImportOptions, progress: Progress | None = None) -> Imported:
    """`import_file`, with the further options that an application has."""
    if options.append and (options.layout or options.new_tags):
        raise IsisError("A layout and new tags are for a new database, not for appending.")
    target = find_database(path) if options.append else new_database(path)
    return importer.import_file(find_source(source), target, options, progress or no_progress)


def create_with(path: AnyPath, options: ImportOptions) -> Imported:
    """An empty database, with the definition files that `options.supply` gives it, and an index."""
    return importer.import_source(NoRecords(), new_database(path), options)


@checked
def repair(
    path: AnyPath,
    new: AnyPath,
    *,
    encoding: str | None = None,
    profile: AnyPath | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Imported:
    """Salvage the damaged database or backup at `path` into a `new` one. It is never changed itself.

    The result is `complete` unless a record was lost.
    """
    options = ImportOptions(profile=profile, force=force, source_encoding=encoding)
    return salvage(find_source(path), new_database(new), options, progress or no_progress)


@checked
def restore(
    path: AnyPath,
    backup: AnyPath | None = None,
    *,
    encoding: str | None = None,
    profile: AnyPath | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Imported:
    """Make the database at `path` again from a `backup` file, by default the `.bkp` file of its name.

    Replacing a database that exists needs `force`. It keeps its definition files and settings.
    """
    target = backups.database_to_restore(path)
    options = ImportOptions(profile=profile, force=force, source_encoding=encoding)
    return load_backup(backup or target.locate("bkp"), target.master, options, progress)


def load_backup(backup: AnyPath, path: AnyPath, options: ImportOptions, progress: Progress | None = None) -> Imported:
    """`restore`, with the further options that the menus have."""
    return backups.restore(find_source(backup), new_database(path), options, progress or no_progress)
