import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.charset.codec import codec_named
from isis.charset.detector import detect_encoding
from isis.charset.letters import Folding, fold
from tests.samples import make, records_of

FRENCH = "Études sur la forêt, à côté des régions désertiques où naît le maïs"
TEXTS = {
    FRENCH: ("cp850", "cp1252", "utf-8"),
    "Educação e informação nas regiões: política, ciência, América, avaliações": ("cp850", "cp1252", "utf-8"),
    "Über Größe, Wärme und Kälte für Bücher, Universität Köln": ("cp850", "cp1252"),
    "Źródła dziejów książki, część piąta, Łódź, państwo, świat": ("cp852", "cp1250", "utf-8"),
    "История высшего образования в России и странах мира": ("cp866", "cp1251", "utf-8"),
}


@pytest.mark.parametrize(("text", "encoding"), [(text, name) for text, names in TEXTS.items() for name in names])
def test_the_encoding_is_found_from_the_data(tmp_path, text, encoding):
    path = make(tmp_path / "db", [[(1, "plain")]] * 700 + [[(1, "^a" + text)]], encoding=encoding)
    path.with_suffix(".toml").unlink()
    with isis.open(path) as db:
        assert (db.encoding, db[701].get(1)) == (encoding, "^a" + text)


def test_cp437_is_told_from_cp850_where_they_differ():
    assert detect_encoding(["Poids ≥ 5 kg ± 1, 2 ≤ x ≈ 3, été, forêt, 4 Ω".encode("cp437")]).encoding == "cp437"


@pytest.mark.parametrize(("text", "doubt"), [("plain", "all ASCII"), ("café", "only 1 accented word")])
def test_thin_evidence_is_admitted(tmp_path, cli, text, doubt):
    make(tmp_path / "db", [[(1, text)]]).with_suffix(".toml").unlink()
    assert doubt in cli("info", "db").stdout
    assert ("use --encoding" in cli("show", "db").stderr) == (not text.isascii())
    assert "as named" in cli("info", "db", "--encoding", "IBM852").stdout


def test_binary_fields_do_not_sway_the_guess():
    guess = detect_encoding([bytes(range(256)) * 9, FRENCH.encode()])
    assert (guess.encoding, guess.doubt) == ("utf-8", None)


@pytest.mark.parametrize("name", ["cp1252", "utf-8", "ascii", "shift_jis", "cp500"])
@given(st.binary(max_size=40))
def test_no_bytes_are_lost_on_the_way_through(name, data):
    assert codec_named(name).encode(codec_named(name).decode(data)) == data


def test_undecodable_bytes_survive_an_edit_and_can_be_shown(tmp_path, cli):
    path = make(tmp_path / "db", [[(1, "a\udc81b")]], encoding="cp1252")
    with isis.open(path, "r+") as db:
        db.replace(1, [*db[1].fields, (2, "é")])
    assert b"a\x81b\xe9" in path.read_bytes()
    assert cli("show", "db", "--format", "v1").stdout == "a\\x81b"


@pytest.mark.parametrize("name", ["cp500", "utf-16-le", "iso2022_jp"])
def test_a_codec_need_not_extend_ascii(tmp_path, name):
    fields = [(1, "plain"), (2, "§ 5")]
    assert records_of(make(tmp_path / "db", [fields], encoding=name)) == {1: fields}


@pytest.mark.parametrize("name", ["klingon", "hex", "rot13", "idna", "a\0"])
def test_an_unknown_codec_is_a_clear_error(books, name):
    with pytest.raises(isis.IsisError, match="no text encoding"):
        isis.open(books, encoding=name)


@pytest.mark.parametrize(
    ("encoding", "text", "upper"),
    [
        ("cp850", "été ñ ã", "ETE N ã"),
        ("cp1252", "été ñ ã ø", "ETE N A Ø"),
        ("cp852", "Łódź č", "LODZ C"),
        ("cp1251", "мой ёж", "МОЙ ЕЖ"),
        ("utf-8", "Straße e\u0301te\u0301 Ştiinţă ﬁn ά", "STRASSE ETE STIINTA FIN Α"),
        ("utf-8", "ที่ हिन्दी が 한", "ที่ हिन्दी が 한"),
    ],
)
def test_upper_case_drops_accents(encoding, text, upper):
    assert Folding(codec_named(encoding)).upper(text) == upper


@given(st.text("aéßǅıİœ\u0301ўйﬁ", max_size=6))
def test_folding_twice_changes_nothing(text):
    assert fold(fold(text)) == fold(text)


def test_definition_files_and_the_upper_case_table_settle_a_close_call(tmp_path):
    path = make(tmp_path / "db", [[(1, "È tardi")]], encoding="cp850")
    path.with_suffix(".toml").unlink()
    with isis.open(path) as db:
        assert db.encoding == "cp1252"
    path.with_suffix(".pft").write_bytes(f"'{FRENCH}'".encode("cp850"))
    with isis.open(path) as db:
        assert db[1].get(1) == "È tardi"
    path.with_suffix(".pft").unlink()
    characters = bytes(range(256)).decode("cp850")
    upper = [
        characters.find(c.upper()) if len(c.upper()) == 1 and c.upper() in characters else ord(c.encode("cp850"))
        for c in characters
    ]
    (tmp_path / "isisuc.tab").write_text(" ".join(map(str, upper)))
    with isis.open(path) as db:
        assert db[1].get(1) == "È tardi"
