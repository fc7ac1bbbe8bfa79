"""Several real processes on one database."""

import subprocess
import sys
import threading
from contextlib import ExitStack

import pytest

import isis
from isis.core.handle import core_of
from isis.maintenance.check import check
from isis.storage import locks
from isis.system import disk
from tests.samples import BOOKS, records_of

COUNTER = """
import isis, sys
with isis.open(sys.argv[1], "r+") as db:
    for turn in range(20):
        db.add([(24, f"{sys.argv[2]} {turn}")])
        while True:
            value = int(db[1].get(1)) + 1
            try:
                db.replace(1, [(1, str(value)), (24, f"{value} " * (value * 37 % 900))])
                break
            except isis.ConflictError:
                pass
        db.update_index()
"""
ENDLESS = """
import isis, sys
with isis.open(sys.argv[1], "r+") as db:
    while True:
        print(db.add([(24, "word " * 300)]), flush=True)
        db.update_index()
"""


def start(script, *arguments):
    return subprocess.Popen([sys.executable, "-c", script, *map(str, arguments)], stdout=subprocess.PIPE, text=True)


def test_writers_take_turns_and_readers_see_whole_records(db):
    db.replace(1, [(1, "0"), (24, "")])
    with ExitStack() as stack, isis.open(db.path) as reader:
        writers = [stack.enter_context(start(COUNTER, db.path, name)) for name in "abc"]
        while any(writer.poll() is None for writer in writers):
            value = int((record := next(iter(reader))).get(1))
            assert record.get(24) == f"{value} " * (value * 37 % 900)
    assert [writer.returncode for writer in writers] == [0, 0, 0]
    assert db[1].get(1) == "60"
    assert len({record.get(24) for record in db}) == len(BOOKS) + 60
    assert not check(core_of(db)).faults


def test_a_killed_writer_loses_nothing_and_leaves_no_lock(books):
    for writes in (1, 2, 5):
        with start(ENDLESS, books) as writer:
            returned = [int(writer.stdout.readline()) for _ in range(writes)]
            writer.kill()
        with isis.open(books, "r+") as db:
            assert all(mfn in db for mfn in returned)
            db.update_index()
            assert not check(core_of(db)).faults


def test_waiting_for_a_writer_ends_in_a_clear_error(db, monkeypatch):
    monkeypatch.setattr(locks, "PATIENCE_SECONDS", 0.05)
    with isis.open(db.path, "r+") as other, db.batch():
        db.add([(1, "x")])
        assert len(other) == len(BOOKS)
        with pytest.raises(isis.BusyError, match="busy"):
            other.add([(1, "y")])


def test_threads_may_share_a_database(db):
    threads = [threading.Thread(target=lambda: [db.add([(1, "x")]) for _ in range(20)]) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(db) == len(BOOKS) + 80


def test_read_only_media_open_for_reading(books, monkeypatch):
    real = disk.File.__init__

    def read_only(self, path, mode):
        if mode != "r":
            raise isis.IsisError(f"{path}: read-only file system.")
        real(self, path, mode)

    monkeypatch.setattr(disk.File, "__init__", read_only)
    assert len(records_of(books)) == len(BOOKS)
    with pytest.raises(isis.IsisError, match="read-only"):
        isis.open(books, "r+")
