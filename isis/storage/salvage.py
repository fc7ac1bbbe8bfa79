"""Find the newest readable version of every record in a master, whatever the state of its XRF."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from isis.errors import DamagedError
from isis.storage import scanner
from isis.storage.flaws import flaw_in
from isis.storage.layout_detector import find_control
from isis.storage.layouts import WORDS_PER_BLOCK, MasterLayout
from isis.storage.records import StoredRecord
from isis.storage.store import Store
from isis.storage.survey import Survey
from isis.storage.xrf import CrossReference, is_erased, pointer_from


class Found(NamedTuple):
    """What became of one MFN. With a `problem`, `record` is what is left of it, if anything."""

    mfn: int
    record: StoredRecord | None
    problem: str | None = None
    # The record is whole, but its newest version was lost.
    older: bool = False
    offset: int = 0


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
        self.shift = self._shift()
        self.survey = Survey(store, self.layout, self.shift, self.control)
        self.next_mfn = self.survey.next_mfn
        self.locks = 0

    def records(self) -> Iterator[Found]:
        """By MFN. A record that was physically deleted stays deleted."""
        self.locks = 0
        for first in self.survey.xrf.blocks_in_use(self.next_mfn):
            words = self.survey.words(first) or [0] * WORDS_PER_BLOCK
            for mfn, word in zip(range(first, self.next_mfn), words):
                if not is_erased(word) and (found := self._found(mfn, word)):
                    yield found

    def unaccounted_gaps(self) -> list[range]:
        """Damaged stretches that the XRF says nothing of, which may have held a record's newest version."""
        return [gap for gap in self.survey.gaps if gap.stop > self.survey.reached]

    def _shift(self) -> int:
        """The one under which the XRF leads to records, since the control record may be wrong or gone."""

        def leads(shift: int) -> int:
            count = 0
            with suppress(DamagedError):
                for mfn, pointer in enumerate(CrossReference(self._store, self.layout, shift).first_block(), 1):
                    record = scanner.record_at(self._store, self.layout, pointer.offset) if pointer else None
                    if record and record.mfn == mfn:
                        count += 1
            return count

        usual = 3 if self.layout.ffi else 0
        stated = self.control.shift if self.control else usual
        return max((stated, usual, *range(7)), key=leads) if self._store.exists("xrf") else stated

    def _found(self, mfn: int, word: int) -> Found | None:
        survey, pointer = self.survey, pointer_from(word)
        newest, whole = survey.newest[mfn], survey.whole[mfn]
        if pointer and pointer.offset > newest and (pointed := survey.version(mfn, pointer.offset)):
            newest = pointer.offset
            whole = whole if flaw_in(self._store, newest, pointed) else newest
        lost_newer = bool(pointer and pointer.offset > whole and self._is_lost(pointer.offset))
        marked_deleted = bool(pointer and pointer.deleted)
        if whole and (record := survey.version(mfn, whole)):
            self.locks += record.locked
            deleted = record.deleted or (marked_deleted and lost_newer)
            if pointer and pointer.offset == whole:
                # Where the master and the XRF differ, keeping the record loses nothing.
                deleted = record.deleted and marked_deleted
            older = not deleted and (newest != whole or lost_newer)
            return Found(mfn, record.marked(deleted), older=older, offset=whole)
        if marked_deleted and (lost_newer or not survey.gaps):
            return None
        if newest:
            return Found(mfn, survey.version(mfn, newest), "part of it was overwritten")
        if pointer:
            return Found(mfn, None, "it lies in a part of the file that is damaged or missing")
        return Found(mfn, None, "it was not found, though it may have been deleted") if survey.gaps else None

    def _is_lost(self, offset: int) -> bool:
        """In a gap, or just past the end of a master that is older than its XRF."""
        return self.survey.in_gap(offset) or self.survey.end <= offset < 2 * self._store.size("mst") + (1 << 20)
