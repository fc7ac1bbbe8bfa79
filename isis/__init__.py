"""An emulator of UNESCO's CDS/ISIS. The names in `__all__` are the public interface."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from isis.errors import (
    BudgetError,
    BusyError,
    ConflictError,
    DamagedError,
    FormatError,
    IndexWarning,
    IsisError,
    QueryError,
    RecordNotFoundError,
    RecordRefusedError,
)
from isis.record import Record

if TYPE_CHECKING:
    from isis.database import Database, create, open
    from isis.exchange.exporter import Exported
    from isis.exchange.import_job import Imported
    from isis.format import Format
    from isis.maintenance.backups import BackedUp
    from isis.maintenance.compaction import Compacted
    from isis.maintenance.findings import Findings
    from isis.maintenance.global_change import Changed
    from isis.maintenance.recode import Recoded
    from isis.migration.results import Migrated
    from isis.report.print_job import Printed
    from isis.tasks.imports import import_file, repair, restore
    from isis.tasks.migration import migrate

__all__ = [
    "BackedUp",
    "BudgetError",
    "BusyError",
    "Changed",
    "Compacted",
    "ConflictError",
    "DamagedError",
    "Database",
    "Exported",
    "Findings",
    "Format",
    "FormatError",
    "Imported",
    "IndexWarning",
    "IsisError",
    "Migrated",
    "Printed",
    "QueryError",
    "Recoded",
    "Record",
    "RecordNotFoundError",
    "RecordRefusedError",
    "create",
    "import_file",
    "migrate",
    "open",
    "repair",
    "restore",
]

# Imported on first use, so that a command pays only for the libraries that it needs.
_LAZY = {
    "Database": "isis.database",
    "create": "isis.database",
    "open": "isis.database",
    "Format": "isis.format",
    "BackedUp": "isis.maintenance.backups",
    "Changed": "isis.maintenance.global_change",
    "Compacted": "isis.maintenance.compaction",
    "Exported": "isis.exchange.exporter",
    "Findings": "isis.maintenance.findings",
    "Imported": "isis.exchange.import_job",
    "Migrated": "isis.migration.results",
    "Printed": "isis.report.print_job",
    "Recoded": "isis.maintenance.recode",
    "import_file": "isis.tasks.imports",
    "migrate": "isis.tasks.migration",
    "repair": "isis.tasks.imports",
    "restore": "isis.tasks.imports",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'isis' has no attribute {name!r}")
    globals()[name] = getattr(import_module(_LAZY[name]), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
