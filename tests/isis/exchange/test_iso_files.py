import io
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.core import shared_work
from isis.exchange.iso_frames import Frames
from tests.isis.exchange.iso_files import CHINESE, PORTUGUESE, RUSSIAN, iso_record, load
from tests.samples import make, records_of

PLAIN = [[(24, "Soil 100% #1 @home"), (26, "^aParis")], [(24, "Rain " * 40)]]


@pytest.mark.parametrize("ends", ["%@", "|~", "$$", "\x1e#", "\x1f\x1d", "\t\n"])
def test_other_separators(tmp_path, ends):
    content = b"".join(iso_record(fields, ends=ends, wrap=ends.isprintable()) for fields in PLAIN)
    assert load(tmp_path, content)[0] == PLAIN


@pytest.mark.parametrize("ends", ["##", "\x1e\x1d"])
def test_marc_subfield_marks(tmp_path, ends):
    records, said = load(tmp_path, iso_record([(24, "Soil"), (26, "\x1faParis\x1fbUnesco")], ends=ends))
    assert records == [[(24, "Soil"), (26, "^aParis^bUnesco")]]
    assert "0x1F" in said


def test_our_own_marc_subfield_marks_come_back(tmp_path):
    with isis.open(make(tmp_path / "db", [[(26, "\x1faParis")]])) as db:
        db.export(tmp_path / "x.iso")
    assert load(tmp_path, (tmp_path / "x.iso").read_bytes())[0] == [[(26, "\x1faParis")]]


def test_a_real_leader_and_a_lettered_tag_reach_marc(tmp_path):
    load(tmp_path, iso_record([(245, "00^aJournal"), ("CAT", "  ^aBATCH"), ("FMT", "SE")], leader="cas0000"))
    with isis.open(tmp_path / "new") as db:
        assert db[1].get_all(999) == ["{tag CAT}  ^aBATCH", "{tag FMT}SE"]
        db.export(tmp_path / "x.mrk")
    leader, *lines = (tmp_path / "x.mrk").read_text().strip().splitlines()
    assert leader[11:14] == "cas"
    assert lines == ["=245  00$aJournal", "=CAT  \\\\$aBATCH", "=FMT  SE"]


@pytest.mark.parametrize(
    ("odd", "expected"),
    [(iso_record([(26, "\x1faParis")]), (26, "^aParis")), (iso_record([], leader="cas0000"), (3005, "c"))],
)
def test_a_large_file_is_read_by_the_same_rules(tmp_path, monkeypatch, odd, expected):
    monkeypatch.setattr(shared_work, "WORTH_SHARING", 0)
    load(tmp_path, iso_record(PLAIN[0]) + odd)
    assert records_of(tmp_path / "new")[2][0] == expected


@pytest.mark.parametrize(
    ("titles", "first", "then"),
    [
        (PORTUGUESE, "cp850", "utf-8"),
        (PORTUGUESE, "cp1252", "utf-8-sig"),
        (PORTUGUESE, "cp1252", "utf-16"),
        (PORTUGUESE, "cp850", "utf-16-be"),
        (PORTUGUESE, "utf-8", "utf-16"),
        (PORTUGUESE, "utf-8", "cp1252"),
        (RUSSIAN, "cp866", "utf-8"),
        (RUSSIAN, "utf-8", "cp1251"),
        (CHINESE, "gbk", "utf-8"),
    ],
)
def test_saved_again_in_another_encoding(tmp_path, titles, first, then):
    records = [[(24, title), (245, "##^a" + title * 3)] for title in titles]
    # An editor would spoil a character that a line break cuts in two.
    content = b"".join(iso_record(fields, first, wrap=first.startswith("cp")) for fields in records)
    loaded, said = load(tmp_path, content.decode(first).encode(then))
    assert loaded == records
    assert "record " not in said


@pytest.mark.parametrize(
    ("titles", "first", "taken_for"),
    [
        (PORTUGUESE, "cp850", "cp1252"),
        (PORTUGUESE, "cp850", "latin-1"),
        (RUSSIAN, "cp866", "cp1251"),
        (RUSSIAN, "cp1251", "cp1252"),
    ],
)
def test_opened_in_the_wrong_code_page_and_saved_as_utf8(tmp_path, titles, first, taken_for):
    records = [[(24, title)] for title in titles]
    content = b"".join(iso_record(fields, first) for fields in records)
    loaded, said = load(tmp_path, content.decode(taken_for).encode("utf-8-sig"))
    assert loaded == records
    assert f"took {first} text for" in said


EDITS = {
    "trimmed": lambda data: re.sub(rb" +\n", b"\n", data),
    "padded": lambda data: data.replace(b"\n", b" \n"),
    "doubled": lambda data: data.replace(b"\n", b"\r\r\n"),
    "mixed": lambda data: data.replace(b"\n", b"\r\n", 1),
    "spaced": lambda data: data.replace(b"\n", b"\n  \n", 1),
    "rewrapped": lambda data: re.sub(rb"(.{72})", rb"\1\n", data.replace(b"\n", b"")),
}


@pytest.mark.parametrize("edit", EDITS)
@given(st.lists(st.tuples(st.integers(1, 998), st.text("é a#", max_size=70)), min_size=1, max_size=4))
def test_lines_changed_by_an_editor(edit, fields):
    data = EDITS[edit](iso_record(fields, "cp850", wrap=True)).decode("cp850").encode()
    expected = [(tag, text.encode()) for tag, text in fields]
    # By itself, a record may have two readings. This one has only the recoded one.
    witness = iso_record([(1, "é")], "cp850", wrap=True).decode("cp850").encode()
    frames = Frames(io.BytesIO(data * 2 + witness))
    assert [found for _, _, found in frames] == [expected, expected, [(1, "é".encode())]]
    # Without it, only a blank at the end of a line is in doubt.
    is_in_doubt = b" \n" in iso_record(fields, "cp850", wrap=True) and not data.isascii()
    if not is_in_doubt:
        assert [found for _, _, found in Frames(io.BytesIO(data * 2))] == [expected, expected]


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n"])
def test_a_line_end_in_the_place_of_a_trimmed_blank(tmp_path, line_end):
    fields = [(24, "x" * 42 + " and rain")]
    content = iso_record(fields, wrap=True)
    assert b" \n" in content
    assert load(tmp_path, content.replace(b" \n", b"\n").replace(b"\n", line_end))[0] == [fields]


@pytest.mark.parametrize("wrap", [False, True])
def test_line_breaks_in_the_text_stay(tmp_path, wrap):
    fields = [(24, "Soil\r\nand\nrain " * 9)]
    assert load(tmp_path, iso_record(fields, wrap=wrap))[0] == [fields]


def test_accents_that_an_editor_decomposed(tmp_path):
    content = iso_record([(24, "Việt")], "utf-8").replace("ệ".encode(), "ê\u0323".encode())
    assert load(tmp_path, content)[0] == [[(24, "Việt")]]


@pytest.mark.parametrize("line_end", [" \n", "\n"], ids=["kept", "trimmed"])
@pytest.mark.parametrize("before", [[], ["Gestão"], ["é" + "y" * 41 + " and soil"] * 2])
def test_a_blank_at_a_line_end_that_makes_up_for_a_wider_letter(tmp_path, before, line_end):
    records = [[(24, title)] for title in [*before, "é" + "x" * 41 + " and rain", "Ação"]]
    content = b"".join(iso_record(fields, "cp850", wrap=True) for fields in records)
    assert load(tmp_path, content.decode("cp850").replace(" \n", line_end).encode())[0] == records


def test_a_sound_record_that_could_pass_for_a_recoded_one(tmp_path):
    records = [[(24, title)] for title in ["é" + "x" * 41 + "and rain", "Gestão", "Ação"]]
    loaded, said = load(tmp_path, b"".join(iso_record(fields, "utf-8", wrap=True) for fields in records))
    assert loaded == records
    assert "editor" not in said


def test_an_edited_file_longer_than_the_buffer():
    records = [[(24, "éabcdef"[number % 7] + "rain " * (number % 23))] for number in range(3000)]
    content = b"".join(iso_record(fields, "cp850", wrap=True) for fields in records)
    frames = Frames(io.BytesIO(content.decode("cp850").encode()))
    assert [[(tag, data.decode()) for tag, data in fields] for _, _, fields in frames] == records


def test_a_lost_letter_is_not_taken_for_an_editors_work(tmp_path):
    record = iso_record([(24, "Gestão dos recursos")], "cp850")
    records, said = load(tmp_path, record * 2 + record.replace(b"cursos", b"curso"), source_encoding="cp850")
    assert records == [[(24, "Gestão dos recursos")]] * 2
    assert "record 3: " in said
