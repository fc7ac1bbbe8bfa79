"""Where each record's newest version lies, found by scanning the master and weighing it against the control record."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress

from isis.errors import DamagedError
from isis.storage import scanner
from isis.storage.flaws import flaw_in, is_binary
from isis.storage.layouts import BLOCK, CONTROL_SIZE, WORDS_PER_BLOCK, MasterLayout
from isis.storage.records import Control, StoredRecord, next_start
from isis.storage.store import Store
from isis.storage.xrf import CrossReference, Pointer, pointer_from
from isis.system.mfn_table import NumberByMfn


class Survey:
    """Runs inside the store's `reading()`. The control record and the XRF may be wrong or missing."""

    def __init__(self, store: Store, layout: MasterLayout, shift: int, control: Control | None) -> None:
        self._store, self._layout, self._shift, self._control = store, layout, shift, control
        self.xrf = CrossReference(store, layout, shift)
        # The MFN that the XRF gives to each record whose leader has a wrong one, by offset.
        self.misnumbered: dict[int, int] = {}
        # Where the last record that the XRF leads to ends.
        self.reached = self._furthest_reach()
        self._scan()
        self.misnumbered = dict(self._misnumbered())
        if self.misnumbered:
            self._scan()
        self.next_mfn = max(self._highest + 1, self._claimed_next_mfn(), self._last_in_xrf() + 1)

    def words(self, first: int) -> list[int] | None:
        """One block of the XRF, if it is sound."""
        if first <= self.xrf.capacity():
            with suppress(DamagedError):
                return self.xrf.words(first, WORDS_PER_BLOCK)
        return None

    def version(self, mfn: int, offset: int) -> StoredRecord | None:
        record = scanner.record_at(self._store, self._layout, offset)
        return record if record and self.misnumbered.get(offset, record.mfn) == mfn else None

    def in_gap(self, offset: int) -> bool:
        place = bisect_right(self.gaps, offset, key=lambda gap: gap.start)
        return bool(place) and offset in self.gaps[place - 1]

    def _pointers(self) -> Iterator[tuple[int, Pointer]]:
        for first in self.xrf.blocks_in_use(self.xrf.capacity()):
            for mfn, word in enumerate(self.words(first) or (), first):
                if pointer := pointer_from(word):
                    yield mfn, pointer

    def _word(self, mfn: int) -> int | None:
        slot = (mfn - 1) % WORDS_PER_BLOCK
        words = self.words(mfn - slot)
        return words[slot] if words else None

    def _furthest_reach(self) -> int:
        end = 0
        for mfn, pointer in self._pointers():
            if pointer.offset >= end and (record := self.version(mfn, pointer.offset)):
                end = pointer.offset + record.length
        return end

    def _scan(self) -> None:
        self.newest, self.whole = NumberByMfn("Q"), NumberByMfn("Q")
        # Stretches of the master, as ranges of bytes, that could have held records.
        self.gaps: list[range] = []
        # Whether the MFNs come once, in order and below the control record's count, and none is deleted.
        self.is_like_a_backup = True
        # How many versions lie past the end of the live records.
        self.stale = 0
        self._highest = 0
        size, control = self._store.size("mst"), self._control
        stated = control.end if control and control.end >= CONTROL_SIZE else size
        end, expected = max(stated, self.reached), self._start_after(0)
        # The first live record that lies past the end that the control record gives, or 0.
        self.past_the_end = 0
        for offset, record in scanner.scan(self._store, self._layout, expected, size):
            mfn = self.misnumbered.get(offset, record.mfn)
            if self.stale or (offset >= end and not self._is_live(mfn, record, range(expected, offset))):
                self.stale += 1
                continue
            if offset + record.length > stated + 1:
                self.past_the_end = self.past_the_end or mfn
            self._note_gap(expected, offset)
            expected = self._start_after(offset + record.length)
            if mfn <= self._highest or record.deleted or (control and mfn >= control.next_mfn):
                self.is_like_a_backup = False
            self._highest = max(self._highest, mfn)
            self.newest[mfn] = offset
            if not flaw_in(self._store, offset, record):
                self.whole[mfn] = offset
        if control:
            self._note_gap(expected, end)
        # Where the live records end.
        self.end = max(min(end, size), expected)

    def _is_live(self, mfn: int, record: StoredRecord, before: range) -> bool:
        """A record past the stated end is a stale leftover, unless something shows that the end has fallen behind."""
        follows_on = not self._is_gap(before)
        if follows_on and self.past_the_end:
            return True
        next_mfn = self._control.next_mfn if self._control else 0
        is_awaited = self._highest < mfn < next_mfn and (self._word(mfn) or 0) >= 0
        if not follows_on:
            # What lies between must be damage, and not the zeros that fill the last block.
            is_cut_off = self._is_gap(range(before.start, self._stated_end()))
            return is_awaited and bool(self.past_the_end or is_cut_off)
        if is_awaited or (mfn == next_mfn and self._word(mfn) is None):
            return True
        return self._is_later_work(before.stop, next_mfn)

    def _is_later_work(self, start: int, next_mfn: int) -> bool:
        """Whether the unbroken run of records from here was saved after both the control record and the XRF.

        It was if one of them replaces a current version, or if they go on with the numbering. One new MFN does not
        show that, since a write that was never finished leaves one too.
        """
        expected, awaited = start, next_mfn
        for offset, record in scanner.scan(self._store, self._layout, start, self._store.size("mst")):
            if self._is_gap(range(expected, offset)):
                break
            if record.mfn == awaited:
                awaited += 1
            if awaited > next_mfn + 1 or record.previous == self.newest[record.mfn] > 0:
                return True
            expected = self._start_after(offset + record.length)
        return False

    def _stated_end(self) -> int:
        return self._control.end if self._control else 0

    def _start_after(self, offset: int) -> int:
        return next_start(self._layout, self._shift, offset)

    def _is_gap(self, stretch: range) -> bool:
        """A program that shortens a record in place leaves the end of its text behind, which is no damage."""
        if len(stretch) < self._layout.leader.size:
            return False
        if stretch.stop > self._store.size("mst"):
            return True
        return is_binary(self._store.read("mst", stretch.start, min(len(stretch), 4 * BLOCK)))

    def _note_gap(self, start: int, end: int) -> None:
        if self._is_gap(range(start, end)):
            self.gaps.append(range(start, end))

    def _misnumbered(self) -> Iterator[tuple[int, int]]:
        """The XRF leads to a record of another MFN, which has a record of its own elsewhere or was never given out."""
        for mfn, pointer in self._pointers():
            if pointer.offset <= self.newest[mfn]:
                continue
            record = scanner.record_at(self._store, self._layout, pointer.offset)
            if record is None or record.mfn == mfn or self._control is None:
                continue
            other = pointer_from(self._word(record.mfn) or 0)
            has_its_own = other and other.offset != pointer.offset and self.version(record.mfn, other.offset)
            if has_its_own or (other is None and record.mfn >= self._control.next_mfn):
                yield pointer.offset, mfn

    def _claimed_next_mfn(self) -> int:
        """A count far beyond both the XRF and the records found is damage, not a million lost records."""
        believable = max(self.xrf.capacity() + 1, 10 * self._highest + 10_000)
        return self._control.next_mfn if self._control and self._control.next_mfn <= believable else 1

    def _last_in_xrf(self) -> int:
        """Past the count of the control record, only an unbroken run of pointers is believed."""
        last = self._control.next_mfn - 1 if self._control else 0
        found = 0
        for mfn, _ in self._pointers():
            if self._control is None or mfn == last + 1:
                found = last = mfn
        return found
