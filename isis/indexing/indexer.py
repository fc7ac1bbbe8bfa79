"""Choose between an update and a full generation, and remember the rules that the index was made by."""

from collections.abc import Sequence
from typing import NamedTuple

from isis.core.hits import Hits
from isis.definition.index_rules import RECORDED, RULES_SETTING, settings_for
from isis.definition.settings import Settings
from isis.indexing.extraction import Extractor
from isis.indexing.generation import generate
from isis.indexing.key_room import KeyRoom
from isis.indexing.stopwords import SETTING
from isis.indexing.update import LostVersionError, indexed_version, update
from isis.system.progress import Progress, no_progress, reporting

_OTHER_RULES = "other rules"
# An update costs several times as much for each record, so with this many pending it loses.
_MANY_RECORDS, _LARGE_SHARE = 1000, 0.2


class Indexed(NamedTuple):
    records: int
    # Why everything was indexed when only an update was asked for.
    reason: str | None = None


def regenerate(extractor: Extractor, progress: Progress = no_progress, room: KeyRoom | None = None) -> Indexed:
    """By the rules as they are now. `room` learns whether the keys keep the terms apart."""
    core = extractor.core
    with core.store.writing():
        core.charset.take_new_rules()
        extractor.stopwords.fold()
        fingerprint, before = extractor.fingerprint(), made_with(extractor) or ""
        records = generate(extractor, progress, room)
        if before != fingerprint:
            # Settings are outside the transaction: whatever interrupts it, they must not vouch for the wrong index.
            unsure = RECORDED + _OTHER_RULES if before.startswith(RECORDED) else _OTHER_RULES
            # Once the legacy index is replaced, only the settings can tell that it had no stopwords.
            meanwhile = {RULES_SETTING: unsure, SETTING: None if extractor.stopwords.use_own else False}
            final = settings_for(core.charset.rules, fingerprint)
            core.store.before_commit(lambda: Settings(core.paths).save(**meanwhile))
            core.store.after_commit(lambda: Settings(core.paths).save(**final))
        return Indexed(records)


def update_index(extractor: Extractor, only: Sequence[int] | None = None, progress: Progress = no_progress) -> Indexed:
    """Index the pending records. `only` names some, which saves looking for them."""
    core, master = extractor.core, extractor.core.master
    with core.store.writing():
        core.charset.follow_index()
        extractor.stopwords.fold()
        named = (mfn for mfn in only or () if (pointer := master.pointer(mfn)) and pointer.flags)
        pending = Hits.of(master.pending() if only is None else named)
        if reason := _why_not_update(extractor, pending):
            return regenerate(extractor, progress)._replace(reason=reason)
        return Indexed(update(extractor, reporting(pending, len(pending), progress)))


def made_with(extractor: Extractor) -> str | None:
    """The fingerprint of the rules that made the index. None for an index that another program made."""
    return Settings(extractor.core.paths).text(RULES_SETTING)


def _why_not_update(extractor: Extractor, pending: Hits) -> str | None:
    core = extractor.core
    if absence := core.inverted.absence():
        return absence
    if made_with(extractor) not in (None, extractor.fingerprint()):
        return "the index was made with another FST or other stopwords or letter tables"
    if core.inverted.is_empty() and core.master.census().active:
        return "the index was empty"
    if len(pending) > max(_MANY_RECORDS, _LARGE_SHARE * core.next_mfn()):
        return "so many records were pending"
    if pending and extractor.table.reaches_beyond_the_record():
        return "the FST reads other records"
    try:
        for mfn in pending:
            indexed_version(core.master, mfn)
    except LostVersionError:
        return f"the indexed version of record {mfn} is gone"
    return None
