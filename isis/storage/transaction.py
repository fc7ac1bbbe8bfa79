"""One all-or-nothing change to the files of a database.

Writes gather in memory as pages. They reach the disk in this order, at commit or when the buffer
is full:

1. The old content of the pages, and checksums of the new, go into the journal, which is synced.
2. Readers that have not seen those journal entries are allowed to finish.
3. The pages are overwritten. Readers carry on, seeing the old state through the journal.

A commit then syncs the files and empties the journal, which is the moment of commitment. Removing it
would not do, since Windows and some shares cannot sync a folder.
"""

from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from itertools import groupby, repeat

from isis.errors import IsisError
from isis.storage import locks
from isis.storage.files import Files, read_paged
from isis.storage.journal import ABSENT, CONTROL_BYTES, EXTENSIONS, PAGE_SIZE, SECTOR, Journal, most_bytes_for
from isis.storage.ownership import require_same_files
from isis.system import disk
from isis.system.folders import is_stage
from isis.system.space import Space

_PAGES_PER_WRITE = 16


class Transaction:
    """The caller holds the writer's lock."""

    def __init__(self, files: Files, buffer_size: int, space: Space) -> None:
        self._files, self._space = files, space
        self._page_limit = max(1, buffer_size // PAGE_SIZE)
        self._old_sizes = {extension: files.size(extension) for extension in EXTENSIONS}
        self._sizes = dict(self._old_sizes)
        self._pages: dict[tuple[str, int], bytearray] = {}
        self._changed: set[str] = set()
        self._journal: Journal | None = None
        self._journal_file: disk.File | None = None

    def size(self, extension: str) -> int:
        return self._sizes[extension]

    def read(self, extension: str, offset: int, size: int) -> bytes:
        if extension not in self._changed:
            return self._files.read(extension, offset, size)
        end = min(offset + size, self._sizes[extension])
        pages = range(offset // PAGE_SIZE, (end - 1) // PAGE_SIZE + 1)
        if end > offset and self._pages.keys().isdisjoint(zip(repeat(extension), pages)):
            return self._files.read(extension, offset, end - offset)
        return read_paged(lambda page: self._page(extension, page), offset, end)

    def write(self, extension: str, offset: int, data: bytes) -> None:
        self._changed.add(extension)
        size = max(0, self._sizes[extension])
        if offset > size:
            data, offset = bytes(offset - size) + data, size
        page, start = divmod(offset, PAGE_SIZE)
        done = 0
        while done < len(data):
            part = data[done : done + PAGE_SIZE - start]
            content = self._pages.get((extension, page))
            if content is None:
                content = self._pages[extension, page] = bytearray(self._page(extension, page))
            content[start : start + len(part)] = part
            done += len(part)
            page, start = page + 1, 0
        self._sizes[extension] = max(size, offset + len(data))
        if len(self._pages) >= self._page_limit:
            self._flush()

    def clear(self, extension: str) -> None:
        """Start a file again from nothing, creating it if need be."""
        self._changed.add(extension)
        self._sizes[extension] = 0
        self._pages = {key: content for key, content in self._pages.items() if key[0] != extension}

    def commit(self) -> None:
        if not self._changed:
            return
        self._flush(cut_off=self._cut_off_pages())
        for extension in sorted(self._changed):
            file = self._files[extension]
            if file.size() != self._sizes[extension]:
                file.truncate(self._sizes[extension])
            file.sync()
        if any(self._old_sizes[extension] == ABSENT for extension in self._changed):
            disk.sync_folder(self._files.folder)
        assert self._journal_file
        _remove_journal(self._files, self._journal_file)

    def roll_back(self) -> None:
        self.close()
        recover(self._files, is_own=True)

    def close(self) -> None:
        if self._journal_file:
            self._journal_file.close()

    def _page(self, extension: str, page: int) -> bytes | bytearray:
        if (extension, page) in self._pages:
            return self._pages[extension, page]
        length = min(PAGE_SIZE, self._sizes[extension] - page * PAGE_SIZE)
        return self._files.read(extension, page * PAGE_SIZE, length) if length > 0 else b""

    def _cut_off_pages(self) -> list[tuple[str, int]]:
        return [
            (extension, page)
            for extension in self._changed
            if self._sizes[extension] < self._old_sizes[extension]
            for page in range(self._sizes[extension] // PAGE_SIZE, -(-self._old_sizes[extension] // PAGE_SIZE))
        ]

    def _flush(self, cut_off: list[tuple[str, int]] | None = None) -> None:
        self._pages = {key: content for key, content in self._pages.items() if not self._is_unchanged(key, content)}
        unsaved = [key for key in (*self._pages, *(cut_off or [])) if self._needs_saving(key)]
        if self._space.is_limited:
            growth = sum(max(0, self._sizes[extension] - self._files.size(extension)) for extension in self._changed)
            self._space.require(growth + most_bytes_for(len(unsaved), len(self._pages)))
        self._protect(unsaved)
        for extension in self._changed:
            if self._files.get(extension) is None:
                self._files.create(extension)
        for extension, page, content in self._runs():
            self._files[extension].write(page * PAGE_SIZE, content)
        self._pages.clear()

    def _runs(self) -> Iterator[tuple[str, int, bytes]]:
        """The unwritten pages, with neighbours joined."""
        # The control record goes last: a program that knows no journal then never sees it point at nothing.
        order = sorted(self._pages, key=lambda key: (key == ("mst", 0), EXTENSIONS.index(key[0]), key[1]))
        for _, group in groupby(enumerate(order), _run_of):
            run = [key for _, key in group]
            yield *run[0], b"".join(self._pages[key] for key in run)

    def _protect(self, pages: list[tuple[str, int]]) -> None:
        """Steps 1 and 2, for pages that are about to be overwritten or cut off."""
        first = self._journal is None
        if self._journal is None or self._journal_file is None:
            self._journal_file = _new_journal(self._files)
            self._journal = Journal.start(self._journal_file, self._old_sizes)
        journal, file = self._journal, self._journal_file
        synced = 0 if first else journal.end
        for control in (self._files.control(), self.read("mst", 0, CONTROL_BYTES)):
            if control not in journal.controls:
                journal.save_control(file, control)
        journal.save_pages(file, ((*key, self._old_page(*key)) for key in dict.fromkeys(pages)))
        concerns_readers = journal.end > synced
        # An interrupted stage is thrown away, never recovered.
        if not is_stage(self._files.folder):
            journal.save_written(file, self._coming_content())
        if journal.end > synced:
            file.sync()
        if first:
            disk.sync_folder(file.path.parent)
        if concerns_readers:
            with _without_readers(self._files, file):
                pass

    def _coming_content(self) -> Iterator[tuple[str, int, bytes]]:
        for extension, page, content in self._runs():
            end = page * PAGE_SIZE + len(content)
            # Until the commit cuts a file that has shrunk, the rest of its last sector keeps what it had.
            rest = self._files.read(extension, end, -end % SECTOR) if self._files.size(extension) > end else b""
            yield extension, page, content + rest

    def _needs_saving(self, key: tuple[str, int]) -> bool:
        return key[1] * PAGE_SIZE < self._old_sizes[key[0]] and not (self._journal and key in self._journal.pages)

    def _is_unchanged(self, key: tuple[str, int], content: bytearray) -> bool:
        """Generating an index again often writes what was there, which then needs no journal."""
        return self._needs_saving(key) and content == self._old_page(*key)

    def _old_page(self, extension: str, page: int) -> bytes:
        length = min(PAGE_SIZE, self._old_sizes[extension] - page * PAGE_SIZE)
        return self._files.read(extension, page * PAGE_SIZE, length)


def _run_of(numbered: tuple[int, tuple[str, int]]) -> tuple[str, int, int]:
    """Equal for neighbouring pages, which can go out in one write."""
    position, (extension, page) = numbered
    return extension, page - position, page // _PAGES_PER_WRITE


@contextmanager
def _without_readers(files: Files, journal_file: disk.File) -> Iterator[None]:
    # New readers wait while the journal is locked, so a stream of them cannot starve the writer.
    locks.lock(journal_file)
    try:
        locks.lock(files["mst"])
    finally:
        locks.unlock(journal_file)
    try:
        yield
    finally:
        locks.unlock(files["mst"])


def _new_journal(files: Files) -> disk.File:
    """Whoever may write the master must be able to recover it. An empty one may be left from the last transaction."""
    path = files.journal_path
    file = disk.File(path, "r+" if path.exists() else "x+")
    disk.copy_access(files["mst"].path, path)
    return file


def _remove_journal(files: Files, journal_file: disk.File) -> None:
    with _without_readers(files, journal_file):
        journal_file.truncate(0)
        try:
            journal_file.sync()
        except IsisError:
            journal_file.close()
            disk.remove(journal_file.path)
            disk.sync_folder(journal_file.path.parent)
        else:
            journal_file.close()
            # It protects nothing now, so a virus scanner or a colleague's ownership may keep it there.
            with suppress(IsisError):
                disk.remove(journal_file.path)


def recover(files: Files, is_own: bool = False) -> None:
    """Undo an unfinished transaction, if there is one. Interrupting this is as safe as not starting it."""
    path = files.journal_path
    if not path.exists():
        return
    with closing(disk.File(path, "r+")) as file:
        if journal := Journal.load(file):
            if not is_own:
                require_same_files(files, journal, file)
            _restore(files, journal, file)
        _remove_journal(files, file)


def _restore(files: Files, journal: Journal, journal_file: disk.File) -> None:
    # Sizes first: on a full disk, this frees the space that the transaction took.
    for extension, size in journal.sizes.items():
        if size == ABSENT:
            files.remove(extension)
        elif files.size(extension) > size:
            files[extension].truncate(size)
    for extension, page, content in journal.old_pages(journal_file):
        files[extension].write(page * PAGE_SIZE, content)
    for extension, size in journal.sizes.items():
        if size != ABSENT:
            files[extension].sync()
    disk.sync_folder(files.folder)
