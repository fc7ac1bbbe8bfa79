"""What version 0.1.0 stored opens whole in every later release."""

import json
import re

import pymarc
import pytest

import isis
from isis.definition.worksheets import SheetField, read_worksheets
from isis.entry.saved_hits import recall_hits
from isis.web.app import create_app
from tests.samples import BOOKS, FIXTURES, copy_fixture, records_of, snapshot, state_of

BOOKS_BY_MFN = dict(enumerate(BOOKS, 1))
AWKWARD = [(70, "=1+1"), (24, "100% #1\nsecond line"), (3006, "A tag above 999")]
TODAY = ("--today", "1996-04-25")


@pytest.fixture
def saved(tmp_path):
    return copy_fixture("saved-work", tmp_path / "saved")


@pytest.fixture
def centre(tmp_path):
    return copy_fixture("gesp-with-serials", tmp_path / "centre")


def rows(result, *keys):
    return [tuple(row[key] for key in keys) for row in json.loads(result.stdout)]


def test_the_readme_describes_each_folder():
    described = re.findall(r"^\| `(.+?)`", (FIXTURES / "README.md").read_text(encoding="utf-8"), re.MULTILINE)
    assert set(described) == {path.name for path in FIXTURES.iterdir() if path.is_dir()}


def test_a_dos_database_without_settings(tmp_path):
    assert records_of(copy_fixture("dos-without-settings", tmp_path / "floppy")) == BOOKS_BY_MFN


def test_records_index_and_settings(saved, cli):
    cli("check", saved)
    assert records_of(saved) == BOOKS_BY_MFN
    with isis.open(saved, "r+") as db:
        assert db.encoding == "cp850"
        assert db.search("vegetation + zola$") == [1, 3]
        db.undelete(5)
        assert db[5].fields == [(24, "Withdrawn")]
        # The stopword file lists WATER, and the settings turn that file off.
        db.add([(24, "Water")])
        db.update_index()
        assert db.search("water") == [1, 2, 4, 6]


def test_public_settings(saved):
    page = create_app(saved).test_client().get("/download.jsonl?q=balance").text
    assert json.loads(page)["fields"] == [list(field) for field in BOOKS[0] if field[0] != 26]
    assert "Botany library" in create_app(saved).test_client().get("/").text


def test_an_entry_worksheet(saved):
    (sheet,) = read_worksheets(saved / "BOOKS.worksheets.toml")
    assert sheet.name == "ENTRY"
    assert [page.field for page in sheet.page] == [
        [
            SheetField(label="A new book"),
            SheetField(tag=24, label="Title:", help="As on the title page"),
            SheetField(tag=26, label="Imprint:", width=40, down=2, indent=4, default="^aParis"),
        ],
        [SheetField(tag=70, label="Author:")],
    ]


def test_a_print_worksheet(saved, cli):
    printed = cli("print", saved, "--worksheet", "authors").stdout
    assert re.match(r"Books by author .* Page 3\n-{60}\n", printed)
    assert "Brun, Léo\n=========\n\n  The Water balance of plants\n  Plants without water\n" in printed


def test_saved_hits(saved):
    with isis.open(saved) as db:
        assert recall_hits(db, "water").query == "water"
        assert db.search("#1") == [1, 2, 4]


def test_a_marc_mapping(saved, cli, tmp_path):
    cli("export", saved, "second.mrc", "--mfn", "2")
    assert pymarc.Record((tmp_path / "second.mrc").read_bytes())["245"]["a"] == "Plants without water"


def test_an_unfinished_journal_is_seen_through_and_then_undone(saved, cli, tmp_path):
    folder = copy_fixture("unfinished-journal", tmp_path / "crashed")
    before = snapshot(folder)
    assert b"Uncommitted change" in before["BOOKS.MST"]
    assert state_of(folder) == state_of(saved)
    assert snapshot(folder) == before

    isis.open(folder, "r+").close()
    assert not (folder / "BOOKS.JNL").exists()
    assert b"Uncommitted" not in (folder / "BOOKS.MST").read_bytes()
    assert state_of(folder) == state_of(saved)
    cli("check", folder)


def test_a_backup(cli, tmp_path):
    copy_fixture("backup", tmp_path / "backup")
    cli("restore", "backup/BOOKS")
    assert records_of(tmp_path / "backup/BOOKS") == BOOKS_BY_MFN


@pytest.mark.parametrize("extension", ["iso", "mrc", "xml", "id", "jsonl", "csv", "xlsx", "sqlite", "mst"])
def test_an_export(extension, cli, tmp_path):
    copy_fixture("exports", tmp_path / "exports")
    cli("import", f"exports/books.{extension}", "new/books")
    last_mfn = 5 if extension in ("iso", "mrc", "xml") else 6
    assert records_of(tmp_path / "new/books") == BOOKS_BY_MFN | {last_mfn: AWKWARD}


def test_gesp_titles_and_claim_fields(centre, cli):
    for name in ("GESP", "serials/SUBS", "serials/ISSUES"):
        cli("check", centre / name)
    assert cli(
        "show", centre, "--width", 0, "--format", "v10,'|',v42,'|',v45,'|',v46,v47,v48/"
    ).stdout.splitlines() == [
        "Higher education policy|1995 8(1-2)eng; 1995 8(1)spa|C19960220-1|NR19960420-1N",
        "IAU Newsletter|1995 1(1-3)|C19960220-1|Y",
        "Formation emploi|1995 7(1-2)|C19960420-1|",
        "<Le> Monde de l'éducation|1995 (222-228); 1996 (233,234/235,suppl.1,special)||",
    ]


def test_subscriptions(centre, gesp):
    listed = gesp("subscriptions", centre, "--json", *TODAY)
    assert rows(listed, "subscription", "title", "copy", "start", "end", "expected", "renewal") == [
        ("s1", "Le Monde de l'éducation", "", "1996-01-01", "1996-08-31", 3, ""),
        ("s2", "Higher education policy", "eng", "1995-03-01", "1996-02-28", 2, "due"),
        ("s3", "Formation emploi", "Annex", "1996-03-01", "1997-02-28", 3, ""),
        ("s4", "IAU Newsletter", "", "1996-01-15", "1997-01-14", 2, "cancelled"),
    ]
    assert rows(listed, "supplier")[0] == ("Le Monde",)


def test_issues_in_every_state(centre, gesp):
    before = snapshot(centre)
    assert sorted(
        rows(gesp("expected", centre, "--all", "--json", *TODAY), "subscription", "issue", "due", "state")
    ) == [
        ("s1", "1996 no. special", "", "received 1996-03-20"),
        ("s1", "N° 233(1996:Jan.)", "1996-01-01", "received 1996-01-10"),
        ("s1", "N° 234/235(1996:Feb./Mar.)", "1996-02-01", "received 1996-03-05"),
        ("s1", "N° 234/235(1996:Feb./Mar.), suppl.1", "", "received 1996-03-06"),
        ("s1", "N° 235(1996:Mar.)", "1996-03-01", "combined"),
        ("s1", "N° 236(1996:Apr.)", "1996-04-01", "unpublished"),
        ("s1", "N° 237(1996:May)", "1996-06-15", "postponed"),
        ("s1", "N° 238(1996:June)", "1996-06-01", "expected"),
        ("s1", "N° 239(1996:July)", "1996-07-01", "received 1996-04-23"),
        ("s1", "N° 240(1996:Aug.)", "1996-08-01", "expected"),
        ("s2", "Vol. 8:no 1(1995:Mar.)", "1995-03-01", "received"),
        ("s2", "Vol. 8:no 2(1995:June)", "1995-06-01", "received"),
        ("s2", "Vol. 8:no 3(1995:Sept.)", "1995-09-01", "237 days late, claimed 1996-02-20, reminded 1996-04-20"),
        ("s2", "Vol. 8:no 4(1995:Dec.)", "1995-12-01", "146 days late, claimed 1996-02-20, reminded 1996-04-20"),
        ("s3", "Vol. 8:no 1(1996:Mar.)", "1996-03-01", "55 days late, claimed 1996-04-20"),
        ("s3", "Vol. 8:no 2(1996:June)", "1996-06-01", "expected"),
        ("s3", "v. 8:no. 3(1996:Sept.)", "1996-09-01", "expected"),
        ("s4", "1996 v. 2 n. 1 15/01/1996", "1996-01-15", "101 days late, claimed 1996-02-20, answered"),
        ("s4", "1996 v. 2 n. 2 15/07/1996", "1996-07-15", "expected"),
    ]
    assert snapshot(centre) == before


def test_an_interrupted_checkin_is_completed_and_a_double_number_undone(centre, gesp):
    gesp("checkin", centre, "s1", *TODAY)
    assert (42, "1995 (222-228); 1996 (233,234/235,239,suppl.1,special)") in records_of(centre)[4]
    gesp("undo", centre, "s1", "--issue", "239", *TODAY)
    gesp("undo", centre, "s1", "--issue", "suppl.1", *TODAY)
    gesp("undo", centre, "s1", "--issue", "234/235", *TODAY)
    expected = rows(gesp("expected", centre, "s1", "--json", *TODAY), "issue")
    assert expected[:2] == [("N° 234(1996:Feb.)",), ("N° 235(1996:Mar.)",)]


def test_stored_patterns_go_on_predicting(centre, gesp):
    gesp("renew", centre, "s3", *TODAY)
    gesp("renew", centre, "s4", *TODAY)
    assert rows(gesp("expected", centre, "--json", *TODAY), "subscription", "issue")[-4:] == [
        ("s4", "1997 v. 3 n. 1 15/01/1997"),
        ("s3", "v. 9:no. 1(1997:Mar.)"),
        ("s4", "1997 v. 3 n. 2 15/07/1997"),
        ("s3", "v. 9:no. 2(1997:Sept.)"),
    ]


def test_claims_are_repeated_through_the_edited_template(centre, gesp):
    letters = gesp("claim", centre, "--today", "1996-04-20").stdout
    assert "Our reference: C19960420-1\n\nDear colleagues," in letters
    assert "Postage of $2 is enclosed." in letters
    assert "Notre lettre du 20 février 1996 (référence C19960220-1)" in letters
