from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.definition.fmt import FmtPage, Item, page_bytes, parse_page
from tests.worksheets import fmt_file

PAGE = fmt_file([(1, 1, 1, 8, 5, 3, 0, "Page:", "", "1/1"), (3, 1, 3, 9, 0, -220, 24, "Titré ", "h" * 140 + " x", "")])

numbers = st.integers(-9, 99)
texts = st.binary(max_size=150).map(lambda data: data.translate(None, b"\r\n\x1a\0"))
items = st.builds(Item, *[numbers] * 6, st.integers(-1650, 1650), st.integers(0, 32767), texts, texts, texts)
pages = st.builds(
    FmtPage,
    st.lists(items, min_size=1, max_size=4).map(tuple),
    st.booleans(),
    line_end=st.sampled_from([b"\n", b"\r\n"]),
    ending=st.sampled_from([b"", b"\r\n", b"\r\n\x1a"]),
)


def test_each_line_of_numbers_has_its_meaning():
    page = parse_page(PAGE, "A.FMT")
    assert page.is_last
    assert page.items == (
        Item(1, 1, 1, 8, 1, 5, 3, 0, b"Page:", b"", b"1/1"),
        Item(3, 1, 3, 9, 1, 0, -220, 24, b"Titr\x82 ", b"h" * 140 + b" x", b""),
    )


@given(pages)
def test_a_page_survives_its_file_and_the_file_its_reading(page):
    data = page_bytes(page, "A.FMT")
    again = parse_page(data, "A.FMT")
    assert (again.items, again.is_last) == (page.items, page.is_last)
    assert page_bytes(again, "A.FMT") == data


@pytest.mark.parametrize("variant", [PAGE, PAGE.replace(b"\r\n", b"\n"), PAGE + b"\x1a\0\0", PAGE.rstrip()])
def test_line_ends_cell_widths_and_endings_are_written_as_they_came(variant):
    assert page_bytes(parse_page(variant, "A.FMT"), "A.FMT") == variant


def test_a_file_that_an_editor_saved_again_is_read():
    padded = fmt_file([(1, 1, 1, 8, 0, 3, 1, "Année", "help".ljust(140) + "more", "1995")])
    resaved = b"\xef\xbb\xbf" + b"\n".join(line.rstrip() for line in padded.decode("cp850").encode().splitlines())
    (item,) = parse_page(resaved, "A.FMT").items
    assert (item.label.decode(), item.help, item.default) == ("Année", b"help".ljust(140) + b"more", b"1995")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "line 1: expected the number of items"),
        (b"\r\n".join(PAGE.split(b"\r\n")[:5]), "line 5: the file ends"),
        (PAGE.replace(b"-220", b"-2x0"), "line 9: expected 2 numbers"),
        (PAGE.replace(b"  648", b"  649"), "line 1: the length of the text"),
        (PAGE[:-8], "from line 13: the text should have 156"),
        (PAGE + b"more", "from line 13"),
    ],
)
def test_damage_is_named_with_its_line(data, message):
    with pytest.raises(isis.IsisError, match=f"A.FMT, {message}"):
        parse_page(data, "A.FMT")


@given(st.integers(0, len(PAGE)), st.binary(max_size=3), st.integers(0, 3))
def test_any_damage_gives_a_page_or_a_refusal(at, junk, lost):
    with suppress(isis.IsisError):
        assert len(parse_page(PAGE[:at] + junk + PAGE[at + lost :], "A.FMT").items) == 2
