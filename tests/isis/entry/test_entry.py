import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.applications import Application, Problem
from isis.core.handle import core_of
from isis.core.hits import Hits
from isis.definition.fdt import FieldDefinition, FieldTable, FieldType, format_fdt, parse_fdt
from isis.definition.field_checks import faults
from isis.definition.worksheets import SheetField, SheetPage, Worksheet, read_worksheets, worksheets_bytes
from isis.entry.definitions import save_fields
from isis.entry.draft import Draft
from isis.entry.escapes import FieldText
from isis.entry.saved_hits import recall_hits, save_hits
from isis.entry.table_lines import AnswerError, fdt_line
from isis.entry.terms import terms_before
from isis.search.evaluation import Result
from isis.search.quotation import quoted
from isis.system.progress import no_progress
from isis.tasks import edits
from isis.text.plain import one_line
from tests.isis.menu.driver import make_books

awkward = st.text("ab %\\^\x1b\t\n\udc81é", max_size=6)
records = st.lists(st.tuples(st.integers(1, 4), awkward), max_size=8)


@given(st.lists(awkward.filter(bool), min_size=1, max_size=4))
def test_adding_an_occurrence_keeps_the_others_exactly(occurrences):
    text = FieldText(occurrences)
    assert one_line(text.shown) == text.shown
    assert text.occurrences(text.shown + "%new") == [*occurrences, "new"]


@given(records, st.integers(1, 5), st.lists(st.sampled_from("xyz"), max_size=3))
def test_editing_one_field_leaves_the_rest_in_order(fields, tag, texts):
    draft = Draft(Application(None), FieldTable(), isis.Record(1, fields))
    assert (draft.fields(), draft.changed) == (fields, False)
    draft.values[tag] = "%".join([*texts, "last"])
    assert isis.Record(1, draft.fields()).get_all(tag) == [*texts, "last"]
    assert [field for field in draft.fields() if field[0] != tag] == [field for field in fields if field[0] != tag]


@pytest.mark.parametrize(
    ("kind", "subfields", "text", "expected"),
    [
        (FieldType.ALPHABETIC, "", "Été sec", set()),
        (FieldType.ALPHABETIC, "", "a1", {"type"}),
        (FieldType.NUMERIC, "a", "^A12", set()),
        (FieldType.NUMERIC, "", "1²", {"type"}),
        (FieldType.PATTERN, "99-AX", "12-é!", set()),
        (FieldType.PATTERN, "99-AX", "12/a!", {"pattern"}),
        (FieldType.PATTERN, "99-AX", "12-a", {"pattern"}),
        (FieldType.ALPHANUMERIC, "a", "^b123456^", {"length", "^b", "^"}),
    ],
)
def test_field_checks(kind, subfields, text, expected):
    assert set(faults(FieldDefinition(1, "F", 8, kind, subfields=subfields), [text])) == expected


def test_typed_accents_are_composed_and_stored_ones_left_alone():
    assert FieldText(["e\u0301"]).occurrences("e\u0301%a\u0300") == ["e\u0301", "à"]


class Dating(Application):
    completions = 0

    def problems(self, record):
        return [Problem(tag, "missing") for tag in (2, 10) if not record.get(tag)]

    def completed(self, fields, old):
        self.completions += 1
        return [*fields, (2, "today")]


def test_leaving_a_field_seldom_completes_the_record_and_never_warns_of_what_will_be_filled_in():
    draft = Draft(Dating(None), FieldTable(), None)
    assert [draft.warnings_for(tag) for tag in (1, 10, 10)] == [[], [Problem(10, "missing")], [Problem(10, "missing")]]
    assert draft.application.completions == 1
    assert draft.warnings_for(2) == []


@pytest.mark.parametrize("fst", ["1 4 v1((", "1 0 f(1/0,1,0)"])
def test_a_faulty_fst_does_not_stop_a_record_being_saved(books, fst):
    books.with_suffix(".fst").write_text(fst)
    with isis.open(books, "r+") as db:
        saved = edits.save(db, [(1, "Kept")], None)
        assert (saved.mfn, len(db), db[4].fields) == (4, 4, [(1, "Kept")])
        assert "books.fst" in saved.notice


names = st.text(max_size=8)
items = st.builds(
    SheetField, st.integers(0, 99), names, st.integers(0, 78), st.integers(0, 3), default=names, help=names
)


@given(names, st.lists(items, max_size=5, unique_by=lambda item: item.tag))
def test_worksheets_survive_their_file(tmp_path_factory, name, fields):
    path, sheets = tmp_path_factory.getbasetemp() / "w.toml", [Worksheet(name, [SheetPage(fields), SheetPage()])]
    path.write_bytes(worksheets_bytes(sheets))
    assert read_worksheets(path) == sheets


@pytest.mark.parametrize(
    ("fields", "message"),
    [("{tag=1},{tag=1}", "page 1: field 1 is on the worksheet twice"), ("{tag=1,width=-1}", "width must be from 0")],
)
def test_a_faulty_worksheet_is_refused_with_its_place(tmp_path, fields, message):
    (tmp_path / "w.toml").write_text(f'[[worksheet]]\nname="A"\npage=[{{field=[{fields}]}}]')
    with pytest.raises(isis.IsisError, match=message):
        read_worksheets(tmp_path / "w.toml")


@given(st.text("W:a 1|é*", max_size=32), st.text("aX9- ", max_size=21), st.sampled_from("xanp"))
def test_any_accepted_fdt_line_survives_its_file(name, subfields, kind):
    answers = {"tag": "7", "name": name, "length": "9", "type": kind, "repeatable": "r", "subfields": subfields}
    try:
        line = fdt_line(answers, ())
    except AnswerError:
        return
    assert parse_fdt(format_fdt(FieldTable([line]))).fields == [line]


def test_an_abcd_fdt_is_copied_before_it_is_rewritten(books):
    original = b"F|1|Title|1|0|||X||||\n"
    books.with_suffix(".fdt").write_bytes(original)
    with isis.open(books) as db:
        save_fields(db, [FieldDefinition(1, "Name")])
    assert books.with_suffix(".fdt.bak").read_bytes() == original


def test_saved_hits_come_back(tmp_path):
    with isis.open(make_books(tmp_path, [[(1, "x")]] * 12)) as db:

        @given(st.sets(st.integers(1, 12)))
        def check(mfns):
            save_hits(core_of(db).paths, "a name", Result("q", Hits.of(mfns)))
            assert list(recall_hits(db, "a name").hits) == sorted(mfns)

        check()


@pytest.mark.parametrize("worth_reading", [1, 1000])
def test_every_term_can_be_searched_for_and_paged_back_from(tmp_path, monkeypatch, worth_reading):
    monkeypatch.setattr("isis.entry.terms._WORTH_READING", worth_reading)
    authors = ["A (b)", 'Say "x"', "a+b", "AND", "any one", "US$", "#1", "?", "a/(1)", "Z . y", "é", "~"]
    books = make_books(tmp_path, [[(2, author)] for author in authors])
    books.with_suffix(".fst").write_text("2 0 v2")
    with isis.open(books, "r+") as db:
        db.reindex()
        terms = list(db.terms())
        assert sorted(db.search(quoted(term)) for term, _ in terms) == [[mfn] for mfn in range(1, len(authors) + 1)]
        for at, (term, _) in enumerate(terms):
            assert terms_before(db, term, 3, no_progress) == terms[max(0, at - 3) : at]
