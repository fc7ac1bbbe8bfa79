from datetime import date

import pymarc
import pytest

import gesp as application
from gesp.holdings.summary import summaries
from tests.gesp.holdings.periodical import periodical
from tests.samples import records_of

TODAY = date(2024, 12, 20)


def lines(path):
    (record,) = pymarc.MARCReader(path.read_bytes())
    return [f"{field.tag} " + " ".join(f"${code} {value}" for code, value in field.subfields) for field in record]


def ledger_of(folder):
    with application.open(folder) as centre:
        return [
            (
                line.subscription.copy,
                line.subscription.shelf,
                line.subscription.end,
                line.item.description,
                line.item.status,
            )
            for line in centre.ledger().lines()
            if not line.item.supplement
        ]


def comes_back(tmp_path, **options):
    with application.open(tmp_path / "g") as centre:
        assert centre.export(tmp_path / "out.mrc", **options).complete
    assert application.import_file(tmp_path / "out.mrc", tmp_path / "back").complete
    with application.open(tmp_path / "back") as centre:
        centre.export(tmp_path / "again.mrc", **options)
    assert (tmp_path / "again.mrc").read_bytes() == (tmp_path / "out.mrc").read_bytes()
    assert sorted(ledger_of(tmp_path / "back")) == sorted(ledger_of(tmp_path / "g"))


def test_the_sample_comes_back(gesp, tmp_path):
    gesp("init", "g", "--sample")
    comes_back(tmp_path)
    old, new = ({mfn: dict(fields) for mfn, fields in records_of(tmp_path / name).items()} for name in ("g", "back"))
    for tag in (1, 2, 5, 6, 10, 11, 13, 16, 20, 22, 41, 42, 43):
        assert {mfn: record.get(tag) for mfn, record in new.items()} == {mfn: r.get(tag) for mfn, r in old.items()}


@pytest.mark.parametrize("ranges", [False, True])
def test_a_year_of_work_comes_back_without_its_prices(tmp_path, ranges):
    with periodical(tmp_path / "g", v43="t. I (1990)-t. V (1994); see card") as centre:
        centre.subscribe(1, pattern="Mensuel V_N_A_M", first="a=20,b=1,i=2024,j=01", shelf="B 12")
        centre.subscribe(1, library="Annex")
        centre.checkin(1, library="Annex", issue=12, today=TODAY)
        for number in (1, 2, 3, 5, 7, 10):
            centre.checkin(1, issue=number, today=TODAY)
        centre.checkin(1, issue=8, double=True, today=TODAY)
        centre.checkin(1, supplement=True, today=TODAY)
        centre.checkin(1, unexpected="Index 2023, vol. 19", today=TODAY)
        centre.unpublished(1, issue=4, today=TODAY)
        centre.mark(1, "lost", issue=10, today=TODAY)
        centre.export(tmp_path / "seen.mrc", ranges=ranges)
    seen = lines(tmp_path / "seen.mrc")
    opening = "863 $8 1.1 $a 20 $b 1-3 $i 2024 $j 01-03 $w n" if ranges else "863 $8 1.3 $a 20 $b 3 $i 2024 $j 03 $w n"
    assert {
        opening,
        "864 $8 2.1 $a 20 $i 2024 $o suppl.1",
        "868 $8 0 $a v.19:index(2023)",
        "866 $8 0 $a see card",
    } <= set(seen)
    assert any(line.endswith("$b 5 $i 2024 $j 05 $w g") for line in seen)
    assert any(line.startswith("852 $a Centre $c B 12") for line in seen)
    assert "EUR" not in "".join(seen)
    # The index is holdings, and no issue of the pattern.
    with application.open(tmp_path / "g", "r+") as centre:
        centre.undo(1, issue="index", today=TODAY)
    comes_back(tmp_path, ranges=ranges)


def test_a_record_that_would_overflow_gets_ranges(tmp_path, monkeypatch):
    monkeypatch.setattr("gesp.exchange.marc.holdings_fields._LARGEST_RECORD", 2000)
    with periodical(tmp_path / "g", v6="Weekly", v43="2023-2024") as centre:
        centre.subscribe(1, pattern="Hebdomadaire N_A_M_J", first="a=1,i=2023,j=01,k=02", end=date(2024, 12, 31))
        assert centre.export(tmp_path / "out.mrc").complete
    assert "863 $8 1.1 $a 1-105 $i 2023-2024 $j 01-12 $k 02-30" in lines(tmp_path / "out.mrc")


FOREIGN = r"""=LDR  00000ny\\\22000003n\4500
=004  77
=852  \\$aUni$bMain$hQA1
=853  20$81$av.$bno.$u4$vr$i(year)$j(month)$wq$x01
=863  40$81.1$a1-10$i1992-2001$wg
=863  40$81.2$a12$b1-2$i2003$j01-04$wn
=863  41$81.3$a12$b4$i2003$j10
=868  41$80$av.1-10

=LDR  00000nas\a2200000\a\4500
=001  77
=008  920101c19929999fr\qr\p\\\\\\\0\\\a0fre\d
=022  \\$a0952-8733
=245  02$aL'école :$brevue de pédagogie.
=260  \\$aParis :$bSeuil,$c1992-
=650  \0$aEducation

=LDR  00000nas\a2200000\a\4500
=245  00$aAnnals.
=853  20$81$a(year)$b(season)$wq
=863  40$81.1$a1990-$b22-
=866  41$a1980-1985$zBound

=LDR  00000ny\\\22000003n\4500
=004  99
=866  41$av.1
"""


def test_another_systems_titles_and_holdings_records(tmp_path):
    (tmp_path / "in.mrk").write_text(FOREIGN, encoding="utf-8")
    result = application.import_file(tmp_path / "in.mrk", tmp_path / "g")
    assert (result.loaded, result.rejected) == (2, 1)
    assert "field 004" in result.causes[0]
    assert all(words in " ".join(result.notices) for words in ("650 (1)", "Made 1 subscription", "no last issue"))
    with application.open(tmp_path / "g") as centre:
        school, annals = centre.holdings()
        assert [school.record.get(tag) for tag in (1, 6, 10, 15, 25)] == [
            "Uni",
            "Quarterly",
            "<L'>école^srevue de pédagogie",
            "^aFrench",
            "^aParis^bSeuil",
        ]
        assert summaries(school.collection) == [
            ("", "v.1(1992)-v.10(2001),v.12:no.1(2003)-v.12:no.2(2003);v.12:no.4(2003)")
        ]
        assert [copy.shelf for copy in centre.locate(1, volume=5, number="index")] == ["Main, QA1"]
        statuses = [item.status for item in centre.ledger().items(1)]
        assert statuses == ["received", "received", "unpublished", "received", *["expected"] * 4]
        assert summaries(annals.collection) == [("", "1980-1985,1990:summer-")]
        assert annals.record.get(44) == "Bound; Pattern: $a (year) $b (season) $w q"


def test_holdings_that_another_system_changed_win_over_the_typed_text(tmp_path):
    with periodical(tmp_path / "g", v43="1990-1994") as centre:
        centre.export(tmp_path / "out.mrk")
    text = (tmp_path / "out.mrk").read_text(encoding="utf-8")
    (tmp_path / "in.mrk").write_text(text.replace("$80$a1990-1994", "$80$a1990-1999"), encoding="utf-8")
    application.import_file(tmp_path / "in.mrk", tmp_path / "back")
    assert dict(records_of(tmp_path / "back")[1])[43] == "1990-1999"


def imported(tmp_path, *fields):
    text = "\n".join(["=LDR  00000nas a2200000 a 4500", "=245  00$aRevue", *fields, ""])
    (tmp_path / "in.mrk").write_text(text, encoding="utf-8")
    assert application.import_file(tmp_path / "in.mrk", tmp_path / "g").complete
    return application.open(tmp_path / "g")


def test_the_export_of_the_first_version_comes_back_with_its_copies(tmp_path):
    with imported(
        tmp_path,
        "=001  GESP000001",
        "=853  20$81$aVol.$bno$u4$vr$i(year)$j(month)$wq",
        "=863  41$81.1$a7$b4$i1994$j12$zeng",
        "=863  41$81.2$a8$b1$i1995$j03$zAnnex, spa",
        "=863  41$81.3$a8$b1$i1995$j03$zeng",
        "=866  41$80$av.7:no.4(1994)-v.8:no.1(1995)$zEdition: eng",
    ) as centre:
        come = [line for line in centre.ledger().lines() if line.item.has_come]
        assert sorted((one.library, one.edition, item.issue.number) for _, one, item in come) == [
            ("", "eng", "1"),
            ("", "eng", "4"),
            ("Annex", "spa", "1"),
        ]
        (held,) = centre.holdings()
        assert summaries(held.collection) == [("eng", "v.7:no.4(1994)-v.8:no.1(1995)"), ("spa", "v.8:no.1(1995)")]


def test_a_series_numbered_supplements_and_a_later_title(tmp_path):
    with imported(
        tmp_path,
        "=785  00$tNext review.",
        "=853  20$81$aser.$bv.$cno.$u4$vr$i(year)$wx",
        "=863  40$81.1$a2$b1-3$c1-2$i2001-2003",
        "=854  20$81$asuppl.$i(year)",
        "=864  40$81.1$a1-3$i2001-2003",
    ) as centre:
        assert centre.db[1].get(43) == "v.1(2001)-v.3:no.2(2003); 2001-2003 (suppl.1,suppl.2,suppl.3)"
        centre.export(tmp_path / "out.mrc")
    assert {"500 $a Continued by: Next review", "785 $t Next review"} <= set(lines(tmp_path / "out.mrc"))


def test_an_edition_keeps_its_breaks_and_gains_no_gaps(tmp_path):
    text = "v.1(1990)-v.3(1992);v.5:no.1(1994),v.5:no.3(1994)"
    with imported(tmp_path, "=310  \\\\$aQuarterly", f"=866  41$80$a{text}$zEdition: eng") as centre:
        (held,) = centre.holdings()
        assert (summaries(held.collection), held.collection.gaps) == ([("eng", text)], ["1994 5(2)eng"])
