"""Signs that a well-formed record no longer holds the text that was written to it."""

import re

from isis.speedups import twinned
from isis.storage.layouts import BLOCK
from isis.storage.records import StoredRecord
from isis.storage.store import Store

# What formatting, erasing and disk tools leave in a sector.
_FILLERS = frozenset(b"\x00\xe5\xf6\xff")
_FILLER_RUNS = [bytes([filler]) * 8 for filler in _FILLERS if filler]
_CONTROL_BYTE = re.compile(rb"[\x00-\x08\x0e-\x19]")
# Random bytes show about 220 different values in a block, and records about 70.
_VALUES_IN_NOISE = 170
# So many random bytes hardly ever lack a control byte.
_SURELY_TEXT = 64


def is_binary(data: bytes) -> bool:
    return bool(_CONTROL_BYTE.search(data)) or set(data) <= _FILLERS


@twinned
def has_filler(window: bytes, /) -> bool:
    """For `may_be_flawed`: it is quicker to ask once for many records."""
    return any(run in window for run in _FILLER_RUNS)


def may_be_flawed(record: StoredRecord) -> bool:
    """A quick test for the records of a window that has no filler. Noise nearly always holds one of these bytes."""
    data = record.data
    return not record.tidy or 0 in data or (len(data) > BLOCK and (1 in data or 2 in data or 3 in data))


def flaw_in(store: Store, offset: int, record: StoredRecord) -> str | None:
    """Completes the sentence "record 17 ..."."""
    if block := _overwritten_block(store, offset, record):
        return f"is partly overwritten, in block {block}"
    if _misses_its_text(record):
        return "has a damaged directory"
    return None


def _misses_its_text(record: StoredRecord) -> bool:
    """Fields may lie in any order and with blanks between them, but never over one another or around other text."""
    if record.tidy:
        return False
    if record.directory and not any(record.directory):
        return True
    end = 0
    for start, size in sorted(zip(record.starts, record.sizes)):
        if size and (start < end or record.data[end:start].strip(b" \0")):
            return True
        end = start + size if size else end
    return False


def _overwritten_block(store: Store, offset: int, record: StoredRecord) -> int | None:
    """The number of a block of filler or noise that has replaced part of a record's text."""
    data_start = offset + record.length - len(record.data)
    for block_start in range(offset + BLOCK - offset % BLOCK, data_start + sum(record.sizes), BLOCK):
        values = set(store.read("mst", block_start, BLOCK))
        is_odd = len(values) > _VALUES_IN_NOISE or (len(values) == 1 and values <= _FILLERS)
        if is_odd and not _is_a_binary_field(record, max(0, block_start - data_start), len(values) > 1):
            return block_start // BLOCK + 1
    return None


def _is_a_binary_field(record: StoredRecord, at: int, is_noise: bool) -> bool:
    """Whether the odd block at this place in the data belongs to a field such as a picture."""
    data = record.data
    field_start = max((start for start in record.starts if start <= at), default=0)
    if _CONTROL_BYTE.search(data, field_start, at):
        return True
    if not is_noise:
        return False
    # Two blocks of noise in a row must not pass for a field, so that has to start near the first.
    ends = [start + size for start, size in zip(record.starts, record.sizes) if at <= start < at + _SURELY_TEXT]
    goes_on = _CONTROL_BYTE.search(data, at + BLOCK, max(ends, default=0))
    starts_inside = not _CONTROL_BYTE.search(data, at, at + _SURELY_TEXT) and at + _SURELY_TEXT <= len(data)
    return bool(goes_on) or starts_inside
