import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import isis
from isis.search.quotation import quoted, quoted_if_needed

PIECES = [*'$"*+^()/#?.=-,aZ1é ', "and", "OR", "not", "ANY", "(G)", "/(24)", " $ ", " . "]
TERMS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=6).map("".join)


@pytest.mark.parametrize("spelt", [quoted, quoted_if_needed])
@given(st.lists(TERMS, max_size=30))
@example(["US$", "US", "USA", "US$$", "$", '"', '"$', "ANY x", "#1", "?", "or", "not-x", "x" * 29 + "$", "x" * 30])
def test_any_term_of_a_dictionary_finds_exactly_itself(tmp_path_factory, spelt, terms):
    with isis.create(tmp_path_factory.mktemp("terms") / "db") as db:
        with db.batch():
            for term in terms:
                db.add([(1, term)])
        db.reindex("1 0 v1")
        for term, _ in list(db.terms()):
            assert db.search(spelt(term)) == sorted({mfn for mfn, *_ in db.postings(term)}) != []


def test_an_ordinary_term_needs_no_quotes():
    assert [quoted_if_needed(term) for term in ("JT=WATER", "US$", "AND")] == ["JT=WATER", '"US$ "', '"AND"']
