import io
import re
from datetime import date

import pytest
from pypdf import PdfReader

from isis import IsisError
from tests.gesp.tasks.conftest import add_title, states

DAY = date(2024, 12, 10)


def holds(centre, volume, number):
    return bool(centre.locate(1, volume=volume, number=number))


@pytest.mark.parametrize("way", [{"combined": 3}, {"unexpected": "vol. 20, no. 1-3, 2024"}])
def test_a_triple_number_takes_three_issues_and_gives_them_back(centre, way):
    assert centre.checkin(1, today=DAY, **way).issues == ["v. 20:no. 1/3(2024:Jan./July)"]
    assert (len(centre.late(today=DAY)), holds(centre, 20, 2)) == (1, True)
    centre.mark(1, "lost", issue=2)
    assert not holds(centre, 20, 1)
    centre.undo(1)
    assert holds(centre, 20, 3)
    centre.undo(1)
    assert (len(centre.late(today=DAY)), centre.db[1].get(42)) == (4, "")


def test_a_cover_names_an_expected_issue_without_saying_everything(centre):
    assert centre.checkin(1, unexpected="April 2024", today=DAY).issues == ["v. 20:no. 2(2024:Apr.)"]
    assert centre.checkin(1, unexpected="no. 3, 2024", today=DAY).issues == ["v. 20:no. 3(2024:July)"]
    assert len(states(centre)) == 4
    centre.subscribe(add_title(centre, {10: "Daily news"}), pattern="Daily", first="2 March 2024", end=date(2024, 3, 9))
    assert centre.checkin(2, unexpected="4 March 2024", today=DAY).issues == ["(2024:Mar. 04)"]


@pytest.mark.parametrize("cover", ["Index 2024, vol. 1", "vol. 20 no. 1 supplement 2024", "special issue, April 2024"])
def test_an_extra_never_takes_the_place_of_an_expected_issue(centre, cover):
    centre.subscribe(add_title(centre, {10: "Annales"}), first="no. 1, January 2024")
    for title in (1, 2):
        centre.checkin(title, unexpected=cover, today=DAY)
    assert len(centre.late(today=DAY)) == 8


def test_an_irregular_title_expects_nothing(centre):
    centre.subscribe(add_title(centre, {10: "Papers", 6: "Irregular"}), first="no. 12, 2024")
    with pytest.raises(IsisError, match="irregular"):
        centre.checkin(2)
    centre.checkin(2, unexpected="no. 13, May 2024", today=DAY)
    assert centre.renew(2).expected == []
    assert centre.db[2].get(42) == "2024 (13)"


def test_a_range_is_received_and_undone_as_one(centre):
    assert len(centre.checkin(1, issue=2, through=4, today=DAY).issues) == 3
    assert centre.db[1].get(42) == "2024 20(2-4)"
    centre.undo(1)
    assert centre.db[1].get(42) == ""


def test_back_issues_follow_the_pattern(centre):
    assert (
        len(centre.checkin(1, unexpected="v. 17 no. 3, July 2021", through="v. 18 no. 2 2022", today=DAY).issues) == 4
    )
    assert [holds(centre, *issue) for issue in ((17, 2), (17, 4), (18, 2), (18, 3))] == [False, True, True, False]
    with pytest.raises(IsisError, match="not among"):
        centre.checkin(1, unexpected="v. 15 no. 1, January 2019", through="v. 14 no. 1, 2018")


def test_a_description_is_corrected_at_receipt_or_later(centre):
    assert centre.checkin(1, cover="no. 7, February", today=DAY).issues == ["2024 v. 20 no. 7 Feb."]
    centre.correct(1, issue=7, cover="v. 20 no. 8, 2024", received=date(2024, 2, 2), note="Misprint", today=DAY)
    assert (centre.db[1].get(42), centre.db[1].get(3)) == ("2024 20(8)", "20240202")
    assert centre.expected(1, all=True)[0].notes == ["2024-12-10: Misprint"]
    with pytest.raises(IsisError, match="on the list as expected"):
        centre.correct(1, issue=8, cover="v. 20 no. 2, 2024")
    centre.undo(1)
    assert (states(centre)[0], centre.db[1].get(42)) == (("v. 20:no. 1(2024:Jan.)", "expected"), "")


def test_a_removed_issue_leaves_the_holdings_and_is_not_predicted_again(centre):
    centre.checkin(1, today=DAY)
    centre.correct(1, issue=1, remove=True)
    centre.correct(1, issue=2, remove=True)
    assert (len(centre.renew(1).expected), centre.db[1].get(42)) == (6, "")


def test_only_a_damaged_issue_stays_held_and_a_lost_one_can_come_again(centre):
    centre.checkin(1, through=3, today=DAY)
    for number, fate in enumerate(("lost", "damaged", "discarded"), 1):
        centre.mark(1, fate, issue=number)
    assert [holds(centre, 20, number) for number in (1, 2, 3)] == [False, True, False]
    centre.checkin(1, issue=1, today=DAY)
    assert holds(centre, 20, 1)
    with pytest.raises(IsisError, match="has not been received"):
        centre.mark(1, "lost", issue=4)


def test_an_issue_that_was_only_typed_can_be_lost_and_found(centre):
    centre.mark(1, "lost", issue="v. 19 no. 2, 2023")
    assert centre.db[1].get(43) == "2023 19(1,3-4)"
    centre.undo(1)
    assert holds(centre, 19, 2)


def test_check_in_prints_the_routing_slip(centre):
    centre.route(1, ["Diallo", "Silva"])
    assert centre.route(1, add=["Chen"], remove=["diallo"]) == ["Silva", "Chen"]
    centre.checkin(1, slip=(slip := io.StringIO()), today=DAY)
    assert re.search(r"Revue des essais\nv. 20:no. 1.*Silva.*Chen", slip.getvalue(), re.DOTALL)


def test_a_labels_barcode_checks_in_and_locates(centre, tmp_path):
    assert centre.labels(1, output=tmp_path / "labels.pdf", expected=True).entries == 4
    code = re.search(r"no. 3\(2024:July\)\s+(i\d+)", PdfReader(tmp_path / "labels.pdf").pages[0].extract_text())[1]
    assert centre.locate(code) == []
    assert (
        centre.checkin(code, today=DAY).issues == [centre.locate(code.upper())[0].issue] == ["v. 20:no. 3(2024:July)"]
    )
    assert centre.labels(output=io.StringIO(), today=DAY).entries == 1
    with pytest.raises(IsisError, match="No issue has the barcode i99"):
        centre.checkin("i99")


def test_a_volume_is_bound_once_it_is_complete(centre):
    def volumes():
        return [(row.volume, row.pieces, row.state) for row in centre.binding(all=True, today=DAY).volumes]

    centre.amend(1, end=date(2024, 9, 30))
    centre.checkin(1, through=3, today=DAY)
    assert volumes() == [("v.20(2024)", 3, "incomplete")]
    with pytest.raises(IsisError, match="--force"):
        centre.bind(1)
    centre.renew(1)
    centre.unpublished(1)
    centre.checkin(1, index=True, today=DAY)
    centre.binding(output=(paper := io.StringIO()))
    assert "Pieces (4)" in paper.getvalue()
    centre.bind(1, volume=2024, today=DAY)
    assert (volumes(), holds(centre, 20, 1)) == ([("v.20(2024)", 4, "at the binder")], True)
    centre.bind(1, back=True)
    assert volumes() == [("v.20(2024)", 4, "bound")]
    centre.bind(1, volume=20, undo=True)
    assert volumes()[0][2] == "at the binder"


@pytest.mark.parametrize("name", ["19(3)", "2023 19(3)"])
def test_a_typed_issue_is_named_as_any_other(centre, name):
    centre.mark(1, "lost", issue=name)
    assert centre.db[1].get(43) == "2023 19(1-2,4)"


def test_back_issues_ask_for_the_date_that_their_first_cover_lacks(centre):
    with pytest.raises(IsisError, match="give its month too"):
        centre.checkin(1, unexpected="Vol. 17 no. 3, 2021", through="Vol. 18 no. 2, 2022")
