"""Read the master file (MST) through its cross-reference.

The master is a control record and then versions of records, in the order they were written. Only the
XRF knows which version is current. Every method runs inside the store's `reading()` or `writing()`.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from operator import attrgetter

from isis.errors import DamagedError
from isis.storage.flaws import flaw_in, has_filler, may_be_flawed
from isis.storage.layouts import BLOCK, CONTROL_SIZE, WORDS_PER_BLOCK, MasterLayout
from isis.storage.records import Control, MalformedError, StoredRecord, parse_record, record_length
from isis.storage.sound_records import sound_records
from isis.storage.store import Store
from isis.storage.xrf import CrossReference, Pointer, offset_of

_MFNS_PER_READ = 8 * WORDS_PER_BLOCK
_USUAL_RECORD, _SHORT_RECORD = 2048, 128
_length_of = attrgetter("length")


@dataclass
class Census:
    active: int = 0
    deleted: int = 0
    pending: int = 0


class Master:
    def __init__(self, store: Store, layout: MasterLayout, shift: int) -> None:
        self.store, self.layout, self.shift = store, layout, shift
        self.xrf = CrossReference(store, layout, shift)

    def control(self) -> Control:
        control = Control.parse(self.store.read("mst", 0, self.layout.control.size), self.layout)
        if control is None:
            raise self.store.damaged("mst", "the control record is damaged")
        return control

    def pointer(self, mfn: int) -> Pointer | None:
        return self.xrf.get(mfn) if 1 <= mfn < self.control().next_mfn else None

    def pointers(self) -> Iterator[tuple[int, Pointer]]:
        """The pointer of every record, deleted or not."""
        for first, count in self.spans():
            for mfn, pointer in enumerate(self.xrf.pointers(first, count), first):
                if pointer:
                    yield mfn, pointer

    def pending(self) -> Iterator[int]:
        """The MFNs whose change has not reached the index."""
        for span in self._wide_spans():
            for first, count in self.xrf.marked_blocks(*span):
                yield from self.xrf.flagged(first, count)

    def deleted_bits(self) -> int:
        """A number in which the bit of each deleted MFN is set."""
        bits, reached = 0, 1
        for first, count in self._wide_spans():
            if first > reached:
                bits |= (1 << first) - (1 << reached)
            if some := self.xrf.deleted_bits(first, count):
                bits |= some << first
            reached = first + count
        return bits | (1 << self.control().next_mfn) - (1 << reached)

    def census(self) -> Census:
        census = Census(deleted=self.deleted_bits().bit_count(), pending=sum(1 for _ in self.pending()))
        for first, count in self.spans():
            words = self.xrf.words(first, count)
            census.active += len(words) if min(words) > 0 else sum(word > 0 for word in words)
        return census

    def read(self, mfn: int) -> StoredRecord | None:
        """The current version of a record, even a logically deleted one."""
        pointer = self.pointer(mfn)
        if pointer is None:
            return None
        record = self.read_at(pointer.offset, mfn)
        return record.marked(deleted=True) if pointer.deleted else record

    def read_at(self, offset: int, mfn: int) -> StoredRecord:
        window = self._window(offset, mfn, _USUAL_RECORD)
        record = self._parse(window, mfn)
        if may_be_flawed(record) or has_filler(window):
            self._refuse_flaws(offset, record)
        return record

    def leads_to(self, mfn: int, pointer: Pointer) -> bool:
        """Whether a leader of this MFN lies there, and agrees about its being deleted."""
        leader = self.store.read("mst", max(0, pointer.offset), self.layout.leader.size)
        if len(leader) < self.layout.leader.size:
            return False
        found, *_, status = self.layout.leader.unpack(leader)
        return (found, status) == (mfn, pointer.deleted)

    def read_active(self, first: int, count: int) -> tuple[list[StoredRecord], int]:
        """The active records among some MFNs from `first`, and the MFN to go on from (0 at the end).

        It stops early when the records fill half the read window, and before a damaged record that is not
        the first, so that everything ahead of the damage is delivered.
        """
        count = min(
            count, _MFNS_PER_READ, self.store.budget.read_window // _SHORT_RECORD + 1, self.control().next_mfn - first
        )
        if count <= 0:
            return [], 0
        records: list[StoredRecord] = []
        held, limit = 0, self.store.budget.read_window
        try:
            for run in self._active_among(first, count):
                records += run
                held += sum(map(_length_of, run))
                if held > limit // 2:
                    return records, records[-1].mfn + 1
        except DamagedError:
            if not records:
                raise
            return records, records[-1].mfn + 1
        return records, first + count if records else self.xrf.skip_erased(first + count)

    def _active_among(self, first: int, count: int) -> Iterator[list[StoredRecord]]:
        """In runs: a record that is given a close look, then the sound ones that follow it in its window."""
        layout, limit = self.layout, self.store.budget.read_window
        window, window_start, filled = b"", 0, False
        words, done = self.xrf.words(first, count), 0
        for mfn, word in enumerate(words, first):
            if word <= 0 or mfn <= done:
                continue
            offset = offset_of(word)
            try:
                record = parse_record(layout, window, offset - window_start) if offset >= window_start else None
            except MalformedError:
                record = None
            if record is None or record.mfn != mfn:
                # Read ahead only while the records lie in order; an edited master has them scattered.
                in_order = 0 <= offset - window_start <= len(window) + _USUAL_RECORD
                size = min(limit, 4 * len(window)) if in_order else 0
                window, window_start = self._window(offset, mfn, max(size, _USUAL_RECORD)), offset
                record, filled = self._parse(window, mfn), has_filler(window)
            if filled or may_be_flawed(record):
                self._refuse_flaws(offset, record)
            if record.deleted:
                raise self.store.damaged("mst", f"record {mfn} is marked as deleted in the master, but not in the XRF")
            run = [record]
            if not filled:
                run += sound_records(StoredRecord, layout, window, window_start, words, first, mfn + 1)
            done = run[-1].mfn
            yield run

    def _refuse_flaws(self, offset: int, record: StoredRecord) -> None:
        if flaw := flaw_in(self.store, offset, record):
            raise self.store.damaged("mst", f"record {record.mfn} {flaw}")

    def spans(self, size: int = _MFNS_PER_READ) -> Iterator[tuple[int, int]]:
        """The MFNs in use, as the first and the count of each stretch. It leaps over long runs of erased ones."""
        first, end = 1, self.control().next_mfn
        while (first := self.xrf.skip_erased(first)) < end:
            yield first, min(size, end - first)
            first += size

    def _wide_spans(self) -> Iterator[tuple[int, int]]:
        return self.spans(max(1, self.store.budget.read_window // BLOCK) * WORDS_PER_BLOCK)

    def _window(self, offset: int, mfn: int, size: int) -> bytes:
        """About `size` bytes from `offset`, and at least the whole record that starts there."""
        if offset < CONTROL_SIZE // 2:
            raise self.store.damaged("xrf", f"the pointer of record {mfn} is damaged")
        window = self.store.read("mst", offset, size)
        try:
            length = record_length(self.layout, window)
        except MalformedError as error:
            raise self.store.damaged("mst", f"record {mfn} {error}") from None
        return window if length <= len(window) else self.store.read("mst", offset, length)

    def _parse(self, window: bytes, mfn: int) -> StoredRecord:
        try:
            record = parse_record(self.layout, window)
        except MalformedError as error:
            raise self.store.damaged("mst", f"record {mfn} {error}") from None
        if record.mfn != mfn:
            raise self.store.damaged("xrf", f"the pointer of record {mfn} leads to record {record.mfn}")
        return record
