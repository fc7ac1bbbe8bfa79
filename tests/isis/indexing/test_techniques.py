import pytest

import isis
from tests.samples import index_of, make


def terms_of(tmp_path, fst, text="x", stopwords=None, **options):
    """Each term with its (occurrence, position) pairs."""
    with isis.open(make(tmp_path / "db", [[(1, text)]], **options), "r+") as db:
        db.reindex(fst=fst, stopwords=stopwords)
        return {term: [posting[2:] for posting in postings] for term, postings in index_of(db).items()}


@pytest.mark.parametrize(
    ("fst", "expected"),
    [
        ("1 0 ' a b '/'c%%d'", {"A B": [(1, 1)], "C": [(1, 2)], "D": [(3, 1)]}),
        ("1 1 'a^bc^d^ef^g'/'h'", {"A": [(1, 1)], "C": [(1, 2)], "F": [(1, 4)], "H": [(1, 5)]}),
        ("1 2 'x<a b>y<c'", {"A B": [(1, 1)], "C": [(1, 2)]}),
        ("1 3 'x/a/y/b/'", {"A": [(1, 1)], "B": [(1, 2)]}),
        ("1 4 'été-a1b%a'", {"ETE": [(1, 1)], "A": [(1, 2), (2, 1)], "B": [(1, 3)]}),
        ("1 5 '/p=/a^bc'", {"P=A": [(1, 1)], "P=C": [(1, 2)]}),
        ("1 6 '|p=|<a>'", {"P=A": [(1, 1)]}),
        ("1 7 '#p=#/a/'", {"P=A": [(1, 1)]}),
        ("1 8 '/p=/a b'", {"P=A": [(1, 1)], "P=B": [(1, 2)]}),
        ("1 0 'a'\n1 0 'a\tb'/'a'", {"A": [(1, 1), (1, 2)], "A B": [(1, 1)]}),
        ("1 0 proc('a5#y#')\n1 0 v5", {"Y": [(1, 1)]}),
        ("1 0 while e1<256 ('%',e1:=e1+1),'a'", {"A": [(255, 1)]}),
    ],
)
def test_technique(tmp_path, fst, expected):
    assert terms_of(tmp_path, fst) == expected


@pytest.mark.parametrize(
    ("options", "text", "term"),
    [
        ({"layout": "dos"}, "x" * 99, "X" * 30),
        ({"layout": "ffi"}, "x" * 99, "X" * 60),
        ({"encoding": "utf-8"}, "a" + "ж" * 40, "A" + "Ж" * 14),
        ({"encoding": "utf-8"}, "Ştiinţă straße", "STIINTA STRASSE"),
    ],
)
def test_keys_are_folded_and_cut_between_characters(tmp_path, options, text, term):
    assert list(terms_of(tmp_path, "1 0 v1", text, **options)) == [term]
    with isis.open(tmp_path / "db") as db:
        assert db.search(f'"{text}"') == [1]


def test_stopwords_keep_their_position(tmp_path):
    assert terms_of(tmp_path, "1 4 v1\n2 0 'the'", "the sea été", ["été", "the"]) == {"SEA": [(1, 2)], "THE": [(1, 1)]}


def test_a_stopword_out_of_order_is_reported_and_not_applied(tmp_path):
    with pytest.warns(isis.IndexWarning, match="not applied: OF") as caught:
        assert list(terms_of(tmp_path, "1 4 v1", "a of the", ["A", "THE", "OF"])) == ["OF"]
    assert caught[0].filename == __file__


@pytest.mark.parametrize("legacy", [False, True])
def test_a_dos_stopword_file_applies_unless_a_legacy_index_ignored_it(tmp_path, cli, legacy):
    path = make(tmp_path / "db", [[(1, "a by in of the sea")]] * 2)
    path.with_suffix(".fst").write_text("1 4 v1")
    cli("index", "db")
    if legacy:
        path.with_suffix(".toml").unlink()
    path.with_suffix(".stw").write_bytes(b"A\r\nBY\r\nIN\r\nOF\r\nTHE\r\n\x1a")
    for _ in range(2):
        assert ("--stopwords" in cli("index", "db", "--full").stderr) == legacy
        assert ("THE" in cli("terms", "db").stdout) == legacy
    cli("index", "db", "--stopwords")
    cli("index", "db", "--full")
    assert cli("terms", "db").stdout == "SEA\t2\n"


def test_the_databases_own_tables_win(tmp_path):
    upper = bytearray(bytes(range(256)).upper())
    upper[164] = 165
    (tmp_path / "isisuc.tab").write_text(" ".join(map(str, upper)))
    (tmp_path / "ISISAC.TAB").write_text(" ".join(map(str, [*range(48, 58), *range(65, 91), *range(97, 123), 164])))
    assert list(terms_of(tmp_path, "1 4 v1", "año b52")) == ["AÑO", "B52"]
    (tmp_path / "isisuc.tab").unlink()
    with isis.open(tmp_path / "db") as db:
        assert db.search("año") == db.search("añ$") == [1]


def test_an_error_in_the_fst_gives_its_line_and_keeps_the_index(db):
    before = index_of(db)
    with pytest.raises(isis.FormatError) as caught:
        db.reindex(fst="1 0 v1\n24 4 mhl,vv24")
    assert (caught.value.line, caught.value.column, index_of(db)) == (2, 10, before)
