"""The tasks on the inverted file: bringing it up to date, and searching it with every detail of the result."""

from typing import NamedTuple

from isis.core.handle import core_of
from isis.database import Database, searcher_of
from isis.search.evaluation import Result
from isis.system.paths import AnyPath, optional_path
from isis.system.progress import Progress, no_progress


class IndexRun(NamedTuple):
    records: int
    # Why everything was indexed when only an update was asked for.
    reason: str | None
    notices: list[str]


def index(
    db: Database,
    *,
    full: bool = False,
    fst: AnyPath | None = None,
    stopwords: bool | None = None,
    progress: Progress = no_progress,
) -> IndexRun:
    """Another FST, or a choice about the stopwords, makes it index everything afresh."""
    from isis.indexing.extraction import Extractor
    from isis.indexing.indexer import regenerate, update_index
    from isis.indexing.stopwords import Stopwords

    core, table = core_of(db), optional_path(fst)
    words = Stopwords(core, use_own=stopwords)
    extractor = Extractor(core, (core.read_text(table), str(table)) if table else None, words)
    if full or fst or stopwords is not None:
        done = regenerate(extractor, progress)
    else:
        done = update_index(extractor, progress=progress)
    return IndexRun(done.records, done.reason, words.notices)


def search(db: Database, query: str, progress: Progress = no_progress) -> Result:
    """The next numbered search, with the hits of each term."""
    return searcher_of(db).run(query, progress)


def staleness(db: Database) -> str | None:
    """A warning, if the index lacks changes."""
    return core_of(db).staleness()
