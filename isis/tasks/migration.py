"""The task that takes an old database to UTF-8 and MARC 21."""

from functools import partial
from pathlib import Path

from isis.errors import IsisError
from isis.exchange.import_job import ImportOptions
from isis.migration.job import Migration
from isis.migration.results import Migrated
from isis.migration.sources import find_sources
from isis.system.arguments import checked
from isis.system.paths import AnyPath, optional_path
from isis.system.progress import Progress, no_progress


@checked
def migrate(
    source: AnyPath,
    folder: AnyPath,
    *,
    source_encoding: str | None = None,
    mapping: AnyPath | None = None,
    layout: str | None = None,
    force: bool = False,
    progress: Progress | None = None,
) -> Migrated:
    """Write into `folder` each database of `source` in UTF-8, as MARC 21 and as a workbook, with a report.

    `source` is a folder, a master or an ISO file, and is never changed. What cannot be saved is left out,
    so look at the result's `complete`. The options are those of `isis migrate`.
    """
    sources = find_sources(source)
    if mapping and len(sources) > 1:
        names = ", ".join(path.stem for path in sources)
        raise IsisError(f"{source}: a mapping is for one database. Name one of these: {names}.")

    def report(position: int, done: int, total: int) -> None:
        (progress or no_progress)(position * total + done, len(sources) * total)

    options = ImportOptions(source_encoding=source_encoding, layout=layout)
    migration = Migration(Path(folder), options, optional_path(mapping), force)
    databases, failures = [], []
    for position, path in enumerate(sources):
        try:
            databases.append(migration.run(path, partial(report, position)))
        except IsisError as error:
            failures.append(error)
    if not databases:
        raise failures[0]
    return Migrated(databases, list(map(str, failures)))
