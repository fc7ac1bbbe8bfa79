"""Every change that the engine makes on disk goes through this module, so tests can fail each one."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from isis.errors import file_error, file_errors


class File:
    """An unbuffered binary file, read and written by position."""

    def __init__(self, path: Path, mode: str) -> None:
        self.path = path
        with file_errors(path):
            self._file = path.open(mode + "b", buffering=0)

    def fileno(self) -> int:
        return self._file.fileno()

    def size(self) -> int:
        return os.fstat(self.fileno()).st_size

    def read(self, offset: int, size: int) -> bytes:
        """Fewer bytes come back at the end of the file."""
        try:
            self._file.seek(offset)
            return bytes(self._file.read(size))
        except OSError as error:
            raise file_error(error, self.path) from error

    def write(self, offset: int, data: bytes | bytearray) -> None:
        with file_errors(self.path):
            self._file.seek(offset)
            rest = memoryview(data)
            while rest:
                rest = rest[self._file.write(rest) :]

    def truncate(self, size: int) -> None:
        with file_errors(self.path):
            self._file.truncate(size)

    def sync(self) -> None:
        with file_errors(self.path):
            _sync(self.fileno())

    def close(self) -> None:
        self._file.close()


def _sync(descriptor: int) -> None:
    if sys.platform == "darwin":
        import fcntl

        # On macOS, fsync leaves the data in the drive's cache. Not every file system has the full call.
        with suppress(OSError):
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
            return
    os.fsync(descriptor)


def remove(path: Path) -> None:
    with file_errors(path):
        path.unlink(missing_ok=True)


def rename(source: Path, target: Path) -> None:
    with file_errors(target):
        source.replace(target)


def sync_folder(folder: Path) -> None:
    """Make the creation or removal of a file durable. Windows has no such call."""
    if sys.platform != "win32":
        with file_errors(folder):
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                os.fsync(descriptor)
            finally:
                os.close(descriptor)


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A temporary name that becomes `path` if the block succeeds, so `path` is never half written."""
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}.tmp")
    try:
        with file_errors(path):
            yield draft
            with draft.open("r+b") as written:
                _sync(written.fileno())
        rename(draft, path)
        sync_folder(path.parent)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write a whole file, or leave it as it was."""
    with draft_of(path) as draft, draft.open("xb") as stream:
        yield stream


def write_file(path: Path, content: bytes) -> None:
    with replacing(path) as stream:
        stream.write(content)
