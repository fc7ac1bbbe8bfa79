from itertools import pairwise

import pytest

from gesp.serials import Issue, parse_statement, summarise
from isis import IsisError
from tests.gesp.serials.runs import run


def issues(*descriptions):
    return [parse_statement(text, "por").issue for text in descriptions]


@pytest.mark.parametrize(
    "order",
    [
        "1990 n. 9|1990 n. 10|1990 n. 10 supl.|1990 n. 11/12|1990 n. especial|1991 n. 1",
        "1990 v. 9 n. 2|1990 v. 9 n. 10|1990 v. 9 supl. 1|1990 v. 10 n. 1",
        "1990 v. 3 n. 1 inverno|1990 v. 3 n. 2 primavera",
        "1990 v. 9 n. 6 jun.|1990 n. 1 jul.",
    ],
)
def test_issues_sort_with_or_without_a_volume(order):
    wanted = issues(*order.split("|"))
    assert all(a.sort_key < b.sort_key for a, b in pairwise(wanted))


@pytest.mark.parametrize(
    ("held", "summary"),
    [
        ("1991 v. 15 n. 1|1992 v. 14 n. 1", "v.14-15"),
        ("1990 v. 1/2 n. 4/1|1995 v. 7 n. 1", "v.1-2,7"),
        ("1990 n. 9|1990 n. 7/8|1991 n. 12", "no.7-9,12"),
        ("1990 n. 1|1990 n. 2|1991 n. 1", "1990:no.1-2; 1991:no.1"),
        ("1990 n. 8|1991 v. 2 n. 1", "no.8; v.2"),
        ("1990 v. 4|1991 v. 5", "v.4-5"),
        ("1991|1990", "1990-1991"),
    ],
)
def test_summaries(held, summary):
    assert summarise(issues(*held.split("|"))) == summary


def test_dates_in_the_numbering_subfields_are_no_volume():
    issue = run("$a (year) $b (season) $w q", "a=2007,b=21", 1)[0]
    assert (issue.year, issue.volume, issue.number) == ("2007", "", "")


@pytest.mark.parametrize(
    "value",
    [[], {}, {"levels": {"a": 1}, "description": ""}, {"levels": {}, "description": "", "date": "June"}],
)
def test_bad_json_is_refused(value):
    with pytest.raises(IsisError, match="issue"):
        Issue.from_json(value)
