"""Change the postings of one term in place, splitting a full segment as ISIS does."""

from array import array
from bisect import bisect_left
from collections.abc import Mapping, Sequence

from isis.storage.inverted import Inverted
from isis.storage.postings import MAX_SEGMENT, MFN_SHIFT, NOWHERE, PostingsFile, Segment, to_bytes, to_numbers

# For each MFN, all the postings that it should have, ascending.
Changes = Mapping[int, Sequence[int]]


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
    for segment, successor in zip(chain, [*(later.address for later in chain[1:]), NOWHERE], strict=True):
        linked = Segment(segment.address, successor, total if segment is chain[0] else segment.total, *segment[3:])
        if linked not in old:
            file.write_head(linked)
    if chain[0].address != address:
        inverted.tree_for(key).put(key, chain[0].address)


def _splice_chain(file: PostingsFile, old: list[Segment], changes: Changes, total: int) -> list[Segment]:
    chain: list[Segment] = []
    mfns = sorted(changes)
    placed = lowest = 0
    for segment in old:
        if segment is old[-1]:
            end, highest = len(mfns), lowest
        else:
            highest = _mfn_at(file, segment, segment.used - 1) if segment.used else lowest
            end = bisect_left(mfns, highest + 1)
        # One record's postings can straddle two segments: they are added to the first and dropped from both.
        straddling = {lowest: ()} if lowest in changes else {}
        mine = straddling | {mfn: changes[mfn] for mfn in mfns[placed:end]}
        chain += _splice(file, segment, mine, total) if mine else [segment]
        placed, lowest = end, highest
    return chain


def _mfn_at(file: PostingsFile, segment: Segment, index: int) -> int:
    return to_numbers(file.read(segment.address, index, 1))[0] >> MFN_SHIFT


def _splice(file: PostingsFile, segment: Segment, changes: Changes, total: int) -> list[Segment]:
    """Only the postings from the first changed MFN on are read and written."""
    start = bisect_left(range(segment.used), min(changes), key=lambda index: _mfn_at(file, segment, index))
    old_tail = to_numbers(file.read(segment.address, start, segment.used - start))
    tail, copied = array("Q"), 0
    for mfn in sorted(changes):
        tail += old_tail[copied : bisect_left(old_tail, mfn << MFN_SHIFT)]
        tail.extend(changes[mfn])
        copied = bisect_left(old_tail, mfn + 1 << MFN_SHIFT)
    tail += old_tail[copied:]
    if tail == old_tail:
        return [segment]
    del old_tail
    overflows = start + len(tail) > segment.capacity
    kept = max(0, (segment.capacity + 1) // 2 - start) if overflows else len(tail)
    if kept:
        file.write(segment.address, start, to_bytes(tail[:kept]))
    del tail[:kept]
    return [Segment(*segment[:3], start + kept, segment.capacity), *_new_segments(file, tail, total)]


def _new_segments(file: PostingsFile, postings: "array[int]", total: int) -> list[Segment]:
    """Each has room for as many again as the list holds, so a growing list needs few of them."""
    segments = []
    for at in range(0, len(postings), MAX_SEGMENT):
        used = min(MAX_SEGMENT, len(postings) - at)
        capacity = min(MAX_SEGMENT, max(used, total + bool(total)))
        address = file.allocate(capacity)
        file.write(address, 0, to_bytes(postings[at : at + used]))
        segments.append(Segment(address, NOWHERE, used, used, capacity))
    return segments
