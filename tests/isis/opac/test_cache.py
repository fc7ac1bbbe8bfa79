"""The index of readers' words is a cache: it follows the database, and nothing depends on its being there."""

import shutil
import sys
import threading

import pytest

import isis
from isis.opac.cache import folder, keeper, schema, snapshot, survey
from tests.samples import make, overwrite
from tests.visitors import facet_counts, hits, link


@pytest.fixture
def get(books, visitor):
    return visitor(books)


@pytest.fixture
def indexed(monkeypatch):
    """The MFNs that are indexed from now on."""
    mfns, document = [], schema.document
    monkeypatch.setattr(schema, "document", lambda record, *rest: mfns.append(record.mfn) or document(record, *rest))
    return mfns


def test_it_follows_edits_and_indexes_only_them(get, db, indexed):
    assert get.finds("unesco") == [1]
    db.replace(1, [(24, "Aardvarks")])
    db.add([(24, "More aardvarks"), (70, "Brun, Léo")])
    db.delete(2)
    assert (get.finds("aardvarks"), get.finds("unesco"), get.finds("deserts")) == ([1, 5], [], [])
    assert facet_counts(get("/"))[("author", "Brun, Léo")] == 1
    db.undelete(2)
    assert get.finds("deserts") == [2]
    assert indexed == [1, 2, 3, 4, 1, 5, 2]


def test_it_sees_a_record_rewritten_where_it_lies(tmp_path, visitor, monkeypatch):
    monkeypatch.setattr(survey, "_PAGE", 512)
    long = [(24, "Long " + "filler " * 400 + "walrus")]
    path = make(tmp_path / "db", [*[[(24, "x")]] * (survey.SPAN - 1), long, *[[(24, "y")]] * 40])
    get = visitor(path)
    assert get.finds("walrus") == [survey.SPAN]
    overwrite(path, path.read_bytes().index(b"walrus"), b"badger")
    assert (get.finds("walrus"), get.finds("badger")) == ([], [survey.SPAN])


def test_it_follows_a_compaction_and_a_smaller_database_in_the_same_place(books, get):
    assert len(get.finds("water")) == 3
    with isis.open(books, "r+") as db:
        db.delete(1)
        db.compact()
    assert sorted(get.finds("water")) == [2, 4]
    with isis.create(books, force=True) as db:
        db.add([(24, "Only water")])
    assert get.finds("water") == [1]


def test_a_later_run_takes_it_up_and_a_second_server_has_its_own(books, visitor, indexed):
    first = visitor(books)
    assert first.finds("unesco") == [1]
    first.catalogue.close()
    with isis.open(books, "r+") as db:
        db.replace(3, [*db[3].fields, (26, "^bUnesco")])
    assert sorted(visitor(books).finds("unesco")) == [1, 3]
    assert indexed == [1, 2, 3, 4, 3]
    assert sorted(visitor(books).finds("unesco")) == [1, 3]


def spoil(path):
    overwrite(path, path.stat().st_size // 4, b"\xa5" * 16)


@pytest.mark.parametrize("running", [True, False])
@pytest.mark.parametrize(
    ("pattern", "damage"), [("*.term", spoil), ("*.idx", spoil), ("meta.json", spoil), ("*-*-*", shutil.rmtree)]
)
def test_it_is_rebuilt_when_damaged(books, visitor, indexed, monkeypatch, pattern, damage, running):
    if running and sys.platform == "win32":
        pytest.skip("Windows protects the files that a server has mapped")
    # Long settled, so that no second look at the database is under way.
    monkeypatch.setattr("isis.opac.file_states._SETTLING_SECONDS", -1)
    get = visitor(books)
    assert get.finds("unesco") == [1]
    if not running:
        get.catalogue.close()
        get = visitor(books)
    damage(next(folder.cache_root().rglob(pattern)))
    assert get.finds("unesco") == [1]
    assert indexed == [1, 2, 3, 4] * 2


def test_the_isis_index_answers_while_it_is_built(get, monkeypatch):
    go_on, document = threading.Event(), schema.document
    monkeypatch.setattr(schema, "document", lambda *arguments: go_on.wait(60) and document(*arguments))
    monkeypatch.setattr(keeper, "PATIENCE_SECONDS", 0)
    try:
        for query, mfns in {"plants water": [1, 2], "veget*": [3], '"water balance"': [1], "soil$": [4]}.items():
            page = get("/search", q=query)
            assert (hits(page), "being prepared (0% done)" in page) == (mfns, True)
        assert "Water balance" in get(link(get("/search", q="balance"), "Text"))
        assert hits(get(link(get("/record/1"), "Zola, Ada"))) == [1]
        assert "being prepared" in get("/download.csv", 503, q="water", mode="words")
        assert get.client.get("/oai?verb=Identify").headers["Retry-After"] == "10"
        assert "diagnostic/1/2<" in get("/sru", query="water")
    finally:
        go_on.set()


def test_when_it_cannot_be_written_the_catalogue_serves_and_says_why(get, monkeypatch, caplog):
    folder.cache_root().parent.mkdir(exist_ok=True)
    folder.cache_root().write_text("a file in the folder's place")
    page = get("/search", q="plants water")
    assert (hits(page), "cannot write its cache folder" in page) == ([1, 2], True)
    assert str(folder.cache_root()) in caplog.text
    assert str(folder.cache_root()) not in page
    folder.cache_root().unlink()
    monkeypatch.setattr(keeper, "RETRY_SECONDS", 0)
    assert get.finds("unesco") == [1]


def test_a_damaged_record_is_left_out_and_logged(books, get, db, caplog):
    db.reindex("24 0 'none'")
    overwrite(books, books.read_bytes().index(b"Plants without") - 24, b"\xff" * 6)
    assert sorted(get.finds("water")) == [1, 4]
    assert "leaves out 1 damaged record" in caplog.text


def test_facet_counts_are_exact_over_several_segments(tmp_path, visitor, monkeypatch):
    monkeypatch.setattr(snapshot, "_VALUES_PER_SEGMENT", 1)
    path = make(tmp_path / "db", [[(24, "x"), (70, f"Name, {number // 2}")] for number in range(40)] + [[(70, "Zed")]])
    with path.with_suffix(".toml").open("a") as settings:
        settings.write('[roles]\ntitle = "24"\nauthor = "70"\n')
    get = visitor(path)
    get("/")
    with isis.open(path, "r+") as db, db.batch():
        for _ in range(5):
            db.add([(24, "x"), (70, "Zed")])
    assert facet_counts(get("/"))[("author", "Zed")] == 6
