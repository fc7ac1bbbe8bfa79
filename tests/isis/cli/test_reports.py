from pathlib import Path

import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from isis.report.entries import filing_form
from isis.report.pages import Block, paginate
from isis.system.budget import Budget
from isis.system.paths import DatabasePaths
from isis.system.sorted_runs import sorted_items
from isis.system.space import Space
from tests.samples import make


def test_a_repeated_key_files_the_record_under_each_value(books, cli):
    options = ["--format", "mfn(1)", "--sort", "v70", "--sort", "v24", "--heading", "v70", "--page-length", "0"]
    assert cli("print", "books", *options).stdout == (
        "3\n\nBrun, Léo\n=========\n\n2\n1\n\nMüller, Jörg\n============\n\n4\n\nZola, Ada\n=========\n\n1\n"
    )


def test_pages_titles_and_columns(books, cli):
    options = ["--format", "mfn(1)/'x'", "--title", "Books", "--page-length", "6", "--first-page", "7"]
    assert cli("print", "books", *options, "--columns", "2", "--width", "25").stdout.split("\f") == [
        f"Books              Page {page}\n{'-' * 25}\n\n{first}             {first + 1}\nx             x\n"
        for page, first in ((7, 1), (8, 3))
    ]


@pytest.mark.parametrize(
    ("text", "form"),
    [("<Le> Été^sx", "ETE X"), ("<20=twenty> years", "TWENTY YEARS"), ('"Q"', 'Q"'), ("<a><b>", "A B")],
)
def test_filing_form(text, form):
    assert filing_form(text) == form


@given(st.lists(st.tuples(st.integers(1, 12), st.booleans()), max_size=20), st.integers(5, 10), st.integers(1, 3))
def test_pagination_keeps_every_line_and_splits_only_what_cannot_fit(shapes, height, columns):
    blocks = [Block([str(n)] * size, is_heading=heading) for n, (size, heading) in enumerate(shapes)]
    filled = [column for page in paginate(blocks, height, columns) for column in page.columns]
    assert [line for column in filled for line in column] == [line for block in blocks for line in block.lines]
    assert max(map(len, filled)) <= height
    for block in blocks:
        assert len(block.lines) > height or sum(block.lines[0] in column for column in filled) == 1


@given(st.lists(st.lists(st.sampled_from(["", "a"]), min_size=1, max_size=9) | st.none()), st.integers(4, 8))
def test_a_text_is_paged_as_a_block_of_its_lines_is(entries, height):
    def pages(block_of):
        blocks, section = [], ""
        for number, lines in enumerate(entries):
            section = section if lines else str(number)
            blocks.append(block_of(lines, section) if lines else Block(["heading"], True, section))
        return [(list(map("\n".join, page.columns)), page.sections) for page in paginate(blocks, height, 2)]

    assert pages(lambda lines, _section: "\n".join(lines)) == pages(lambda lines, name: Block(lines, section=name))


@given(
    st.lists(st.tuples(st.binary(max_size=2), st.binary(max_size=3)), max_size=400),
    st.sampled_from([1, 900, 10**6]),
    st.sampled_from([None, 10**9]),
)
def test_the_external_sort_is_stable(items, buffer, disk):
    space = Space(DatabasePaths(Path("none.mst")), Budget(disk=disk))
    assert list(sorted_items(items, buffer, space)) == sorted(items, key=lambda item: item[0])


def test_html_escapes_and_pdf_reports_missing_glyphs(tmp_path, cli):
    make(tmp_path / "db", [[(1, "<script>Łódź Ёж 漢")]], encoding="utf-8")
    options = ["db", "--format", "v1", "--heading", "v1", "--title", "<b>"]
    cli("print", *options, "-o", "x.html")
    html = (tmp_path / "x.html").read_text(encoding="utf-8")
    assert "&lt;script&gt;Łódź" in html
    assert "<script" not in html
    assert "<b>" not in html
    assert "font lacks 漢" in cli("print", *options, "-o", "x.pdf").stderr
    assert "<script>Łódź Ёж" in pypdf.PdfReader(tmp_path / "x.pdf").pages[0].extract_text()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--sort", "v1"] * 5, "at most 4 sort keys"),
        (["--columns", "9"], "10 characters for each column"),
        (["--page-length", "2"], "at least 5 lines"),
        (["-o", "x.doc"], ".txt, .html or .pdf"),
        (["--worksheet", "none"], "no print worksheet 'none'"),
        (["--format", "f(1/(mfn-3))", "-o", "x.txt"], "record 3"),
    ],
)
def test_refusals_leave_no_file(books, cli, options, message):
    assert message in cli("print", "books", *options, status=1).stderr
    assert not list(books.parent.glob("*x.*"))
