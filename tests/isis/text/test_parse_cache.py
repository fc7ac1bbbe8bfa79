import pytest

import isis
from isis.pft import parser
from isis.text import parse_cache
from tests.mutations import chance_for, mutated, rounds

TEXT = "mhl,if p(v1^a[1..]) then (|é|+v1*2.3(1,2)/) else f(mfn,1,0) fi"


@pytest.fixture
def parses(tmp_path, monkeypatch):
    """The texts that reach the parser."""
    seen, parse = [], parser._parse
    monkeypatch.setattr(parse_cache, "cache_folder", lambda _name: tmp_path)
    monkeypatch.setattr(parser, "_parse", lambda text, start: seen.append(text) or parse(text, start))
    return seen


def tree_of(text):
    return parse_cache.parsed("isis.pft", "format", text, parser._parse)


def places(tree):
    return [(token.type, token.start_pos) for token in tree.scan_values(lambda value: value is not None)]


def test_a_text_is_parsed_once(parses):
    first, second = tree_of(TEXT), tree_of(TEXT)
    assert (first, places(first)) == (second, places(second))
    assert parses == [TEXT]


def test_texts_that_share_a_file_never_get_each_others_tree(parses, monkeypatch):
    monkeypatch.setattr(parse_cache, "_FILES", 1)
    record = isis.Record(1, [(1, "a"), (12, "b")])
    assert [isis.Format(text).render(record) for text in ("v12", "v1", "v12")] == ["b", "a", "b"]


def test_a_damaged_file_is_not_believed(parses, tmp_path):
    chance, expected = chance_for("parsed"), tree_of(TEXT)
    (path,) = tmp_path.iterdir()
    for _ in rounds(50):
        path.write_bytes(mutated(path.read_bytes(), chance))
        assert tree_of(TEXT) == expected
    assert len(parses) > 40


def test_a_folder_that_cannot_be_written_does_no_harm(parses, tmp_path, monkeypatch):
    monkeypatch.setattr(parse_cache, "cache_folder", lambda _name: tmp_path / "gone")
    assert tree_of(TEXT) == tree_of(TEXT)
    assert parses == [TEXT, TEXT]


def test_the_words_of_the_language_are_those_of_its_parser():
    assert parser._words() == set(filter(str.isalpha, parser._spellings().values()))
