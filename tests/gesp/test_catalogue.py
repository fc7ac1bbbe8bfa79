import re

import pypdf
import pytest

import isis
from tests.samples import make, records_of, snapshot


def body_of(text):
    return text[text.index("\nCanada\n") : text.rindex("Index of titles\n")]


def test_init(gesp, cli, demo):
    assert "--force" in gesp("init", "demo", status=1).stderr
    gesp("init", "empty")
    assert (len(records_of(demo)), records_of(demo.with_name("empty"))) == (25, {})
    assert "There are no titles" in gesp("catalogue", "empty").stdout
    assert "illustrative" in gesp("catalogue", "demo").stdout
    for folder in ("demo", "empty"):
        assert cli("check", folder).stdout == ""


def test_arranged_as_the_shelves_were(gesp, change):
    change(9, {10: "école et emploi", 5: "FRANCE"})
    change(15, {5: "Éire"})
    change(12, {5: ""})
    text = gesp("catalogue", "demo", "--semester", "1995-2").stdout
    assert "Second semester 1995" in text
    headings = re.findall(r"^(.+)\n-{3,30}$", body_of(text), re.MULTILINE)
    assert headings[:5] == ["Canada", "Éire", "Europe", "FRANCE", "Germany"]
    assert headings[-3:] == ["United Kingdom", "USA", "No country or region"]
    assert text.index("école et emploi") < text.index("Le Monde de l'éducation") < text.index("\nGermany\n")


def test_dropped_collections_are_left_out(gesp, change):
    change(9, {49: "y"})
    assert "Formation emploi" not in gesp("catalogue", "demo").stdout


def test_a_past_semester_leaves_out_later_titles_and_keeps_undated_ones(gesp, change):
    for entered, listed in (("19950630", True), ("19950701", False), ("", True), ("soon", True)):
        change(9, {2: entered})
        assert ("Formation emploi" in gesp("catalogue", "demo", "--semester", "1995-1").stdout) == listed


def test_no_entry_is_split_and_the_page_numbers_are_true(gesp, demo):
    with isis.open(demo, "r+") as db, db.batch():
        for number in range(120):
            db.add(
                [
                    (5, f"Place {number % 7}"),
                    (10, f"Title {number:03}"),
                    (20, "note " * (number % 40)),
                    (41, "Permanent"),
                ]
            )
    pages = gesp("catalogue", "demo").stdout.split("\f")
    assert max(page.count("\n") for page in pages) <= 60
    for number in range(120):
        page = int(re.search(rf"Title {number:03} \.+ (\d+)", "".join(pages))[1])
        assert re.search(rf"^Title {number:03}\n(     .*\n)+     {number + 26:03}$", pages[page - 1], re.MULTILINE)


def test_index_references_and_new_titles(gesp, change):
    change(9, {2: "19960203"})
    text = " ".join(gesp("catalogue", "demo", "--today", "1996-03-01").stdout.split())
    assert "Políticas de educación superior — see Higher education policy" in text
    assert "Higher Education — continued by Higher education management" in text
    assert re.search(r"New this semester =+ Formation emploi \.+ \d+$", text)


def test_every_kind_follows_biblio_and_is_reproducible(gesp, demo, tmp_path):
    (demo / "BIBLIO.PFT").write_text("mhl,v10,/,c3,'<i>Ştiinţă Łódź Жизнь'/#", encoding="utf-8")
    for name in ("a.txt", "a.html", "a.pdf", "b.txt", "b.html", "b.pdf"):
        assert "lacks" not in gesp("catalogue", "demo", "--semester", "1995-2", "-o", name).stderr
    for kind in ("txt", "html", "pdf"):
        assert (tmp_path / f"a.{kind}").read_bytes() == (tmp_path / f"b.{kind}").read_bytes()
    html = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert html.count("&lt;i&gt;Ştiinţă") == 24
    assert set(re.findall('href="#([^"]+)"', html)) <= set(re.findall('id="([^"]+)"', html))
    assert not re.search("src=|http|<script", html)
    pdf = pypdf.PdfReader(tmp_path / "a.pdf")
    assert (round(pdf.pages[0].mediabox.width), round(pdf.pages[0].mediabox.height)) == (595, 842)
    assert "<i>Ştiinţă Łódź Жизнь" in pdf.pages[2].extract_text()
    assert [mark.title for mark in pdf.outline][:3] == ["Contents", "Canada", "Europe"]
    assert all("DejaVu" in font.get_object()["/BaseFont"] for font in pdf.pages[2]["/Resources"]["/Font"].values())


def test_a_legacy_database_without_definitions(gesp, cli, tmp_path):
    make(tmp_path / "old" / "PERIO", [[(5, "Chile"), (10, "Revista")]])
    before = snapshot(tmp_path / "old")
    assert "Revista" in gesp("catalogue", "old").stdout
    gesp("import", "old", "new")
    assert snapshot(tmp_path / "old") == before
    assert {"GESP.FDT", "GESP.FST", "GESP.PFT", "BIBLIO.PFT"} <= set(snapshot(tmp_path / "new"))
    assert cli("search", "new", "gc=chile").stdout == "1\n"


def test_import_keeps_a_legacy_format_and_reads_gesps_field_names(gesp, demo, tmp_path):
    (demo / "BIBLIO.PFT").write_text("'mine'/")
    gesp("import", "demo", "copy")
    assert (tmp_path / "copy" / "BIBLIO.PFT").read_text() == "'mine'/"
    (tmp_path / "t.csv").write_text("Title;Geographic coverage\nNova;Peru\n")
    gesp("import", "t.csv", "table")
    assert records_of(tmp_path / "table") == {1: [(10, "Nova"), (5, "Peru")]}


@pytest.mark.parametrize(
    ("arguments", "status", "message"), [(["books"], 1, "not a GESP"), (["books", "--semester", "95"], 2, "1995-2")]
)
def test_refusals(books, gesp, arguments, status, message):
    assert message in gesp("catalogue", *arguments, status=status).stderr


def test_working_lists(gesp, change):
    change(24, {33: "£1 200,50"})
    change(20, {33: "a lot"})
    change(7, {7: "Reception suspended"})
    purchases = re.sub(r"[ .]{2,}", " ", gesp("list", "demo", "purchases").stdout)
    for line in (
        "Total in US$ 120.00 US$",
        "Total in FF 290.00 FF",
        "Total in £ 1200.50 £",
        "Oxford review of education a lot",
    ):
        assert line in purchases
    assert "Purchased (6 titles)" in gesp("list", "demo", "acquisitions").stdout
    assert "CEPES-UNESCO\n" in gesp("list", "demo", "exchanges").stdout


def test_a_format_can_print_the_holdings(gesp, demo):
    (demo / "BIBLIO.PFT").write_text("v10/(v866^a,| |v866^z/)")
    gesp("unpublished", "demo", "s3")
    gesp("checkin", "demo", "s3")
    text = gesp("catalogue", "demo").stdout
    assert "v.1:no.1(1995)-v.1:no.3(1995);v.1:no.5(1995)\n" in text
    assert "v.8:no.1(1995) Edition: spa\n" in text
