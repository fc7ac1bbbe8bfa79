"""Long runs of unused MFNs are leapt over, and still count as deleted."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.core.handle import core_of
from isis.core.hits import Hits
from isis.storage import master_writer
from isis.storage.master import Census

USED = [1, 2, 127, 128, 1017, 40_000, 40_005, 127 * 700, 127 * 900 + 1]


@pytest.mark.parametrize("profile", [None, "ps2"])
@pytest.mark.parametrize("layout", ["dos", "ffi"])
def test_a_database_with_gaps(tmp_path, layout, profile):
    (tmp_path / "gaps.fst").write_text("1 0 v1")
    last = USED[-1] + 3000
    with isis.create(tmp_path / "gaps", layout=layout) as db, db.batch():
        for mfn in USED:
            master_writer.add(core_of(db).master, [(1, b"water")], mfn)
        master_writer.reserve(core_of(db).master, last + 1)
        db.reindex()
        db.delete(40_000)
    active = [mfn for mfn in USED if mfn != 40_000]
    with isis.open(tmp_path / "gaps", profile=profile) as db:
        assert [record.mfn for record in db] == active
        with pytest.warns(isis.IndexWarning, match="1 changed record"):
            assert db.search("water") == active
        master = core_of(db).master
        with master.store.reading():
            assert master.census() == Census(len(active), last - len(active), pending=1)
            assert list(Hits(master.deleted_bits())) == sorted(set(range(1, last + 1)) - set(active))
            assert sum(count for _, count in master.spans()) < 8000


@given(st.sets(st.integers(1, 100)))
def test_membership_of_hits(mfns):
    hits = Hits.of(mfns)
    assert {mfn for mfn in range(-9, 200) if mfn in hits} == mfns
