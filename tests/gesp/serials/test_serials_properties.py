import json
from contextlib import suppress
from datetime import date
from itertools import islice, pairwise

from hypothesis import given, reject, settings
from hypothesis import strategies as st

from gesp.serials import LANGUAGES, Issue, PatternError, parse_pattern, parse_statement, summarise
from gesp.serials.numerals import to_roman
from gesp.serials.vocabulary import vocabulary
from isis import IsisError
from tests.gesp.serials.runs import DAY, MONTH, SEASON, YEAR, schedule

QUICK = settings(max_examples=150)
RULES = (
    "om07,08 cm07/08 cm12/01 pm01,05,10 pm01/02,06 ps24,22 os22 cs24/21 odsu pdmo,th pd31 od0229 cdsa/su "
    "pw99fr ow0803 pw0102 cw1204/0101 ce21/2 oe23 pe21,3,4 pyyyy1/yyy2"
).split()
days = st.dates(date(1896, 1, 1), date(2104, 1, 1)) | st.sampled_from([date(2024, 2, 29), date(2023, 1, 31)])


def one_of(text):
    return st.sampled_from(text.split("|"))


marc = st.builds(
    "$a v. $b no. {} {}$w {} {} {}".format,
    one_of("$u 4 $v r|$u 12 $v c|$u var"),
    st.sampled_from([YEAR, MONTH, DAY, SEASON]),
    st.sampled_from([*"abcdefghijmqstw", "5", "10", "18", "50"]),
    one_of("|$x 01|$x 0701,21"),
    st.lists(st.sampled_from(RULES), max_size=3).map(lambda rules: " ".join(f"$y {rule}" for rule in rules)),
)
aleph = st.builds(
    schedule,
    every=one_of("1D|2D|15D|1W|2W|1M|3M|1Y"),
    volume_every=one_of("1M|6M|1Y|2Y|10W|100D"),
    per_volume=st.integers(1, 30),
    per_cycle=st.sampled_from([0, 7, 999]),
    more=one_of("|,texts=Spring¦Winter|,texts=jan.¦jul.").map(lambda text: text.replace("¦", "|")),
)


@st.composite
def runs(draw):
    try:
        pattern = parse_pattern(draw(marc | aleph))
        return pattern, list(islice(pattern.issues(pattern.first_issue("a=3,b=1", draw(days))), 16))
    except PatternError:
        reject()


@QUICK
@given(runs())
def test_dates_advance_and_a_run_is_in_order(run):
    assert all(a.date < b.date and a.sort_key < b.sort_key for a, b in pairwise(run[1]))


@QUICK
@given(runs(), st.integers(0, 12))
def test_a_restart_from_any_stored_or_doubled_issue_continues_the_run(run, place):
    pattern, issues = run
    stored = Issue.from_json(json.loads(json.dumps(issues[place].to_json())))
    assert list(islice(pattern.issues(stored), 16 - place)) == issues[place:]
    double = pattern.combine(stored, issues[place + 1])
    assert list(islice(pattern.issues(double), 1, 15 - place)) == issues[place + 2 :]


def junk(pieces):
    return st.lists(st.sampled_from(pieces.split()) | st.text(max_size=3), max_size=12).map(" ".join)


@QUICK
@given(
    marc | aleph | junk("$a $b $g $i $j $k $m $u $v $w $x $y $z (year) (month) (day) 0 12 m r number=1, om08 ce11/2"),
    st.lists(one_of("a=1|b=2/1|b=0|a=²|i=0001|i=9999|i=2020/19|j=02|j=24/21|j=12/01|k=31|k=30/02|m=|=")).map(",".join),
    st.none() | st.dates(),
)
def test_junk_patterns_give_issues_or_a_refusal(text, start, day):
    with suppress(IsisError):
        pattern = parse_pattern(text)
        assert pattern.explain().endswith(".")
        issues = list(islice(pattern.issues(pattern.first_issue(start, day)), 3))
        assert all(pattern.describe(issue, "rvbi") for issue in issues)


@QUICK
@given(
    junk("v. n. ano tomo supl. índice especial série 0 1 2º 31 1990 1990/91 / - ( ) [ ] e fev. XIV vinte semestre ² ٣"),
    st.sampled_from(LANGUAGES),
)
def test_junk_statements_give_an_issue_or_a_refusal(text, language):
    with suppress(IsisError):
        issue = parse_statement(text, language).issue
        assert issue.description
        assert "^" not in issue.description + summarise([issue])


@QUICK
@given(st.sampled_from(LANGUAGES), st.integers(1, 999), st.integers(1, 99999), st.integers(1, 12), st.data())
def test_the_order_of_a_cover_does_not_matter(language, volume, number, month, data):
    words = vocabulary(language)
    parts = [f"{words.shown('volume')} {volume}", f"{words.shown('number')} {number}", words.period(month)]
    cover = [f"{words.shown('volume')} {to_roman(volume)}", parts[1], f"{parts[2]} 1987"]
    text = data.draw(one_of(", | — | - | ")).join(data.draw(st.permutations(cover)))
    assert parse_statement(text, language).issue.description == " ".join(["1987", *parts])
