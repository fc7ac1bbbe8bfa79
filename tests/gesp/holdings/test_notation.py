import pytest
from hypothesis import given
from hypothesis import strategies as st

from gesp.holdings.notation.parts import parse_holdings, read_parts
from gesp.holdings.runs import Run, united, within, without
from gesp.holdings.statements import Statement, write_holdings

# As typed, and the same in the standard form.
READINGS = """
1988 1(1-4) - 1994 7(1-4) => 1988 1(1-4); 1989-1993 2-6; 1994 7(1-4)
1994 XII(1–3) => 1994 12(1-3)
1993 6(1-4) 1994 7(1-4) => 1993 6(1-4); 1994 7(1-4)
1993 6 1994 7 => 1993-1994 6-7
1990, 1992, 1994-96 => 1990; 1992; 1994-1996
1994 7(1-4), 8(1-2) => 1994 7(1-4); 1994 8(1-2)
1994 vol. 7, no. 1-3, 5 => 1994 7(1-3,5)
1990/91-1991/92 1-2 => 1990/91 1; 1991/92 2
1994 7(1-2;4) => 1994 7(1-2,4)
1994 (Spring, Fall) => 1994 (spring,autumn)
v.1(1992)-v.10(2001) => 1992-2001 1-10
v.1-10(1992-2001) => 1992-2001 1-10
v.1-3,5(1990-1992,1994) => 1990-1992 1-3; 1994 5
v.5(1992)-v.7:no.2(1994),v.7:no.4(1994)-v.8:no.2(1995) => 1992-1993 5-6; 1994 7(1-2); 1994 7(4-); 1995 8(1-2)
v.7:no.1-no.3(1994) => 1994 7(1-3)
1:2(1990)-5:3(1994) => 1990 1(2-); 1991-1993 2-4; 1994 5(1-3)
v.1(1990)-v.3(1991) => 1990 1; 1990-1991 2; 1991 3
no.1-1850 => no.(1-1850)
no.1(1944)-no.21812(2015) => 1944-2015 (1-21812)
1990:no.2-1994:no.3 => 1990 (2-); 1991-1993; 1994 (1-3)
Vol. 1, no. 1 (Jan. 1990)-vol. 5, no. 4 (Dec. 1994) => 1990-1993 1-4; 1994 5(1-4)
Jan. 1990-June 1994 => 1990-1993; 1994 (Jan.-June)
1994:Jan.15-Mar.3 => 1994 (Jan. 15-Mar. 3)
v.1(1992)-present => 1992 1-
from 1990 to 1994 => 1990-1994
v.1(1990)-v.5(1994), lacks v.3:no.2 => 1990-1991 1-2; 1992 3(1,3-); 1993-1994 4-5
v.1-10, index v.1-10 => v.1-10; v.1-10(index)
v.7:suppl.1(1994) => 1994 7(suppl.1)
t. I (1990)-t. V (1994) => 1990-1994 1-5
n° 1 (1990) à n° 50 (1995) => 1990-1995 (1-50)
1re année, n°1 (janv. 1990)- => 1990 1-
1990-1994 (manque 1992) => 1990-1991; 1993-1994
n° 21 812 (2015) => 2015 (21812)
1979 (44,45,45 bis) => 1979 (44-45,45 bis)
depuis 1990 => 1990-
n° 1 (janv. 1990) - n° 48 (déc. 1993) [lac. n° 12, 15] => 1990-1993 (1-11,13-14,16-48)
v.5(1994), lacks no.3 => 1994 5(1-2,4-)
Winter 1990/91 - Summer 1992 => 1990/91 (winter-); 1991; 1992 (spring-summer)
1.1990,3 - 5.1994,2 => 1990 1(3-); 1991-1993 2-4; 1994 5(1-2)
12. Jg. 2001, Heft 1-4 => 2001 12(1-4)
N.F. 1.1990 - 3.1992 => 1990-1992 1-3
Bd. 1 bis 10 => v.1-10
1990 bis 1994, es fehlt 1992 => 1990-1991; 1993-1994
Año 1, n. 1 (1990)-año 5, n. 12 (1994) => 1990-1993 1-4; 1994 5(1-12)
1994 (enero-marzo) => 1994 (Jan.-Mar.)
a partir de 1990 => 1990-
v.1, n.2, 1990 - v.5, n.3, 1994 => 1990 1(2-); 1991-1993 2-4; 1994 5(1-3)
ano 5, v.2, n.3, 1994 => 1994 2(3)
1994 7(1 a 4) => 1994 7(1-4)
""".strip().splitlines()


@pytest.mark.parametrize("line", READINGS)
def test_statements_as_people_write_them(line):
    typed, standard = line.split(" => ")
    assert write_holdings(parse_holdings(typed)) == standard
    assert parse_holdings(standard) == parse_holdings(typed)


@pytest.mark.parametrize(
    "text",
    [
        "1995 8(1-2)eng; 1995 8(1)spa",
        "1995 (1990-2010)",
        "1994 1994(1-4)",
        "1994/95 7/8(1,2/3,4,suppl.1)",
        "1990 3",
        "1990 eng",
        "1994 7(1-4)may",
    ],
)
def test_the_form_of_1995_is_written_as_it_was_read(text):
    assert write_holdings(parse_holdings(text)) == text


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("see card", "'see' has no meaning"),
        ("1994 7(4-1)", "backwards"),
        ("1994 (8/7)", "backwards"),
        ("1994-1990", "backwards"),
        ("v.5(1994)-v.2(1995)", "backwards"),
        ("1994 7(1,,2)", "no meaning"),
        ("1994 7(1", "not closed"),
        ("94 1(1)", "no meaning"),
        ("1990-1994 [lac.]", "which issues are lacking"),
        ("1990-1994, sauf 1999", "does not list"),
        ("1994 (Feb. 30)", "does not have"),
        ("1994 (1-99999)", "50,000 numbers"),
        ("v.1-999999999", "2,000 volumes"),
        ("1994 (" + "9" * 5000 + ")", "12 digits"),
    ],
)
def test_a_part_that_cannot_be_read_is_kept_and_the_rest_is_read(text, cause):
    before, part, after = read_parts(f"1990 1;{text}; 1999 10(1)")
    assert (part.text, part.statements) == (text, ())
    assert cause in part.fault
    assert write_holdings([*before.statements, *after.statements]) == "1990 1; 1999 10(1)"


def test_a_field_past_any_real_size_is_cut_off_in_one_unread_part():
    text = "v.1-1400;" * 3000
    read, unread = read_parts(text.rstrip(";"))
    assert (len(read.statements), f"{read.text};{unread.text};") == (1400, text)
    assert "2,000 volumes" in unread.fault
    assert "100,000 characters" in read_parts("1990;" * 30_000)[0].fault


runs = st.lists(
    st.builds(
        lambda first, more, joined: Run(first, first + more, joined and more > 0),
        st.integers(1, 20),
        st.integers(0, 3),
        st.booleans(),
    )
).map(united)


def numbers(of):
    return [number for run in of for number in range(run.first, run.last + 1)]


@given(runs, runs)
def test_runs_behave_as_sets(one, other):
    a, b = set(numbers(one)), set(numbers(other))
    assert numbers(united(one, other)) == sorted(a | b)
    assert (numbers(without(one, other)), numbers(within(one, other))) == (sorted(a - b), sorted(a & b))


statements = st.builds(
    Statement,
    st.sampled_from(["1994", "1995", "1995/96"]),
    st.sampled_from(["", "7", "8", "7/8"]),
    runs,
    st.sampled_from([(), ("index",), ("suppl.2", "4 bis")]),
    st.sampled_from(["", "eng"]),
)


@given(st.lists(statements, max_size=4))
def test_what_is_written_reads_the_same(held):
    assert parse_holdings(write_holdings(held)) == held


WORDS = (
    "1990 1994 1994/95 7 12 0 3/4 v. no. pt. ( ) - , ; : . / Jan. May spring index suppl. bis lacks since ser. IV eng"
)


@given(st.lists(st.sampled_from([*WORDS.split(), " ", " "]), max_size=12).map("".join))
def test_any_text_is_kept_whole_and_what_is_read_can_be_written(text):
    parts = read_parts(text)
    assert ";".join(part.text for part in parts) == text
    for part in parts:
        assert bool(part.statements) != bool(part.fault) or not part.text.strip()
        assert all(str(statement) for statement in part.statements)


@pytest.mark.parametrize(
    ("text", "cause"), [("2001 (12) 1-4", "no meaning"), ("v.1(1990)-v.3(1992), lacks no.2", "of which volume")]
)
def test_what_can_be_read_in_two_ways_is_reported(text, cause):
    (part,) = read_parts(text)
    assert cause in part.fault
