"""ISO 2709 records that have nothing unusual, whose bytes pass to and from the master without being decoded.

For any other record these give None, and the careful reader or writer takes over.
"""

import re
from collections.abc import Sequence
from itertools import accumulate

from isis.exchange.escapes import CARRIER_TAG
from isis.exchange.iso2709 import (
    ENTRY_SIZE,
    LEADER_SIZE,
    MAX_FIELD,
    NUMBERS,
    RECORD_ENDS,
    pack_iso,
    parse_iso,
    repeated,
)
from isis.exchange.source import UnfitError
from isis.speedups import twinned
from isis.storage.records import SIZES, STARTS, TAGS, Body, joined

# A leader that says nothing of its record, as ISIS writes it.
_EMPTY_LEADER = re.compile(rb"[0-9]{8}[ -~]{4}[0-9]{5}[ -~]{3}45[0 ][ -~]")
_CR, _LF, _CTRL_Z, _UNIT = b"\r\n\x1a\x1f"


@twinned
def plain_iso(directory: Sequence[int], data: bytes, /) -> bytes | None:
    """A stored record, whose fields all lie within its data, in ISO 2709."""
    if _CR in data or _LF in data or _CTRL_Z in data or _UNIT in data:
        return None
    if directory and max(directory[TAGS]) >= CARRIER_TAG:
        return None
    if len(data) >= MAX_FIELD and max(directory[SIZES], default=0) >= MAX_FIELD:
        return None
    try:
        return pack_iso(directory, data)
    except UnfitError:
        return None


@twinned
def plain_records(data: bytes, /) -> list[Body] | None:
    """The same records as `Frames` gives, from a stretch of a file."""
    data, at = data.translate(None, b"\r\n"), 0
    bodies: list[Body] = []
    while at < len(data):
        if not _EMPTY_LEADER.match(data, at):
            return None
        length = int(data[at : at + 5])
        try:
            directory, text = _body(data[at : at + length], length, int(data[at + 12 : at + 17]))
        except UnfitError:
            return None
        if directory and max(directory[TAGS]) >= CARRIER_TAG:
            return None
        bodies.append((tuple(directory), text))
        at += length
    return bodies


def _body(record: bytes, length: int, base: int) -> Body:
    count, rest = divmod(base - 1 - LEADER_SIZE, ENTRY_SIZE)
    if rest or not LEADER_SIZE < base < length == len(record) or record[-1] not in RECORD_ENDS:
        raise UnfitError
    numbers = list(map(NUMBERS.__getitem__, repeated("3s4s5s", count).unpack_from(record, LEADER_SIZE)))
    texts = record[base:-1].split(record[base - 1 : base])
    # ISO has a field's length where the master has its start, and the other way round.
    taken, starts, sizes = numbers[STARTS], numbers[SIZES], list(map(len, texts))
    if sizes.pop() or taken != [size + 1 for size in sizes] or starts != [0, *accumulate(taken)][:-1]:
        # A field holds the separator, or the fields are not in the directory's order.
        return joined(parse_iso(record, length))
    numbers[STARTS], numbers[SIZES] = [0, *accumulate(sizes)][:-1], sizes
    return numbers, b"".join(texts)
