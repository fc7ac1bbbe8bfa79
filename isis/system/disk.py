"""Every change to a database or an output file goes through this module, so tests can fail each one."""

import errno
import os
import shutil
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeVar

from isis.errors import IsisError, file_error, file_errors

_T = TypeVar("_T")
# On Windows, virus scanners and indexers hold a new file open for a moment.
_PAUSES_WHILE_HELD = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8) if sys.platform == "win32" else ()
_ACCESS_LIST = "system.posix_acl_access"
_MAY_READ = stat.S_IRUSR | stat.S_IRGRP | stat.S_IROTH
# What shares answer when they cannot sync a folder.
_NO_FOLDER_SYNC = (errno.EINVAL, errno.ENOTSUP, errno.ENOSYS, errno.EBADF, errno.EACCES)


class File:
    """An unbuffered binary file, read and written by position."""

    def __init__(self, path: Path, mode: str) -> None:
        self.path = path
        self._file = _patiently(path, lambda: path.open(mode + "b", buffering=0))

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


def _patiently(path: Path, call: Callable[[], _T]) -> _T:
    """Try again for a while where another program may have the file open."""
    pauses = list(_PAUSES_WHILE_HELD)
    while True:
        try:
            return call()
        except OSError as error:
            is_held = _PAUSES_WHILE_HELD and isinstance(error, PermissionError) and _is_a_writable_file(path)
            if not is_held:
                raise file_error(error, path) from error
            if not pauses:
                raise IsisError(
                    f"{path}: another program has this file open, or you may not change it. Close it, and try again."
                ) from error
        time.sleep(pauses.pop(0))


def _is_a_writable_file(path: Path) -> bool:
    return path.is_file() and os.access(path, os.W_OK)


def real_path(path: Path) -> Path:
    """Where a symbolic link leads. Any other path stays as the user wrote it."""
    # Unlike their namesakes in pathlib, these raise neither on a loop of links nor on a closed folder.
    return Path(os.path.realpath(path)) if os.path.islink(path) else path  # noqa: PTH114


def make_folder(folder: Path, like: Path | None = None) -> None:
    """If it is new, it takes the permissions of `like`."""
    with file_errors(folder):
        is_new = not folder.exists()
        folder.mkdir(parents=True, exist_ok=True)
    if like and is_new:
        copy_access(like, folder)


def remove(path: Path) -> None:
    _patiently(path, lambda: path.unlink(missing_ok=True))


def remove_folder(folder: Path) -> None:
    """With all that it holds, as far as that is possible."""
    shutil.rmtree(folder, ignore_errors=True)


def rename(source: Path, target: Path) -> None:
    _patiently(target if target.exists() else source, lambda: source.replace(target))


def sync_file(path: Path) -> None:
    file = File(path, "r+")
    try:
        file.sync()
    finally:
        file.close()


def sync_folder(folder: Path) -> None:
    """Make the creation or removal of a file durable. Windows and some shares have no such call."""
    if sys.platform == "win32":
        return
    try:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            _sync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:
        if error.errno not in _NO_FOLDER_SYNC:
            raise file_error(error, folder) from error


def copy_access(model: Path, path: Path) -> None:
    """Give a file the owner, group and permissions of another, as far as the user and the disk allow.

    A folder that is modelled on a file can be entered by whoever may read that file.
    On Windows a file takes the access list of its folder.
    """
    if sys.platform == "win32":
        return
    with suppress(OSError):
        wanted = model.stat()
        for owner in (-1, wanted.st_uid):
            with suppress(OSError):
                os.chown(path, owner, wanted.st_gid)
        mode = stat.S_IMODE(wanted.st_mode)
        is_folder_like_a_file = path.is_dir() and not model.is_dir()
        if is_folder_like_a_file:
            may_enter = (mode & _MAY_READ) >> 2
            mode |= may_enter | stat.S_IRWXU | path.stat().st_mode & stat.S_ISGID
        if path.stat().st_gid != wanted.st_gid:
            # Another group must not get what was meant for the model's.
            mode &= ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
        path.chmod(mode)
        if sys.platform == "linux" and not is_folder_like_a_file:
            os.setxattr(path, _ACCESS_LIST, os.getxattr(model, _ACCESS_LIST))


def keep_private(folder: Path) -> None:
    """On Windows, files would keep a private folder's access list when they leave it, so there it stays open."""
    if sys.platform != "win32":
        with suppress(OSError):
            folder.chmod(folder.stat().st_mode & ~(stat.S_IRWXG | stat.S_IRWXO))


@contextmanager
def draft_of(path: Path, like: Path | None = None) -> Iterator[Path]:
    """An empty file that becomes `path` if the block succeeds, so `path` is never half written.

    A link is followed. The file keeps the permissions that it had, and a new one takes those of `like`.
    """
    with file_errors(path):
        target = real_path(path)
        model = target if target.exists() else like
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        with file_errors(path):
            draft.touch(0o600 if model and model.exists() else 0o666, exist_ok=False)
            yield draft
            with draft.open("r+b") as written:
                _sync(written.fileno())
        if model:
            copy_access(model, draft)
        rename(draft, target)
        sync_folder(target.parent)
    finally:
        with suppress(OSError):
            draft.unlink()


@contextmanager
def replacing(path: Path, like: Path | None = None) -> Iterator[BinaryIO]:
    """Write a whole file, or leave it as it was."""
    with draft_of(path, like) as draft, draft.open("wb") as stream:
        yield stream


def write_file(path: Path, content: bytes, like: Path | None = None) -> None:
    with replacing(path, like) as stream:
        stream.write(content)


def copy_file(source: Path, target: Path, like: Path | None = None) -> None:
    with file_errors(source), source.open("rb") as original, replacing(target, like) as stream:
        shutil.copyfileobj(original, stream)
