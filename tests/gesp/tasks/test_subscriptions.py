from datetime import date
from decimal import Decimal

import pytest

import gesp
from gesp import annexes
from gesp.application import Gesp
from gesp.control.schedules import schedule_from
from gesp.serials import templates
from gesp.serials.frequencies import issues_a_year
from isis import IsisError, Record
from tests.gesp.tasks.conftest import add_title, set_fields, states
from tests.samples import snapshot

SPRING, AUTUMN = date(2024, 4, 10), date(2024, 11, 15)


@pytest.mark.parametrize("frequency", annexes.table("frequencies"))
def test_every_frequency_of_the_annex_gives_a_year_of_issues(centre, frequency):
    proposal = centre.subscribe(1, pattern=frequency, first="vol. 3, no. 1, 1 January 2025", dry_run=True)
    assert len(proposal.expected) - issues_a_year(frequency) in (0, 1)
    assert all(description.startswith("v. 3:") for _, description in proposal.expected)


@pytest.mark.parametrize(
    ("pattern", "cover", "second"),
    [
        ("Quarterly", "v. 3 no. 4, 2024", (date(2025, 1, 1), "v. 4:no. 1(2025)")),
        ("Quarterly", "Spring 2024, no. 45", (date(2024, 6, 1), "no. 46(2024:Summer)")),
        ("Bimonthly", "ano 50 n. 198 nov./dez. 2013", (date(2014, 1, 1), "v. 51:no. 199(2014:Jan./Feb.)")),
        ("Weekly", "vol. 4 no. 52, 25 December 2024", (date(2025, 1, 1), "v. 5:no. 1(2025:Jan. 01)")),
        ("3 issues a year", "March 2024", (date(2024, 7, 1), "(2024:July)")),
        ("Mensuel V_N_A_M", "Tome XII, n° 12, décembre 2024", (date(2025, 1, 1), "Vol. 13:no. 1(2025:Jan.)")),
        ("monthly", "a=7,i=2024,j=02", (date(2024, 3, 1), "no. 8(2024:Mar.)")),
    ],
)
def test_the_pattern_follows_the_cover(centre, pattern, cover, second):
    assert centre.subscribe(1, pattern=pattern, first=cover, dry_run=True).expected[1] == second


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pattern": "Quartely", "first": "no. 1, May 2024"}, "Did you mean Quarterly"),
        ({"pattern": "Weekly", "first": "no. 1, May 2024"}, "read as '2024 no. 1 May'"),
        ({"pattern": "Monthly"}, "as on its cover"),
        ({"library": "Annex", "price": "a lot"}, "cannot be added up"),
        ({"grace": 5}, "has this subscription already"),
    ],
)
def test_a_refused_subscription_stores_nothing(centre, options, message):
    with pytest.raises(IsisError, match=message):
        centre.subscribe(1, **options)
    assert len(centre.subscriptions()) == 1


def test_reading_changes_no_file(centre):
    folder = centre.db.path.parent
    before = snapshot(folder)
    with gesp.open(folder) as reader:
        assert reader.claim(dry_run=True, email=True, today=AUTUMN).letters
        assert reader.year_end(dry_run=True).titles == []
        with pytest.raises(IsisError, match="reading only"):
            reader.checkin(1)
    assert snapshot(folder) == before


def test_amending(centre):
    centre.amend(1, end=date(2024, 6, 30), shelf="B 12", note="Billed yearly", grace=0, today=SPRING)
    (row,) = centre.subscriptions()
    assert (row.expected, row.shelf, row.notes) == (2, "B 12", ["2024-04-10: Billed yearly"])
    assert len(centre.late(today=date(2024, 4, 2))) == 2
    centre.subscribe(1, library="Annex")
    with pytest.raises(IsisError, match="already, as s1"):
        centre.amend("s2", new_library="")


def test_removing_needs_force_once_issues_have_come(centre):
    centre.checkin(1, today=AUTUMN)
    with pytest.raises(IsisError, match="--force"):
        centre.unsubscribe(1)
    assert centre.unsubscribe(1, force=True) == 4
    assert (centre.subscriptions(), centre.late(today=AUTUMN)) == ([], [])
    assert (centre.db[1].get(42), centre.db[1].get(7)) == ("2024 20(1)", "Currently received")


def test_costs_keep_the_price_and_supplier_of_their_time(centre):
    set_fields(centre, 1, {33: "95 EUR"})
    centre.renew(1)
    centre.amend(1, supplier="Other; Paris", today=date(2025, 6, 1))
    centre.renew(1, price="100 US$")
    centre.subscribe(add_title(centre, {10: "Annales", 33: "a lot"}), first="no. 1, May 2024")
    assert centre.costs().rows == [
        (2024, "Agence Exemple", "€", 1, Decimal("90.00")),
        (2025, "Agence Exemple", "€", 1, Decimal("95.00")),
        (2026, "Other", "US$", 1, Decimal("100.00")),
    ]
    assert "'a lot', cannot be added up" in centre.costs().notices[0]
    assert centre.costs(by="supplier").rows[0] == (None, "Agence Exemple", "€", 2, Decimal("185.00"))
    centre.renew(1, cancel=True, until=date(2025, 12, 31))
    assert centre.costs(year=2026).rows == []


def test_a_suppliers_record(centre):
    centre.checkin(1, today=date(2024, 1, 11))
    centre.claim(today=date(2024, 5, 10))
    centre.claim(today=date(2024, 6, 10))
    centre.answer(1, True, today=date(2024, 6, 12))
    centre.checkin(1, today=date(2024, 6, 20))
    assert centre.suppliers(today=date(2024, 9, 1)) == [("Agence Exemple", 1, 3, 2, 1, 45, 80, 1, 1, 1)]


def test_a_title_is_taken_again_years_after_it_was_cancelled(centre):
    centre.checkin(1, through=4, today=AUTUMN)
    centre.renew(1, cancel=True)
    centre.subscribe(1, first="v. 24 no. 1, January 2028")
    assert centre.checkin(1, today=date(2028, 1, 5)).subscription == "s2"
    assert centre.late(today=date(2028, 1, 5)) == []
    with pytest.raises(IsisError, match="already, as s2"):
        centre.renew("s1")


def test_no_template_is_taken_for_a_frequency():
    for name, pattern in templates().items():
        first = ",".join(f"{code}=1" for code in "ab" if f"${code}" in pattern)
        assert schedule_from(name, first, date(2024, 1, 1))[0].pattern == name


def test_a_ceased_title_is_neither_late_nor_due(centre):
    centre.renew(1)
    set_fields(centre, 1, {17: "2024"})
    assert len(centre.late(today=date(2025, 12, 1))) == 4
    centre.cease(1, year=2024, today=AUTUMN)
    assert centre.late(today=date(2025, 12, 1)) == centre.subscriptions(renewals=True, today=date(2025, 12, 1)) == []
    centre.checkin(1, today=AUTUMN)
    assert centre.db[1].get(7) == "Publication suspended"


def test_year_end_suspends_a_title_only_when_all_its_copies_have_ended(centre):
    centre.subscribe(1, library="Annex")
    centre.checkin(1, today=SPRING)
    centre.renew(1, cancel=True, today=SPRING)
    assert not any(title.suspended for title in centre.year_end(dry_run=True, today=date(2025, 1, 2)).titles)
    centre.renew(1, library="Annex", cancel=True, today=SPRING)
    centre.year_end(today=date(2025, 1, 2))
    assert (centre.db[1].get(7), centre.db[1].get(3)) == ("Reception suspended", "20240410")
    centre.checkin(1, through=4, today=date(2025, 1, 3))
    assert centre.db[1].get(7) == "Reception suspended"
    centre.unsubscribe(1, library="Annex")
    centre.renew(1, today=date(2025, 1, 4))
    assert centre.db[1].get(7) == "Currently received"


def test_a_change_of_pattern_in_mid_volume_keeps_the_volume(centre):
    (changed,) = centre.change_pattern(1, pattern="Mensuel V_N_A_M", date=date(2024, 7, 1))
    assert (centre.db[1].get(6), changed.expected[-1][1]) == ("Monthly", "Vol. 20:no. 8(2024:Dec.)")
    assert centre.renew(1).expected[8][1] == "Vol. 21:no. 1(2025:Jan.)"
    (changed,) = centre.change_pattern(1, pattern="Quarterly", date=date(2025, 7, 1))
    assert [issue for _, issue in changed.expected[-2:]] == ["v. 21:no. 7(2025:July)", "v. 21:no. 8(2025:Oct.)"]
    assert centre.renew(1).expected[-4][1] == "v. 22:no. 1(2026:Jan.)"


def test_numbers_that_ran_on_still_do_under_a_new_frequency(centre):
    aleph = "year=2014,volume=17,number=187,volume-every=1Y,issue-every=1M,per-volume=12,per-cycle=999"
    title = add_title(centre, {10: "Boletim"})
    centre.subscribe(title, pattern=aleph, date=date(2014, 1, 15))
    assert len(centre.checkin(title, unexpected="v. 16 n. 175 jan. 2013", through="n. 186 2013").issues) == 12
    (changed,) = centre.change_pattern(title, pattern="Quarterly", date=date(2014, 7, 1))
    assert changed.expected[-1][1] == "v. 18:no. 195(2015:Jan.)"
    assert centre.change_pattern(title, pattern="Irregular", date=date(2014, 10, 1))[0].notices == [
        "Field 6 now reads Irregular."
    ]
    with pytest.raises(IsisError, match="Give the first issue"):
        centre.change_pattern(title, pattern="Monthly", date=date(2014, 12, 1))


def test_a_change_of_title_is_linked_both_ways_and_takes_the_subscription(centre):
    centre.checkin(1, through=3, today=AUTUMN)
    with pytest.raises(IsisError, match="received under the old title"):
        centre.change_title(1, "Essais", date=date(2024, 7, 1))
    centre.undo(1, issue=3)
    new = centre.db[centre.change_title(1, "Essais", date=date(2024, 7, 1), issn="0952-8733").mfn]
    assert [new.get(tag) for tag in (8, 13, 16, 34, 43)] == [
        "0952-8733",
        "Revue des essais",
        "2024",
        "Agence Exemple",
        "",
    ]
    assert [centre.db[1].get(tag) for tag in (7, 17, 20)] == ["Publication suspended", "2024", "Continued by: Essais"]
    assert [status for _, status in states(centre)] == ["received", "received"]
    assert centre.checkin("Essais").issues == ["v. 20:no. 3(2024:July)"]
    assert [row.amount for row in centre.costs().rows] == [90]


def test_what_was_due_before_a_change_of_title_is_still_claimed(centre):
    centre.checkin(1, today=AUTUMN)
    centre.change_title(1, "Essais", date=date(2024, 7, 1))
    assert [row.issue for row in centre.late(today=date(2024, 7, 2))] == ["v. 20:no. 2(2024:Apr.)"]
    assert centre.costs().notices == []


def test_deleting_a_title_warns_while_a_subscription_lives(centre):
    assert "s1 runs until 2024-12-31" in Gesp(centre.db).deletion_warnings(centre.db[1])[0]
    centre.renew(1, cancel=True)
    assert Gesp(centre.db).deletion_warnings(centre.db[1]) == []


def test_titles_and_twins_are_found_whatever_the_state_of_the_index(centre):
    add_title(centre, {10: "<The> Times", 8: "0952-8733"})
    unindexed = centre.db.add([(10, "Revue des essais agricoles")])
    assert centre.holdings("agric")[0].record.mfn == unindexed
    assert [centre.holdings(words)[0].record.mfn for words in ("revue des essais", "0952-8733", "imes")] == [1, 2, 2]
    twin = Record(0, [(8, "09528733"), (10, "Times")])
    assert len([problem for problem in Gesp(centre.db).problems(twin) if "MFN 2" in problem.message]) == 2


def test_a_ledger_whose_fst_lacks_the_title_is_still_read_whole(centre):
    (centre.db.path.parent / "serials" / "ISSUES.FST").write_text('5 0 "due="v5\n')
    centre.checkin(1, today=SPRING)
    centre.checkin(1, today=SPRING)
    assert [status for _, status in states(centre)] == ["received", "received", "expected", "expected"]
    assert len(centre.late(today=AUTUMN)) == 2
