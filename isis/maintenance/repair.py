"""Salvage what can be read of a damaged database into a new one."""

from pathlib import Path

from isis.exchange.import_job import Imported, ImportOptions
from isis.exchange.importer import import_source
from isis.exchange.masters import MasterSource
from isis.exchange.source import ReadOptions
from isis.system.paths import DatabasePaths
from isis.system.progress import Progress, no_progress

_MOST_GAPS_LISTED = 20


def repair(master: Path, target: DatabasePaths, options: ImportOptions, progress: Progress = no_progress) -> Imported:
    source = MasterSource(master, ReadOptions(options.budget, options.source_encoding), salvage=True)
    result = import_source(source, target, options, progress)
    assert source.salvage
    gaps = source.salvage.survey.gaps
    result.notices += [
        f"{master}: bytes {gap.start:,} to {gap.stop:,} are damaged or missing." for gap in gaps[:_MOST_GAPS_LISTED]
    ]
    if len(gaps) > _MOST_GAPS_LISTED:
        result.notices.append(f"{len(gaps) - _MOST_GAPS_LISTED:,} more stretches are damaged.")
    if source.salvage.locks:
        result.notices.append(f"Stale locks cleared: {source.salvage.locks}.")
    return result
