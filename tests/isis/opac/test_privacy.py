"""A private field never reaches a visitor, by any route."""

import re

import pytest

import isis
from isis.opac import catalogue
from isis.opac.cache import folder
from isis.opac.views.downloads import DOWNLOADS
from tests.samples import snapshot
from tests.visitors import hits

SECRET = "Xyzzyq"
SECRETS = re.compile("xyzzy|1871|4444-?5555", re.IGNORECASE)
MARKED = [
    (24, "Water rights"),
    (70, f"{SECRET}, Sam"),
    (69, f"<{SECRET}>"),
    (26, f"^b{SECRET}^c1871"),
    (90, "4444-5555"),
]
MARC = 'leader = "nam"\n[[field]]\ntag = "500"\nsubfields.a = "v24,v70,v69,v26,v90,ref(5,v70)"\n'


def publish(books, fields):
    settings = books.with_suffix(".toml")
    settings.write_text(settings.read_text().partition("[public]")[0] + f"[public]\nfields = {fields}\n")


def everything(get):
    """What every route answers. The query is echoed, so none holds the secret."""
    addresses = ["/", "/help", "/guided", "/dictionary", "/dictionary?from=X", "/record/5", "/record/5?format=books"]
    for query in ("water", "rights", "$", "water+xyzzq", "xyzzxq", "xyz*", "xyz$", "rights&sort=author"):
        addresses += [f"/search?q={query}", f"/search?q={query}&mode=words"]
    for kind in DOWNLOADS:
        addresses += (f"/download.{kind}?{asked}" for asked in ("q=$", "q=water&mode=words&names=1", "mfn=5"))
    addresses += (f"/sru?query=water&recordSchema={schema}" for schema in ("dc", "marcxml"))
    addresses += (f"/oai?verb=ListRecords&metadataPrefix={prefix}" for prefix in ("oai_dc", "marc21"))
    adapter = get.client.application.url_map.bind("localhost")
    visited = {adapter.match(address.partition("?")[0])[0] for address in addresses}
    assert visited == set(get.client.application.view_functions) - {"static"}
    return {address: get(address) for address in addresses}


def ways_to_ask(get):
    """How many records each way of asking for the secret finds."""
    queries = (SECRET, f"{SECRET}, Sam", "xyzzy*", "xyzzy$", '"xyzzyq, sam"/(70)', "xyzzyx", "1871", "44445555")
    counts = [len(get.finds(query)) for query in queries]
    filters = ({"author": f"{SECRET}, Sam"}, {"subject": SECRET}, {"year": 1871})
    counts += (len(hits(get("/search", **chosen))) for chosen in filters)
    for query in (SECRET, f"dc.creator={SECRET}", f"dc.publisher={SECRET}", "dc.date=1871", "bath.issn=4444-5555"):
        counts.append(int(get.xml("/sru", query=query).findtext("{*}numberOfRecords")))
    return counts


def cache_has_the_secret():
    return any(SECRET.upper().encode() in data for data in snapshot(folder.cache_root()).values())


@pytest.mark.parametrize("mapping", [MARC, None])
def test_a_field_made_private_vanishes_at_once_from_every_route(books, db, visitor, mapping):
    db.add(MARKED)
    db.update_index()
    books.with_suffix(".pft").write_text("v24,v26,v69,v70,v90,ref(5,v70)")
    if mapping:
        books.with_suffix(".marc.toml").write_text(mapping)
    get = visitor(books)
    assert set(ways_to_ask(get)) == {1}
    assert sum(bool(SECRETS.search(text)) for text in everything(get).values()) > 35
    assert cache_has_the_secret()

    publish(books, [24])
    before = snapshot(books.parent)
    assert set(ways_to_ask(get)) == {0}
    assert [address for address, text in everything(get).items() if SECRETS.search(text)] == []
    assert not cache_has_the_secret()
    assert snapshot(books.parent) == before


def test_a_deleted_record_is_never_suggested_or_counted(books, db, visitor):
    db.add(MARKED)
    db.update_index()
    get = visitor(books)
    assert set(ways_to_ask(get)) == {1}
    db.delete(5)
    assert set(ways_to_ask(get)) == {0}
    for address in ("/", "/search?q=water", "/search?q=xyzzxq", "/dictionary?from=X"):
        assert not SECRETS.search(get(address))


def test_only_the_formats_and_fields_that_the_settings_name(books, visitor):
    books.with_name("full.pft").write_text("v24,v70,v26,ref(4,v70),ref(2,v24)")
    books.with_name("staff.pft").write_text("v70")
    get = visitor(books)
    with books.with_suffix(".toml").open("a") as settings:
        settings.write('[public]\ntitle = "Town library"\nfields = [24, 26]\nformats = ["FULL"]\n')
    with isis.open(books, "r+") as db:
        db.delete(2)
    page = get("/record/1?format=FULL")
    assert all(text in page for text in ("Town library", "Unesco"))
    assert not re.search("zola|müller|without water|author", page + get("/guided"), re.IGNORECASE)
    assert get.finds("water * brun$") == get.finds("water (G) deserts") == []
    get("/record/1?format=staff", 404)
    get("/dictionary?field=70", 400)


def test_by_default_only_the_fields_that_the_format_shows(books, visitor):
    books.with_suffix(".pft").write_text("v24")
    get = visitor(books)
    assert "Zola" not in get("/download.jsonl", q="water")
    assert get.finds("Zola, Ada") == []


@pytest.fixture
def authors_private(books, visitor):
    books.with_suffix(".toml").write_text("[public]\nfields = [24]\n")
    get = visitor(books)
    assert "Zola" not in get("/record/1")
    return get


def test_settings_that_are_being_saved_publish_nothing(books, authors_private, monkeypatch):
    settings = books.with_suffix(".toml")
    text = settings.read_text()
    settings.unlink()
    monkeypatch.setattr(catalogue.time, "sleep", lambda _seconds: settings.write_text(text))
    assert "Zola" not in authors_private("/record/1")


def test_settings_that_are_left_empty_stop_the_pages(books, authors_private, caplog):
    books.with_suffix(".toml").write_text("")
    assert "Zola" not in authors_private("/record/1", status=503)
    assert "it is empty" in caplog.text


def test_more_fields_can_be_made_public_and_the_log_says_so(books, authors_private, monkeypatch):
    logged = []
    monkeypatch.setattr(catalogue.log, "warning", lambda _message, fields: logged.append(fields))
    books.with_suffix(".toml").write_text("[public]\nfields = [24, 70]\n")
    assert "Zola" in authors_private("/record/1")
    assert logged == ["24, 70"]


@pytest.mark.parametrize(
    "text", ["[Public]\nfields = [24]", "[pubic]\ntitle = 'A'", "fields = [24]", "[opac]\nformats = []"]
)
def test_a_slip_in_the_name_of_the_table_is_refused(books, visitor, text):
    books.with_suffix(".toml").write_text(text)
    with pytest.raises(isis.IsisError, match=r"goes under \[public\]"):
        visitor(books)
