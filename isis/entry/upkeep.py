"""Look after a whole database: clear its locks, or replace its records while keeping what defines it."""

from pathlib import Path
from typing import Any, NamedTuple

from isis.core.creation import create_files
from isis.core.dependants import bring_along
from isis.core.handle import core_of
from isis.core.stage import staged
from isis.database import Database
from isis.definition.index_rules import INDEX_SETTINGS
from isis.definition.settings import Settings
from isis.entry.definitions import unused_name
from isis.maintenance.compaction import unlock
from isis.storage.layouts import Layout
from isis.system.budget import Budget
from isis.system.paths import DatabasePaths
from isis.system.progress import Progress


class Shape(NamedTuple):
    """What must be known of a database after it has been closed."""

    paths: DatabasePaths
    layout: Layout
    encoding: str
    settings: dict[str, Any]
    budget: Budget

    @classmethod
    def of(cls, db: Database) -> "Shape":
        core = core_of(db)
        settings = Settings(core.paths).values | dict.fromkeys(INDEX_SETTINGS) | {"encoding": core.charset.codec.name}
        return cls(core.paths, core.layout, core.charset.codec.name, settings, core.budget)

    def keep_settings(self, stage: DatabasePaths, _target: DatabasePaths | None = None) -> None:
        fresh = Settings(stage)
        fresh.save(**(self.settings | fresh.values))


def safety_copy(db: Database, progress: Progress) -> Path:
    """A backup under a name that is free, so that no earlier one is lost."""
    return db.backup(unused_name(core_of(db).paths, "bkp"), progress=progress).path


def clear_locks(db: Database) -> int:
    """Those that an old program left on its records. Returns their number."""
    return unlock(core_of(db))


def reinitialise(shape: Shape) -> list[str]:
    """The database must be closed. Returns notices."""
    with staged(shape.paths, force=True) as stage:
        create_files(stage, shape.layout, shape.encoding, shape.budget)
        shape.keep_settings(stage)
        return bring_along(stage, shape.paths)
