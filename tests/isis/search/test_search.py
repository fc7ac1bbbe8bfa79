import json

import pytest

import isis

CASES = {
    "water": [1, 2, 4],
    "WaTeR * plants": [1, 2],
    "water and not plants": [4],
    "deserts or soil + etudes": [2, 3, 4],
    "etudes + water ^ plants": [3, 4],
    "(etudes + water) ^ plant$": [4],
    "plant$": [1, 2, 3],
    '"plant $"': [2, 3],
    "plant life": [2, 3],
    "plant$/(69)": [2, 3],
    "(deserts + plants)/(69,70)": [2],
    "brun, léo": [1, 2],
    '"and"': [4],
    "végétation": [3],
    "ж + ж$": [],
    "$": [1, 2, 3, 4],
    "zola$ (G) brun$": [1],
    "zola$ (F) brun$": [],
    "water (f) plant$/(24)": [1, 2],
    "water . balance": [1],
    "balance . water": [1],
    "water . plants": [],
    "water . . plants": [2],
    "water . . . plants": [1, 2],
    "water $ $ $ plants": [1],
    "water . balance . of": [1],
    "(soil + balance) . water": [1],
    'soil . "and" (F) water * müller$': [4],
    "ANY dry": [2, 4],
    "any DRY/(69)": [2],
    "? v26:'Gen' or nocc(v70)=2": [1, 3],
    "? *2,3 p(v70)": [2],
}


@pytest.mark.parametrize(("query", "mfns"), CASES.items())
def test_query(db, query, mfns):
    db.path.with_suffix(".any").write_text(f"{'ANY DRY':30}DESERTS\r\n{'ANY DRY':30}soil\r\n")
    assert db.search(query) == mfns


def test_numbered_sets(db):
    db.search("water")
    db.search("plant$")
    assert db.search("#1 ^ #2") == [4]
    assert db.search("#2/(69)") == [2, 3]
    assert db.search("#1 . balance") == [1]
    assert db.search("? #1 p(v26)") == [1]
    assert db.search("#6 + soil") == [1, 4]
    with pytest.raises(isis.QueryError, match="came from free text"):
        db.search("#6 (F) water")


@pytest.mark.parametrize(
    ("query", "column", "message"),
    [
        ("", 1, "expected a search term"),
        ("water *", 8, "expected a search term"),
        ("(water", 7, "expected '\\)'"),
        ("ISSN=1(eng)", 7, "double quotes"),
        ('"water', 1, "never closed"),
        ("water/(a)", 6, "field identifiers"),
        ("soil + #9", 8, "no search set #9"),
        ("ANY nothing", 1, "no group named 'nothing'"),
        ("? v1=", 6, "expected a value"),
        ("(" * 60 + "a" + ")" * 60, 51, "deeper than the limit"),
    ],
)
def test_a_bad_query_gives_the_place(db, query, column, message):
    with pytest.raises(isis.QueryError, match=message) as caught:
        db.search(query)
    assert caught.value.column == column


def test_a_stale_index_is_announced_and_deleted_records_are_left_out(db):
    db.delete(2)
    with pytest.warns(isis.IndexWarning, match="lacks 1 changed record.* isis index") as caught:
        assert db.search("water") == [1, 4]
    assert caught[0].filename == __file__


def test_an_absent_index_names_the_command(books, cli):
    books.with_suffix(".cnt").unlink()
    assert "isis index books --full" in cli("search", "books", "water", status=1).stderr


def test_the_command_gives_the_hits_for_each_term(books, cli):
    result = cli("search", "books", "water * plants")
    assert result.stdout == "1\n2\n"
    assert (
        " ".join(result.stderr.split()) == "4 postings in 3 records WATER 2 postings in 2 records PLANTS #1: 2 records"
    )
    assert json.loads(cli("search", "books", "soil", "#1 + deserts", "--json").stdout)["mfns"] == [2, 4]
    assert cli("show", "books", "--query", "plants", "--mfn", "2-4", "--format", "mfn(1)").stdout == "2"


@pytest.mark.parametrize(
    ("query", "mfns"),
    [("gc=France", "9 16"), ("jt=higher$", "1 2 3"), ("ISSN=0952-8733$", "1"), ("gc=Hong Kong", "25")],
)
def test_gesps_keys_work_as_typed(gesp, cli, query, mfns):
    gesp("init", "demo", "--sample")
    assert cli("search", "demo", query).stdout.split() == mfns.split()
