import zlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.charset.letters import USUAL_RULES
from isis.definition.letter_tables import format_table, parse_upper
from tests.samples import index_of, make

JOINED, STRETCHED = "کتاب\u200cها", "عـــلم"
WITH_DIGITS = " ".join(map(str, [*range(48, 58), *range(65, 91), *range(97, 123)]))
KEEPS_TILDE = "# Spanish\n195 177=195 145  # ñ\n195 145=195 145\n"


def indexed(path, texts, encoding="utf-8"):
    make(path, [[(1, text)] for text in texts], encoding=encoding)
    path.with_suffix(".fst").write_text("1 4 v1\n")
    with isis.open(path, "r+") as db:
        db.reindex()
    return path


def hits(path, *queries):
    with isis.open(path) as db:
        return [db.search(query) for query in queries]


@pytest.mark.parametrize(("place", "found"), [("a/b/c", [1]), ("a/b", [1]), ("a", [1]), (".", [])])
def test_tables_are_found_up_to_two_folders_above(tmp_path, place, found):
    (tmp_path / "a/b/c").mkdir(parents=True)
    (tmp_path / place / "isisac.tab").write_text(WITH_DIGITS)
    assert hits(indexed(tmp_path / "a/b/c/db", ["Census of 1850"]), "1850") == [found]


def test_a_table_for_utf8_leaves_other_letters_to_unicode(tmp_path):
    (tmp_path / "isisuc.tab").write_text(KEEPS_TILDE, encoding="utf-8")
    path = indexed(tmp_path / "db", ["año", "ano", "Études"])
    assert hits(path, "AÑO", "an\u0303o", "ano", "etudes") == [[1], [1], [2], [3]]


@pytest.mark.parametrize("line", ["195=069", "195 169", "097 098=065", "195 169=999"])
def test_a_bad_line_of_such_a_table_is_named(line):
    with pytest.raises(isis.IsisError, match="uc, line 2: expected"):
        parse_upper(f"097=065\n{line}", "uc")


@given(
    st.binary(min_size=256, max_size=256)
    | st.dictionaries(st.characters(codec="utf-8"), st.text(max_size=2), min_size=1)
)
def test_an_upper_case_table_is_read_as_written(table):
    assert parse_upper(format_table(table), "uc") == table


@pytest.mark.parametrize("encoding", ["utf-8", "cp1256"])
def test_a_word_is_found_with_or_without_joiners_and_vowel_signs(tmp_path, encoding):
    path = indexed(tmp_path / "db", [f"{JOINED} {STRETCHED}", "کتابها عِلم"], encoding)
    assert hits(path, JOINED, "کتابها", STRETCHED, "علم", "عـل$") == [[1, 2]] * 5


def test_a_decomposed_query_finds_a_letter_that_the_table_keeps(tmp_path):
    assert hits(indexed(tmp_path / "db", ["são"], "cp1252"), "sa\u0303o") == [[1]]


def test_an_index_keeps_its_tables_until_it_is_made_again(tmp_path):
    table = tmp_path / "isisuc.tab"
    table.write_text(KEEPS_TILDE, encoding="utf-8")
    path = indexed(tmp_path / "data/db", ["año", "ano"])
    table.unlink()
    with isis.open(path) as reader:
        assert reader.search("año") == [1]
        with isis.open(path, "r+") as writer:
            writer.update_index()
        table.write_text("110=088")
        assert reader.search("año") == reader.search("ano") == [1, 2]


def test_an_undone_generation_leaves_the_old_rules(tmp_path):
    path = indexed(tmp_path / "db", ["año", "ano"])
    (tmp_path / "isisuc.tab").write_text("110=088")
    with isis.open(path, "r+") as db:
        with pytest.raises(ZeroDivisionError), db.batch():
            db.reindex(), 1 / 0
        assert db.search("ano") == [1, 2]


def test_an_index_of_the_first_release_is_searched_and_updated_by_its_rules(tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("isis.core.charset.rules_for_new_index", lambda _: USUAL_RULES)
        path = indexed(tmp_path / "data/db", [f"{JOINED} {STRETCHED} año 1850"])
    # What that release wrote for this FST, without stopwords or tables.
    checksum = zlib.crc32(ascii(([["1 4 v1"]], [], (None, None))).encode())
    assert f'indexed_with = "{checksum:08x}"' in path.with_suffix(".toml").read_text()
    (tmp_path / "isisuc.tab").write_text("110=088")
    with isis.open(path, "r+") as db:
        db.add(db[1].fields)
        db.update_index()
        assert list(index_of(db)) == sorted(["ANO", "کتاب", "ها", STRETCHED])
        assert [db.search(query) for query in ("año", "کتاب", STRETCHED, "علم")] == [[1, 2], [1, 2], [1, 2], []]
        db.reindex()
        assert db.search("علم") == db.search("کتابها") == [1, 2]
