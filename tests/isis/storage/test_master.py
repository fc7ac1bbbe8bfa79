import struct
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from tests.isis.storage.by_hand import SHAPES, write_master
from tests.samples import BOOKS, LAYOUTS, field_lists, make, overwrite, records_of, scratch, snapshot


@pytest.mark.parametrize("shift", [0, 3, 6])
@pytest.mark.parametrize("order", "<>")
@pytest.mark.parametrize("shape", SHAPES)
def test_every_variant_opens_unaided(tmp_path, shape, order, shift):
    versions = [(mfn, [(10, b"n%d" % mfn * (mfn % 40)), (20, b"x")], {}) for mfn in range(1, 140)]
    versions += [
        (2, [(10, b"second version")], {"flags": 512, "locked": True}),
        (3, [(10, b"gone")], {"deleted": 1}),
        (4, [], {"erased": True}),
        (140, [(1, b"new")], {"flags": 1024}),
    ]
    path = write_master(tmp_path / "db", versions, shape, order, shift, stale=[(141, [(1, b"stale")], {})])
    with isis.open(path) as db:
        found = {record.mfn: record.fields for record in db}
        assert list(found) == [1, 2, *range(5, 141)]
        assert (found[2], found[140], db[41].fields) == (
            [(10, "second version")],
            [(1, "new")],
            [(10, "n41"), (20, "x")],
        )
        assert len(db) == 138
    with isis.open(path, "r+") as db:
        assert db.add([(5, "added")]) == 141
    assert records_of(path) == found | {141: [(5, "added")]}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("count", [0, 1, 20, 21])
def test_a_lone_record_that_might_fit_two_variants(tmp_path, shape, count):
    fields = [(tag, b"ab") for tag in range(1, count + 1)]
    path = write_master(tmp_path / "db", [(1, fields, {})], shape)
    assert records_of(path) == {1: [(tag, "ab") for tag, _ in fields]}


@given(st.sampled_from(LAYOUTS), st.lists(field_lists, max_size=8))
def test_what_is_added_is_read_back(layout, records):
    with scratch() as folder:
        assert list(records_of(make(folder / "db", records, layout=layout, encoding="utf-8")).values()) == records


@pytest.mark.parametrize("layout", LAYOUTS)
def test_an_empty_database_remembers_its_layout(tmp_path, cli, layout):
    cli("create", "new", "--layout", layout)
    with isis.open(tmp_path / "new", "r+") as db:
        db.add([(1, "x")])
        db.reindex(fst="1 0 v1")
    (tmp_path / "new.toml").unlink()
    assert f'"layout": "{layout}"' in cli("info", "new", "--json").stdout


@pytest.mark.parametrize("name", ["books", "BOOKS", "Books.MST", "books.mst", "."])
def test_ways_to_name_a_database(books, name):
    assert len(records_of(books.parent / name)) == len(BOOKS)


def test_a_folder_with_two_databases_names_both(books):
    make(books.parent / "maps", [])
    with pytest.raises(isis.IsisError, match="books, maps"):
        isis.open(books.parent)


@pytest.mark.parametrize("mfn", [0, -1, 5, 10**30, "1"])
def test_a_missing_record_is_an_error(db, mfn):
    assert mfn not in db
    with pytest.raises(isis.RecordNotFoundError, match="there is no record"):
        db[mfn]


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.unlink(), "no such database"),
        (lambda path: path.write_bytes(b""), "the file is empty"),
        (lambda path: path.write_bytes(b"Dear reader," * 99), "not an ISIS master file"),
        (lambda path: path.write_bytes(path.read_bytes()[:200]), "record 2 ends past the end of the file"),
        (lambda path: path.with_suffix(".xrf").unlink(), "books.xrf: the cross-reference file is missing"),
        (lambda path: path.with_suffix(".xrf").write_bytes(bytes(512)), "block 1 is not a cross-reference block"),
        (lambda path: overwrite(path, 84, b"\xff\x7f"), "record 1 has a field that ends past the end"),
    ],
)
def test_a_bad_file_gets_one_clear_message(books, cli, damage, message):
    damage(books)
    error = cli("show", "books", status=1).stderr
    assert message in error
    assert error.count("\n") == 1


def test_records_before_the_damage_are_delivered(books):
    books.write_bytes(books.read_bytes()[:300])
    with isis.open(books) as db:
        records = iter(db)
        assert [next(records).mfn, next(records).mfn] == [1, 2]
        with pytest.raises(isis.DamagedError, match=r"record 3 .* isis repair"):
            next(records)


def test_an_absurd_length_is_refused(tmp_path):
    path = make(tmp_path / "db", BOOKS, layout="ffi")
    overwrite(path, 68, struct.pack("<l", 2_000_000_000))
    with pytest.raises(isis.DamagedError, match="claims a length of 2,000,000,000"):
        records_of(path)


def test_reading_changes_no_file(books, cli):
    before = snapshot(books.parent)
    for command in (["info"], ["show"], ["terms"], ["check"], ["search", "water"]):
        cli(command[0], "books", *command[1:])
    assert snapshot(books.parent) == before


def test_memory_does_not_grow_with_the_file(tmp_path):
    path = make(tmp_path / "db", [[(1, "x" * 2000)]] * 3000)
    with isis.open(path) as db:
        tracemalloc.start()
        count = sum(1 for _ in db)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert count == 3000
    assert peak < path.stat().st_size / 6


def test_create_replaces_nothing_without_force(books):
    with pytest.raises(isis.IsisError, match="exists already"):
        isis.create(books)
    assert len(records_of(books)) == len(BOOKS)
    isis.create(books, force=True).close()
    assert records_of(books) == {}
