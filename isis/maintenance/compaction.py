"""Reclaim the space of old versions and deleted records, and clear the locks of old programs."""

from collections.abc import Iterator
from typing import NamedTuple

from isis.core.core import Core
from isis.errors import IsisError
from isis.storage import master_writer
from isis.storage.master import Master
from isis.storage.records import joined, pack_record, packed_length, parse_record
from isis.storage.xrf import UPDATED, Pointer
from isis.system.progress import Progress, no_progress, reporting
from isis.system.sorted_runs import Item, Runs


class Compacted(NamedTuple):
    """What `Database.compact` did: the master's bytes `before` and `after`, and the deleted records `removed`."""

    before: int
    after: int
    removed: int


def compact(core: Core, progress: Progress = no_progress) -> Compacted:
    """Rewrite the master in one transaction. MFNs stay, and so the index stays right."""
    master, store = core.master, core.store
    with store.writing(), Runs(core.budget.sort_buffer, core.store.space) as spool:
        core.gate.require_sound(thorough=True)
        _index_pending(core)
        before, control = store.size("mst"), master.control()
        removed = sum(_is_dropped(pointer) for _, pointer in master.pointers())
        spool.add(_versions(master, progress))
        master_writer.start_again(master)
        for (mfn, is_update, flags), data in spool.merged():
            record = parse_record(master.layout, data)
            if is_update:
                master_writer.rewrite(master, mfn, record.fields, record.deleted)
            else:
                master_writer.add(master, record.fields, mfn, flags, record.deleted, record.length)
        master_writer.reserve(master, control.next_mfn)
        return Compacted(before, store.size("mst"), removed)


def _index_pending(core: Core) -> None:
    """Where the index cannot be updated, pending records keep their indexed version instead."""
    from isis.indexing.extraction import Extractor
    from isis.indexing.indexer import update_index

    if next(core.master.pending(), None) and core.paths.find("fst") and not core.inverted.absence():
        version = core.store.version
        try:
            update_index(Extractor(core))
        except IsisError:
            if core.store.version != version:
                raise


def _is_dropped(pointer: Pointer) -> bool:
    return pointer.deleted and pointer.flags != UPDATED


def _versions(master: Master, progress: Progress) -> Iterator[Item]:
    """Each keyed by its MFN, whether it is an update of the version before, and the flags to store it with."""
    for mfn, pointer in reporting(master.pointers(), master.control().next_mfn - 1, progress):
        if _is_dropped(pointer):
            continue
        current = master.read_at(pointer.offset, mfn)
        if current.deleted != pointer.deleted:
            raise master.store.damaged(
                "mst", f"record {mfn} is marked as deleted in only one of the master and the XRF"
            )
        versions = [((mfn, False, pointer.flags), current)]
        if pointer.flags == UPDATED and current.previous:
            versions = [((mfn, False, 0), master.read_at(current.previous, mfn)), ((mfn, True, 0), current)]
        for key, record in versions:
            length = packed_length(master.layout, master.shift, record.fields)
            yield key, pack_record(master.layout, mfn, joined(record.fields), length, record.deleted)


def unlock(core: Core) -> int:
    """Clear the locks that an old program left when it was stopped. Returns how many records had one."""
    with core.store.writing():
        return master_writer.clear_locks(core.master)
