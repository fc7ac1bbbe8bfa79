"""The one place that says whether the control record and the XRF lead to everything in the master.

They may not, after files of different days were copied together or a program was stopped half way. Whatever reads
a whole database asks here at its end, and every transaction at its start. A sound database shows that it is sound
from its XRF and its last block alone; the master is scanned only when something there is odd.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from isis.errors import DamagedError
from isis.storage import scanner
from isis.storage.layouts import BLOCK, WORDS_PER_BLOCK
from isis.storage.master import Master
from isis.storage.records import next_start
from isis.storage.salvage import Found, Salvage
from isis.storage.xrf import offset_of, pointer_from
from isis.system.mfn_table import NumberByMfn, parts_within, runs_of
from isis.text.plain import counted

_MOST_RUNS_NAMED = 8


class Verdict(NamedTuple):
    # The records that reading through the XRF would miss, or give in an older version.
    missed: tuple[range, ...] = ()
    # Why writing is unsafe although nothing may be missed.
    fault: str | None = None


class Gate:
    def __init__(self, master: Master) -> None:
        self._master, self._store = master, master.store
        self._verdict = Verdict()
        self._judged: object = None

    def require_seen(self, ranges: Iterable[range] | None = None) -> None:
        """Raise unless reading these MFNs, or all, gives every record among them."""
        verdict = self.verdict()
        missed = verdict.missed
        if missed and ranges is not None:
            missed = tuple(part for wanted in ranges for part in parts_within(wanted, verdict.missed))
        if missed:
            raise self._error(missed)
        if verdict.fault and ranges is None:
            with self._store.reading():
                # What was in the missing part, not even the XRF may know.
                if cut := self._cut_short():
                    raise self._store.damaged("mst", cut)

    def require_sound(self, thorough: bool = False) -> None:
        """`thorough` also looks at every leader, for work that destroys old versions."""
        verdict = self.verdict(thorough)
        if verdict.missed:
            raise self._error(verdict.missed)
        if verdict.fault:
            raise self._store.damaged("mst", verdict.fault)

    def admit_transaction(self) -> None:
        """What our own transaction makes of a sound database is sound."""
        self.require_sound()
        self._store.after_commit(self._note_state)

    def verdict(self, thorough: bool = False) -> Verdict:
        with self._store.reading():
            if thorough or not (self._store.has_written() or self._judged == self._store.state()):
                is_sound = self._looks_sound() and not (thorough and self._has_versions_out_of_reach())
                self._verdict = Verdict() if is_sound else self._after_scanning()
                self._note_state()
            return self._verdict

    def _note_state(self) -> None:
        self._judged = self._store.state()

    def _error(self, missed: tuple[range, ...]) -> DamagedError:
        runs = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in missed[:_MOST_RUNS_NAMED]]
        more = " and others" if len(missed) > _MOST_RUNS_NAMED else ""
        which = f"{counted(sum(map(len, missed)), 'record')} (MFN {', '.join(runs)}{more})"
        cause = self._verdict.fault or "the master, its control record and its XRF disagree"
        return self._store.damaged("mst", f"{cause}, so that {which} cannot be read as last saved")

    def _looks_sound(self) -> bool:
        master, control = self._master, self._master.control()
        if self._cut_short() or master.xrf.capacity() < control.next_mfn - 1:
            return False
        if control.next_mfn <= master.xrf.capacity() and master.xrf.has_pointer_in_block_from(control.next_mfn):
            return False
        for first, count in master.spans():
            if master.xrf.highest_if_all_active(first, count):
                continue
            words = master.xrf.words(first, count)
            if 0 in words or (min(words) < 0 and not self._deletions_agree(first, words)):
                return False
        return self._ends_agree()

    def _deletions_agree(self, first: int, words: list[int]) -> bool:
        return all(
            self._master.leads_to(mfn, pointer)
            for mfn, word in enumerate(words, first)
            if word < 0 and (pointer := pointer_from(word))
        )

    def _ends_agree(self) -> bool:
        """The last record that the XRF leads to must be the last one in the master."""
        master, end = self._master, self._master.control().end
        offset = master.xrf.furthest_offset(master.spans())
        reached = 0
        if offset is not None:
            record = scanner.record_at(self._store, master.layout, offset)
            if record is None:
                return False
            reached = offset + record.length
        start = next_start(master.layout, master.shift, reached)
        # A record just past the end may be later work than the control record and the XRF know of.
        beyond = next_start(master.layout, master.shift, end) + 1
        return reached <= end + 1 and not any(scanner.scan(self._store, master.layout, start, beyond))

    def _has_versions_out_of_reach(self) -> bool:
        # Signed, because a damaged pointer may lead to before the start of the master.
        master, current = self._master, NumberByMfn("q")
        for mfn, pointer in master.pointers():
            current[mfn] = pointer.offset
        leaders = scanner.leaders(self._store, master.layout, master.shift, master.control().end)
        return any(offset > current[mfn] > 0 for offset, mfn in leaders)

    def _cut_short(self) -> str | None:
        master = self._master
        size, end = self._store.size("mst"), master.control().end
        # The next free place may be the start of a block that is not written yet.
        if size < next_start(master.layout, master.shift, end) - (BLOCK - master.layout.last_start):
            return f"the file is cut short: it has {size:,} of {end:,} bytes"
        return None

    def _after_scanning(self) -> Verdict:
        salvage = Salvage(self._store, self._master.layout)
        fault = self._cut_short()
        if not fault and salvage.survey.past_the_end:
            fault = f"record {salvage.survey.past_the_end} lies past the end that the control record gives"
        if not fault and self._master.xrf.capacity() < self._master.control().next_mfn - 1:
            fault = "the XRF has fewer entries than the control record has records"
        if not fault and salvage.shift != self._master.shift:
            fault = "the control record is damaged"
        return Verdict(tuple(runs_of(self._missed(salvage))), fault)

    def _missed(self, salvage: Salvage) -> Iterator[int]:
        next_mfn = self._master.control().next_mfn
        block, words = 0, [0] * WORDS_PER_BLOCK
        for found in salvage.records():
            slot = (found.mfn - 1) % WORDS_PER_BLOCK
            if block != found.mfn - slot:
                block = found.mfn - slot
                words = salvage.survey.words(block) or [0] * WORDS_PER_BLOCK
            if not _is_given_by(words[slot] if found.mfn < next_mfn else 0, found):
                yield found.mfn


def _is_given_by(word: int, found: Found) -> bool:
    """Whether a reader who follows this word of the XRF gets what the salvage found."""
    if found.record is None or found.problem or found.older:
        return False
    if found.record.deleted:
        return word <= 0
    return word > 0 and offset_of(word) == found.offset
