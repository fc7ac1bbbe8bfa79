import html
import re

import pytest

import isis
from isis.opac import limits
from isis.opac.downloads import DOWNLOADS
from isis.web.app import create_app
from tests.samples import snapshot


def visitor(path):
    client = create_app(path).test_client()

    def get(address, status=200, **arguments):
        with client.get(address, query_string=arguments or None) as response:
            assert response.status_code == status, response.text
            return response.get_data().decode(errors="replace")

    return get


def hits(page):
    return [int(mfn) for mfn in re.findall(r'href="/record/(\d+)"', page)]


@pytest.fixture
def get(books):
    return visitor(books)


@pytest.mark.parametrize(
    ("query", "mfns"),
    [
        ("plants WATER", [1, 2]),
        ("plant life", [2, 3]),
        ("etudes, végétation!", [3]),
        ("Brun, Léo", [1, 2]),
        ("soil and water", [4]),
        ("water ^ plants", [4]),
        ("plant$/(69)", [2, 3]),
    ],
)
def test_plain_words_and_the_isis_language(get, query, mfns):
    assert hits(get("/search", q=query)) == mfns


def test_guided_search(get):
    assert '<option value="70">Author</option>' in get("/guided")
    assert hits(get("/search", field1=70, text1="brun")) == [1, 2]
    assert hits(get("/search", field1=24, text1="water", join2="not", field2=69, text2="deserts")) == [1, 4]


def test_the_dictionary_leads_to_its_records(get):
    page = get("/dictionary", field=70)
    links = [html.unescape(link) for link in re.findall(r'href="(/search[^"]+)"', page)]
    assert [hits(get(link)) for link in links] == [[1, 2], [4], [1]]


def test_pages_and_downloads(get, db, monkeypatch):
    with db.batch():
        for number in range(41):
            db.add([(24, f"=many {number}")])
        db.update_index()
    assert [len(hits(get("/search", q="many", page=page))) for page in (1, 2, 3, 99, "x")] == [20, 20, 1, 1, 20]
    assert "'=many 40" in get("/download.csv", q="many")
    assert all("many 40" in get(f"/download.{kind}", q="many") for kind in ("txt", "jsonl", "iso"))
    monkeypatch.setattr(limits, "MAX_DOWNLOAD", 40)
    assert "Narrow the search" in get("/download.csv", 400, q="many")


@pytest.mark.parametrize(
    ("address", "status", "message"),
    [
        ("/search?q=watter", 200, "WATER</a>"),
        ("/search?q=(water", 400, "Search for the plain words"),
        ("/search?q=%3F+p(v26)", 400, "not offered"),
        ("/search?q=" + "x" * 301, 400, "at most 300 characters"),
        ("/search?q=%00%ff+%2B", 400, "expected a search term"),
        ("/search?q=!!!", 200, "No records"),
        ("/search?text1=a&field1=1", 400, "cannot be searched"),
        ("/record/99999999999999999999", 404, "no such record"),
        ("/record/1?format=v26", 404, "no such format"),
        ("/nowhere", 404, "Not Found"),
    ],
)
def test_a_bad_request_gets_a_helpful_page(get, address, status, message):
    assert message in get(address, status)


def test_a_costly_search_is_refused(get, monkeypatch):
    monkeypatch.setattr(limits, "MAX_COST", 1000)
    assert "too broad" in get("/search", 400, q="$")


def test_record_text_is_escaped_and_edits_show_at_once(get, db):
    db.replace(1, [(24, '<script>alert(1)</script>"\x1b\udc81'), (70, "<img src=x>")])
    db.delete(2)
    assert "latest changes" in get("/search", q="water")
    db.update_index()
    get("/record/2", 404)
    for page in (get("/record/1"), get("/search", q="alert"), get("/search", q="<script>"), get("/dictionary")):
        assert not re.search("<script|<img|\x1b", page, re.IGNORECASE)
    assert "&lt;script&gt;" in get("/record/1")


def test_only_what_the_settings_make_public(books, get):
    books.with_name("full.pft").write_text("v24,v70,v26,ref(4,v70),ref(2,v24)")
    books.with_name("staff.pft").write_text("v70")
    with books.with_suffix(".toml").open("a") as settings:
        settings.write('[public]\ntitle = "Town library"\nfields = [24, 26]\nformats = ["FULL"]\n')
    with isis.open(books, "r+") as db:
        db.delete(2)
    before = snapshot(books.parent)
    assert all(text in get("/record/1") for text in ("Town library", "Unesco"))
    pages = [get(address) for address in ("/record/1", "/dictionary", "/guided", "/search?q=water", "/search?q=zol")]
    pages += [get(f"/download.{kind}", q="$") for kind in DOWNLOADS]
    assert not re.search("zola|brun|müller|author|without water", "".join(pages), re.IGNORECASE)
    for query in ("zola$", '"zola, ada"/(70)', "water * brun$", "water (G) deserts"):
        assert hits(get("/search", q=query)) == []
    get("/record/1?format=staff", 404)
    get("/dictionary?field=70", 400)
    assert snapshot(books.parent) == before


def test_by_default_only_the_fields_that_the_format_shows(books):
    books.with_suffix(".pft").write_text("v24")
    get = visitor(books)
    assert "Zola" not in get("/download.jsonl", q="water")
    assert hits(get("/search", q="Zola, Ada")) == []


def test_a_fault_is_for_the_log_and_not_for_the_visitor(books, get, caplog):
    books.with_suffix(".pft").write_text("f(1/0)")
    assert str(books.parent) not in get("/record/1", 503)
    assert "division by zero" in caplog.text


def test_gesp(gesp, tmp_path):
    gesp("init", "demo", "--sample")
    with isis.open(tmp_path / "demo", "r+") as db:
        db.replace(24, [*db[24].fields, (28, "Secret, Sam"), (45, "CLAIM-7")])
        db.update_index()
    (tmp_path / "demo" / "BIBLIO.PFT").write_text("v10/v28,v33,v45")
    with (tmp_path / "demo" / "GESP.toml").open("a") as settings:
        settings.write('[public]\nformats = ["LONG", "CONT"]\nfields = [5, 6, 8, 10, 28, 33, 42, 43, 45, 49]\n')
    get = visitor(tmp_path / "demo")
    assert (len(hits(get("/countries"))), len(hits(get("/titles")))) == (24, 24)
    assert (hits(get("/search", q="france")), hits(get("/search", q="0952-8733"))) == ([9, 16], [1])
    assert '<del class="cell missing" title="Missing">3</del>' in get("/record/1")
    assert "Latest issue received" in get("/record/1")
    assert get("/catalogue.pdf").startswith("%PDF")
    addresses = ("/record/24", "/record/24?format=CONT", "/catalogue.txt", "/catalogue.html", "/dictionary?from=CN")
    pages = [*map(get, addresses), get("/download.csv", q="change"), get("/search", q="change")]
    assert not re.search(r"secret|claim-7|84 US", "".join(pages), re.IGNORECASE)
    assert hits(get("/search", q="cn=secret$")) == []
