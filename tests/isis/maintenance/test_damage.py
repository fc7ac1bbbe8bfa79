import random
import struct

import pytest

import isis
from tests.isis.storage.by_hand import write_master
from tests.samples import BOOKS, FST, LAYOUTS, make, overwrite, records_of, snapshot, state_of


@pytest.fixture(params=["dos", "linux", "ffi"])
def edited(tmp_path, request):
    """Old versions, a deleted record, and records that span several blocks."""
    records = [[(24, f"title {n} " * (90 if n % 9 == 0 else 6)), (70, "Léo, Zoé")] for n in range(1, 61)]
    path = make(tmp_path / "old" / "db", records, layout=request.param)
    path.with_suffix(".fst").write_text(FST)
    with isis.open(path, "r+") as db:
        db.reindex()
        db.replace(5, [(24, "the newest version")])
        db.delete(6)
        db.update_index()
    return path


def zero_xrf(path):
    path.with_suffix(".xrf").write_bytes(bytes(512))


def swap_pointers(path):
    xrf = path.with_suffix(".xrf")
    overwrite(xrf, 4, xrf.read_bytes()[8:12] + xrf.read_bytes()[4:8])


HARMLESS = {
    "lost XRF": lambda path: path.with_suffix(".xrf").unlink(),
    "zeroed XRF": zero_xrf,
    "noise for an XRF": lambda path: path.with_suffix(".xrf").write_bytes(random.Random(1).randbytes(512)),
    "wrong XRF": swap_pointers,
    "wiped pointer": lambda path: overwrite(path.with_suffix(".xrf"), 12, bytes(4)),
    "pointer before the start": lambda path: overwrite(path.with_suffix(".xrf"), 12, struct.pack("<l", 2)),
    "lost control record": lambda path: overwrite(path, 0, b"\xff" * 16),
    "absurd record count": lambda path: overwrite(path, 4, struct.pack("<l", 16_000_000)),
    "stale control record": lambda path: overwrite(path, 4, struct.pack("<llH", 2, 1, 257)),
    "zeroed leaves": lambda path: overwrite(path.with_suffix(".l01"), 0, bytes(100)),
    "cut postings": lambda path: path.with_suffix(".ifp").write_bytes(path.with_suffix(".ifp").read_bytes()[:600]),
    "wrong posting": lambda path: overwrite(path.with_suffix(".ifp"), 39, b"\x09"),
}


@pytest.mark.parametrize("name", HARMLESS)
def test_damage_is_found_and_repair_loses_nothing(edited, cli, name):
    whole = state_of(edited)
    cli("check", "old")
    HARMLESS[name](edited)
    damaged = snapshot(edited.parent)
    assert "isis " in cli("check", "old", status=1).stderr
    cli("repair", "old", "new/db")
    assert state_of(edited.parent.with_name("new")) == whole
    assert snapshot(edited.parent) == damaged
    cli("check", "new")


@pytest.mark.parametrize("with_xrf", [True, False])
@pytest.mark.parametrize("filler", [bytes(512), random.Random(2).randbytes(512), None], ids=["zeros", "noise", "cut"])
@pytest.mark.parametrize("block", [3, 4, 12])
def test_a_lost_block_costs_only_the_records_in_it(edited, cli, block, filler, with_xrf):
    whole, data = records_of(edited), edited.read_bytes()
    edited.write_bytes(data[: block * 512] + (filler + data[(block + 1) * 512 :] if filler else b""))
    cli("check", "old", status=1)
    if not with_xrf:
        edited.with_suffix(".xrf").unlink()
    message = cli("repair", "old", "new/db", status=1).stderr
    saved = records_of(edited.parent.with_name("new"))
    if not filler:
        # Their later versions were cut off, which only the XRF can tell.
        assert ("record 5: its newest version is damaged" in message) == with_xrf
        saved = {mfn: fields for mfn, fields in saved.items() if mfn not in (5, 6)} | {5: whole[5]}
    assert saved.items() <= whole.items()
    assert all(f"record {mfn}:" in message for mfn in whole.keys() - saved.keys())
    assert len(saved) >= (len(whole) - 7 if filler else 7)


def test_repair_stops_at_the_logical_end_and_clears_locks(tmp_path, cli):
    versions = [(1, [(1, b"old")], {}), (2, [(1, b"b")], {"locked": True}), (1, [(1, b"new")], {})]
    path = write_master(tmp_path / "db", versions, stale=[(1, [(1, b"stale")], {}), (3, [(1, b"stale")], {})])
    assert "locked" in cli("check", "db").stdout
    path.with_suffix(".XRF").unlink()
    assert "locks cleared: 1" in cli("repair", "db", "new").stderr
    assert records_of(tmp_path / "new") == {1: [(1, "new")], 2: [(1, "b")]}
    assert "locked" not in cli("check", "new").stdout


def test_repair_of_something_else(tmp_path, cli):
    (tmp_path / "x.mst").write_bytes(random.Random(3).randbytes(50_000))
    assert "no ISIS record" in cli("repair", "x", "new", status=1).stderr


@pytest.mark.parametrize(
    ("encoding", "bad", "message"),
    [
        ("utf-8", "forÃªt".encode(), "encoded twice: 'forÃªt' should read 'forêt'"),
        ("utf-8", b"for\xeat", "not UTF-8"),
        ("cp850", "forêt".encode(), "is UTF-8, not cp850"),
        ("cp850", "forêt dorée".encode("cp1252"), "looks like cp1252"),
    ],
)
def test_mixed_and_double_encoded_text_is_flagged(tmp_path, cli, encoding, bad, message):
    make(tmp_path / "db", [*BOOKS, [(9, bad.decode(encoding, "surrogateescape"))]], encoding=encoding)
    (finding,) = [line for line in cli("check", "db", status=1).stdout.splitlines() if line.startswith("fault")]
    assert "record 5, field 9" in finding
    assert message in finding


def test_compact_keeps_records_mfns_and_index(edited, cli):
    before, size = state_of(edited), edited.stat().st_size
    with isis.open(edited, "r+") as db:
        for fields in ([(1, "x" * 5000)], before[0][1]):
            db.replace(1, fields)
    assert "1 deleted record removed" in cli("compact", "old").stderr
    assert (state_of(edited), edited.stat().st_size <= size) == (before, True)
    cli("check", "old")


def test_compact_without_an_fst_keeps_what_a_later_update_needs(books, cli):
    fst = books.with_suffix(".fst").rename(books.with_name("away"))
    with isis.open(books, "r+") as db:
        db.replace(1, [(24, "Glaciers")])
        db.delete(2)
    cli("compact", "books")
    fst.rename(books.with_suffix(".fst"))
    assert "afresh" not in cli("index", "books").stderr
    cli("check", "books")


@pytest.mark.parametrize("layout", LAYOUTS)
def test_backup_and_restore(tmp_path, cli, layout):
    path = make(tmp_path / "db", [*BOOKS[:2] * 19, [(24, "kuća")]], layout=layout, encoding="cp852")
    path.with_suffix(".fst").write_text(FST)
    with isis.open(path, "r+") as db:
        db.delete(2)
        db.reindex()
    whole, info = state_of(path), cli("info", "db").stdout
    cli("backup", "db")
    assert "--force" in cli("backup", "db", status=1).stderr
    with isis.open(path, "r+") as db:
        db.replace(1, [(24, "a mistake")])
    assert "--force" in cli("restore", "db", status=1).stderr
    cli("restore", "db", "--force")
    assert (state_of(path), cli("info", "db").stdout) == (whole, info)
    cli("import", "db.bkp", "elsewhere/copy")
    assert state_of(tmp_path / "elsewhere") == whole
    path.with_suffix(".bkp").write_bytes(path.with_suffix(".bkp").read_bytes()[:1000])
    assert "nothing was replaced" in cli("restore", "db", "--force", status=1).stderr
    assert state_of(path) == whole
