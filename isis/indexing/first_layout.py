"""The width of a new database's keys. It is settled even without an FST, and then no format need be loaded."""

from dataclasses import dataclass, field, replace
from itertools import islice

from isis.core.core import Core
from isis.definition.settings import Settings
from isis.indexing.key_room import WIDE_KEYS, KeyRoom, is_much_shorter, widening_notice
from isis.storage.index_loader import load_index
from isis.storage.inverted import Inverted

_NO_FST = "There is no FST, so nothing was indexed. Write one, then run: isis index"
RECORDS_TRIED = 50


@dataclass
class FirstIndex:
    """`faults` are the lines of the FST that were left out."""

    indexed: bool = False
    faults: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def without_fst(core: Core, room: KeyRoom | None, may_widen: bool) -> FirstIndex:
    """Runs in the transaction that loads the records. `room` is that of the source's keys, if they had more."""
    narrow = core.inverted.key_width
    if room and may_widen and _text_is_wide(core):
        widen(core)
    return FirstIndex(notices=[_NO_FST, *layout_notices(core, narrow)])


def _text_is_wide(core: Core) -> bool:
    """Whether the keys of an FST that is yet to be written would be cramped."""
    texts = [text for record in islice(core.records(), RECORDS_TRIED) for _, text in record.fields]
    return is_much_shorter(sum(map(len, texts)), sum(len(core.charset.encode(text)) for text in texts))


def widen(core: Core) -> None:
    """Only the index differs between a layout and its twin with wider keys."""
    if core.inverted.key_width < WIDE_KEYS[1]:
        core.inverted = Inverted(core.store, replace(core.inverted.layout, key_widths=WIDE_KEYS))
        core.dictionary.inverted = core.inverted
        load_index(core.inverted, ())
        Settings(core.paths).save(layout=core.layout.name)


def layout_notices(core: Core, narrow: int) -> list[str]:
    """Whether the keys have been made wider than `narrow`."""
    if core.inverted.key_width == narrow:
        return []
    return [widening_notice(core.layout, core.charset.codec, narrow)]
