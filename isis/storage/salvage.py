"""Find the newest readable version of every record in a master, whatever the state of its XRF."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from isis.errors import DamagedError
from isis.storage import scanner
from isis.storage.layout_detector import find_control
from isis.storage.layouts import BLOCK, CONTROL_SIZE, WORDS_PER_BLOCK, MasterLayout
from isis.storage.records import StoredRecord, next_start
from isis.storage.store import Store
from isis.storage.xrf import CrossReference, Pointer
from isis.system.mfn_table import NumberByMfn


class Found(NamedTuple):
    """What became of one MFN. With a `problem`, `record` is what is left of it, if anything."""

    mfn: int
    record: StoredRecord | None
    problem: str | None = None
    # The record is whole, but its newest version was lost.
    older: bool = False


class Salvage:
    """Runs inside the store's `reading()`."""

    def __init__(self, store: Store, expected: MasterLayout | None = None) -> None:
        self._store = store
        found = find_control(store)
        self.control = found[0] if found else None
        layout = scanner.find_layout(store)
        if layout is None and found is None:
            raise DamagedError(f"{store.paths.master}: no ISIS record can be found in this file.")
        self.layout = layout or expected or MasterLayout()
        self.shift = self.control.shift if self.control else self._shift_of_xrf()
        self._xrf = CrossReference(store, self.layout, self.shift)
        self._newest, self._whole = NumberByMfn("Q"), NumberByMfn("Q")
        # Stretches of the master, as ranges of bytes, that could have held records.
        self.gaps: list[range] = []
        self.locks = 0
        self.next_mfn = 1
        self._last_in_xrf = 0
        self._scan(self._logical_end())

    def records(self) -> Iterator[Found]:
        """By MFN. A record that was physically deleted stays deleted."""
        self.locks = 0
        for first in range(1, self.next_mfn, WORDS_PER_BLOCK):
            pointers = self._pointers(first)
            for mfn in range(first, min(first + WORDS_PER_BLOCK, self.next_mfn)):
                if found := self._found(mfn, *pointers.get(mfn, (None, False)), mfn not in pointers):
                    yield found

    def _shift_of_xrf(self) -> int:
        """With the control record gone, the shift is the one under which the XRF leads to records."""

        def leads(shift: int) -> int:
            with suppress(DamagedError):
                pointers = CrossReference(self._store, self.layout, shift).pointers(1, WORDS_PER_BLOCK)
                return sum(bool(self._version(mfn, p.offset)) for mfn, p in enumerate(pointers, 1) if p)
            return 0

        usual = 3 if self.layout.ffi else 0
        return max((usual, *range(7)), key=leads) if self._store.exists("xrf") else usual

    def _pointers(self, first: int) -> dict[int, tuple[Pointer | None, bool]]:
        """For one block of the XRF, if it is sound: each pointer, and whether it says "physically deleted"."""
        if first > self._xrf.capacity():
            return {}
        with suppress(DamagedError):
            words, pointers = (
                self._xrf.words(first, WORDS_PER_BLOCK),
                self._xrf.pointers(first, WORDS_PER_BLOCK),
            )
            return {first + at: (pointer, pointer is None and words[at] < 0) for at, pointer in enumerate(pointers)}
        return {}

    def _version(self, mfn: int, offset: int) -> StoredRecord | None:
        record = scanner.record_at(self._store, self.layout, offset)
        return record if record and record.mfn == mfn else None

    def _logical_end(self) -> int:
        """Stale records may lie past it. It is later than the control record says only if the XRF proves so."""
        end = self.control.end if self.control and self.control.end >= CONTROL_SIZE else self._store.size("mst")
        for first in range(1, self._xrf.capacity(), WORDS_PER_BLOCK):
            for mfn, (pointer, _) in self._pointers(first).items():
                if pointer and not self.control:
                    self._last_in_xrf = mfn
                if pointer and pointer.offset >= end and (record := self._version(mfn, pointer.offset)):
                    end = pointer.offset + record.length
        return end

    def _scan(self, end: int) -> None:
        expected = next_start(self.layout, self.shift, 0)
        highest = 0
        for offset, record in scanner.scan(self._store, self.layout, expected, end):
            self._note_gap(expected, offset)
            expected = next_start(self.layout, self.shift, offset + record.length)
            highest = max(highest, record.mfn)
            self._newest[record.mfn] = offset
            if scanner.overwritten_block(self._store, offset, record) is None:
                self._whole[record.mfn] = offset
        if self.control:
            self._note_gap(expected, end)
        claimed = self.control.next_mfn if self.control else 1
        # A count far beyond both the XRF and the records found is damage, not a million lost records.
        believable = max(self._xrf.capacity() + 1, 10 * highest + 10_000)
        self.next_mfn = max(highest + 1, claimed if claimed <= believable else 1, self._last_in_xrf + 1)

    def _note_gap(self, start: int, end: int) -> None:
        """A program that shortens a record in place leaves the end of its text behind, which is no damage."""
        if end - start < self.layout.leader.size:
            return
        missing = end > self._store.size("mst")
        if missing or scanner.is_binary(self._store.read("mst", start, min(end - start, 4 * BLOCK))):
            self.gaps.append(range(start, end))

    def _in_gap(self, offset: int) -> bool:
        place = bisect_right(self.gaps, offset, key=lambda gap: gap.start)
        return bool(place) and offset in self.gaps[place - 1]

    def _found(self, mfn: int, pointer: Pointer | None, erased: bool, pointer_unknown: bool) -> Found | None:
        if erased:
            return None
        newest, whole = self._newest[mfn], self._whole[mfn]
        if pointer and pointer.offset > newest and (pointed := self._version(mfn, pointer.offset)):
            newest = pointer.offset
            whole = whole if scanner.overwritten_block(self._store, newest, pointed) else newest
        lost_newer = bool(pointer and pointer.offset > whole and self._in_gap(pointer.offset))
        if whole and (record := self._version(mfn, whole)):
            self.locks += record.locked
            deleted = record.deleted or bool(pointer and pointer.deleted and (lost_newer or pointer.offset == whole))
            return Found(mfn, record.marked(deleted), older=not deleted and (newest != whole or lost_newer))
        if pointer and pointer.deleted:
            return None
        if newest:
            return Found(mfn, self._version(mfn, newest), "part of it was overwritten")
        if pointer:
            return Found(mfn, None, "it lies in a part of the file that is damaged or missing")
        unaccounted = self.gaps and pointer_unknown
        return Found(mfn, None, "it was not found, though it may have been deleted") if unaccounted else None
