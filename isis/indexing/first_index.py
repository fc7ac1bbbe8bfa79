"""Index a database that has just been loaded, so that it gives the hits that its source gave."""

from dataclasses import dataclass, field, replace
from itertools import islice

from isis.core.core import Core
from isis.definition.settings import Settings
from isis.errors import FormatError
from isis.indexing.collector import Collector
from isis.indexing.extraction import Extractor
from isis.indexing.generation import without_long_terms
from isis.indexing.indexer import regenerate, update_index
from isis.indexing.key_room import WIDE_KEYS, KeyRoom, is_much_shorter, widening_notice
from isis.storage.index_loader import load_index
from isis.storage.inverted import Inverted
from isis.system.progress import Progress

_NO_FST = "There is no FST, so nothing was indexed. Write one, then run: isis index"
_RECORDS_TRIED = 50


@dataclass
class FirstIndex:
    """`faults` are the lines of the FST that were left out."""

    indexed: bool = False
    faults: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def index_copy(core: Core, room: KeyRoom | None, may_widen: bool, progress: Progress) -> FirstIndex:
    """Runs in the transaction that loads a new database. `room` is that of the source's keys, if they had more."""
    narrow = core.inverted.key_width
    if core.paths.find("fst") is None:
        if room and may_widen and _text_is_wide(core):
            _widen(core)
        return FirstIndex(notices=[_NO_FST, *_layout_notices(core, narrow)])
    extractor = Extractor(core, lenient=True)
    while extractor.table.rules and not _generated(extractor, room, may_widen, progress):
        pass
    merges = [room.merge_notice(core.inverted.key_width)] if room and room.merged else []
    return _result(extractor, _layout_notices(core, narrow) + merges)


def index_appended(core: Core, progress: Progress) -> FirstIndex:
    """Runs in the transaction that adds records to a database."""
    if core.paths.find("fst") is None:
        return FirstIndex(notices=[_NO_FST])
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
        _widen(core)
        return False
    return True


def _text_is_wide(core: Core) -> bool:
    """Whether the keys of an FST that is yet to be written would be cramped."""
    texts = [text for record in islice(core.records(), _RECORDS_TRIED) for _, text in record.fields]
    return is_much_shorter(sum(map(len, texts)), sum(len(core.charset.encode(text)) for text in texts))


def _starts_cramped(extractor: Extractor, room: KeyRoom) -> bool:
    """The first records mostly tell, which saves making the index twice."""
    core = extractor.core
    collector = Collector(extractor, room=room)
    for record in islice(core.records(), _RECORDS_TRIED):
        collector.add(record)
        if collector.size() > core.budget.sort_buffer:
            break
    for _ in without_long_terms(collector.drain(), core, room):
        if room.cramped:
            break
    return room.cramped


def _widen(core: Core) -> None:
    """Only the index differs between a layout and its twin with wider keys."""
    if core.inverted.key_width < WIDE_KEYS[1]:
        core.inverted = Inverted(core.store, replace(core.inverted.layout, key_widths=WIDE_KEYS))
        core.dictionary.inverted = core.inverted
        load_index(core.inverted, ())
        Settings(core.paths).save(layout=core.layout.name)


def _layout_notices(core: Core, narrow: int) -> list[str]:
    if core.inverted.key_width == narrow:
        return []
    return [widening_notice(core.layout, core.charset.codec, narrow)]
