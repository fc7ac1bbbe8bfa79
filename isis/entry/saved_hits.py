"""Search results kept by name in `NAME.hits.toml`."""

from dataclasses import asdict, dataclass

from isis.core.handle import core_of
from isis.core.hits import Hits
from isis.core.selection import parse_ranges
from isis.database import Database, searcher_of
from isis.definition.toml import from_table, read_toml, toml_bytes
from isis.errors import IsisError
from isis.search.evaluation import Result
from isis.system import disk
from isis.system.paths import DatabasePaths

_EXTENSION = "hits.toml"


@dataclass(frozen=True)
class SavedHits:
    query: str
    # Such as "1-10,15".
    mfns: str


def saved_hits(paths: DatabasePaths) -> dict[str, SavedHits]:
    path = paths.find(_EXTENSION)
    tables = read_toml(path) if path else {}
    return {name: from_table(SavedHits, table, f"{path}, [{name}]") for name, table in tables.items()}


def save_hits(paths: DatabasePaths, name: str, result: Result) -> None:
    mfns = ",".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in result.hits.ranges())
    saved = saved_hits(paths) | {name: SavedHits(result.query, mfns)}
    disk.write_file(paths.locate(_EXTENSION), toml_bytes({key: asdict(hits) for key, hits in saved.items()}))


def recall_hits(db: Database, name: str) -> Result:
    """They become the next numbered search set."""
    core, sets = core_of(db), searcher_of(db).sets
    saved = saved_hits(core.paths)[name]
    try:
        mfns = mfns_in(db, saved.mfns) if saved.mfns else []
    except IsisError as error:
        raise IsisError(f"{core.paths.locate(_EXTENSION)}, [{name}]: {error}") from None
    number = max(sets, default=0) + 1
    sets[number] = Result(saved.query, Hits.of(mfns), number=number)
    return sets[number]


def mfns_in(db: Database, ranges: str) -> list[int]:
    """The MFNs that `1-10,15` names, up to the last that the database has given out."""
    end = core_of(db).next_mfn()
    return [mfn for run in parse_ranges(ranges) for mfn in range(run.start, min(run.stop, end))]
