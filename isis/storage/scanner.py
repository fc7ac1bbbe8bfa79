"""Read a master in sequence, with no XRF, stepping over whatever is not a record."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice

from isis.storage.layout_detector import is_tidy, master_layouts
from isis.storage.layouts import BLOCK, CONTROL_SIZE, MAX_MFN, MasterLayout
from isis.storage.records import MalformedError, StoredRecord, parse_record, record_length
from isis.storage.store import Store

_WINDOW = 32 * BLOCK
_LAYOUT_SAMPLE, _LAYOUT_REACH = 20, 256 * BLOCK
# What formatting, erasing and disk tools leave in a sector.
_FILLERS = frozenset(b"\x00\xe5\xf6\xff")
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x19]")
# Random bytes show about 220 different values in a block, and records about 70.
_VALUES_IN_NOISE = 170


@cache
def _leader_pattern(layout: MasterLayout) -> re.Pattern[bytes]:
    """A possible MFN and STATUS, so that zeros and noise are skipped without a look from Python."""
    mfn, status = (rb"\0(?!\0\0\0)...", rb"\0[\0\1]") if layout.big_endian else (rb"(?!\0\0\0)...\0", rb"[\0\1]\0")
    return re.compile(rb"(?=%s.{%d}%s)" % (mfn, layout.leader.size - 6, status), re.DOTALL)


def record_at(store: Store, layout: MasterLayout, offset: int) -> StoredRecord | None:
    if offset < 0:
        return None
    try:
        length = record_length(layout, store.read("mst", offset, layout.leader.size))
        record = parse_record(layout, store.read("mst", offset, length))
    except MalformedError:
        return None
    return record if 1 <= record.mfn <= MAX_MFN else None


def scan(store: Store, layout: MasterLayout, start: int, end: int) -> Iterator[tuple[int, StoredRecord]]:
    """Each version of a record that starts before `end`, with its offset."""
    offset, pattern = start, _leader_pattern(layout)
    in_step = True
    while offset < min(end, store.size("mst")):
        record = record_at(store, layout, offset)
        # Away from the end of a record, bytes must look more convincing to be taken for one.
        if record and (in_step or is_tidy(record) or offset % BLOCK == 0):
            yield offset, record
            offset, in_step = offset + record.length + record.length % 2, True
            continue
        window = store.read("mst", offset + 2, _WINDOW + layout.leader.size)
        found = next((match.start() for match in pattern.finditer(window) if not match.start() % 2), _WINDOW)
        offset, in_step = offset + 2 + found, False


def find_layout(store: Store) -> MasterLayout | None:
    """The layout that finds the most records in the first stretch of the file that has any."""
    layouts = [layout for big_endian in (False, True) for layout in master_layouts(big_endian)]
    for start in range(CONTROL_SIZE, store.size("mst"), _LAYOUT_REACH):
        scores = {
            layout: sum(
                is_tidy(r) for _, r in islice(scan(store, layout, start, start + _LAYOUT_REACH), _LAYOUT_SAMPLE)
            )
            for layout in layouts
        }
        if any(scores.values()):
            return max(scores, key=scores.__getitem__)
    return None


def is_binary(data: bytes) -> bool:
    return bool(_CONTROL_BYTE.search(data)) or set(data) <= _FILLERS


def overwritten_block(store: Store, offset: int, record: StoredRecord) -> int | None:
    """The number of a block of zeros or noise that has replaced part of a record's text."""
    data_start = offset + record.length - len(record.data)
    data_end = data_start + sum(record.directory[2::3])
    for block_start in range(offset + BLOCK - offset % BLOCK, data_end, BLOCK):
        values = set(store.read("mst", block_start, BLOCK))
        if len(values) > _VALUES_IN_NOISE or (len(values) == 1 and values <= _FILLERS):
            at = max(0, block_start - data_start)
            field_start = max((start for start in record.directory[1::3] if start <= at), default=0)
            # A field that was binary before the block, such as a picture, may well go on that way.
            return None if _CONTROL_BYTE.search(record.data, field_start, at) else block_start // BLOCK + 1
    return None
