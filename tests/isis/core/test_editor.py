import struct
import sys

import pytest

import isis
from isis.core.handle import core_of
from isis.storage.xrf import NEW, UPDATED
from tests.samples import BOOKS, make, overwrite, records_of, snapshot


def stored(db, mfn):
    core = core_of(db)
    with core.store.reading():
        return core.master.pointer(mfn), core.master.read(mfn)


def test_unescos_updating_technique(db):
    indexed = stored(db, 2)[0]
    assert (indexed.flags, stored(db, db.add([(24, "New")]))[0].flags) == (0, NEW)

    db.replace(2, [(24, "A first change")])
    first, record = stored(db, 2)
    assert (first.flags, record.previous) == (UPDATED, indexed.offset)
    assert first.offset > indexed.offset

    db.replace(2, [(24, "Shorter")])
    assert stored(db, 2)[0] == first

    db.replace(2, [(24, "Longer than the first change was")])
    pointer, record = stored(db, 2)
    assert (pointer.offset > first.offset, record.previous) == (True, indexed.offset)

    db.update_index()
    pointer, record = stored(db, 2)
    assert (pointer.flags, record.previous) == (0, 0)


def test_delete_and_undelete(db):
    db.delete(2)
    assert ([record.mfn for record in db], len(db)) == ([1, 3, 4], 3)
    for action in (db.__getitem__, db.delete, lambda mfn: db.replace(mfn, [])):
        with pytest.raises(isis.RecordNotFoundError, match="record 2 is deleted"):
            action(2)
    db.update_index()
    db.undelete(2)
    db.update_index()
    assert (db[2].fields, db.search("deserts")) == (BOOKS[1], [2])
    with pytest.raises(isis.IsisError, match="is not deleted"):
        db.undelete(2)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ([(24, "ok"), (70, "Łukasz")], r"field 70 has the character 'Ł' \(U\+0141\), which cp850 lacks"),
        ([(24, "é"), (69, "x" * 40_000)], "this layout holds 32,767 .* field 69"),
        ([(0, "x")], "field 0 is outside"),
        ([(40_000, "x")], "field 40000 is outside"),
        ([(24, b"bytes")], "a number and a text"),
        (None, "a list of"),
    ],
)
def test_a_refused_record_writes_nothing(db, fields, message):
    before = snapshot(db.path.parent)
    for write in (db.add, lambda fields: db.replace(1, fields)):
        with pytest.raises(isis.RecordRefusedError, match=message):
            write(fields)
    assert snapshot(db.path.parent) == before


def test_ffi_holds_long_records(tmp_path):
    fields = [(1, "x" * 900_000)]
    assert records_of(make(tmp_path / "db", [fields], layout="ffi")) == {1: fields}


def test_an_unchanged_record_is_not_rewritten(db):
    before = snapshot(db.path.parent)
    db.replace(1, db[1].fields)
    assert snapshot(db.path.parent) == before


def test_accents_typed_into_an_ascii_database_settle_its_encoding(tmp_path):
    path = make(tmp_path / "db", [[(1, "plain")]])
    path.with_suffix(".toml").unlink()
    with isis.open(path, "r+") as db:
        # In cp850 these two bytes are also UTF-8 for é.
        db.add([(1, "caf├®")])
    assert records_of(path)[2] == [(1, "caf├®")]


def test_a_second_writer_follows_the_encoding_that_the_first_settled(tmp_path):
    path = make(tmp_path / "db", [[(1, "plain")]])
    path.with_suffix(".toml").unlink()
    with isis.open(path, "r+", "cp1252") as first, isis.open(path, "r+") as second:
        assert second.encoding == "cp850"
        first.add([(1, "été")])
        second.add([(1, "à")])
    assert list(records_of(path).values())[1:] == [[(1, "été")], [(1, "à")]]
    with isis.open(path, "r+", "cp850") as db, pytest.raises(isis.IsisError, match="recorded as cp1252"):
        db.add([(1, "é")])


def test_an_edit_of_a_record_that_someone_else_changed_is_reported(db):
    mine = db[1]
    with isis.open(db.path, "r+") as other:
        other.replace(1, [(24, "Theirs")])
    for write in (lambda: db.replace(1, [(24, "Mine")]), lambda: db.delete(1)):
        with pytest.raises(isis.ConflictError, match="someone else changed record 1"):
            write()
    assert db[1].fields == [(24, "Theirs")]
    with pytest.raises(isis.ConflictError):
        db.replace(1, [(24, "Mine")], expected=mine)
    db.replace(1, [(24, "Mine")])
    db.replace(1, [(24, "Mine again")])


def test_indexing_or_compacting_by_someone_else_is_no_conflict(db, cli):
    db.replace(1, [(24, "Mine, and rather long")])
    db.replace(1, [(24, "Mine")])
    db[1]
    cli("compact", "books")
    db.replace(1, [(24, "Still mine")])
    assert records_of(db.path)[1] == [(24, "Still mine")]


def test_a_batch_is_all_or_nothing(db):
    def interrupted():
        with db.batch():
            db.replace(1, [*db[1].fields, (1, "x")])
            db.add([(24, "New")])
            assert (len(db), len(records_of(db.path))) == (5, 4)
            raise KeyboardInterrupt

    before = snapshot(db.path.parent)
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert snapshot(db.path.parent) == before
    db.replace(1, [(24, "No conflict with what was undone")])


def test_records_can_be_changed_while_iterating(db):
    seen = []
    for record in db:
        seen.append(record.get(1))
        if record.mfn < 4:
            db.replace(record.mfn + 1, [(1, f"after {record.mfn}")])
    assert seen == ["", "after 1", "after 2", "after 3"]


def test_a_stale_control_record_never_lets_a_record_be_overwritten(books):
    old_control = books.read_bytes()[:16]
    with isis.open(books, "r+") as db:
        db.replace(1, [(24, "Changed")])
    overwrite(books, 0, old_control)
    with isis.open(books, "r+") as db, pytest.raises(isis.DamagedError, match="record 1 lies past the end"):
        db.add([(24, "x")])


def test_a_full_master_is_refused(books):
    overwrite(books, 8, struct.pack("<lH", 1 << 20, 1))
    with books.open("r+b") as file:
        file.truncate(512 << 20)
    with isis.open(books, "r+") as db, pytest.raises(isis.IsisError, match="that its layout can address"):
        db.add([(24, "x")])


def test_read_only_and_closed_databases_refuse(books):
    with isis.open(books) as db, pytest.raises(isis.IsisError, match="reading only"):
        db.add([(1, "x")])
    with pytest.raises(isis.IsisError, match="closed"):
        db[1]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows replaces no file that is open")
def test_a_writer_notices_that_its_files_were_replaced(db, cli):
    cli("backup", "books")
    cli("restore", "books", "--force")
    with pytest.raises(isis.IsisError, match="replaced or removed"):
        db.add([(1, "would be lost")])
