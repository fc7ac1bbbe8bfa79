import pytest

from gesp.serials import PatternError, parse_pattern
from tests.gesp.serials.runs import described, run, schedule

QUARTERS = ",mask=$Y v. $V, n. $I $N,texts=jan./mar.|abr./jun.|jul./set.|out./dez."
SEASONS = ",mask=$Y v. $V no. $I $N,texts=Spring|Summer|Fall|Winter"
DATED = ",mask=$Y v. $V n. $I $D"


@pytest.mark.parametrize(
    ("text", "day", "wanted"),
    [
        (schedule(number=4, more=QUARTERS), "2021-10-01", "2021 v. 8, n. 4 out./dez.|2022 v. 9, n. 1 jan./mar."),
        (
            schedule(number=9999, per_cycle=999, more=QUARTERS),
            "2021-10-01",
            "2021 v. 8, n. 9999 out./dez.|2022 v. 9, n. 10000 jan./mar.",
        ),
        (schedule(number=8, per_cycle=8, more=",mask=$V/$I"), "2021-10-01", "8/8|9/1"),
        (schedule(number=4, per_cycle=8, more=",mask=$V/$I"), "2021-10-01", "8/4|9/5"),
        (schedule("^", 3, more=SEASONS), "2021-10-01", "2021 no. 3 Fall|2021 no. 4 Winter|2022 no. 1 Spring"),
        (schedule(8, 10, "1M", 10, more=DATED), "2021-10-31", "2021 v. 8 n. 10 31/10/2021|2022 v. 9 n. 1 31/01/2022"),
        (schedule(8, 24, "15D", 24, more=DATED), "2021-12-12", "2021 v. 8 n. 24 12/12/2021|2022 v. 9 n. 1 01/01/2022"),
        (schedule(8, 40, "1W", 40, more=DATED), "2021-10-04", "2021 v. 8 n. 40 04/10/2021|2022 v. 9 n. 1 10/01/2022"),
        (schedule(more=",part=2,mask=n. $I pt. $P"), "2021-01-01", "n. 1 pt. 2|n. 2 pt. 2"),
    ],
)
def test_runs(text, day, wanted):
    assert described(text, "", wanted.count("|") + 1, day) == wanted.split("|")


def test_more_than_24_texts():
    texts = "|".join(f"week {n}" for n in range(1, 53))
    assert described(schedule(every="1W", per_volume=52, more=f",mask=$N,texts={texts}"), "", 53, "2021-01-04")[
        -2:
    ] == [
        "week 52",
        "week 1",
    ]


def test_a_title_with_no_volume_shows_no_circumflex_and_matches_its_853():
    pattern = parse_pattern(schedule("^", more=QUARTERS))
    first, second = run(schedule("^", more=QUARTERS), "", 2, "2021-01-01")
    assert pattern.marc_subfields() == [("a", "n."), ("i", "(year)"), ("j", "(month)"), ("w", "q")]
    assert (first.levels, first.volume, first.number) == ({"a": "1", "i": "2021", "j": "01/03"}, "", "1")
    assert pattern.describe(first, "marc") == "n. 1(2021:Jan./Mar.)"
    assert pattern.combine(first, second).description == "2021 n. 1/2 jan./jun."


def test_the_start_overrides_the_schedule():
    assert described(schedule(more=QUARTERS), "a=20,b=3,i=2030", 1, "2030-07-01") == ["2030 v. 20, n. 3 jul./set."]


@pytest.mark.parametrize(
    ("text", "day", "message"),
    [
        ("year=2021,number=1", "2021-01-01", "give volume-every, issue-every"),
        (schedule(every="0M"), "2021-01-01", "issue-every must"),
        (schedule(per_volume=0), "2021-01-01", "per-volume must"),
        (schedule(more=",colour=red"), "2021-01-01", "'colour' is not"),
        (schedule(more=",mask=$Q"), "2021-01-01", r"'\$Q' is not"),
        (schedule(number=5), "2021-01-01", "past the 4"),
        (schedule(), None, "--date"),
    ],
)
def test_refusals(text, day, message):
    with pytest.raises(PatternError, match=message):
        run(text, "", 1, day)


def test_a_late_winter_never_turns_the_year_back():
    issues = run(schedule(every="1M", per_volume=12, more=",texts=Spring|Winter"), "", 5, "2021-11-01")
    assert [issue.year for issue in issues] == ["2021", "2021", "2022", "2022", "2022"]
