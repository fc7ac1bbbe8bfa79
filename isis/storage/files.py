"""The eight binary files of a database, as they are on disk or as they were before a transaction."""

import os
from collections.abc import Callable
from pathlib import Path

from isis.errors import DamagedError, IsisError, file_errors
from isis.storage.journal import ABSENT, CONTROL_BYTES, PAGE_SIZE, Journal
from isis.system import disk
from isis.system.paths import DatabasePaths, find_file


def read_paged(page_of: Callable[[int], bytes | bytearray], offset: int, end: int) -> bytes:
    """Bytes `offset` to `end` of a file that is served a page at a time."""
    if end <= offset:
        return b""
    first, start = divmod(offset, PAGE_SIZE)
    if start + end - offset <= PAGE_SIZE:
        return bytes(page_of(first)[start : start + end - offset])
    pages = b"".join(map(page_of, range(first, (end - 1) // PAGE_SIZE + 1)))
    return pages[start : start + end - offset]


class Files:
    """The files on disk, each opened when first needed."""

    def __init__(self, paths: DatabasePaths, writable: bool) -> None:
        # Absolute, so that a program may change its working folder while a database is open.
        self._paths = DatabasePaths(paths.master.absolute())
        self._mode = "r+" if writable else "r"
        self._open: dict[str, disk.File] = {}
        self.folder = self._paths.home.folder
        # It lies beside the real master, where every link finds it. One that was left elsewhere comes first.
        extension = "bkp-jnl" if paths.is_backup else "jnl"
        self._usual_journal, self._found_journal = self._paths.real.spelled(extension), self._paths.find(extension)
        if self._found_journal:
            self._found_journal = disk.real_path(self._found_journal)

    @property
    def journal_path(self) -> Path:
        if self._found_journal and not self._found_journal.exists():
            self._found_journal = None
        return self._found_journal or self._usual_journal

    def get(self, extension: str) -> disk.File | None:
        if extension not in self._open and (path := self._path_of(extension)):
            self._open[extension] = disk.File(path, self._mode)
            if extension != "mst":
                self.check_not_replaced()
        return self._open.get(extension)

    def _path_of(self, extension: str) -> Path | None:
        if extension == "mst":
            return find_file(self._paths.folder, self._paths.master.name) or self._paths.master
        return None if self._paths.is_backup else self._paths.find(extension)

    def __getitem__(self, extension: str) -> disk.File:
        file = self.get(extension)
        if file is None:
            raise DamagedError(f"{self._paths.spelled(extension)}: this file of the database is missing.")
        return file

    def create(self, extension: str) -> None:
        self._open[extension] = disk.File(self._paths.locate(extension), "x+")
        disk.copy_access(self["mst"].path, self[extension].path)

    def remove(self, extension: str) -> None:
        if file := self.get(extension):
            self._open.pop(extension).close()
            disk.remove(file.path)

    def size(self, extension: str) -> int:
        file = self.get(extension)
        return file.size() if file else ABSENT

    def stamp(self, extension: str) -> tuple[int, int] | None:
        file = self.get(extension)
        return (file.size(), os.fstat(file.fileno()).st_mtime_ns) if file else None

    def read(self, extension: str, offset: int, size: int) -> bytes:
        return self[extension].read(offset, size)

    def check_not_replaced(self) -> None:
        """Writing to files that have been replaced would lose the work, and reading would mix old and new."""
        master, current = self["mst"], self._path_of("mst")
        with file_errors(master.path):
            if not (current and current.exists() and os.path.samestat(current.stat(), os.fstat(master.fileno()))):
                raise IsisError(
                    f"{master.path}: the database was replaced or removed while it was open. Open it again."
                )

    def control(self) -> bytes:
        return self.read("mst", 0, CONTROL_BYTES)

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1].close()


class FilesBefore:
    """The files seen through a journal: the last committed state, whatever has been written since."""

    def __init__(self, files: Files, journal: Journal, journal_file: disk.File) -> None:
        self._files, self._journal, self._journal_file = files, journal, journal_file

    def size(self, extension: str) -> int:
        return self._journal.sizes[extension]

    def read(self, extension: str, offset: int, size: int) -> bytes:
        def page_of(page: int) -> bytes:
            if (extension, page) in self._journal.pages:
                return self._journal.old_page(self._journal_file, extension, page)
            return self._files.read(extension, page * PAGE_SIZE, PAGE_SIZE)

        return read_paged(page_of, offset, min(offset + size, self.size(extension)))
