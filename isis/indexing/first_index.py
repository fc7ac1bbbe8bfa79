"""Index a database that has just been loaded, so that it gives the hits that its source gave."""

from itertools import islice

from isis.core.core import Core
from isis.errors import FormatError
from isis.indexing.collector import Collector
from isis.indexing.extraction import Extractor
from isis.indexing.first_layout import RECORDS_TRIED, FirstIndex, layout_notices, widen
from isis.indexing.generation import without_long_terms
from isis.indexing.indexer import regenerate, update_index
from isis.indexing.key_room import WIDE_KEYS, KeyRoom
from isis.system.progress import Progress


def index_copy(core: Core, room: KeyRoom | None, may_widen: bool, progress: Progress) -> FirstIndex:
    """Runs in the transaction that loads a new database. `room` is that of the source's keys, if they had more."""
    narrow = core.inverted.key_width
    extractor = Extractor(core, lenient=True)
    while extractor.table.rules and not _generated(extractor, room, may_widen, progress):
        pass
    merges = [room.merge_notice(core.inverted.key_width)] if room and room.merged else []
    return _result(extractor, layout_notices(core, narrow) + merges)


def index_appended(core: Core, progress: Progress) -> FirstIndex:
    """Runs in the transaction that adds records to a database."""
    extractor = Extractor(core, lenient=True)
    if extractor.table.rules:
        update_index(extractor, progress=progress)
    return _result(extractor, [])


def _result(extractor: Extractor, notices: list[str]) -> FirstIndex:
    faults = [f"{fault}\nThat line of the FST was left out of the index." for fault in extractor.table.faults]
    return FirstIndex(bool(extractor.table.rules), faults, notices + extractor.stopwords.notices)


def _generated(extractor: Extractor, room: KeyRoom | None, may_widen: bool, progress: Progress) -> bool:
    """False if it must be tried again: without a line that failed, or with wider keys."""
    core = extractor.core
    watched = room if may_widen and core.inverted.key_width < WIDE_KEYS[1] else None
    if room:
        room.forget()
    try:
        if not (watched and _starts_cramped(extractor, watched)):
            regenerate(extractor, progress, room)
    except FormatError as error:
        if not extractor.table.leave_out(error):
            raise
        return False
    if watched and watched.cramped:
        widen(core)
        return False
    return True


def _starts_cramped(extractor: Extractor, room: KeyRoom) -> bool:
    """The first records mostly tell, which saves making the index twice."""
    core = extractor.core
    collector = Collector(extractor, room=room)
    for record in islice(core.records(), RECORDS_TRIED):
        collector.add(record)
        if collector.size() > core.budget.sort_buffer:
            break
    for _ in without_long_terms(collector.drain(), core, room):
        if room.cramped:
            break
    return room.cramped
