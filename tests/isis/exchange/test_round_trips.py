import csv
import sqlite3
from contextlib import closing

import openpyxl
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import isis
from isis.cli.main import main
from tests.samples import BOOKS, field_lists, make, overwrite, records_of, scratch, snapshot

KINDS = ("iso", "mrc", "xml", "mrk", "id", "jsonl", "csv", "xlsx", "sqlite", "mst")


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=15)
@given(st.lists(field_lists, min_size=1, max_size=4))
def test_every_field_comes_back(kind, records):
    with scratch() as folder:
        source = make(folder / "a" / "db", records, encoding="utf-8")
        # These two kinds cannot say what their encoding is.
        named = ["--source-encoding", "utf-8"] * (kind in ("iso", "id"))
        for command in (
            ["export", source, folder / f"x.{kind}"],
            ["import", folder / f"x.{kind}", folder / "new", *named],
        ):
            result = CliRunner().invoke(main, list(map(str, command)), catch_exceptions=False)
            assert result.exit_code == 0, result.output
        assert list(records_of(folder / "new").values()) == records


@pytest.mark.parametrize("kind", KINDS)
def test_long_fields_and_code_pages(tmp_path, cli, kind):
    records = [*BOOKS, [(1, "é" * 11_000), (500, "long " * 3000)]]
    cli("export", make(tmp_path / "a" / "db", records), f"x.{kind}")
    cli("import", f"x.{kind}", "new", "--layout", "ffi")
    assert list(records_of(tmp_path / "new").values()) == records


@pytest.mark.parametrize("kind", ["id", "jsonl", "csv", "xlsx", "sqlite", "mst"])
def test_a_selection_keeps_its_mfns(books, cli, kind):
    cli("export", "books", f"out.{kind}", "--query", "water", "--mfn", "2-")
    cli("import", f"out.{kind}", "new")
    assert records_of(books.with_name("new")) == {2: BOOKS[1], 4: BOOKS[3]}


def test_a_formula_stays_text_in_spreadsheets(tmp_path, cli):
    make(tmp_path / "db", [[(1, "=1+1"), (2, "@SUM(A1)"), (3, "007"), (4, "#N/A")]])
    cli("export", "db", "x.csv")
    cli("export", "db", "x.xlsx")
    with (tmp_path / "x.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file)) == [["mfn", "1", "2", "3", "4"], ["1", "'=1+1", "'@SUM(A1)", "007", "#N/A"]]
    cells = openpyxl.load_workbook(tmp_path / "x.xlsx").active[2][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        (text, "s") for text in ("=1+1", "@SUM(A1)", "007", "#N/A")
    ]


def test_sqlite_can_be_queried(books, cli):
    cli("export", "books", "x.db")
    with closing(sqlite3.connect(books.with_name("x.db"))) as connection:
        query = "SELECT mfn, name, text FROM fields JOIN definitions USING (tag) WHERE occurrence = 2"
        assert connection.execute(query).fetchall() == [(1, "Author", "Brun, Léo")]


def test_standard_output(books, cli):
    assert cli("export", "books", "-", "--mfn", "4").stdout == (
        '{"mfn": 4, "fields": [[24, "Soil and water, water and soil"], [70, "Müller, Jörg"]]}\n'
    )
    assert cli("export", "books", "-", "--to", "id", "--mfn", "3").stdout.startswith("!ID 000003\n!v024!Études")


def test_a_record_that_does_not_fit_is_named(tmp_path, cli):
    make(tmp_path / "db", [[(1, "x" * 9000)] * 12, [(1, "ж")], [(1, "fits")]], layout="ffi", encoding="utf-8")
    error = cli("export", "db", "x.iso", "--to-encoding", "cp850", status=1).stderr
    assert "record 1: it takes 108," in error
    assert "record 2: cp850 lacks the character 'ж'" in error
    assert "Exported 1 record" in error


def test_nothing_is_overwritten(books, cli):
    books.with_name("x.csv").write_text("mine")
    before = snapshot(books.parent)
    assert "--force" in cli("export", "books", "x.csv", status=1).stderr
    assert "part of the database" in cli("export", "books", "books.xrf", "--to", "csv", "--force", status=1).stderr
    assert "--to" in cli("export", "books", "x.doc", status=1).stderr
    assert snapshot(books.parent) == before
    cli("export", "books", "x.csv", "--force")


def test_a_reformatting_fst_in_both_directions(books, cli):
    books.with_name("re.fst").write_text("100 0 (v70/)\n650 2 v69\n1 0 mfn(2),'%'")
    cli("export", "books", "x.jsonl", "--fst", "re.fst", "--mfn", "2")
    cli("import", "x.jsonl", "out")
    cli("import", "books", "in", "--fst", "re.fst")
    expected = [(100, "Brun, Léo"), (650, "deserts"), (650, "plant life"), (1, "02%")]
    assert records_of(books.with_name("out"))[2] == records_of(books.with_name("in"))[2] == expected
    with isis.open(books) as db:
        assert db[2].fields == BOOKS[1]


def test_marc_tags_made_by_an_fst_are_not_mapped_again(books, cli):
    books.with_name("books.marc.toml").write_text('[[field]]\ntag = "500"\nsubfields.a = "v24"\n')
    books.with_name("re.fst").write_text("245 0 '00^a'v24")
    cli("export", "books", "x.mrc", "--fst", "re.fst", "--mfn", "2")
    cli("import", "x.mrc", "new")
    assert records_of(books.with_name("new")) == {1: [(245, "00^aPlants without water")]}
    cli("export", "books", "out/db.mst", "--fst", "re.fst")
    cli("import", "books", "in/db", "--fst", "re.fst")
    for copy in ("out", "in"):
        assert "=245  00$aPlants without water" in cli("export", copy, "-", "--to", "mrk").stdout


def test_a_sqlite_schema_with_undecodable_damage_is_refused(books, cli):
    cli("export", "books", "x.sqlite")
    path = books.with_name("x.sqlite")
    path.write_bytes(path.read_bytes().replace(b"CREATE TABLE records", b"CREATE T\xe0BLE records"))
    assert "x.sqlite: malformed database schema" in " ".join(cli("import", "x.sqlite", "new", status=1).stderr.split())


def test_a_workbook_part_that_claims_more_than_the_file_is_refused(books, cli):
    cli("export", "books", "x.xlsx")
    path = books.with_name("x.xlsx")
    packed_size_in_directory = path.read_bytes().rindex(b"PK\1\2") + 20
    overwrite(path, packed_size_in_directory, b"\xff\xff\xff\x7f")
    assert "runs past the end of the file" in " ".join(cli("import", "x.xlsx", "new", status=1).stderr.split())
