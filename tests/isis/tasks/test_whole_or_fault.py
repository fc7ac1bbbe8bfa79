"""After damage, a task that reads a whole database gives every record, or else reports a fault."""

import random
import shutil
import struct

import pytest

import isis
from isis.core.handle import core_of
from tests.isis.storage.by_hand import write_master
from tests.public_tasks import TASKS, IncompleteError, public_names
from tests.samples import FST, make, overwrite, records_of, snapshot

# `create` reads nothing, and `restore` reads a backup, which has a test of its own.
READERS = [name for name in TASKS if name not in ("create", "restore")]
LEADER = 18


def title(mfn, day="monday"):
    return f"{day}-{mfn:03} " + "water and soil " * (70 if mfn % 7 == 0 else 3)


@pytest.fixture(scope="module")
def sound(tmp_path_factory):
    """A database with old versions and a deleted record, and its files of the day before."""
    folder = tmp_path_factory.mktemp("sound")
    path = make(folder / "today" / "db", [[(24, title(mfn)), (70, "Brun")] for mfn in range(1, 21)])
    path.with_suffix(".fst").write_text(FST)
    make(folder / "today" / "other", [[(24, "another database")]])
    with isis.open(path, "r+") as db:
        db.reindex()
        shutil.copytree(path.parent, folder / "yesterday")
        with db.batch():
            for mfn in range(21, 26):
                db.add([(24, title(mfn)), (70, "Zola")])
            db.delete(4)
            db.replace(9, [(24, title(9, "tuesday")), (70, "Brun")])
            db.update_index()
        db.backup()
    return folder


def offset_of(path, mfn):
    with isis.open(path) as db, core_of(db).store.reading():
        return core_of(db).master.pointer(mfn).offset


def cut(path, chance):
    file = chance.choice([path, path.with_suffix(".xrf")])
    file.write_bytes(file.read_bytes()[: chance.randrange(file.stat().st_size)])


def fill_a_block(path, chance):
    filler = chance.choice([bytes(512), b"\xf6" * 512, chance.randbytes(512)])
    overwrite(path, 512 * chance.randrange(path.stat().st_size // 512), filler)


def damage_the_control_record(path, chance):
    offset, shape, most = chance.choice([(4, "<l", 40), (8, "<l", 20), (12, "<H", 512), (15, "B", 7)])
    overwrite(path, offset, struct.pack(shape, chance.randint(1, most)))


def damage_a_pointer(path, chance):
    xrf, at = path.with_suffix(".xrf"), 4 * chance.randint(1, 25)
    words = struct.unpack("<128l", xrf.read_bytes())
    wrong = [0, -words[at // 4], chance.choice(words[1:26]), chance.getrandbits(16), -chance.getrandbits(30)]
    overwrite(xrf, at, struct.pack("<l", chance.choice(wrong)))


def damage_a_leader(path, chance):
    # The MFN, the length, the base, the number of fields and the status.
    place, value = chance.choice([(0, 30), (4, 2000), (12, 60), (14, 9), (16, 1)])
    overwrite(path, offset_of(path, chance.randint(1, 25)) + place, struct.pack("<H", chance.randint(1, value)))


def damage_a_directory(path, chance):
    # The first field's position or length, or the second's position.
    place = offset_of(path, chance.randint(1, 25)) + LEADER + chance.choice([2, 4, 8])
    overwrite(path, place, struct.pack("<H", chance.randint(1, 40)))


def older(extension):
    def copy_back(path, chance):
        shutil.copyfile(path.parent.with_name("yesterday") / f"db.{extension}", path.with_suffix(f".{extension}"))

    return copy_back


DAMAGE = {
    "cut": cut,
    "block": fill_a_block,
    "control": damage_the_control_record,
    "pointer": damage_a_pointer,
    "leader": damage_a_leader,
    "directory": damage_a_directory,
    "older XRF": older("xrf"),
    "older master": older("mst"),
}


def damaged_copy(sound, tmp_path, kind, seed):
    shutil.rmtree(tmp_path / "work", ignore_errors=True)
    folder = shutil.copytree(sound, tmp_path / "work") / "today"
    DAMAGE[kind](folder / "db.mst", random.Random(seed))
    return folder


def test_no_public_task_is_left_out():
    assert public_names() <= set(TASKS)


@pytest.mark.parametrize("name", READERS)
def test_each_task_gives_every_record_or_reports_a_fault(sound, tmp_path, name):
    wanted = [fields[0][1][:11].strip() for fields in records_of(sound / "today" / "db").values()]
    assert all(map(TASKS[name](shutil.copytree(sound / "today", tmp_path / "sound")).__contains__, wanted))
    for kind in DAMAGE:
        folder = damaged_copy(sound, tmp_path, kind, name + kind)
        before = snapshot(folder)
        try:
            given = TASKS[name](folder)
        except (isis.IsisError, IncompleteError):
            assert (folder / "db.mst").read_bytes() == before["db.mst"], kind
        else:
            assert [text for text in wanted if text not in given] == [], kind


@pytest.mark.parametrize("kind", DAMAGE)
def test_reading_and_salvage_never_give_a_wrong_record(sound, tmp_path, kind):
    whole = records_of(sound / "today" / "db")
    for seed in range(1 if "older" in kind else 10):
        folder = damaged_copy(sound, tmp_path, kind, seed)
        (folder / "db.fst").unlink()
        try:
            read = records_of(folder / "db")
        except isis.DamagedError:
            read = whole
        assert read == whole, seed
        try:
            result = isis.repair(folder / "db", folder / "saved")
        except isis.DamagedError:
            assert (folder / "db.mst").stat().st_size < 200, seed
            continue
        saved = records_of(folder / "saved")
        wrong = [mfn for mfn in whole | saved if whole.get(mfn) != saved.get(mfn)]
        if result.complete:
            # Only a record whose deletion is in doubt may come back.
            assert wrong in ([], [4]), seed
        else:
            assert kind not in ("control", "pointer", "older XRF") or wrong in ([], [4]), seed
            assert len(wrong) <= 8 or kind == "cut", seed


def test_a_damaged_backup_replaces_nothing(sound, tmp_path):
    whole, data = records_of(sound / "today" / "db"), (sound / "today" / "db.bkp").read_bytes()
    leaders = [data.index(fields[0][1][:11].encode()) - LEADER - 12 for fields in whole.values()]
    refused = 0
    for seed in range(30):
        chance = random.Random(seed)
        folder = damaged_copy(sound, tmp_path, "older XRF", seed)
        backup, before = folder / "db.bkp", records_of(folder / "other")
        if seed % 3 == 0:
            fill_a_block(backup, chance)
        elif seed % 3 == 1:
            backup.write_bytes(data[: chance.randrange(1, len(data))])
        else:
            place = chance.choice(leaders) + chance.choice([0, 4, 12, 14, 16, 20, 22])
            overwrite(backup, place, struct.pack("<H", chance.choice([1, 1, 7, 300])))
        try:
            isis.restore(folder / "other", backup, force=True)
        except isis.IsisError:
            refused += 1
            assert records_of(folder / "other") == before, seed
        else:
            assert records_of(folder / "other") == whole, seed
    assert refused > 20


@pytest.mark.parametrize("kind", ["older XRF", "older master"])
def test_a_master_that_disagrees_is_changed_by_no_one_but_can_be_replaced(sound, tmp_path, kind):
    folder = damaged_copy(sound, tmp_path, kind, 0)
    before = snapshot(folder)
    with isis.open(folder / "db", "r+") as db:
        for write in (lambda: db.add([(24, "x")]), lambda: db.delete(1), db.update_index, lambda: len(db)):
            with pytest.raises(isis.DamagedError, match=r"9, 21-25.*isis repair"):
                write()
        assert db[1].get(24) == title(1)
        assert db.export(tmp_path / "some.jsonl", mfn="10-20").written == 11
    assert snapshot(folder) == before
    assert isis.restore(folder / "db", force=True).complete
    assert records_of(folder / "db") == records_of(sound / "today" / "db")


def test_an_update_that_the_xrf_missed_is_not_compacted_away(tmp_path):
    path = make(tmp_path / "db", [[(24, "old")]])
    with isis.open(path, "r+") as db:
        db.reindex(fst="1 0 v24")
        pointer = path.with_suffix(".xrf").read_bytes()[4:8]
        db.replace(1, [(24, "new")])
        db.add([(24, "last")])
        overwrite(path.with_suffix(".xrf"), 4, pointer)
        with pytest.raises(isis.DamagedError, match=r"MFN 1\)"):
            db.compact()
    isis.repair(path, tmp_path / "saved")
    assert records_of(tmp_path / "saved") == {1: [(24, "new")], 2: [(24, "last")]}


@pytest.mark.parametrize("keeps_xrf", [True, False])
@pytest.mark.parametrize("added", [0, 2])
def test_work_that_both_the_control_record_and_the_xrf_missed_is_saved(tmp_path, added, keeps_xrf):
    path = make(tmp_path / "db", [[(24, "old")], [(24, "second")]])
    xrf = path.with_suffix(".xrf")
    with isis.open(path, "r+") as db:
        db.reindex(fst="1 0 v24")
        control, pointers = path.read_bytes()[:32], xrf.read_bytes()
        db.replace(1, [(24, "new")])
        for number in range(added):
            db.add([(24, f"added {number}")])
        if added:
            # This clears the back pointer, so only the numbering tells.
            db.reindex(fst="1 0 v24")
    whole = records_of(path)
    overwrite(path, 0, control)
    xrf.write_bytes(pointers)
    with isis.open(path, "r+") as db:
        for work in (db.compact, db.backup, lambda: db.add([(24, "x")])):
            with pytest.raises(isis.DamagedError, match=r"MFN 1.*isis repair"):
                work()
    if not keeps_xrf:
        xrf.unlink()
    assert isis.repair(path, tmp_path / "saved").complete
    assert records_of(tmp_path / "saved") == whole


def test_stale_records_do_not_come_to_life_when_the_end_reaches_them(tmp_path):
    def version(mfn):
        return mfn, [(24, b"%04d" % mfn)], {}

    path = write_master(tmp_path / "db", [version(1)], stale=[version(9), version(3), version(4)])
    with isis.open(path, "r+") as db:
        db.add([(24, "mine")])
    assert records_of(path) == {1: [(24, "0001")], 2: [(24, "mine")]}


def test_stale_records_are_no_fault_for_any_task(tmp_path):
    versions = [(mfn, [(24, title(mfn).encode())], {}) for mfn in (1, 2)]
    for name in READERS:
        (folder := tmp_path / name).mkdir()
        write_master(folder / "db", versions, stale=[(3, [(24, b"stale")], {}), (1, [(24, b"stale")], {})])
        make(folder / "other", [])
        given = TASKS[name](folder)
        assert ("monday-001" in given, "monday-002" in given, "stale" in given) == (True, True, False), name


def test_a_binary_field_is_not_taken_for_damage(tmp_path):
    chance = random.Random(5)
    pictures = (chance.randbytes(chance.randint(700, 3000)) + bytes(1100) for _ in range(40))
    records = [[(24, "t" * chance.randint(1, 600)), (90, picture.decode("cp850"))] for picture in pictures]
    assert list(records_of(make(tmp_path / "db", records)).values()) == records
