import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from isis.charset.codec import codec_named
from isis.charset.detector import detect_encoding
from isis.charset.letters import fold
from tests.isis.charset.titles import FRENCH, POLISH, PORTUGUESE, RUSSIAN, SAMPLES, titles_starting


def encoded(titles, page):
    return [codec_named(page).encode(title) for title in titles]


def reads_rightly(guess, lines, page):
    return all(codec_named(guess.encoding).decode(line) == codec_named(page).decode(line) for line in lines)


@pytest.mark.parametrize(("page", "titles"), SAMPLES, ids=[f"{page}-{n}" for n, (page, _) in enumerate(SAMPLES)])
def test_ten_titles_are_read_rightly_and_two_never_wrongly_in_silence(page, titles):
    lines = encoded(titles, page)
    assert reads_rightly(detect_encoding(lines), lines, page)
    for pair in (lines[:2], lines[4:6]):
        guess = detect_encoding(pair)
        assert guess.doubt or reads_rightly(guess, pair, page)


@pytest.mark.parametrize(
    ("titles", "page"), [(FRENCH, "cp850"), (POLISH, "cp852"), (RUSSIAN, "cp866"), (RUSSIAN, "cp1251")]
)
def test_titles_in_capitals(titles, page):
    assert detect_encoding(encoded(map(str.upper, titles), page)).encoding == page


@pytest.mark.parametrize("page", ["cp1253", "cp737"])
def test_greek_in_capitals_has_no_accents(page):
    assert detect_encoding(encoded(map(fold, titles_starting("Τα δάση")), page)).encoding == page


def test_a_long_run_of_one_letter_does_not_outweigh_the_words():
    assert detect_encoding(encoded(["é" * 11_000, *FRENCH[:3]], "cp850")).encoding == "cp850"


def test_a_doubt_shows_a_line_in_each_likely_reading():
    guess = detect_encoding(encoded(["plain", "Università"], "cp1252") + encoded(["È tardi"], "cp1252"))
    assert "only 2 accented words" in guess.doubt
    assert guess.readings[0].encoding == guess.encoding == "cp1252"
    assert all(f"{name}: {line!r}" in guess.doubt for name, line in guess.readings)
    close = detect_encoding(encoded(["Njësia e parë", "Gjuhë shqipe në shkollë", "Këngë"], "cp1252"))
    assert len({line for _, line in close.readings}) == len(close.readings)


@pytest.mark.parametrize(("titles", "old", "new"), [(PORTUGUESE, "cp850", "cp1252"), (RUSSIAN, "cp866", "cp1251")])
def test_two_pages_in_one_database_are_told(titles, old, new):
    guess = detect_encoding(encoded(titles[:6], old) + encoded(titles[6:], new))
    assert [reading.encoding for reading in guess.readings] == [old, new]
    assert "--mend" in guess.doubt


def test_a_few_fields_in_utf8_do_not_hide_the_code_page():
    assert detect_encoding(encoded(FRENCH[:7], "cp850") + encoded(FRENCH[7:], "utf-8")).encoding == "cp850"


@pytest.mark.parametrize(("titles", "page"), [(POLISH, "mac-latin2"), (FRENCH, "hp-roman8")])
def test_a_page_that_is_not_known_raises_a_doubt(titles, page):
    assert detect_encoding(encoded(titles, page)).doubt


def test_a_script_that_is_not_known_raises_a_doubt():
    letters = "абвгдежзийклмнопрстуфхцчшщъыьэюя"
    cipher = str.maketrans(letters, letters[9:] + letters[:9])
    assert (
        "no usual encoding" in detect_encoding(encoded([t.lower().translate(cipher) for t in RUSSIAN], "cp1251")).doubt
    )


def test_the_expected_encoding_wins_only_a_close_call():
    assert detect_encoding([b"\xc8 tardi"], "cp1252").encoding == "cp1252"
    assert detect_encoding(encoded(["╔══════╗", "║ Livres ║", "╚══════╝"], "cp850"), "cp850").encoding == "cp850"
    assert detect_encoding(encoded(FRENCH, "cp1252"), "cp850").encoding == "cp1252"


@settings(max_examples=30, deadline=None)
@given(st.lists(st.binary(max_size=30), max_size=4))
def test_any_bytes_get_a_codec_and_a_doubt_that_can_be_printed(lines):
    guess = detect_encoding(lines)
    assert codec_named(guess.encoding).name == guess.encoding
    assert (guess.doubt or "").isprintable()


def test_clear_cases_do_not_load_chardet():
    samples = [[b"plain"], encoded(FRENCH, "utf-8"), encoded(FRENCH, "cp850"), encoded(RUSSIAN, "cp866")]
    code = f"import sys, isis.charset.detector as d; list(map(d.detect_encoding, {samples})); print(*sys.modules)"
    assert "chardet" not in subprocess.check_output([sys.executable, "-c", code], text=True).split()


def test_all_names_of_an_encoding_give_one_codec():
    assert codec_named("latin-1") is codec_named("ISO8859_1")


def test_decomposed_accents_go_into_a_code_page():
    assert codec_named("cp850").encode("e\u0301te\u0301") == "été".encode("cp850")
    assert codec_named("cp1258").encode("Việt") == b"Vi\xea\xf2t"
    with pytest.raises(UnicodeEncodeError):
        codec_named("cp850").encode("z\u030c")
