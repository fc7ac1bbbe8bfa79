import html
import re

import pytest

import isis
from isis.opac import limits
from tests.samples import make
from tests.visitors import facet_counts, hits, link, text_of


@pytest.fixture
def get(books, visitor):
    return visitor(books)


def test_guided_search(get):
    assert '<option value="70">Author</option>' in get("/guided")
    assert hits(get("/search", field1=70, text1="brun")) == [1, 2]
    page = get("/search", field1=24, text1="water", join2="not", field2=69, text2="deserts")
    assert hits(page) == [1, 4]
    assert 'value="deserts"' in get(link(page, "Change this search"))
    assert hits(get(link(page, "Zola, Ada"))) == [1]


def test_the_dictionary_leads_to_its_records(get):
    page = get("/dictionary", field=70)
    links = [html.unescape(link) for link in re.findall(r'href="(/search[^"]+)"', page)]
    assert [hits(get(link)) for link in links] == [[1, 2], [4], [1]]


def test_a_hit_has_its_title_authors_and_year_with_the_words_marked(get):
    page = get("/search", q="unesco BALANCE léo")
    assert "The Water <mark>balance</mark> of plants</a>" in page
    assert 'Zola, Ada; Brun, <mark>Léo</mark> <span class="year">1965</span>' in page
    assert "Paris, <mark>Unesco</mark>, 1965" in page


def test_the_settings_can_name_a_format_for_hits(books, get):
    books.with_name("short.pft").write_text("v70[1]/mhl,v24")
    with books.with_suffix(".toml").open("a") as settings:
        settings.write('[public]\nbrief = "SHORT"\n')
    assert link(get("/search", q="balance"), "Zola, Ada") == "/record/1"


def test_facets_count_narrow_and_widen(get):
    page = get("/search", q="water")
    assert facet_counts(page) == {
        ("subject", "Deserts"): 1,
        ("subject", "Plant life"): 1,
        ("author", "Brun, Léo"): 2,
        ("author", "Müller, Jörg"): 1,
        ("author", "Zola, Ada"): 1,
        ("year", "1965"): 1,
    }
    page = get(link(page, "Brun, Léo"))
    assert sorted(hits(page)) == [1, 2]
    page = get(link(page, "1965"))
    assert hits(page) == [1]
    assert sorted(hits(get(link(page, "Remove Year: 1965 ×")))) == [1, 2]
    assert hits(get(link(get("/"), "Plant life"))) == [2, 3]


@pytest.mark.parametrize("query", ["water", "water$"])
def test_orders(get, db, query):
    db.add([(24, "A zest for water"), (26, "^c1990"), (70, "Aube, Zoé")])
    db.update_index()
    orders = {name: hits(get(link(get("/search", q=query), name))) for name in ("Title", "Author", "Newest", "Oldest")}
    assert (orders["Title"], orders["Author"]) == ([2, 4, 1, 5], [5, 2, 4, 1])
    assert (orders["Newest"][:2], orders["Oldest"][:2]) == ([5, 1], [1, 5])


def test_pages(get, db):
    with db.batch():
        for number in range(41):
            db.add([(24, f"many {number}")])
    pages = [get.finds("many", page=page) for page in (1, 2, 3, 99, "x")]
    assert list(map(len, pages)) == [20, 20, 1, 1, 20]
    assert sorted(pages[0] + pages[1] + pages[2]) == list(range(5, 46))
    assert hits(get(link(get("/search", q="many"), "Next"))) == pages[1]


def test_a_record_has_its_title_labels_links_and_formats(books, get):
    books.with_suffix(".pft").write_text("'Card: 'v24,v26,v69,v70")
    page = get("/record/1")
    assert '<h1 dir="auto">The Water balance of plants</h1>' in page
    assert "Author Zola, Ada Brun, Léo Publisher Unesco Place Paris Date 1965" in text_of(page)
    assert hits(get(link(page, "Brun, Léo"))) == [1, 2]
    assert hits(get(link(get("/record/2"), "Plant life"))) == [2, 3]
    assert "Card: &lt;The&gt; Water" in get(link(page, "books"))
    assert '<meta name="citation_author" content="Zola, Ada">' in page
    assert "rft.btitle=The+Water+balance+of+plants" in page
    assert "TI  - The Water balance of plants" in get(link(page, "RIS"))


def test_a_database_with_no_definitions_and_no_index(tmp_path, visitor):
    path = make(tmp_path / "bare", [[(5, "17"), (7, "^aCopper^bkettle")], []])
    for extension in ("cnt", "ifp"):
        path.with_suffix(f".{extension}").unlink(missing_ok=True)
    get = visitor(path)
    assert get.finds("kettle") == get.finds('"copper kettle"') == [1]
    assert "Copper, kettle" in text_of(get("/record/1"))
    assert ">Record 2</h1>" in get("/record/2")
    assert "no ISIS index" in get("/dictionary", 400)
    assert "/dictionary" not in get("/")


@pytest.mark.parametrize(
    ("accepted", "code", "word"),
    [
        ("fr-CA,en;q=0.5", "fr", "3 notices pour"),
        ("de,pt-BR;q=0.8,es;q=0.3", "pt", "Refinar a busca"),
        ("en;q=0.2,ES", "es", "Acotar la búsqueda"),
        ("de,fr;q=0", "en", "3 records for"),
    ],
)
def test_the_language_is_the_browsers(get, accepted, code, word):
    page = get("/search?q=water", headers={"Accept-Language": accepted})
    assert f'<html lang="{code}">' in page
    assert word in page


def test_the_switch_keeps_the_page_and_is_remembered(get):
    page = get("/search" + link(get("/search?q=water&year=1965"), "Español"))
    assert (hits(page), "1 registro para" in page) == ([1], True)
    assert "No hay ninguna página" in get("/nowhere", 404, headers={"Accept-Language": "fr"})


@pytest.mark.parametrize(
    ("address", "status", "message"),
    [
        ("/search?q=watter$", 200, "WATER</a>"),
        ("/search?q=(water", 400, "Search for the plain words"),
        ("/search?q=%3F+p(v26)", 400, "not offered"),
        ("/search?q=" + "x" * 301, 400, "at most 300 characters"),
        ("/search?q=" + "x+" * 51, 400, "at most 50 words"),
        ("/search?mode=words&q=" + "x*+" * 7, 400, "at most 6 words that end in *"),
        ("/search?q=a" + "".join(f"&year={year}" for year in range(11)), 400, "at most 10 times"),
        ("/search?q=%00%ff+%2B", 400, "expected a search term"),
        ("/search?q=!!!", 200, "No records"),
        ("/search?q=%22%22&mode=words", 200, "No records"),
        ("/search?q=water&mode=sql", 400, "isis, words"),
        ("/search?q=water&sort=price", 400, "relevance, newest"),
        ("/search?text1=a&field1=1", 400, "cannot be searched"),
        ("/record/99999999999999999999", 404, "no such record"),
        ("/record/1?format=v26", 404, "no such format"),
        ("/download.ris?mfn=9", 404, "no such record"),
        ("/download.exe?q=water", 404, "Not Found"),
        ("/nowhere", 404, "Not Found"),
    ],
)
def test_a_bad_request_gets_a_helpful_page(get, address, status, message):
    assert message in get(address, status)


def test_a_costly_isis_search_is_refused_but_the_same_words_are_not(get, monkeypatch):
    monkeypatch.setattr(limits, "MAX_COST", 100)
    assert "too broad" in get("/search", 400, q="$")
    assert sorted(get.finds("water")) == [1, 2, 4]


def test_record_text_is_escaped_and_edits_show_at_once(get, db):
    db.replace(1, [(24, '<<script>>alert(1)< script >"\x1b\udc81'), (70, '"> < img src=x>'), (69, "< b >&amp")])
    db.delete(2)
    assert "latest changes" in get("/search", q="water$")
    db.update_index()
    get("/record/2", 404)
    addresses = ("/", "/record/1", "/record/1?format=Fields", "/search?q=alert", "/search?q=<script>", "/dictionary")
    for page in map(get, addresses):
        assert not re.search("< ?script|< ?img|< b|\x1b", page, re.IGNORECASE)
    assert "&lt; script &gt;" in get("/record/1")


def test_a_fault_is_for_the_log_and_not_for_the_visitor(books, get, caplog):
    books.with_suffix(".pft").write_text("f(1/0)")
    assert str(books.parent) not in get("/record/1?format=books", 503)
    assert "division by zero" in caplog.text


def test_a_watched_catalogue_reuses_no_database_whose_files_have_changed(books, get):
    get.catalogue.watch()
    assert "Water balance" in get("/record/1")
    with isis.create(books, force=True) as db:
        db.add([(24, "Another database altogether")])
    assert "Another database" in get("/record/1")
