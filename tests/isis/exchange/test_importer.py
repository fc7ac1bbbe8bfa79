import tomllib
from datetime import datetime

import openpyxl
import pymarc
import pytest

import isis
from isis.exchange.iso2709 import pack_iso
from isis.storage.records import joined
from isis.system import disk
from tests.samples import BOOKS, make, overwrite, records_of, snapshot, state_of

LONG = [(24, "Étude #1 " + "sur la forêt " * 12), (70, "Léo")]
ISO = pack_iso(*joined([(tag, text.encode("cp850")) for tag, text in LONG]))


def imported(cli, tmp_path, content, *options, status=0):
    """The name says nothing of the kind."""
    (tmp_path / "source.dat").write_bytes(content)
    message = cli("import", "source.dat", "new", *options, status=status).stderr
    return records_of(tmp_path / "new"), message


@pytest.mark.parametrize(
    "content",
    [
        ISO * 2,
        ISO.replace(b"\n", b"\r\n") * 2 + b"\x1a",
        ISO.replace(b"\n", b"") * 2,
        (ISO.replace(b"\n", b"") + b"\r\n") * 2,
        ISO.replace(b"##\n", b"\x1e\x1d\n").replace(b"#1", b"@1").replace(b"#", b"\x1e").replace(b"@1", b"#1") * 2,
    ],
)
def test_iso_as_isis_writes_it(cli, tmp_path, content):
    assert imported(cli, tmp_path, content)[0] == {1: LONG, 2: LONG}


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (b"00999" + ISO[5:], "length"),
        (ISO[:30] + b"xx" + ISO[32:], "directory"),
        (b"noise\n", "leader"),
        (ISO[:100], ""),
    ],
)
def test_a_bad_iso_record_is_kept_while_the_rest_load(cli, tmp_path, bad, cause):
    records, message = imported(cli, tmp_path, ISO + bad + ISO, status=1)
    assert list(records.values()) == [LONG, LONG]
    assert "record 2: " in message
    assert cause in message
    assert (tmp_path / "new.rejects.iso").read_bytes().rstrip() == bad.rstrip()


def test_id_text(cli, tmp_path):
    content = "!ID 3\r\n!v024!Éa\r\nb\r\n\r\n!ID x\r\n!v001!y\r\n!ID 3\r\n!v001!z\r\n!ID 0\r\n!v1!c\r\n\x1a"
    records, message = imported(cli, tmp_path, content.encode("utf-8-sig"), status=1)
    assert records == {3: [(24, "Éab")], 4: [(1, "c")]}
    assert "line 5: expected !ID and a number" in message
    assert "line 7: MFN 3 is taken" in message


def test_json_lines(cli, tmp_path):
    bad = ['{"mfn": 2, "fields": [[24', '{"fields": [["a", 1]]}', '{"fields": [[70000, "x"]]}', "[" * 99_999]
    lines = ['{"mfn": 9, "fields": [[24, "a"]]}', *bad, "", '{"mfn": 1, "fields": []}']
    records, message = imported(cli, tmp_path, "\n".join(lines).encode(), status=1)
    assert records == {1: [], 9: [(24, "a")]}
    assert [f"line {number}:" in message for number in range(1, 7)] == [False, True, True, True, True, False]
    assert (tmp_path / "new.rejects.jsonl").read_text().splitlines() == bad


@pytest.mark.parametrize(
    "content",
    [
        "24,70,70\nForêt dorée,Léo,Zoé\n".encode(),
        "Our books;;\r\n;;\r\n TITLE ;author;Author\r\n\r\nForêt dorée;Léo;Zoé\r\n;;\r\n".encode("cp1252"),
        "v24\tAuthor\t070\r\nForêt dorée\tLéo\tZoé".encode("utf-16"),
        'sep=|\n"24 Title"|70|70|\n"Forêt dorée"|Léo|Zoé|\n'.encode("utf-8-sig"),
    ],
)
def test_tables_as_people_save_them(books, cli, tmp_path, content):
    records, _ = imported(cli, tmp_path, content, "--fdt", "books.fdt")
    assert records == {1: [(24, "Forêt dorée"), (70, "Léo"), (70, "Zoé")]}


def test_table_options_and_bad_rows(cli, tmp_path):
    content = b"Name,Tags\nOne,a%b\nTwo,c,stray\n"
    (tmp_path / "t.csv").write_bytes(content)
    assert "neither tags nor names in the FDT: 'Name', 'Tags'" in cli("import", "t.csv", "new", status=1).stderr
    records, message = imported(cli, tmp_path, content, "--new-tags", "--separator", "%", status=1)
    assert records == {1: [(1, "One"), (2, "a"), (2, "b")]}
    assert "row 3: column 3 has no heading" in message
    assert "Tags" in (tmp_path / "new.fdt").read_text()
    assert (tmp_path / "new.rejects.csv").read_bytes() == b"Name,Tags\r\nTwo,c,stray\r\n"


def test_a_workbooks_numbers_and_dates_read_as_typed(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in (["Gifts"], [], [1, 2, 3, 4], [1995, 12.5, datetime(1995, 8, 14), 7]):
        book.active.append(row)
    book.active["D4"].number_format = "000"
    book.create_sheet("More").append(["x"])
    book.save(tmp_path / "b.xlsx")
    records, message = imported(cli, tmp_path, (tmp_path / "b.xlsx").read_bytes())
    assert records == {1: [(1, "1995"), (2, "12.5"), (3, "1995-08-14"), (4, "007")]}
    assert "not 'More'" in message


def marc_record():
    title = pymarc.Field(
        "245", pymarc.Indicators("1", "0"), [pymarc.Subfield("a", "CafXe"), pymarc.Subfield("c", "Li")]
    )
    return pymarc.Record(leader="00000cas a2200000 a 4500", fields=[pymarc.Field("001", data="x1"), title])


@pytest.mark.parametrize("form", ["utf-8", "marc-8", "xml"])
def test_marc(cli, tmp_path, form):
    binary = marc_record().as_marc()
    content = {
        "utf-8": binary.replace(b"Xe", "é".encode()),
        "marc-8": (binary[:9] + b" " + binary[10:]).replace(b"Xe", b"\xe2e"),
        "xml": pymarc.record_to_xml(marc_record(), namespace=True).replace(b"Xe", "é".encode()),
    }[form]
    leader = [(3005, "c"), (3006, "a"), (3007, "s"), (3017, " "), (3018, "a")]
    assert imported(cli, tmp_path, content)[0] == {1: [*leader, (1, "x1"), (245, "10^aCafé^cLi")]}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "the file is empty"),
        (bytes(range(256)), "none of the kinds"),
        (b"PK\x03\x04 not a zip", "not a readable xlsx"),
        (b'24,70\n"open,x\n', "row 2: a quotation mark is never closed"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><collection/>', "no DOCTYPE"),
        (b"<html><body></body></html>", "not MARCXML"),
        (b"<collection>" + pymarc.record_to_xml(marc_record()) + b"<record>", "line 1"),
    ],
)
def test_a_failed_import_leaves_everything_as_it_was(books, cli, content, message):
    books.with_name("source").write_bytes(content)
    before = snapshot(books.parent)
    for target in (["sub/new"], ["books", "--append"], ["books", "--force"]):
        assert message in cli("import", "source", *target, status=1).stderr
    assert snapshot(books.parent) == before
    assert not books.with_name("sub").exists()


def test_a_failure_while_replacing_puts_the_old_database_back(books, cli, monkeypatch):
    books.with_name("x.id").write_text("!ID 1\n!v024!x\n")
    before, rename = snapshot(books.parent), disk.rename

    def failing(source, target):
        if target.name == "books.mst" and ".new-" in source.parent.name != target.parent.name:
            raise isis.IsisError("the disk is full")
        rename(source, target)

    monkeypatch.setattr(disk, "rename", failing)
    cli("import", "x.id", "books", "--force", status=1)
    assert snapshot(books.parent) == before


def test_append_gives_new_mfns_and_indexes(books, cli):
    books.with_name("more.csv").write_text("mfn,Title\n1,Glaciers\n2,Łódź\n", encoding="utf-8")
    assert "exists already" in cli("import", "more.csv", "books", status=1).stderr
    assert "cp850 lacks" in cli("import", "more.csv", "books", "--append", status=1).stderr
    assert cli("search", "books", "glaciers").stdout == "5\n"


def test_a_legacy_database_changes_layout_and_encoding(books, cli):
    books.with_suffix(".pft").write_bytes("'Année: ',@OTHER.PFT,".encode("cp850"))
    books.with_name("OTHER.PFT").write_bytes("'é'v24.3".encode("cp850"))
    with isis.open(books, "r+") as db:
        db.delete(4)
        db.update_index()
    before = snapshot(books.parent)
    cli("import", "books", "modern/new", "--layout", "ffi", "--encoding", "utf-8")
    assert {name: content for name, content in snapshot(books.parent).items() if "modern" not in name} == before
    new = books.parent / "modern" / "new.mst"
    assert state_of(new) == state_of(books)
    assert new.with_suffix(".pft").read_bytes().startswith("'Année".encode())
    assert cli("show", "modern", "--mfn", "2").stdout == "Année: éPla"
    with isis.open(new, "r+") as db:
        db.undelete(4)
        assert (db.encoding, db[4].fields, db.add([])) == ("utf-8", BOOKS[3], 5)


def test_encoding_also_settles_a_source_with_thin_evidence(tmp_path, cli):
    make(tmp_path / "old", [[(1, "kuća")]], encoding="cp852").with_suffix(".toml").unlink()
    assert "--source-encoding" in cli("import", "old", "guessed").stderr
    cli("import", "old", "new", "--encoding", "cp852")
    assert records_of(tmp_path / "new") == {1: [(1, "kuća")]}


def test_a_master_without_its_xrf_and_one_with_a_bad_record(books, cli):
    books.with_suffix(".xrf").rename(books.with_name("kept"))
    cli("import", "books.mst", "a/new")
    assert list(records_of(books.parent / "a").values()) == BOOKS
    books.with_name("kept").rename(books.with_suffix(".xrf"))
    overwrite(books, 84, b"\xff\x7f")
    assert "record 1: it is damaged" in cli("import", "books.mst", "b/new", status=1).stderr
    assert list(records_of(books.parent / "b")) == [2, 3, 4]


def test_a_faulty_fst_does_not_keep_the_records_out(books, cli):
    books.with_suffix(".fst").write_text("24 4 frob")
    assert "indexed them" not in cli("import", "books", "a/new", status=1).stderr
    assert len(records_of(books.parent / "a")) == len(BOOKS)


def test_replacing_a_database_keeps_its_private_fields_private(books, cli):
    settings = books.with_suffix(".toml")
    settings.write_text(settings.read_text() + "[public]\nfields = [24]\n")
    cli("export", books, "all.jsonl")
    cli("import", "all.jsonl", books, "--force")
    assert tomllib.loads(settings.read_text())["public"] == {"fields": [24]}


def test_settings_in_an_unclear_encoding_are_refused(books, cli):
    books.with_suffix(".toml").write_bytes(b'[public]\ntitle = "Biblioth\x8aque"\n')
    assert "books.toml, line 2: the encoding is unclear" in cli("info", books, status=1).stderr
