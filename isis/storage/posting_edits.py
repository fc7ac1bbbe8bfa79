"""Change the postings of one term in place, splitting a full segment as ISIS does."""

from array import array
from bisect import bisect_left
from collections.abc import Mapping, Sequence

from isis.storage.inverted import Inverted
from isis.storage.postings import MAX_SEGMENT, MFN_SHIFT, NOWHERE, PostingsFile, Segment, cut, to_bytes, to_numbers

# For each MFN, all the postings that it should have, ascending.
Changes = Mapping[int, Sequence[int]]
# About how many postings one change may move. A longer segment is first cut in two where it lies.
_STRETCH = 512


def replace_postings(inverted: Inverted, key: bytes, changes: Changes) -> None:
    """Whatever the term had for those MFNs is dropped, so doing this twice does no harm."""
    file, address = inverted.postings, inverted.find(key)
    if address is None and not any(changes.values()):
        return
    old = list(file.segments(address)) if address else []
    total = sum(segment.used for segment in old)
    if old:
        chain = _splice_chain(file, old, changes, total)
    else:
        chain = _new_segments(file, array("Q", [p for mfn in sorted(changes) for p in changes[mfn]]), 0)
    chain = [segment for segment in chain if segment.used] or chain[:1]
    total = sum(segment.used for segment in chain)
    unchanged = set(old)
    for segment, successor in zip(chain, [*(later.address for later in chain[1:]), NOWHERE], strict=True):
        linked = Segment(segment.address, successor, total if segment is chain[0] else segment.total, *segment[3:])
        if linked not in unchanged:
            file.write_head(linked)
    if chain[0].address != address:
        inverted.tree_for(key).put(key, chain[0].address)


def _splice_chain(file: PostingsFile, old: list[Segment], changes: Changes, total: int) -> list[Segment]:
    chain: list[Segment] = []
    mfns = sorted(changes)
    # The segments before this one end below every changed MFN.
    first = bisect_left(range(len(old) - 1), mfns[0], key=lambda number: _highest_up_to(file, old, number))
    placed = lowest = 0
    for number in range(first, len(old)):
        if placed == len(mfns) and lowest not in changes:
            return old[:first] + chain + old[number:]
        if number == len(old) - 1:
            end, highest, spare = len(mfns), lowest, _room_to_grow(len(old), total)
        else:
            highest = _highest_up_to(file, old, number)
            end, spare = bisect_left(mfns, highest + 1), _STRETCH
        # One record's postings can straddle two segments: they are added to the first and dropped from both.
        straddling = {lowest: ()} if lowest in changes else {}
        mine = straddling | {mfn: changes[mfn] for mfn in mfns[placed:end]}
        chain += _splice(file, old[number], mine, min(total, spare)) if mine else [old[number]]
        placed, lowest = end, highest
    return old[:first] + chain


def _room_to_grow(segments: int, total: int) -> int:
    """It doubles with each segment that edits added: one save writes little, and a growing list's chain stays short."""
    added = max(0, segments - 1 - total // MAX_SEGMENT)
    return max(_STRETCH, min(_STRETCH << added, total // 8))


def _highest_up_to(file: PostingsFile, chain: list[Segment], number: int) -> int:
    """The last MFN in a segment, or before it if it is empty."""
    while number >= 0 and not chain[number].used:
        number -= 1
    return file.mfn_at(chain[number].address, chain[number].used - 1) if number >= 0 else 0


def _index_of(file: PostingsFile, segment: Segment, mfn: int) -> int:
    """Of the first posting from an MFN on."""
    if not segment.used or file.mfn_at(segment.address, segment.used - 1) < mfn:
        return segment.used
    low, high = 0, segment.used - 1
    # A read costs about the same for one posting as for a stretch.
    while high - low > _STRETCH:
        middle = (low + high) // 2
        if file.mfn_at(segment.address, middle) < mfn:
            low = middle + 1
        else:
            high = middle
    return low + bisect_left(to_numbers(file.read(segment.address, low, high - low)), mfn << MFN_SHIFT)


def _splice(file: PostingsFile, segment: Segment, changes: Changes, spare: int) -> list[Segment]:
    """Only the postings from the first changed MFN on are read and written, and not far beyond the last."""
    start, stop, rest = _index_of(file, segment, min(changes)), segment.used, []
    if stop - start > 2 * _STRETCH:
        far = _index_of(file, segment, max(changes) + 1) + _STRETCH
        if stop - far > _STRETCH and (parts := cut(segment, far)):
            segment, rest = parts[0], [parts[1]]
            stop -= rest[0].used
    old_tail = to_numbers(file.read(segment.address, start, stop - start))
    tail, copied = array("Q"), 0
    for mfn in sorted(changes):
        tail += old_tail[copied : bisect_left(old_tail, mfn << MFN_SHIFT)]
        tail.extend(changes[mfn])
        copied = bisect_left(old_tail, mfn + 1 << MFN_SHIFT)
    tail += old_tail[copied:]
    if tail == old_tail and not rest:
        return [segment]
    del old_tail
    overflows = start + len(tail) > segment.capacity
    kept = max(0, (segment.capacity + 1) // 2 - start) if overflows else len(tail)
    if kept:
        file.write(segment.address, start, to_bytes(tail[:kept]))
    del tail[:kept]
    return [Segment(*segment[:3], start + kept, segment.capacity), *_new_segments(file, tail, spare), *rest]


def _new_segments(file: PostingsFile, postings: "array[int]", spare: int) -> list[Segment]:
    segments = []
    for at in range(0, len(postings), MAX_SEGMENT):
        used = min(MAX_SEGMENT, len(postings) - at)
        capacity = min(MAX_SEGMENT, used + spare)
        address = file.allocate(capacity)
        file.write(address, 0, to_bytes(postings[at : at + used]))
        segments.append(Segment(address, NOWHERE, used, used, capacity))
    return segments
