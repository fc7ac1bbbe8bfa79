"""Replace a database's records wholesale, keeping what defines it."""

from pathlib import Path
from typing import Any, NamedTuple

from isis.core.core import Core
from isis.core.creation import create_files
from isis.core.stage import staged
from isis.definition.settings import Settings
from isis.entry.definitions import unused_name
from isis.indexing.stopwords import RULES_SETTING
from isis.maintenance.backups import back_up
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
    def of(cls, core: Core) -> "Shape":
        settings = Settings(core.paths).values | {RULES_SETTING: None, "encoding": core.charset.codec.name}
        return cls(core.paths, core.layout, core.charset.codec.name, settings, core.budget)

    def keep_settings(self, stage: DatabasePaths, _target: DatabasePaths | None = None) -> None:
        fresh = Settings(stage)
        fresh.save(**(self.settings | fresh.values))


def safety_copy(core: Core, progress: Progress) -> Path:
    """A backup under a name that is free, so that no earlier one is lost."""
    path = unused_name(core.paths, "bkp")
    back_up(core, path, progress=progress)
    return path


def reinitialise(shape: Shape) -> None:
    """The database must be closed."""
    with staged(shape.paths, force=True) as stage:
        create_files(stage, shape.layout, shape.encoding, shape.budget)
        shape.keep_settings(stage)
