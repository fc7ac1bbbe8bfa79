"""Safe access to the files of one database, shared between processes.

`reading()` gives a committed state that holds still; `writing()` gives a transaction. Writers take
turns on a lock on the XRF. Readers share a lock on the MST, which a writer takes only for a moment,
so a `reading()` block must be short and must never hand control to the user's code.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Protocol

from isis.errors import DamagedError, IsisError
from isis.storage import locks, ownership, replacement
from isis.storage.files import Files, FilesBefore
from isis.storage.journal import ABSENT, CONTROL_BYTES, Journal
from isis.storage.transaction import Transaction, recover
from isis.system import disk
from isis.system.budget import Budget
from isis.system.paths import DatabasePaths
from isis.system.space import Space


class _View(Protocol):
    def size(self, extension: str) -> int: ...
    def read(self, extension: str, offset: int, size: int) -> bytes: ...


class Store:
    def __init__(self, paths: DatabasePaths, budget: Budget, writable: bool = False) -> None:
        self.paths, self.budget, self.writable = paths, budget, writable
        # Rises with every write and rollback, so that read-ahead can tell when it is out of date.
        self.version = 0
        self.space = Space(paths, budget)
        if not paths.is_backup:
            replacement.settle(paths, writable)
        self._files = Files(paths, writable)
        self._view: _View = self._files
        self._threads = threading.RLock()
        self._readers = 0
        self._closed = False
        self._transaction: Transaction | None = None
        self._spoiled = False
        self._before_commit: list[Callable[[], None]] = []
        self._after_commit: list[Callable[[], None]] = []
        self._version_at_start = 0
        # Called at the start of every transaction, which it may refuse.
        self.admit: Callable[[], None] = lambda: None
        self._journal: Journal | None = None
        # The journal of a dead writer that was found to belong to the files.
        self._verified: Journal | None = None
        self._journal_file: disk.File | None = None

    def exists(self, extension: str) -> bool:
        if self._view is self._files:
            return self._files.get(extension) is not None
        return self._view.size(extension) != ABSENT

    def size(self, extension: str) -> int:
        return max(0, self._view.size(extension))

    def read(self, extension: str, offset: int, size: int) -> bytes:
        return self._view.read(extension, offset, size)

    def write(self, extension: str, offset: int, data: bytes) -> None:
        assert self._transaction
        self.version += 1
        self._transaction.write(extension, offset, data)

    def clear(self, extension: str) -> None:
        assert self._transaction
        self.version += 1
        self._transaction.clear(extension)

    def has_written(self) -> bool:
        """Whether a transaction is in progress and has changed something."""
        return self._transaction is not None and self.version != self._version_at_start

    def state(self) -> object:
        """It differs whenever the master or the XRF has been changed, by any program."""
        return self.read("mst", 0, CONTROL_BYTES), self._files.stamp("mst"), self._files.stamp("xrf")

    def interrupted(self) -> bool:
        """Whether this reading sees the files through the journal of an unfinished write."""
        return isinstance(self._view, FilesBefore)

    def damaged(self, extension: str, problem: str) -> DamagedError:
        """An error that names the file and the way out."""
        database = self.paths.master.with_suffix("")
        if extension in ("mst", "xrf"):
            remedy = f"Salvage the rest with: isis repair {database} NEW"
        else:
            remedy = f"Rebuild the index with: isis index {database} --full"
        return DamagedError(f"{self.paths.locate(extension)}: {problem}", remedy)

    @contextmanager
    def reading(self) -> Iterator[None]:
        with self._threads:
            if self._readers or self._transaction:
                yield
                return
            self._check_open()
            master = self._files["mst"]
            locks.wait_until(self._try_to_read, master)
            self._readers += 1
            try:
                yield
            finally:
                self._readers -= 1
                self._stop_reading()

    @contextmanager
    def writing(self) -> Iterator[None]:
        """A block inside another joins its transaction."""
        with self._threads:
            self._check_open()
            if not self.writable:
                raise IsisError(f'{self.paths.master}: opened for reading only. Open it with mode "r+" to write.')
            assert not self._readers
            with self._joined() if self._transaction else self._new_transaction():
                yield

    def recover(self) -> None:
        """Undo an interrupted write now, unless the journal is that of a writer still at work."""
        turn = self._files.get("xrf")
        if self.writable and turn and self._files.journal_path.exists() and locks.try_lock(turn):
            try:
                recover(self._files)
            finally:
                locks.unlock(turn)

    def before_commit(self, action: Callable[[], None]) -> None:
        """For a change to another file that must be on disk whenever this transaction is."""
        self._before_commit.append(action)

    def after_commit(self, action: Callable[[], None]) -> None:
        """For a change that is safe to lose: its failure does not make the transaction fail."""
        self._after_commit.append(action)

    def in_own_transaction(self) -> bool:
        """Waits for another thread's transaction to end."""
        with self._threads:
            return self._transaction is not None

    def reopen(self) -> None:
        """The files open again as they are needed."""
        self._files.check_not_replaced()
        self._files.close()

    def close(self) -> None:
        with self._threads:
            self._closed = True
            self._files.close()

    def _check_unspoiled(self) -> None:
        if self._spoiled:
            raise IsisError(f"{self.paths.master}: a write failed, so the whole batch was undone.")

    def _check_open(self) -> None:
        if self._closed:
            raise IsisError(f"{self.paths.master}: the database has been closed.")

    @contextmanager
    def _new_transaction(self) -> Iterator[None]:
        turn = self._files["xrf"]
        locks.lock(turn)
        try:
            self._files.check_not_replaced()
            recover(self._files)
            self._view = self._transaction = transaction = Transaction(
                self._files, self.budget.unwritten_pages, self.space
            )
            self._spoiled, self._before_commit, self._after_commit = False, [], []
            self._version_at_start = self.version
            try:
                self.admit()
                yield
                self._check_unspoiled()
                for action in self._before_commit:
                    action()
                transaction.commit()
            except BaseException:
                self.version += 1
                # If undoing fails too, the journal stays and the next writer finishes the job.
                with suppress(IsisError):
                    transaction.roll_back()
                raise
            self._view = self._files
            for action in self._after_commit:
                with suppress(IsisError):
                    action()
        finally:
            self._view, self._transaction = self._files, None
            locks.unlock(turn)

    @contextmanager
    def _joined(self) -> Iterator[None]:
        self._check_unspoiled()
        version = self.version
        try:
            yield
        except BaseException:
            # Half a change must not be committed, even if the caller swallows the error.
            self._spoiled |= self.version != version
            raise

    def _try_to_read(self) -> bool:
        if not locks.try_lock(self._files["mst"], shared=True):
            return False
        ready = False
        try:
            ready = not self._files.journal_path.exists() or self._look_through_journal()
        finally:
            if not ready:
                self._stop_reading()
        return ready

    def _look_through_journal(self) -> bool:
        """False while a writer waits for the readers to leave."""
        self._journal_file = file = disk.File(self._files.journal_path, "r")
        if not locks.try_lock(file, shared=True):
            return False
        locks.unlock(file)
        self._journal = Journal.load(file, self._journal)
        if self._journal:
            self._verify(self._journal, file)
            self._view = FilesBefore(self._files, self._journal, file)
        return True

    def _verify(self, journal: Journal, file: disk.File) -> None:
        ownership.require_same_control(self._files, journal, file)
        turn = self._files.get("xrf")
        if journal is self._verified or (turn and not locks.try_lock(turn, shared=True)):
            return
        try:
            # The writer may have added to it before it died.
            if Journal.load(file, journal) is journal:
                ownership.require_same_files(self._files, journal, file)
            self._verified = journal
        finally:
            if turn:
                locks.unlock(turn)

    def _stop_reading(self) -> None:
        self._view = self._files
        if self._journal_file:
            self._journal_file.close()
            self._journal_file = None
        locks.unlock(self._files["mst"])
