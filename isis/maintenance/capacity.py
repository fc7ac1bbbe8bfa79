"""A database's use of its disk budget, and about how many more records fit."""

from typing import NamedTuple

from isis.core.core import Core
from isis.storage.inverted import INDEX_EXTENSIONS

# While the index is generated again, the sort's runs and the journal together take about as much as it does twice.
_COPIES_OF_THE_INDEX = 3


class Capacity(NamedTuple):
    used: int
    limit: int | None
    # None without a limit, or without records to go by.
    more_records: int | None


def capacity_of(core: Core, records: int) -> Capacity:
    """The estimate is for records like the present ones, and leaves room to index them all afresh."""
    store, limit = core.store, core.budget.disk
    used = store.space.used()
    if limit is None or not records:
        return Capacity(used, limit, None)
    with store.reading():
        master, index = store.size("mst") + store.size("xrf"), sum(map(store.size, INDEX_EXTENSIONS))
    free = limit - used - (_COPIES_OF_THE_INDEX - 1) * index
    return Capacity(used, limit, max(0, free * records // (master + _COPIES_OF_THE_INDEX * index)))
