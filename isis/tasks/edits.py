"""Change records and their index entries together."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from isis.core.handle import core_of
from isis.database import Database
from isis.errors import IsisError
from isis.indexing.extraction import Extractor
from isis.indexing.indexer import update_index
from isis.record import Field, Record
from isis.system.progress import Progress, no_progress
from isis.text.messages import _


class Saved(NamedTuple):
    mfn: int
    # Why the index was not updated, or else empty.
    notice: str = ""


@contextmanager
def indexed_batch(db: Database, only: Sequence[int] | None = None, progress: Progress = no_progress) -> Iterator[None]:
    """One transaction that leaves the index up to date, where the database has an FST.

    `only` saves looking for what has changed: by the end of the block, it holds those MFNs.
    """
    core = core_of(db)
    with db.batch():
        yield
        if core.paths.find("fst"):
            update_index(Extractor(core), only, progress)


def save(db: Database, fields: list[Field], old: Record | None, progress: Progress = no_progress) -> Saved:
    if old is None:
        return _indexed(db, lambda: db.add(fields), 0, progress)
    return _indexed(db, lambda: db.replace(old.mfn, fields, expected=old), old.mfn, progress)


def delete(db: Database, old: Record, progress: Progress = no_progress) -> Saved:
    return _indexed(db, lambda: db.delete(old.mfn, expected=old), old.mfn, progress)


def undelete(db: Database, mfn: int, progress: Progress = no_progress) -> Saved:
    return _indexed(db, lambda: db.undelete(mfn), mfn, progress)


def _indexed(db: Database, change: Callable[[], int | None], mfn: int, progress: Progress) -> Saved:
    """`change` returns an MFN only if it adds a record. If indexing fails, it is made again alone."""
    if core_of(db).paths.find("fst") is None:
        return Saved(change() or mfn, _("There is no FST, so the record was not indexed."))
    changed: list[int] = []
    try:
        with indexed_batch(db, changed, progress):
            changed.append(change() or mfn)
    except IsisError as error:
        if not changed:
            raise
        return Saved(change() or mfn, f"{_('The record was not indexed.')} {error}")
    return Saved(changed[0])
