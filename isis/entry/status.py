"""The state of an open database, as the menus ask about it."""

from typing import NamedTuple

from isis.core.handle import core_of
from isis.core.selection import Mfns
from isis.database import Database, selection_of
from isis.errors import IsisError
from isis.maintenance.capacity import Capacity, capacity_of
from isis.system.progress import Progress


class Status(NamedTuple):
    records: int
    last_mfn: int
    to_index: int
    profile: str
    # None unless the profile limits the disk.
    capacity: Capacity | None


def status_of(db: Database) -> Status:
    core = core_of(db)
    with core.store.reading():
        census, last = core.master.census(), last_mfn(db)
    capacity = capacity_of(core, census.active) if core.budget.disk else None
    return Status(census.active, last, census.pending, core.budget.name, capacity)


def last_mfn(db: Database) -> int:
    return core_of(db).next_mfn() - 1


def is_writable(db: Database) -> bool:
    return core_of(db).store.writable


def is_closed(db: Database) -> bool:
    try:
        last_mfn(db)
    except IsisError:
        return True
    return False


def is_deleted(db: Database, mfn: int) -> bool:
    """Whether the record is there to be undeleted."""
    stored = core_of(db).read(mfn)
    return stored is not None and stored.deleted


def selects_nothing(db: Database, mfn: Mfns | None, query: str | None, progress: Progress) -> bool:
    return not selection_of(db, mfn, query, progress).size(core_of(db))
