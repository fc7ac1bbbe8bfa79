"""What a migration did."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class MigratedDatabase:
    """One database: its `source`, and the files made of it.

    Each record `found` was `loaded`, loaded as `deleted`, or `rejected`. `in_marc` and `in_workbook` count the
    loaded ones that those files hold. `causes` says what was lost; `doubts` counts the kinds in the report.
    """

    source: Path
    path: Path
    marc: Path
    mapping: Path
    workbook: Path
    report: Path
    source_encoding: str
    loaded: int
    deleted: int
    rejected: int
    in_marc: int
    in_workbook: int
    unplaced_tags: list[int]
    doubts: int
    causes: list[str]
    notices: list[str]

    @property
    def found(self) -> int:
        """The number of records in the source."""
        return self.loaded + self.deleted + self.rejected


@dataclass(frozen=True)
class Migrated:
    """What `isis.migrate` did: one of `databases` for each in the source, and the `failures` of any others."""

    databases: list[MigratedDatabase]
    failures: list[str]

    @property
    def complete(self) -> bool:
        """Whether every record reached every file, and the whole FST was used."""
        return not self.failures and not any(database.causes for database in self.databases)
