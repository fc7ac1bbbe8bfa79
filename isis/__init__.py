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
    from isis.format import Format

__all__ = [
    "BudgetError",
    "BusyError",
    "ConflictError",
    "DamagedError",
    "Database",
    "Format",
    "FormatError",
    "IndexWarning",
    "IsisError",
    "QueryError",
    "Record",
    "RecordNotFoundError",
    "RecordRefusedError",
    "create",
    "open",
]

# Imported on first use, so that a command pays only for the libraries that it needs.
_LAZY = {
    "Database": "isis.database",
    "create": "isis.database",
    "open": "isis.database",
    "Format": "isis.format",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'isis' has no attribute {name!r}")
    globals()[name] = getattr(import_module(_LAZY[name]), name)
    return globals()[name]
