import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.charset.codec import codec_named
from isis.definition.fdt import FieldDefinition, FieldTable, FieldType, format_fdt, parse_fdt
from isis.definition.fst import FstEntry, format_fst, parse_fst
from isis.definition.letter_tables import parse_codes
from isis.definition.text import read_text
from isis.definition.wordlists import parse_any, parse_stopwords

TEXT = "Numéro de série\nÉditeur à Genève\n"


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.encode(),
        TEXT.replace("\n", "\r\n").encode("cp850") + b"\x1a\x00junk",
        TEXT.replace("\n", "\r\n").encode("cp1252"),
        TEXT.replace("\n", "\r").encode("utf-8-sig"),
        TEXT.encode("utf-16"),
        TEXT.encode("utf-16-be"),
    ],
)
def test_text_as_dos_windows_and_unix_saved_it(tmp_path, saved):
    (tmp_path / "file").write_bytes(saved)
    assert read_text(tmp_path / "file", lambda: codec_named("cp850")) == TEXT


def test_box_drawing_is_read_in_the_databases_encoding(tmp_path):
    (tmp_path / "file").write_bytes("'┌────┐'/'│'v1".encode("cp850"))
    assert read_text(tmp_path / "file", lambda: codec_named("cp850")) == "'┌────┐'/'│'v1"


def test_fdt():
    table = parse_fdt(
        f"W:BOOKS \nF:BOOKS BIBLIOLONG  \nS:BOOKS \n***\n{'Imprint 2':30}{'abc':20}26 300 0 1\n\n"
        f"{'Code':30}{'9' * 20}7 20 3 0\nMoved  12 5 2 0\n"
    )
    assert table.formats == ["BOOKS", "BIBLIO", "LONG"]
    assert table.fields == [
        FieldDefinition(26, "Imprint 2", 300, FieldType.ALPHANUMERIC, True, "abc"),
        FieldDefinition(7, "Code", 20, FieldType.PATTERN, False, "9" * 20),
        FieldDefinition(12, "Moved", 5, FieldType.NUMERIC),
    ]


def test_abcds_fdt():
    table = parse_fdt("H||Heading|0|0|||\nT|245|Title|1|1|ab||X\nS||Subtitle|0|0|b||X\n")
    assert [(field.tag, field.name, field.repeatable, field.subfields) for field in table.fields] == [
        (245, "Title", True, "ab")
    ]


@pytest.mark.parametrize(
    ("parse", "text", "message"),
    [
        (parse_fdt, "***\nTitle without numbers", "line 2: expected a name"),
        (parse_fdt, "Title 0 10 0 0", "line 1: the tag must be"),
        (parse_fdt, "Title 1 10 7 0", "the type must be"),
        (parse_fst, "1 0 v1\n\nv2", "line 3: expected an identifier"),
        (parse_fst, "1 9 v1", "technique must be from 0 to 8"),
        (parse_any, "ANY ALONE", "line 1: expected a group"),
        (parse_codes, "065 066\n300", "line 2: expected codes"),
    ],
)
def test_errors_name_the_file_and_line(parse, text, message):
    with pytest.raises(isis.IsisError, match=f"^NAME, .*{message}|^NAME, {message}"):
        parse(text, "NAME")


def test_word_lists():
    assert parse_stopwords(" A \n\nTHE\n") == ["A", "THE"]
    assert parse_any(f"{'ANY LOW COUNTRIES':30}BELGIUM\n{'any LOW COUNTRIES':30}THE NETHERLANDS\nALPS\tTYROL") == {
        "LOW COUNTRIES": ["BELGIUM", "THE NETHERLANDS"],
        "ALPS": ["TYROL"],
    }


names = st.text("Aé 1-", min_size=1, max_size=30).map(str.strip).filter(bool)
definitions = st.builds(
    FieldDefinition,
    st.integers(1, 32767),
    names,
    st.integers(1, 9999),
    st.sampled_from(FieldType),
    st.booleans(),
    st.text("aX9", max_size=20),
)


@given(st.lists(definitions, max_size=5), st.lists(st.text("AB1", min_size=1, max_size=6), max_size=15))
def test_fdt_round_trip(fields, formats):
    table = FieldTable(fields, formats=formats)
    assert parse_fdt(format_fdt(table)) == table


@given(st.lists(st.tuples(st.integers(0, 65535), st.integers(0, 8), names), max_size=5))
def test_fst_round_trip(rows):
    parsed = parse_fst(format_fst([FstEntry(*row) for row in rows]))
    assert [(entry.identifier, entry.technique, entry.format) for entry in parsed] == rows
