from hypothesis import example, given
from hypothesis import strategies as st
from stdnum import isbn

from isis.opac.numbers import standard_numbers
from isis.opac.tokens import tokens
from isis.opac.words.marks import Marker
from isis.opac.words.mender import slips_between
from isis.opac.words.wording import words_in

TEXTS = st.text("ab É-'\"*.09X中文ไท½ß\u0301\u00ad\udc81ال ", max_size=30)


@given(TEXTS)
@example("ال00ท")
@example("中الكتاب")
def test_a_query_is_cut_as_a_record_is(text):
    typed = [token.removesuffix("*") for word in words_in(text) for token in word.tokens]
    assert set(typed) <= set(tokens(text))
    assert not any(sign in token for token in typed for sign in ' .*\\[]()|"')


@given(TEXTS, TEXTS)
def test_marks_lose_no_text(query, text):
    assert "".join(piece.text for piece in Marker(words_in(query)).pieces(text)) == text


@given(
    st.text("0123456789", min_size=9, max_size=9), st.lists(st.sampled_from(["", "-", " "]), min_size=10, max_size=10)
)
def test_an_isbn_has_one_key_however_it_is_written(digits, gaps):
    short = next(digits + check for check in "0123456789X" if isbn.is_valid(digits + check))
    written = "".join(digit + gap for digit, gap in zip(short, gaps))
    assert [number.key for number in standard_numbers(f"ISBN {written} (pbk.)")] == [isbn.to_isbn13(short)]


def test_slips():
    pairs = {"WATER": 0, "WATRE": 1, "WAER": 1, "WAITER": 1, "LATER": 1, "AWTRE": 2, "WET": 3}
    assert {word: slips_between("WATER", word, 2) for word in pairs} == pairs


def test_only_whole_words_and_stems_are_marked():
    pieces = Marker(words_in("art educ*")).pieces("Art, arts, smart art; co-éducation, reeducate")
    assert [piece.text for piece in pieces if piece.matched] == ["Art", "art", "éducation"]
