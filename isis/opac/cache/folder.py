"""Where a database's cache lies, and whether its files are still those that were written.

    <user's cache folder>/catalogue/<NAME>-<digest of its path>/<slot>/<key>-<random>/

Each server of one database locks a slot of its own. Every build gets a new folder there, since Windows
cannot remove files that a search still has mapped. `key` stands for all that decides what is indexed.
"""

import hashlib
import json
import os
import shutil
from contextlib import closing
from itertools import count
from pathlib import Path
from zlib import crc32

import platformdirs

from isis.storage import locks
from isis.system import disk

_SEAL = "seal.json"
_READ_SIZE = 1 << 20


def cache_root() -> Path:
    """The folder that holds the cache of every catalogue. A service without a home can name one in `ISIS_CACHE`."""
    if named := os.environ.get("ISIS_CACHE"):
        return Path(named).absolute()
    return platformdirs.user_cache_path("cdsisis", appauthor=False) / "catalogue"


class IndexFolder:
    """One index. tantivy reads its files without checking them, so a seal records the checksum of each."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._checksums: dict[tuple[str, int, int], int] = {}

    def seal(self) -> None:
        """Once the writer has finished. A seal that is half written matches nothing, which is safe."""
        (self.path / _SEAL).write_bytes(self._present_seal())

    def matches_seal(self) -> bool:
        """It reads every file."""
        try:
            return (self.path / _SEAL).read_bytes() == self._present_seal()
        except OSError:
            return False

    def is_untouched(self) -> bool:
        """Since the seal was made or checked. It reads no file, and is quick enough for every search."""
        try:
            return self._files() == list(self._checksums)
        except OSError:
            return False

    def _present_seal(self) -> bytes:
        known = self._checksums
        self._checksums = {file: known.get(file) or _checksum(self.path / file[0]) for file in self._files()}
        return json.dumps({name: checksum for (name, _, _), checksum in self._checksums.items()}).encode()

    def _files(self) -> list[tuple[str, int, int]]:
        """The name, size and time of each file of the index."""
        folder = str(self.path)
        names = sorted(name for name in os.listdir(folder) if name != _SEAL and not name.startswith("."))  # noqa: PTH208
        # Paths take several times as long as plain names.
        states = (os.stat(f"{folder}/{name}") for name in names)  # noqa: PTH116
        return [(name, state.st_size, state.st_mtime_ns) for name, state in zip(names, states)]


class Slot:
    """The part of the cache that this server alone uses, until it is closed."""

    def __init__(self, master: Path) -> None:
        digest = hashlib.sha256(os.fsencode(master.resolve())).hexdigest()[:16]
        self._home = cache_root() / f"{master.stem}-{digest}"
        self._home.parent.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._home.parent.mkdir(mode=0o700, exist_ok=True)
        self._home.mkdir(exist_ok=True)
        for number in count(1):
            self._lock = disk.File(_touched(self._home / f"{number}.lock"), "r+")
            if locks.try_lock(self._lock):
                self.path = self._home / str(number)
                return
            self._lock.close()

    def sealed_index(self, key: str) -> IndexFolder | None:
        """One that an earlier run left whole."""
        folders = map(IndexFolder, self.path.glob(f"{key}-*"))
        return next((folder for folder in folders if folder.matches_seal()), None)

    def new_index(self, key: str) -> IndexFolder:
        """An empty folder."""
        path = self.path / f"{key}-{os.urandom(4).hex()}"
        path.mkdir(parents=True)
        return IndexFolder(path)

    def remove_all_but(self, kept: IndexFolder) -> None:
        """Other indexes may hold fields that are now private. One that is still in use goes at a later call."""
        for path in self.path.iterdir():
            if path != kept.path:
                shutil.rmtree(path, ignore_errors=True)
        for other in self._home.glob("*.lock"):
            if other != self._lock.path:
                with closing(disk.File(other, "r+")) as lock:
                    if locks.try_lock(lock):
                        shutil.rmtree(other.with_suffix(""), ignore_errors=True)

    def close(self) -> None:
        """Leave the slot to another server."""
        self._lock.close()


def _touched(path: Path) -> Path:
    path.touch()
    return path


def _checksum(path: Path) -> int:
    checksum = 0
    with path.open("rb") as file:
        while data := file.read(_READ_SIZE):
            checksum = crc32(data, checksum)
    return checksum
