"""Issues that are only in the typed holdings, lost and replaced."""

from datetime import date

import pytest

import isis
from gesp.holdings.summary import summaries
from tests.gesp.holdings.periodical import periodical

QUARTERLY = "Quarterly", "v. 10 no. 2, April 2024"
ANNUAL = "Annual", "v. 10, 2024"


def state(centre):
    (held,) = centre.holdings(1)
    return held.collection.gaps, summaries(held.collection)


def barcodes(centre):
    return [item.barcode for item in centre.ledger().items(1) if item.status == "lost"]


@pytest.mark.parametrize(
    ("kind", "text", "issues", "gaps"),
    [
        (QUARTERLY, "v.1(2015)-", ["v. 3 no. 2, 2017"], ["2017 3(2)"]),
        (QUARTERLY, "v.1(2015)-", ["5(4)", "3(1)", "7(2)"], ["2017 3(1)", "2019 5(4)", "2021 7(2)"]),
        (QUARTERLY, "v.1(2015)-", ["v. 10 no. 1, 2024"], ["2024 10(1)"]),
        (QUARTERLY, "2015-", ["no. 2, 2017"], ["2017 (2)"]),
        (QUARTERLY, "v.1(2015)-v.3(2017);v.5(2019)-", ["7(2)"], ["2021 7(2)"]),
        (QUARTERLY, "v.1(2015)-v.3(2017);v.5:no.2(2019)-", ["5(2)"], ["2019 5(2)"]),
        (QUARTERLY, "v.1(2015)-v.3(2017);v.5(2019)-v.9(2023)", ["5(1)"], ["2019 5(1)"]),
        (QUARTERLY, "v.1(2015)-v.3(2017);v.5(2019)-v.9(2023)", ["5(1)", "5(2)", "6(1)"], ["2019 5(1-2)", "2020 6(1)"]),
        (QUARTERLY, "v.1(2015)-v.3:no.2(2017);v.3:no.4(2017)-v.9(2023)", ["3(4)"], ["2017 3(4)"]),
        (ANNUAL, "v.1(2015)-", ["v. 3, 2017"], ["2017 (3)"]),
        (ANNUAL, "v.1(2015)-", ["v. 1, 2015"], ["2015 (1)"]),
        (ANNUAL, "v.1(2015)-", ["v. 9, 2023"], ["2023 (9)"]),
    ],
)
def test_a_loss_is_the_only_gap_and_its_replacement_leaves_none(tmp_path, kind, text, issues, gaps):
    with periodical(tmp_path, v6=kind[0], v43=text) as centre:
        centre.subscribe(1, first=kind[1])
        before = state(centre)
        for issue in issues:
            centre.mark(1, "lost", issue=issue)
        assert state(centre)[0] == gaps
        for barcode in barcodes(centre):
            centre.checkin(barcode)
        assert state(centre)[0] == []
        assert kind is ANNUAL or state(centre) == before


def test_a_replacement_leaves_the_list_of_what_is_lacking(tmp_path):
    text = "v.1(2015)-v.3(2017);v.5(2019)-v.9(2023)"
    with periodical(tmp_path, v43=f"{text} sauf v.7") as centre:
        centre.subscribe(1, first=QUARTERLY[1])
        centre.mark(1, "lost", issue="5(1)")
        centre.undo(1)
        assert centre.db[1].get(43) == f"{text} lacks 2021 7"


def test_a_damaged_issue_does_not_end_an_open_range(tmp_path):
    with periodical(tmp_path, v43="v.1(2015)-") as centre:
        centre.subscribe(1, first=QUARTERLY[1])
        before = state(centre)
        centre.mark(1, "damaged", issue="3(2)")
        assert state(centre) == before


@pytest.mark.parametrize("issue", ["v. 4 no. 1, 2017", "v. 30 no. 1, 2044", "v. 1 no. 1, 2014"])
def test_what_an_open_range_does_not_hold_cannot_be_lost(tmp_path, issue):
    with periodical(tmp_path, v43="v.1(2015)-") as centre:
        centre.subscribe(1, first=QUARTERLY[1])
        with pytest.raises(isis.IsisError, match="No issue matches"):
            centre.mark(1, "lost", issue=issue, today=date(2024, 6, 1))


@pytest.mark.parametrize(
    ("text", "first", "issue", "said"),
    [
        ("v.1(2015)-", QUARTERLY[1], "v. 10 no. 1, 2024", "v.1(2015)-v.9(2023)"),
        ("no.1(2015)-", "no. 38, April 2024", "no. 10, 2017", "2017:no.9,"),
    ],
)
def test_the_summary_shows_a_loss_in_an_open_range(tmp_path, text, first, issue, said):
    with periodical(tmp_path, v43=text) as centre:
        centre.subscribe(1, first=first)
        centre.mark(1, "lost", issue=issue)
        assert said in state(centre)[1][0][1]
