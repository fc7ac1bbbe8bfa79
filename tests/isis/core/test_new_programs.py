"""Where workers cannot be forked, as on Windows and macOS, an inversion is shared with new programs."""

import os
import sys

import pytest

import isis
from isis.core import shared_work
from isis.core.core import Core
from isis.system import workers
from tests.samples import index_of


@pytest.fixture
def read_here(monkeypatch):
    """The MFNs that this process has decoded itself."""
    monkeypatch.setattr(workers, "can_fork", lambda: False)
    monkeypatch.setattr(shared_work, "WORTH_NEW_PROGRAMS", 0)
    if workers.available(2, has_recipe=True) < 2:
        pytest.skip("this system has one core")
    mfns, decode = [], Core.decode
    monkeypatch.setattr(Core, "decode", lambda core, stored: mfns.append(stored.mfn) or decode(core, stored))
    return mfns


def test_they_make_the_same_index(db, read_here, monkeypatch):
    (db.path.parent / "pickle.py").write_text("raise SystemExit")
    monkeypatch.chdir(db.path.parent)
    monkeypatch.setattr(sys, "path", ["", *sys.path])
    rules = {"fst": "24 4 mhu,v24\n70 0 (v70/)", "stopwords": ["WATER"]}
    db.reindex(**rules)
    assert read_here == []
    by_workers = index_of(db)
    monkeypatch.setattr(sys, "executable", os.fspath(db.path.parent / "no-python"))
    db.reindex(**rules)
    assert len(read_here) == len(db)
    assert index_of(db) == by_workers
    assert not db.postings("WATER")


def test_records_that_are_not_yet_committed_are_indexed_here(db, read_here):
    with db.batch():
        mfn = db.add([(24, "Uncommitted")])
        db.reindex()
    assert db.search("uncommitted") == [mfn]
    assert mfn in read_here


def test_the_fault_that_stops_a_worker_is_reported(db, read_here):
    with pytest.raises(isis.FormatError, match="in record 4, division by zero"):
        db.reindex(fst="1 0 f(1/(mfn-4),1,0)")
