"""Check the control record, the XRF and the records against one another."""

from isis.core.core import Core
from isis.errors import DamagedError
from isis.maintenance.check_text import TextCheck
from isis.maintenance.findings import Findings
from isis.storage import scanner
from isis.storage.layouts import WORDS_PER_BLOCK
from isis.storage.records import Control, StoredRecord
from isis.storage.xrf import UPDATED, Pointer
from isis.system.progress import Progress


def check_master(core: Core, findings: Findings, progress: Progress) -> None:
    master = core.master
    control = master.control()
    try:
        core.gate.require_sound(thorough=True)
    except DamagedError as error:
        findings.fault("master", error.problem)
    locked, text = 0, TextCheck(core, findings)
    end = max(control.next_mfn, master.xrf.capacity())
    for first in master.xrf.blocks_in_use(end):
        progress(min(first, control.next_mfn), control.next_mfn)
        try:
            pointers = master.xrf.pointers(first, WORDS_PER_BLOCK)
        except DamagedError as error:
            if first < control.next_mfn:
                findings.fault("master", error.problem)
            if first > master.xrf.capacity():
                break
            continue
        for mfn, pointer in enumerate(pointers, first):
            if pointer and (record := _check_record(core, findings, text, control, mfn, pointer)):
                locked += record.locked
        _check_unused(core, findings, range(first, min(first + WORDS_PER_BLOCK, control.next_mfn)))
    if locked:
        findings.note("master", f"{locked} records are marked as locked by an old program, which does no harm here")


def _check_unused(core: Core, findings: Findings, mfns: range) -> None:
    """ISIS marks a number that it skipped or freed, so a zero is an entry that was wiped."""
    for mfn, word in zip(mfns, core.master.xrf.words(mfns.start, len(mfns)), strict=True):
        if not word:
            findings.fault("master", f"the XRF has no entry for record {mfn}", mfn)


def _check_record(
    core: Core, findings: Findings, text: TextCheck, control: Control, mfn: int, pointer: Pointer
) -> StoredRecord | None:
    def fault(problem: str) -> None:
        findings.fault("master", f"record {mfn} {problem}", mfn)

    try:
        record = core.master.read_at(pointer.offset, mfn)
    except DamagedError as error:
        if mfn < control.next_mfn:
            findings.fault("master", error.problem, mfn)
        return None
    if mfn >= control.next_mfn or pointer.offset + record.length > control.end + 1:
        fault("lies past the end that the control record gives")
    if pointer.deleted != record.deleted:
        fault("is marked as deleted in only one of the master and the XRF")
    if pointer.flags == UPDATED:
        previous = scanner.record_at(core.store, core.master.layout, record.previous)
        if previous is None or previous.mfn != mfn:
            findings.fault("index", f"the indexed version of record {mfn} is gone", mfn)
    if not pointer.deleted:
        findings.records += 1
        text.check(record)
    return record
