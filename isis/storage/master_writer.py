"""Write to the master by UNESCO's updating technique.

A new record goes at the end, flagged NEW. The first change to an indexed record also goes at the end,
flagged UPDATED and pointing back at the indexed version, from which the index update learns what to
remove. Later changes keep that back pointer, and reuse their place if they fit. Every function runs
inside the store's `writing()`.
"""

from collections.abc import Callable, Sequence
from functools import partial

from isis.errors import IsisError, RecordRefusedError
from isis.storage.layouts import BLOCK, CONTROL_SIZE, MAX_MFN, MasterLayout
from isis.storage.master import Master
from isis.storage.records import (
    Control,
    RawField,
    StoredRecord,
    alignment,
    joined,
    next_start,
    pack_leader,
    pack_record,
    packed_length,
    packed_without_mfn,
)
from isis.storage.xrf import NEW, UPDATED, Pointer, empty_block
from isis.system.budget import Budget

# MFCXX2 and MFCXX3.
_LOCK_COUNTS = range(24, 32)


def empty_master(layout: MasterLayout, shift: int, kind: int = 0) -> dict[str, bytes]:
    """The content of each file, by extension."""
    control = Control(1, next_start(layout, shift, CONTROL_SIZE), shift, kind)
    return {"xrf": empty_block(layout, 1), "mst": control.pack(layout).ljust(BLOCK, b"\0")}


def add(
    master: Master,
    fields: Sequence[RawField],
    mfn: int | None = None,
    flags: int = NEW,
    deleted: bool = False,
    old_length: int = 0,
) -> int:
    """Store a new record. Given an MFN, the unused numbers below it become physically deleted."""
    control = master.control()
    mfn = mfn or control.next_mfn
    if mfn > MAX_MFN:
        raise RecordRefusedError(f"MFN {mfn:,} is above the highest possible, {MAX_MFN:,}")
    if mfn < control.next_mfn and master.pointer(mfn):
        raise RecordRefusedError(f"MFN {mfn} is taken by another record")
    record = pack_record(master.layout, mfn, joined(fields), checked_length(master, fields, old_length), deleted)
    (offset,) = _append(master, control.moved(next_mfn=max(mfn + 1, control.next_mfn)), [record])
    master.xrf.erase(range(control.next_mfn, mfn))
    master.xrf.set(mfn, Pointer(offset, flags, deleted))
    return mfn


def packer(master: Master) -> Callable[[Sequence[int], bytes], bytes | None]:
    """From a directory and its data to a record for `add_packed`, or None if it is too long. Any process may use it."""
    return partial(packed_without_mfn, master.layout, alignment(master.shift), master.layout.max_record)


def add_packed(master: Master, records: Sequence[bytes]) -> None:
    """Store many new records in one write."""
    control, word = master.control(), master.layout.word
    first, end = control.next_mfn, control.next_mfn + len(records)
    if end > MAX_MFN + 1:
        raise IsisError(f"{master.store.paths.master}: a database holds at most {MAX_MFN:,} records.")
    numbered = [word.pack(mfn) + record for mfn, record in enumerate(records, first)]
    master.xrf.set_new(first, _append(master, control.moved(next_mfn=end), numbered))


def reserve(master: Master, next_mfn: int) -> None:
    """Use up the MFNs below `next_mfn`, so that no later record takes the number of a deleted one."""
    control = master.control()
    if next_mfn > control.next_mfn:
        master.xrf.erase(range(control.next_mfn, next_mfn))
        master.store.write("mst", 0, control.moved(next_mfn=next_mfn).pack(master.layout))


def rewrite(master: Master, mfn: int, fields: Sequence[RawField], deleted: bool = False) -> None:
    """Store a new version of a record that exists."""
    pointer = master.pointer(mfn)
    assert pointer
    old = master.read_at(pointer.offset, mfn)
    length = checked_length(master, fields, old.length)
    flags, previous = (pointer.flags, old.previous) if pointer.flags else (UPDATED, pointer.offset)
    if pointer.flags and length <= old.length:
        # The old length stays, so that a program reading the master in sequence meets no gap.
        offset = pointer.offset
        master.store.write(
            "mst", offset, pack_record(master.layout, mfn, joined(fields), old.length, deleted, previous)
        )
    else:
        record = pack_record(master.layout, mfn, joined(fields), length, deleted, previous)
        (offset,) = _append(master, master.control(), [record])
    master.xrf.set(mfn, Pointer(offset, flags, deleted))


def mark_indexed(master: Master, mfns: Sequence[int]) -> None:
    """Clear the flags and back pointers of records, ascending, that the index now reflects."""
    for mfn, pointer in master.xrf.clear_flags(mfns):
        if pointer.flags & UPDATED:
            _write_leader(master, pointer.offset, master.read_at(pointer.offset, mfn)._replace(previous=0))


def clear_locks(master: Master) -> int:
    """Those of records, and the counts of them that follow the control record's own fields."""
    if any(master.store.read("mst", _LOCK_COUNTS.start, len(_LOCK_COUNTS))):
        master.store.write("mst", _LOCK_COUNTS.start, bytes(len(_LOCK_COUNTS)))
    count = 0
    for mfn, pointer in master.pointers():
        if (record := master.read_at(pointer.offset, mfn)).locked:
            _write_leader(master, pointer.offset, record)
            count += 1
    return count


def start_again(master: Master) -> None:
    """Empty the master and its XRF."""
    kind = master.control().kind
    for extension, content in empty_master(master.layout, master.shift, kind).items():
        master.store.clear(extension)
        master.store.write(extension, 0, content)


def _write_leader(master: Master, offset: int, record: StoredRecord) -> None:
    count = len(record.directory) // 3
    leader = pack_leader(master.layout, record.mfn, record.length, count, record.deleted, record.previous)
    master.store.write("mst", offset, leader)


def checked_length(master: Master, fields: Sequence[RawField], old_length: int = 0) -> int:
    """A record that another program stored above the limit may stay that long."""
    length = packed_length(master.layout, master.shift, fields)
    if (length > master.layout.max_record and length > old_length) or len(fields) > 0xFFFF:
        tag, data = max(fields, key=lambda field: len(field[1]))
        raise RecordRefusedError(
            f"it takes {length:,} bytes and this layout holds {master.layout.max_record:,} a record; "
            f"the longest of its {len(fields):,} fields is field {tag}, with {len(data):,}"
        )
    if master.store.budget.limits_records:
        _check_profile(master.store.budget, fields, length)
    return length


def _check_profile(budget: Budget, fields: Sequence[RawField], length: int) -> None:
    tag, data = max(fields, key=lambda field: len(field[1]), default=(0, b""))
    for amount, limit, text in (
        (len(data), budget.field_bytes, f"field {tag} takes {len(data):,} bytes"),
        (length, budget.record_bytes, f"it takes {length:,} bytes"),
        (len(fields), budget.fields, f"it has {len(fields):,} fields"),
    ):
        if limit and amount > limit:
            raise RecordRefusedError(f"{text} and the profile {budget.name} allows {limit:,}")


def _append(master: Master, control: Control, records: Sequence[bytes]) -> list[int]:
    """Returns where each lies."""
    store, layout, shift = master.store, master.layout, master.shift
    start = end = next_start(layout, shift, control.end)
    last_start, unit = layout.last_start, alignment(shift)
    offsets, parts = [], []
    for record in records:
        offsets.append(end)
        parts.append(record)
        end += len(record)
        if end % BLOCK > last_start or end % unit:
            parts.append(bytes(next_start(layout, shift, end) - end))
            end += len(parts[-1])
    if offsets[-1] > master.xrf.max_offset:
        raise IsisError(
            f"{store.paths.master}: the master file is at the {master.xrf.max_offset + 1:,} bytes that its layout can "
            "address. Reclaim space with isis compact, or move to the ffi layout with isis import."
        )
    if end >= store.size("mst"):
        parts.append(bytes(BLOCK - end % BLOCK))
    else:
        # A stale record that happened to start at the new end would look like later work.
        parts.append(bytes(min(layout.leader.size, BLOCK - end % BLOCK)))
    store.write("mst", start, b"".join(parts))
    store.write("mst", 0, control.moved(end=end).pack(layout))
    return offsets
