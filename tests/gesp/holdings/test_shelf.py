"""Fields 42 and 43 and the ledger together."""

from datetime import date

import pytest

import isis
from gesp.holdings.citations import Citation, wanted_by
from gesp.holdings.collection import Collection
from gesp.holdings.fields import with_held, without_held
from gesp.holdings.notation.parts import parse_holdings
from gesp.holdings.statements import HoldingsError
from gesp.holdings.summary import summaries
from gesp.holdings.year_end import close_year
from tests.gesp.holdings.periodical import periodical

DAY = "$i (year) $j (month) $k (day) "


def of(text, frequency="Quarterly"):
    return Collection.of(isis.Record(1, [(6, frequency), (43, text)]))


@pytest.mark.parametrize(
    ("frequency", "text", "gaps"),
    [
        ("Quarterly", "v.5(1992)-v.7:no.2(1994),v.7:no.4(1994)-v.8:no.2(1995)", ["1994 7(3)"]),
        ("Quarterly", "v.5:no.3(1992)-v.7:no.2(1994);v.7:no.4(1994)-v.8:no.2(1995);v.10(1997)", []),
        ("Weekly", "v.5:no.3(1992)-v.8:no.20(1995),v.9(1996)", []),
        ("Quarterly", "1990-1992,1995-", ["1993", "1994"]),
        ("Quarterly", "v.1-v.3,v.5", ["v.4"]),
        ("Quarterly", "v.1(1990)-v.2(1993);v.1(1994)", []),
        ("Monthly", "1990:Mar.-1992:June,1992:Sept.-1993:Feb.", ["1992 (July-Aug.)"]),
        ("Daily", "no.1(1944)-no.21900(2016),no.21902(2016)", ["2016 (21901)"]),
        ("Weekly", "1990:no.3-1991:no.30", []),
        ("Quarterly", "no.1-no.20", []),
        ("Monthly", "no.1(2018)-no.6(2018-2019),no.8(2018-2019)-no.24(2019)", ["2018-2019 (7)"]),
    ],
)
def test_a_summary_reads_as_itself(frequency, text, gaps):
    collection = of(text, frequency)
    assert (collection.gaps, summaries(collection)) == (gaps, [("", text)])


@pytest.mark.parametrize(
    ("frequency", "text", "gaps"),
    [
        ("Monthly", "2021 17(1-4); 2022 18(1-4); 2023 19(1-12)", []),
        ("Quarterly", "1.1950 - 10.1959; 12.1961", ["1960"]),
        ("Monthly", "no.1(2018)-no.24(2019); 2019 (20-22); 2020 (25)", []),
        ("Monthly", "2021 17(1-12); 2022 18(1-4); 2023 19(1-12)", ["2022 18(5-12)"]),
        ("Monthly", "1994 7(1-6); 1994 8(1-6); 1995 9(1-5)", ["1995 9(6)"]),
        ("Quarterly", "1990 (1-4); 1991 (5-8); 1992 (10-12)", ["1992 (9)"]),
        ("Quarterly", "1990 (Jan.,Apr.,Oct.); 1991 (Jan.)", ["1990 (July)"]),
        ("Annual", "1990 1; 1992 2; 1994 3", []),
    ],
)
def test_gaps_follow_the_frequency_of_their_time(frequency, text, gaps):
    assert of(text, frequency).gaps == gaps


@pytest.mark.parametrize(
    ("text", "held", "lacking"),
    [
        ("1990-1994", "1992||", "1995||"),
        ("1990-1994", "1992|3|2", "|3|"),
        ("v.1-10", "1992|III|2", "1992||"),
        ("v.1(1992)-", "2020|29|4", "2031||"),
        ("v.1:no.3(1992)-", "1992|1|4", "1992|1|2"),
        ("no.1(1990)-no.50(1995)", "1993||27", "||51"),
        ("1994 (Jan.-Mar.)", "1994||février", "1994||4"),
        ("1994 (Mar. 4,Mar. 11)", "1994||11 March", "1994||April"),
        ("1994 7(1,suppl.1,2 bis)", "1994|7|2 bis", "1994|7|2"),
        ("1994 7(index)", "1994|7|index", "1994|7|"),
        ("1994 (5)", "1994|5|", "1994|6|"),
    ],
)
def test_citations(text, held, lacking):
    def is_held(cited):
        wanted = wanted_by(Citation(*cited.split("|")), 2030)
        return any(wanted.is_in(row.held) for row in of(text).rows if not row.absent)

    assert (is_held(held), is_held(lacking)) == (True, False)


@pytest.mark.parametrize("cited", [Citation(year="9" * 5000), Citation(volume="9" * 5000), Citation(number="9" * 5000)])
def test_a_huge_number_in_a_citation_is_refused(cited):
    with pytest.raises(HoldingsError, match="cannot be read"):
        wanted_by(cited, 2030)


def test_typed_text_is_rewritten_only_where_it_must_be():
    typed = isis.Record(
        1, [(41, "Current 3 years"), (42, "1995 XIII(1–2);  see card"), (43, "t. X (1992)-t. XII (1994)")]
    )
    (new,), (old,) = parse_holdings("1995 13(3)"), parse_holdings("1993 11(2)")
    added = with_held(typed, new)
    assert (added.get(42), with_held(added, new)) == ("1995 XIII(1–2);  see card; 1995 13(3)", added)
    assert without_held(added, new) == typed
    assert without_held(typed, old).get(43) == "1992 10; 1993 11(1,3-); 1994 12"
    closed = close_year(typed, 1995).record
    assert (closed.get(42), closed.get(43)) == ("see card", "t. X (1992)-t. XII (1994); 1995 XIII(1–2)")
    assert close_year(typed, 1995, discard=True).record.get(43) == "1994 12; 1995 XIII(1–2)"


@pytest.mark.parametrize(
    ("pattern", "first", "field", "gaps"),
    [
        ("$a (year) $b (month) $w q", "a=2024,b=01", "2024 (Jan.,July)", ["2024 (Apr.)"]),
        ("$i (year) $j (season) $w q", "i=2024,j=21", "2024 (spring,autumn)", ["2024 (summer)"]),
        (DAY + "$w w", "i=2024,j=01,k=04", "2024 (Jan. 4,Jan. 18)", ["2024 (Jan. 11)"]),
        ("$a Jg. $i (year) $j (month) $w q $x 01", "a=8,i=2024,j=01", "2024 8(Jan.,July)", ["2024 8(Apr.)"]),
        (
            "$a v. $b no. $u 6 $v r $i (year) $j (month) $w m",
            "a=8,b=5,i=2024,j=01",
            "2024 8(5); 2024 9(1)",
            ["2024 8(6)"],
        ),
        ("$a no. $z acrn $i (year) $w a", "a=XI,i=2024", "2024 (11); 2026 (13)", ["2025 (12)"]),
    ],
)
def test_the_first_and_third_issue_of_any_pattern(tmp_path, pattern, first, field, gaps):
    with periodical(tmp_path) as centre:
        centre.subscribe(1, pattern=pattern, first=first, end=date(2026, 12, 31))
        items = centre.ledger().items(1)
        for item in (items[0], items[2]):
            centre.checkin(item.barcode)
        (held,) = centre.holdings(1)
        assert (held.record.get(42), held.collection.gaps) == (field, gaps)


def test_a_loss_and_its_replacement_leave_a_break_as_it_was():
    text = "v.1(1990)-v.3(1992);v.5(1994)-v.6(1995)"
    record, lost = isis.Record(1, [(6, "Quarterly"), (43, text)]), parse_holdings("1991 2(2); 1992 3(1); 1995 6(3)")
    for statement in lost:
        record = without_held(record, statement)
    assert Collection.of(record).gaps == ["1991 2(2)", "1992 3(1)", "1995 6(3)"]
    for statement in lost:
        record = with_held(record, statement)
    assert summaries(Collection.of(record)) == [("", text)]


@pytest.mark.parametrize(
    ("earlier", "current", "summary"),
    [
        ("v.1(1990)-v.3(1992)", "v.5(1994)", "v.1(1990)-v.3(1992),v.5(1994)"),
        ("v.1(1990)-v.3(1992)", "v.4(1993)", "v.1(1990)-v.4(1993)"),
        ("no.1(1990)-no.12(1992)", "no.13(1993)-no.16(1993)", "no.1(1990)-no.16(1993)"),
    ],
)
def test_closing_a_year_makes_no_break(earlier, current, summary):
    record = close_year(isis.Record(1, [(6, "Quarterly"), (42, current), (43, earlier)]), 1994).record
    assert (record.get(43), summaries(Collection.of(record))) == (f"{earlier}, {current}", [("", summary)])


def test_numbers_that_run_over_years_meet_the_ledger_once(tmp_path):
    with periodical(tmp_path, v6="Monthly", v43="n°1(2018)-n°26(2020)") as centre:
        centre.subscribe(1, first="no. 25, January 2020")
        centre.mark(1, "lost", issue="no. 7, July 2018")
        (held,) = centre.holdings(1)
        assert [str(row.held) for row in held.collection.rows] == ["2018-2020 (1-6,8-24)", "2020 (25-26)"]
        assert held.collection.gaps == ["2018-2020 (7)"]


def test_extras_of_a_title_without_numbers_are_listed_once(tmp_path):
    with periodical(tmp_path, v6="Monthly") as centre:
        centre.subscribe(1, first="January 2024")
        centre.checkin(1)
        centre.checkin(1, supplement=True)
        centre.checkin(1, unexpected="hors-série, 2024", language="fre")
        (held,) = centre.holdings(1)
        assert [str(row.held) for row in held.collection.rows] == ["2024 (Jan.,suppl.1,special)"]


def test_a_range_that_ends_in_mid_year_does_not_close_that_year():
    record = isis.Record(1, [(6, "Quarterly"), (43, "v.1(2015)-v.5:no.2(2019)")])
    record = with_held(record, *parse_holdings("2019 5(3)"))
    assert (record.get(42), Collection.of(record).gaps) == ("2019 5(3)", [])


def test_a_series_in_a_pattern_is_no_volume(tmp_path):
    with periodical(tmp_path) as centre:
        pattern = "$a ser. $b v. $c no. $u 4 $v r $i (year) $j (month) $w q"
        centre.subscribe(1, pattern=pattern, first="a=2,b=7,c=1,i=2024,j=01")
        centre.checkin(1, through=2)
        assert centre.db[1].get(42) == "2024 7(1-2)"
