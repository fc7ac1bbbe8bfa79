"""The rules of locking, which are the same on every platform."""

import errno
import os
import sys
from contextlib import ExitStack, closing

import pytest

import isis
from isis.storage import locks
from isis.system import disk, lock_calls
from tests.samples import BOOKS, records_of


@pytest.fixture(autouse=True)
def _no_long_waits(monkeypatch):
    monkeypatch.setattr(locks, "PATIENCE_SECONDS", 0.05)


@pytest.fixture
def opened(tmp_path):
    """Opens the same file once more."""
    (tmp_path / "file").write_bytes(b"content")
    with ExitStack() as stack:
        yield lambda mode="r+": stack.enter_context(closing(disk.File(tmp_path / "file", mode)))


def test_readers_share_a_lock_that_keeps_a_writer_out(opened):
    first, second, writer = opened("r"), opened("r"), opened()
    assert locks.try_lock(first, shared=True)
    assert locks.try_lock(second, shared=True)
    locks.unlock(first)
    assert not locks.try_lock(writer)
    locks.unlock(second)
    assert locks.try_lock(writer)


def test_an_exclusive_lock_keeps_everyone_out_until_its_own_file_closes(opened):
    holder, other, passer_by = opened(), opened(), opened()
    locks.lock(holder)
    locks.unlock(passer_by)
    passer_by.close()
    assert not locks.try_lock(other)
    assert not locks.try_lock(other, shared=True)
    holder.close()
    assert locks.try_lock(other)


@pytest.mark.parametrize("shared", [True, False])
def test_a_lock_hinders_no_read_or_write(opened, shared):
    holder, other = opened(), opened()
    locks.lock(holder, shared)
    other.write(0, b"C")
    assert (other.read(0, 100), holder.size()) == (b"Content", 7)


@pytest.mark.skipif(sys.platform != "linux", reason="asks Linux which bytes are locked")
def test_linux_locks_the_byte_that_windows_does_and_none_of_the_content(opened):
    import fcntl

    locks.lock(opened())
    probe = opened().fileno()
    fcntl.lockf(probe, fcntl.LOCK_EX | fcntl.LOCK_NB, 2**42, 0)
    with pytest.raises(BlockingIOError):
        fcntl.lockf(probe, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, 2**42)


@pytest.mark.skipif(sys.platform == "win32", reason="version 0.1.0 used flock only elsewhere")
def test_our_locks_and_those_of_version_0_1_0_exclude_each_other(opened):
    import fcntl

    old, new, other = opened().fileno(), opened(), opened()
    fcntl.flock(old, fcntl.LOCK_SH)
    assert not locks.try_lock(new)
    # The attempt that failed has left nothing behind.
    assert locks.try_lock(other, shared=True)
    locks.unlock(other)
    fcntl.flock(old, fcntl.LOCK_UN)
    assert locks.try_lock(new)
    with pytest.raises(BlockingIOError):
        fcntl.flock(old, fcntl.LOCK_SH | fcntl.LOCK_NB)
    locks.unlock(new)
    fcntl.flock(old, fcntl.LOCK_EX | fcntl.LOCK_NB)


@pytest.mark.skipif(sys.platform != "linux", reason="reads Linux's table of mounts")
@pytest.mark.parametrize(("kind", "is_whole_file_locked"), [("ext4", True), ("cifs", False), ("nfs4", False)])
def test_the_whole_file_is_never_locked_on_a_share(opened, tmp_path, monkeypatch, kind, is_whole_file_locked):
    import fcntl

    device = tmp_path.stat().st_dev
    (tmp_path / "mounts").write_text(
        "20 1 999:1 / /other rw - nfs server:/other rw\n"
        f"21 1 {os.major(device)}:{os.minor(device)} / /library rw shared:7 - {kind} source rw\n"
    )
    monkeypatch.setattr(lock_calls, "_MOUNTS", tmp_path / "mounts")
    monkeypatch.setattr(lock_calls, "_is_share", lock_calls._is_share.__wrapped__)
    flocked = []
    monkeypatch.setattr(fcntl, "flock", lambda descriptor, _: flocked.append(descriptor))
    locks.lock(opened())
    assert bool(flocked) == is_whole_file_locked
    assert not locks.try_lock(opened(), shared=True)


def test_importing_a_master_with_stopwords_does_not_wait_for_itself(books, tmp_path):
    books.with_suffix(".stw").write_text("AND\nOF\n")
    isis.import_file(books, tmp_path / "copy" / "books")
    assert list(records_of(tmp_path / "copy").values()) == BOOKS


def test_a_file_system_without_locks_is_read_but_not_written(books, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(lock_calls, "lock", refuse)
    monkeypatch.setattr(lock_calls, "unlock", refuse)
    with pytest.raises(isis.IsisError, match="no locks available"), isis.open(books, "r+") as db:
        db.add([(24, "New")])
    assert list(records_of(books).values()) == BOOKS
