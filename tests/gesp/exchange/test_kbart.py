import pytest
from hypothesis import given
from hypothesis import strategies as st

import gesp as application
import isis
from gesp.exchange.kbart import COLUMNS, kbart_lines, title_fields
from gesp.holdings.collection import Collection
from gesp.holdings.summary import summaries
from tests.samples import records_of

HEADER = "publication_title\tprint_identifier\tdate_first_issue_online\t"
HEADER += "num_first_vol_online\tdate_last_issue_online\tprice\n"


def test_the_sample_comes_back(gesp, demo, change, tmp_path):
    change(3, {10: '=HYPERLINK("x")', 43: "see card"})
    gesp("export", "demo", "out.tsv")
    gesp("import", "out.tsv", "back")
    assert "\n'=HYPERLINK" in (tmp_path / "out.tsv").read_text(encoding="utf-8")
    with application.open(demo) as old, application.open(tmp_path / "back") as new:
        for title in (1, 2, 3, 16):
            (before,), (after,) = old.holdings(title), new.holdings(title)
            assert before.collection.unread == after.collection.unread
            assert bool(new.locate(title, year=1994)) == bool(old.locate(title, year=1994))
        assert new.db[3].get(10) == '=HYPERLINK("x")'
        assert [bool(new.locate(1, year=1994, volume=7, number=n)) for n in (2, 3, 4)] == [True, False, True]


@pytest.mark.parametrize(("encoding", "delimiter"), [("utf-8-sig", "\t"), ("utf-16", "\t"), ("cp1252", ";")])
def test_an_agents_list(tmp_path, encoding, delimiter):
    rows = [
        "Société et éducation\t9528733\t1990-03-01\t\t31/12/1994\t9",
        "Annales\t\t2001\t5\t\t",
        "Société et éducation\t9528733\t1998\t\t1999\t",
        "Bulletin\t\tsoon\t\t\t",
    ]
    text = (HEADER + "\n".join(rows)).replace("\t", delimiter)
    (tmp_path / "list.txt").write_text(text, encoding=encoding)
    result = application.import_file(tmp_path / "list.txt", tmp_path / "g")
    assert list(records_of(tmp_path / "g").values()) == [
        [(8, "0952-8733"), (10, "Société et éducation"), (43, "1990:Mar.-1994,1998-1999")],
        [(10, "Annales"), (43, "v.5(2001)-")],
    ]
    assert "row 5: its date_first_issue_online is 'soon'" in result.causes[0]
    assert "columns: price" in " ".join(result.notices)


@given(st.sets(st.tuples(st.integers(1, 4), st.integers(1, 4)), min_size=1), st.sampled_from(["", "eng"]))
def test_any_shelf_comes_back(issues, edition):
    text = "; ".join(f"{1990 + volume} {volume}({number}){edition}" for volume, number in sorted(issues))
    record = isis.Record(1, [(6, "Quarterly"), (10, "Revue"), (43, text)])
    lines = kbart_lines(record, Collection.of(record)).splitlines()
    rows = [{name: cell for name, cell in zip(COLUMNS, line.split("\t"), strict=True) if cell} for line in lines]
    back = isis.Record(1, [(6, "Quarterly"), *title_fields(rows)])
    assert summaries(Collection.of(back)) == summaries(Collection.of(record))
