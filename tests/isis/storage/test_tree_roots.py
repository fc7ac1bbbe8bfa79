"""A control record that leads to only a part of its tree must not make terms vanish."""

import pytest

import isis
from isis.core.handle import core_of
from isis.maintenance.check import check
from tests.samples import make, snapshot

TERMS = [f"W{number:03}" for number in range(250)]


@pytest.fixture
def words(tmp_path):
    path = make(tmp_path / "db", [[(1, term)] for term in TERMS])
    with isis.open(path, "r+") as db:
        db.reindex(fst="1 0 v1")
    return path


def misdirect(path, levels, root):
    with isis.open(path, "r+") as db, core_of(db).store.writing():
        core_of(db).inverted.trees[0].write_control(levels, root)


@pytest.mark.parametrize(
    ("levels", "root"),
    [(0, 1), (1, 2), (0, 3), (1, -1), (-1, 4)],
    ids=["an-earlier-root", "a-middle-node", "the-last-node", "a-leaf", "said-to-be-empty"],
)
def test_a_wrong_root_gives_the_right_hits_or_a_refusal(words, levels, root):
    misdirect(words, levels, root)
    refusals = set()
    with isis.open(words, "r+") as db:
        for mfn, term in enumerate(TERMS, 1):
            try:
                assert db.search(term) == [mfn]
            except isis.IsisError as error:
                refusals.add(str(error))
        assert len(refusals) == 1
        assert "db.cnt: " in min(refusals).lower()
        assert "--full" in min(refusals)
        assert check(core_of(db)).faults["index"]
        db.reindex(fst="1 0 v1")
        assert [term for term, _ in db.terms()] == TERMS


def test_no_term_is_added_under_a_wrong_root(words):
    words.with_suffix(".fst").write_text("1 0 v1\n")
    misdirect(words, 1, -1)
    with isis.open(words, "r+") as db:
        db.add([(1, "A")])
        before = snapshot(words.parent)
        with pytest.raises(isis.IsisError, match="control record of tree 1"):
            db.update_index()
        assert snapshot(words.parent) == before
