"""What an import is asked to do, and what came of it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from isis.charset.detector import Guess
from isis.definition.profiles import budget_for
from isis.exchange.text_review import TextDoubt
from isis.exchange.translator import Translator
from isis.system.budget import Budget
from isis.system.paths import AnyPath, DatabasePaths

MAX_CAUSES = 1000


@dataclass(frozen=True)
class ImportOptions:
    profile: AnyPath | Budget | None = None
    append: bool = False
    force: bool = False
    layout: str | None = None
    # Of the database that is written.
    encoding: str | None = None
    source_encoding: str | None = None
    fdt: Path | None = None
    # An FDT that only names the columns of a table.
    column_names: Path | None = None
    reformat: Path | None = None
    separator: str | None = None
    new_tags: bool = False
    # Whether to put right the fields that were typed in another encoding, or converted twice.
    mend: bool = False
    # Adds definition files to a new database, given where it is built and where it will be.
    supply: Callable[[DatabasePaths, DatabasePaths], None] | None = None
    # Likewise, once its records are loaded and just before it takes its place. Returns notices.
    # By default, the applications bring their data along.
    finish: Callable[[DatabasePaths, DatabasePaths], list[str]] | None = None
    translator: Translator | None = None

    @property
    def budget(self) -> Budget:
        return budget_for(self.profile)


@dataclass
class Imported:
    """What an import, a repair or a restore did to the database at `path`, which is in `encoding`.

    It counts the records `loaded`, those loaded as `deleted`, and those `rejected`, which are in the file
    `rejects`. `causes` says what was rejected or lost, and `notices` what else the user should know.
    """

    path: Path
    encoding: str = ""
    loaded: int = 0
    deleted: int = 0
    rejected: int = 0
    # Up to `MAX_CAUSES`.
    causes: list[str] = field(default_factory=list)
    rejects: Path | None = None
    indexed: bool = False
    notices: list[str] = field(default_factory=list)
    # How the source was read, and the fields that read wrongly so. These are looked for when text is converted.
    guess: Guess | None = None
    text_doubts: list[TextDoubt] = field(default_factory=list)

    @property
    def complete(self) -> bool:
        """Whether nothing was rejected or lost."""
        return not self.causes
