"""The inverted file under change, against a plain model."""

import random
from collections import defaultdict

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import isis
from isis.core.handle import core_of
from isis.maintenance.check import check
from isis.maintenance.compaction import compact
from isis.storage import index_loader, posting_edits
from isis.system import budget, disk
from tests.samples import LAYOUTS, index_of, make, scratch

WORD_FST = "1 4 (v1|%|)\n2 0 v2\n"
words = st.text("abc", min_size=1, max_size=3) | st.text("xy", min_size=9, max_size=20)
records = st.tuples(st.lists(st.lists(words, max_size=12).map(" ".join).filter(bool), max_size=3), words).map(
    lambda parts: [*((1, text) for text in parts[0]), (2, parts[1])]
)


def expected_index(model):
    index = defaultdict(list)
    for mfn, fields in sorted(model.items()):
        for occurrence, (tag, text) in enumerate(fields, 1):
            for position, word in enumerate(text.upper().split(), 1):
                index[word].append((mfn, tag, occurrence if tag == 1 else 1, position))
    return dict(sorted(index.items()))


class Editing(RuleBasedStateMachine):
    @initialize(layout=st.sampled_from(LAYOUTS))
    def create(self, layout):
        self.folder = scratch()
        self.db = isis.create(self.folder.__enter__() / "db", layout=layout)
        self.db.path.with_suffix(".fst").write_text(WORD_FST)
        self.active, self.deleted = {}, {}

    @rule(fields=records)
    def add(self, fields):
        self.active[self.db.add(fields)] = fields

    @precondition(lambda self: self.active)
    @rule(data=st.data(), fields=records)
    def replace(self, data, fields):
        mfn = data.draw(st.sampled_from(sorted(self.active)))
        self.db.replace(mfn, fields)
        self.active[mfn] = fields

    @precondition(lambda self: self.active)
    @rule(data=st.data())
    def delete(self, data):
        mfn = data.draw(st.sampled_from(sorted(self.active)))
        self.db.delete(mfn)
        self.deleted[mfn] = self.active.pop(mfn)

    @precondition(lambda self: self.deleted)
    @rule(data=st.data())
    def undelete(self, data):
        mfn = data.draw(st.sampled_from(sorted(self.deleted)))
        self.db.undelete(mfn)
        self.active[mfn] = self.deleted.pop(mfn)

    @rule(how=st.sampled_from(["update", "update", "update", "regenerate", "compact"]))
    def index(self, how):
        if how == "compact":
            compact(core_of(self.db))
            self.deleted.clear()
        (self.db.reindex if how == "regenerate" else self.db.update_index)()
        assert list(index_of(self.db).items()) == list(expected_index(self.active).items())
        assert not check(core_of(self.db)).faults

    @invariant()
    def holds_the_models_records(self):
        assert {record.mfn: record.fields for record in self.db} == self.active

    def teardown(self):
        self.db.close()
        self.folder.__exit__(None, None, None)


TestEditing = Editing.TestCase
TestEditing.settings = settings(max_examples=25, stateful_step_count=30)


def churn(db, chance, rounds):
    """Random edits with an update after each few. Returns the records that should be there."""

    def text():
        rare = "".join(chance.choices("abcdefgh", k=chance.choice((2, 4, 13, 25))))
        return " ".join([rare, *chance.choices(["common", "usual", "frequentlylongword"], k=chance.randint(0, 9))])

    model = {record.mfn: record.fields for record in db}
    for _ in range(rounds):
        with db.batch():
            for _ in range(chance.randint(1, 12)):
                fields, action = [(1, text()), (1, text()), (2, "same")], chance.random()
                if action < 0.55 or not model:
                    model[db.add(fields)] = fields
                elif action < 0.85:
                    model[mfn := chance.choice(list(model))] = fields
                    db.replace(mfn, fields)
                else:
                    del model[mfn := chance.choice(list(model))]
                    db.delete(mfn)
            db.update_index()
    return model


@pytest.mark.parametrize("stretch", [2, 512])
@pytest.mark.parametrize("segment", [3, 70, 32767])
def test_trees_and_postings_split_as_they_grow(tmp_path, monkeypatch, segment, stretch):
    monkeypatch.setattr(posting_edits, "_STRETCH", stretch)
    for module in (index_loader, posting_edits):
        monkeypatch.setattr(module, "MAX_SEGMENT", segment)
    (tmp_path / "db.fst").write_text(WORD_FST)
    with isis.create(tmp_path / "db") as db:
        model = churn(db, random.Random(segment), 70)
        assert min(tree.control().levels for tree in core_of(db).inverted.trees) >= 1
        assert index_of(db) == expected_index(model)
        assert not check(core_of(db)).faults
        monkeypatch.setitem(budget.PROFILES, "default", budget.Budget(memory=10_000))
    with isis.open(tmp_path / "db", "r+") as db:
        db.reindex()
        assert index_of(db) == expected_index(model)
        assert [term for term, _ in db.terms("common")][:1] == ["COMMON"]


def long_lists(path, **options):
    """An indexed database whose commonest terms have thousands of postings."""
    make(path, [[(1, "common usual " * (1 + n % 23)), (1, "common"), (2, "same")] for n in range(500)], **options)
    path.with_suffix(".fst").write_text(WORD_FST)
    db = isis.open(path, "r+")
    db.reindex()
    return db


@pytest.mark.parametrize("stretch", [1, 7, 100, 512])
def test_long_segments_are_cut_where_they_lie(tmp_path, monkeypatch, stretch):
    monkeypatch.setattr(posting_edits, "_STRETCH", stretch)
    with long_lists(tmp_path / "db") as db:
        model = churn(db, random.Random(stretch), 40)
        inverted = core_of(db).inverted
        segments = list(inverted.postings.segments(inverted.find(b"COMMON")))
        assert any(segment.address[1] == 1 for segment in segments[1:])
        assert index_of(db) == expected_index(model)
        assert not check(core_of(db)).faults


@pytest.mark.parametrize("mfn", [None, 1, 200])
def test_an_update_costs_what_the_change_does(tmp_path, monkeypatch, mfn):
    def bytes_moved(size):
        path = make(
            tmp_path / f"db{size}", [[(1, f"{'common ' * 4}{chr(97 + n % 26) * (n % 20)}")] for n in range(size)]
        )
        path.with_suffix(".fst").write_text(WORD_FST)
        with isis.open(path, "r+") as db, monkeypatch.context() as patch:
            db.reindex()
            db.add([(1, "common warm")])
            db.update_index()
            moved, read, write = [], disk.File.read, disk.File.write
            patch.setattr(disk.File, "read", lambda f, at, n: moved.append(n) or read(f, at, n))
            patch.setattr(disk.File, "write", lambda f, at, data: moved.append(len(data)) or write(f, at, data))
            db.replace(mfn, [(1, "new common")]) if mfn else db.add([(1, "common new")])
            db.update_index()
        return sum(moved)

    assert bytes_moved(8000) < 2 * bytes_moved(400)


def test_the_room_of_a_long_list_starts_small_and_doubles(tmp_path, monkeypatch):
    monkeypatch.setattr(posting_edits, "_STRETCH", 20)
    with long_lists(tmp_path / "db") as db:
        for _ in range(16):
            db.add([(1, "common " * 20)])
            db.update_index()
        inverted = core_of(db).inverted
        _, *added = inverted.postings.segments(inverted.find(b"COMMON"))
        assert [segment.capacity - 20 for segment in added] == [20, 40, 80, 160]
        assert not check(core_of(db)).faults


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda path: path.with_suffix(".fst").write_text("24 0 v24"), "another FST"),
        (lambda path: path.with_suffix(".ifp").unlink(), "there is no index"),
        (lambda path: path.with_suffix(".ifp").rename(path.with_suffix(".iyp")), "LIND format"),
    ],
)
def test_an_update_that_cannot_be_right_becomes_a_generation(books, cli, change, reason):
    change(books)
    assert reason in cli("index", "books").stderr
    cli("check", "books")


def test_an_fst_that_reads_other_records_stays_true(db):
    db.path.with_suffix(".fst").write_text("1 0 if mfn=2 then ref(1,v24.5) fi")
    db.update_index()
    db.replace(1, [(24, "Other")])
    db.update_index()
    assert index_of(db) == {"OTHER": [(2, 1, 1, 1)]}
