"""Read a master in sequence, with no XRF, stepping over whatever is not a record."""

import re
from collections.abc import Iterator
from functools import cache
from itertools import islice

from isis.storage.layout_detector import is_convincing, master_layouts
from isis.storage.layouts import BLOCK, CONTROL_SIZE, MAX_MFN, MasterLayout
from isis.storage.records import MalformedError, StoredRecord, next_start, parse_record, record_length
from isis.storage.store import Store

_WINDOW = 32 * BLOCK
_ZEROS = bytes(_WINDOW + BLOCK)
_LAYOUT_SAMPLE, _LAYOUT_REACH = 20, 256 * BLOCK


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
    in_step = start
    while offset < min(end, store.size("mst")):
        record = record_at(store, layout, offset)
        # Away from the end of a record, bytes must look more convincing to be taken for one.
        if record and (offset == in_step or is_convincing(record) or offset % BLOCK == 0):
            yield offset, record
            in_step = offset + record.length + record.length % 2
            # A damaged length may reach over the next records, so room that the fields leave is searched too.
            unused = len(record.data) - sum(record.sizes) if record.tidy else 0
            offset = in_step - unused // 2 * 2 if unused >= layout.leader.size else in_step
            continue
        window = store.read("mst", offset + 2, _WINDOW + layout.leader.size)
        matches = pattern.finditer(window) if window != _ZEROS[: len(window)] else ()
        found = next((match.start() for match in matches if not match.start() % 2), _WINDOW)
        offset += 2 + found


def find_layout(store: Store) -> MasterLayout | None:
    """The layout that finds the most records in the first stretch of the file that has any."""
    layouts = [layout for big_endian in (False, True) for layout in master_layouts(big_endian)]
    for start in range(CONTROL_SIZE, store.size("mst"), _LAYOUT_REACH):
        scores = {
            layout: sum(
                is_convincing(r) for _, r in islice(scan(store, layout, start, start + _LAYOUT_REACH), _LAYOUT_SAMPLE)
            )
            for layout in layouts
        }
        if any(scores.values()):
            return max(scores, key=scores.__getitem__)
    return None


def leaders(store: Store, layout: MasterLayout, shift: int, end: int) -> Iterator[tuple[int, int]]:
    """The offset and MFN of each version before `end`. It is `scan` without reading the records."""
    offset = window_start = next_start(layout, shift, 0)
    window = b""
    while offset < end:
        if offset + layout.leader.size > window_start + len(window):
            window, window_start = store.read("mst", offset, store.budget.read_window), offset
        try:
            length = record_length(layout, window, offset - window_start)
        except MalformedError:
            offset = next((found for found, _ in scan(store, layout, offset, end)), end)
            continue
        yield offset, layout.word.unpack_from(window, offset - window_start)[0]
        offset = next_start(layout, shift, offset + length)
