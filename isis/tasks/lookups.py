"""Narrow a scan to the records that the index points to. The caller still tests each of them."""

from itertools import takewhile

from isis.core.handle import core_of
from isis.database import Database


def is_indexed_by(db: Database, prefix: str) -> bool:
    """Whether the index has any term with a prefix such as `jt=`. If not, only a scan will do."""
    core = core_of(db)
    with core.store.reading():
        if core.inverted.absence():
            return False
        start = core.dictionary.start_key(prefix)
        key, _ = next(core.inverted.entries(start), (b"", None))
        return key.startswith(start)


def require_whole(db: Database) -> None:
    """Before looking records up one by one, where any that are out of reach would pass for deleted ones."""
    core_of(db).gate.require_seen()


def records_under(db: Database, term: str, truncated: bool = False) -> set[int]:
    """The MFNs under a term, or under every term that starts so, and those that the index has not caught up with.

    Some may have been deleted since.
    """
    require_whole(db)
    core, terms = core_of(db), [term]
    with core.store.reading():
        if truncated:
            start = core.dictionary.start_key(term)
            keys = takewhile(lambda key: key.startswith(start), (key for key, _ in core.inverted.entries(start)))
            terms = [core.charset.decode(key) for key in keys]
        indexed = {posting[0] for each in terms for posting in core.dictionary.postings(each)}
        return indexed.union(core.master.pending())
