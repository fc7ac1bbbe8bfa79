import json

import pytest

import isis
from gesp.holdings.collection import Collection
from gesp.holdings.summary import summaries
from tests.samples import records_of, snapshot


@pytest.mark.parametrize(
    ("frequency", "earlier", "current", "gaps", "summary"),
    [
        (
            "Quarterly",
            "1993 6(1-4); 1994 7(1-2,4)",
            "1995 8(2)",
            ["1994 7(3)", "1995 8(1)"],
            "v.6(1993)-v.7:no.2(1994),v.7:no.4(1994),v.8:no.2(1995)",
        ),
        ("Quarterly", "1991 4(1-3); 1993 6", "", ["1991 4(4)", "1992"], "v.4:no.1(1991)-v.4:no.3(1991),v.6(1993)"),
        ("Quarterly", "1993 6(1-2); 1994 6(3/4)", "", [], "v.6:no.1(1993)-v.6:no.3/4(1994)"),
        (
            "Monthly",
            "1994 (211-220)",
            "1995 (222-223)",
            ["1995 (221)"],
            "no.211(1994)-no.220(1994),no.222(1995)-no.223(1995)",
        ),
        ("Annual", "1993 (1); 1994 (1)", "", [], "1993-1994"),
        ("Irregular", "1994 2(1,3)", "", ["1994 2(2)"], "v.2:no.1(1994),v.2:no.3(1994)"),
    ],
)
def test_gaps_and_summary(frequency, earlier, current, gaps, summary):
    collection = Collection.of(isis.Record(1, [(6, frequency), (42, current), (43, earlier)]))
    assert (collection.gaps, summaries(collection)) == (gaps, [("", summary)])


def test_the_holdings_command(gesp, change):
    text = gesp("holdings", "demo", "0952-8733").stdout
    assert "1994 v.7 eng       1  2 [3] 4" in text
    assert "866 41 $8 0 $a v.8:no.1(1995) $z Edition: spa" in text
    assert [title["mfn"] for title in json.loads(gesp("holdings", "demo", "--gaps", "--json").stdout)] == [1]
    assert "5 titles match" in gesp("holdings", "demo", "higher", status=1).stderr
    change(9, {43: "[bold]some"})
    assert "field 43: '[bold]some' is not" in gesp("holdings", "demo", "formation", status=1).stdout


def test_year_end(gesp, cli, demo, change):
    change(9, {43: "1985 1(1); 1986 2(1); 1987 3(1)", 42: "1995 7(1-2); 1996 8(1)"})
    change(3, {42: "see card"})
    long = "; ".join(f"{year} {year - 1900}(1-4)" for year in range(1960, 1995))
    change(10, {43: long})
    before = snapshot(demo)
    options = ["demo", "--year", "1995", "--today", "1996-01-05"]
    dry = gesp("year-end", *options, "--dry-run", status=1)
    assert snapshot(demo) == before
    real = gesp("year-end", *options, status=1)
    assert real.stdout == dry.stdout
    assert "MFN 9, Formation emploi: discard 1985 1(1); 1986 2(1)\n" in real.stdout
    assert "Nothing was cut" in real.stderr
    records = {mfn: dict(fields) for mfn, fields in records_of(demo).items()}
    assert (records[9][3], records[9][42]) == ("19960105", "1996 8(1)")
    assert records[9][43] == "1985 1(1); 1986 2(1); 1987 3(1); 1995 7(1-2)"
    assert (records[3][42], records[10][43], 42 in records[1]) == ("see card", f"{long}; 1995 7(1-2)", False)
    closed = records_of(demo)
    gesp("year-end", *options, status=1)
    assert records_of(demo) == closed
    gesp("year-end", *options, "--discard", status=1)
    assert dict(records_of(demo)[9])[43] == "1987 3(1); 1995 7(1-2)"
    cli("check", "demo")
