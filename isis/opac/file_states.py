"""Whether the files of a database have changed, by their sizes and times."""

import os
import time
from typing import NamedTuple

from isis.errors import file_errors
from isis.system.paths import DatabasePaths

_DEFINITIONS = (".toml", ".fdt", ".fst", ".pft", ".stw", ".tab")
_RECORDS, _INDEX = (".mst", ".xrf", ".jnl"), (".cnt", ".ifp")
# FAT and some shares keep times to two seconds, so a second change within them may look like none.
_SETTLING_SECONDS = 2.5


class FileState(NamedTuple):
    """It differs after a write, and when another file takes the name."""

    name: str
    inode: int
    size: int
    modified: int
    changed: int


class FileStates(NamedTuple):
    """Of the files that define the site, of those that hold the records, and of the ISIS index."""

    definitions: list[FileState]
    records: list[FileState]
    index_files: list[FileState]

    def is_settled(self) -> bool:
        """Whether any later change to the records is sure to show."""
        return all(abs(time.time() - state.modified / 1e9) > _SETTLING_SECONDS for state in self.records)


def file_states(paths: DatabasePaths) -> FileStates:
    """As they are now. Every request asks, so it works on plain names."""
    states, own = FileStates([], [], []), paths.name.lower()
    with file_errors(paths.folder), os.scandir(paths.folder) as listing:
        entries = sorted((entry.name, entry.path) for entry in listing)
    for name, path in entries:
        stem, dot, extension = name.lower().rpartition(".")
        if dot + extension in _DEFINITIONS:
            _note(states.definitions, name, path)
        elif stem == own and dot + extension in _RECORDS:
            _note(states.records, name, path)
        elif stem == own and dot + extension in _INDEX:
            _note(states.index_files, name, path)
    return states


def _note(states: list[FileState], name: str, path: str) -> None:
    try:
        # On Windows, the sizes that a listing gives can be out of date.
        found = os.stat(path)  # noqa: PTH116
    except OSError:
        # It has gone since the listing, as a journal does.
        return
    states.append(FileState(name, found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns))
