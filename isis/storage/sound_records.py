"""The records of a stretch of the master that need no closer look, which are nearly all of them."""

from isis.speedups import twinned
from isis.storage.flaws import may_be_flawed
from isis.storage.layouts import MasterLayout
from isis.storage.records import MalformedError, StoredRecord, parse_record
from isis.storage.xrf import offset_of


@twinned
def sound_records(
    kind: type[StoredRecord],
    layout: MasterLayout,
    window: bytes,
    window_start: int,
    words: list[int],
    first: int,
    start: int,
    /,
) -> list[StoredRecord]:
    """The active records from MFN `start`, up to the first that lies outside the window or raises any doubt.

    `words` are the XRF's, from MFN `first`. `kind` is `StoredRecord`, which the C twin cannot import.
    """
    records = []
    for mfn in range(start, first + len(words)):
        if (word := words[mfn - first]) <= 0:
            continue
        at = offset_of(word) - window_start
        if at < 0:
            break
        try:
            record = parse_record(layout, window, at)
        except MalformedError:
            break
        if record.mfn != mfn or record.deleted or may_be_flawed(record):
            break
        records.append(record)
    return records
