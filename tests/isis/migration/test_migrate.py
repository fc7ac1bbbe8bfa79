import html
import re

import openpyxl
import pymarc
import pytest

import isis
from isis.core import shared_work
from isis.exchange import workbooks
from tests import catalogues
from tests.catalogues import catalogue
from tests.samples import copy_fixture

BOOKS = [
    "24=Études sur la végétation^zfre|26=^aParis^bUnesco^c1965|69=<sols><forêts>|70=Brun, Léo|90=<script>x</script>",
    "24=Gestão dos recursos hídricos|70=Sá, Inês|90=Private",
    "70=Doe, J.",
]
NAMES = {24: "Titre", 26: "Adresse bibliographique", 69: "Mots-clés", 70: "Auteurs", 90: "Prix <b>"}


@pytest.fixture
def old(tmp_path):
    master = catalogue(tmp_path / "old" / "b", BOOKS, NAMES, "cp850")
    master.with_suffix(".toml").unlink()
    return master.parent


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def marc_of(done):
    return list(pymarc.MARCReader(done.marc.read_bytes()))


def text_of(done):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", done.report.read_text(encoding="utf-8"))).split())


def test_everything_is_written_and_the_source_stays(old, tmp_path):
    before, steps = contents(old), []
    result = isis.migrate(old, tmp_path / "new", progress=lambda done, total: steps.append(done / total))
    (done,) = result.databases
    assert (result.complete, done.source_encoding, done.unplaced_tags) == (True, "cp850", [90])
    assert (done.found, done.loaded, done.in_marc, done.in_workbook) == (3, 3, 3, 3)
    assert (contents(old), steps, steps[-1]) == (before, sorted(steps), 1)
    with isis.open(done.path) as db:
        assert (db.encoding, db.check().sound) == ("utf-8", True)
        assert [db.search(query) for query in ("vegetation", "forets", '"Sá, Inês"')] == [[1], [1], [2]]
        db.export(tmp_path / "again.mrc")
    assert (tmp_path / "again.mrc").read_bytes() == done.marc.read_bytes()
    assert "Mots-clés" in done.path.with_suffix(".fdt").read_text(encoding="utf-8")
    titles = ["Études sur la végétation.", "Gestão dos recursos hídricos.", "[Untitled]."]
    assert [record.title for record in marc_of(done)] == titles
    rows = list(openpyxl.load_workbook(done.workbook).active.values)
    assert (rows[0][1], rows[2][-1]) == ("Titre [24]", "Private")


def test_the_report(old, tmp_path):
    (done,) = isis.migrate(old, tmp_path / "new").databases
    text = text_of(done)
    for said in (
        "Found in the source 3",
        "The source was read as cp850",
        "70 Auteurs 3 3 author 100/700 $a Brun, Léo",
        "90 Prix <b> 2 2 no place <script>x</script>",
        "Subfield ^z of field 24 has no place in MARC: 1 record MFN 1 1 fre",
        "so field 245 says [Untitled]: 1 record MFN 3",
    ):
        assert said in text
    assert "<script" not in done.report.read_text(encoding="utf-8")
    assert ".new-" not in text


def test_an_edited_mapping_is_used_again(old, tmp_path):
    (done,) = isis.migrate(old, tmp_path / "new").databases
    with pytest.raises(isis.IsisError, match="exists already"):
        isis.migrate(old, tmp_path / "new")
    (old / "b.toml").write_text('[roles]\nabstract = "90"\n')
    assert marc_of(isis.migrate(old, tmp_path / "new", force=True).databases[0])[1]["520"]["a"] == "Private"
    edited = done.mapping.read_text(encoding="utf-8").replace('"653"', '"650"').replace('abstract = ["90"]', "")
    edited += '[[field]]\ntag = "590"\neach = 90\nsubfields.a = "v90"\n'
    done.mapping.write_text(edited, encoding="utf-8")
    (done,) = isis.migrate(old, tmp_path / "new", force=True).databases
    assert [field.tag for field in marc_of(done)[0].fields[-3:]] == ["590", "650", "650"]
    assert (done.mapping.read_text(encoding="utf-8"), done.unplaced_tags) == (edited, [])
    (other,) = isis.migrate(old, tmp_path / "other", mapping=done.mapping).databases
    assert other.marc.read_bytes() == done.marc.read_bytes()


def test_a_failure_leaves_nothing(old, tmp_path):
    (old / "b.marc.toml").write_text("[[field]]\ntag = 1")
    with pytest.raises(isis.IsisError, match=r"b\.marc\.toml, field 1") as caught:
        isis.migrate(old, tmp_path / "new")
    assert str(caught.value).startswith(str(old))
    assert not (tmp_path / "new").exists()


def test_an_iso_file_takes_the_definitions_beside_it(old, tmp_path):
    with isis.open(old) as db:
        db.export(old / "b.iso")
    for extension in ("mst", "xrf"):
        (old / f"b.{extension}").unlink()
    (old / "b.fst").write_text("70 0 (|AU=|v70/)\n24 0 if")
    result = isis.migrate(old, tmp_path / "new")
    (done,) = result.databases
    assert (result.complete, done.in_marc) == (False, 3)
    assert "line 2" in done.causes[0]
    assert "69 Mots-clés" in text_of(done)
    with isis.open(done.path) as db:
        assert db.search('"AU=Brun, Léo"') == [1]


def test_an_abcd_folder(tmp_path):
    (tmp_path / "base/def/es").mkdir(parents=True)
    catalogue(tmp_path / "base/data/b", ["5=Agua|6=Gómez, Inés"])
    (tmp_path / "base/def/es/b.fdt").write_text("F|5|Título|1|0|||X|\nF|6|Autor|0|1|||X|", encoding="cp1252")
    (done,) = isis.migrate(tmp_path / "base", tmp_path / "new").databases
    assert (marc_of(done)[0].author, done.doubts) == ("Gómez, Inés", 0)
    assert "5 Título" in text_of(done)


def test_every_database_of_a_folder(old, tmp_path):
    catalogue(old / "u", catalogues.UNIMARC)
    (old / "shared.pft").write_text("'Édition: ',v24", encoding="cp850")
    (old / "junk.mst").write_bytes(b"\xff" * 600)
    result = isis.migrate(old, tmp_path / "new")
    assert [(done.path.stem, done.in_marc) for done in result.databases] == [("b", 3), ("u", 2)]
    assert (result.complete, ["junk.mst" in failure for failure in result.failures]) == (False, [True])
    assert (tmp_path / "new/shared.pft").read_text(encoding="utf-8") == "'Édition: ',v24"


def test_damage_is_salvaged_and_accounted_for(old, tmp_path, cli):
    master = (old / "b.mst").read_bytes()
    (old / "b.mst").write_bytes(master[: master.index(b"Doe")])
    said = cli("migrate", "old", "new", status=1).stderr
    assert "3 records, 1 rejected." in said
    assert "b.mrc (2 records)" in said
    assert "record 3" in (tmp_path / "new/b.html").read_text(encoding="utf-8")


def test_records_that_outgrow_their_layout_or_marc(tmp_path):
    records = ["24=Наука|50=" + "наука " * 4000, "24=" + "наука " * 1000]
    catalogue(tmp_path / "old/b", records, {24: "Title", 50: "Notes"}, "cp1251")
    (done,) = isis.migrate(tmp_path / "old", tmp_path / "new").databases
    assert (done.loaded, done.rejected, done.in_marc, done.in_workbook) == (2, 0, 1, 2)
    assert "b.mrc lacks record 2: its field 245 is above" in done.causes[0]


def test_more_records_than_a_sheet_holds(old, tmp_path, monkeypatch):
    monkeypatch.setattr(workbooks, "MAX_ROWS", 3)
    (done,) = isis.migrate(old, tmp_path / "new").databases
    assert (done.workbook.name, done.in_workbook) == ("b.csv", 3)
    assert "Gestão dos recursos" in done.workbook.read_text(encoding="utf-8")


def test_a_doubtful_encoding_shows_each_reading(tmp_path):
    catalogue(tmp_path / "old/b", ["24=Opća psihologija"], {24: "Title"}, "cp852").with_suffix(".toml").unlink()
    (done,) = isis.migrate(tmp_path / "old", tmp_path / "new").databases
    assert (done.doubts, "The encoding is in doubt" in text_of(done)) == (1, True)
    assert "cp852 Opća psihologija" in text_of(done)
    (done,) = isis.migrate(tmp_path / "old", tmp_path / "new", source_encoding="cp852", force=True).databases
    assert (done.doubts, marc_of(done)[0].title) == (0, "Opća psihologija.")


def test_mixed_encodings_are_mended_and_listed(tmp_path):
    titles = ["História da ciência e da técnica", "Irrigação em regiões áridas", "Introdução à psicologia"]
    titles += ["Gestão dos recursos hídricos", "São Paulo : Edições Atlântico".encode("cp1252").decode("cp850")]
    catalogue(tmp_path / "old/b", [f"24={title}" for title in titles], encoding="cp850")
    (done,) = isis.migrate(tmp_path / "old", tmp_path / "new").databases
    assert marc_of(done)[4].title == "São Paulo : Edições Atlântico."
    assert "and was mended: 1 record MFN 5" in text_of(done)


def test_workers_write_the_same(tmp_path, monkeypatch):
    old = tmp_path / "old"
    copy_fixture("dos-without-settings", old)
    (alone,) = isis.migrate(old, tmp_path / "alone").databases
    monkeypatch.setattr(shared_work, "WORTH_SHARING", 0)
    (together,) = isis.migrate(old, tmp_path / "together").databases
    assert together.marc.read_bytes() == alone.marc.read_bytes()
    assert text_of(together).partition("Fields")[2] == text_of(alone).partition("Fields")[2]


@pytest.mark.parametrize(
    ("source", "folder", "cause"),
    [
        ("old", "old", "the source is in this folder"),
        ("old", "old/b.fdt", "this is a file"),
        ("absent", "new", "no such database"),
        (".", "new", "there is no master"),
    ],
)
def test_refusals(old, cli, source, folder, cause):
    before = contents(old)
    assert cause in cli("migrate", source, folder, status=1).stderr
    assert contents(old) == before


def test_dropped_linking_words_and_unskipped_articles_are_reported(tmp_path):
    records = ["1=Grass (Günter)|2=Die Blechtrommel|3=ger|4=<Roman> und mehr", "2=Die hard|3=eng|4=<film>, <war>."]
    master = catalogue(tmp_path / "old" / "b", records, {1: "Author", 2: "Title", 3: "Language", 4: "Keywords"})
    (done,) = isis.migrate(master, tmp_path / "new").databases
    assert "<brackets> of field 4 have no place in MARC: 1 record MFN 1 1 und mehr" in text_of(done)
    assert "so it files under it: 1 record MFN 1 1 Die Blechtrommel" in text_of(done)
    assert marc_of(done)[0]["100"].indicator1 == "1"


def test_a_power_in_marc_data_is_no_subfield(tmp_path):
    master = catalogue(tmp_path / "old" / "b", ["1=1|245=10^aWhy E=mc^2 ^_^ holds^bessays|650=#7^aMass^2fast"])
    (record,) = marc_of(isis.migrate(master, tmp_path / "new").databases[0])
    assert [tuple(one) for one in record["245"].subfields] == [("a", "Why E=mc^2 ^_^ holds"), ("b", "essays")]
    assert record["650"]["2"] == "fast"


def test_a_second_migration_removes_only_the_rejects_of_the_first(tmp_path):
    source, new = tmp_path / "b.csv", tmp_path / "new"
    source.write_text("24,70\nSoil and rain,Doe\nDeserts,Roe,surplus\n")
    isis.migrate(source, new)
    isis.migrate(source, new, force=True)
    assert "surplus" in (new / "b.rejects.csv").read_text()
    (new / "b.rejects.iso").write_text("of another import")
    source.write_text("24,70\nSoil and rain,Doe\n")
    assert isis.migrate(source, new, force=True).complete
    assert [path.name for path in new.glob("*rejects*")] == ["b.rejects.iso"]


def test_what_a_description_settles_away_is_reported(tmp_path):
    records = [
        "1=Soil|2=1990|2=1995|4=France|4=Peru|5=ISBN 0-306-40615-2 (pbk.)",
        "1=Rain|2=1410|2=1369|3=1990|6=doi:10.1000/182 retracted",
        "1=Snow|2=1991|2=1992|3=1992|3=1993|4=France|4=FR|5=ISBN-13: 978-0-306-40615-7|6=https://doi.org/10.1000/182",
    ]
    master = catalogue(tmp_path / "old" / "b", records, "Title|Year|Date of publication|Country|ISBN|DOI")
    (done,) = isis.migrate(master, tmp_path / "new").databases
    assert "further year was left out: 2 records MFN 1-2 1 1995 2 1369" in text_of(done)
    assert "so this one was left out: 1 record MFN 1 1 Peru" in text_of(done)
    assert "DOI were left out: 2 records MFN 1-2 1 (pbk.) 2 retracted" in text_of(done)
    last = marc_of(done)[2]
    assert (last["008"].data[7:11], last["260"].get_subfields("c")) == ("1991", ["1992,", "1993"])


def test_codes_that_the_leader_cannot_hold_are_reported(tmp_path):
    master = catalogue(tmp_path / "old" / "b", ["1=Soil|2=Video|3=m|3=s", "1=Rain|2=g|2=G|3=m"])
    mapping = tmp_path / "own.toml"
    mapping.write_text('standard = true\nfield = []\n[roles]\ntitle = "1"\nmaterial = "2"\nlevel = "3"\n')
    (done,) = isis.migrate(master, tmp_path / "new", mapping=mapping).databases
    assert "type of material, so it was left out: 1 record MFN 1 1 Video" in text_of(done)
    assert "so this one was left out: 1 record MFN 1 1 s" in text_of(done)
