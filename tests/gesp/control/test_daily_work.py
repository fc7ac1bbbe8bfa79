import json

import pymarc
import pytest
from pypdf import PdfReader

import isis
from gesp.control.desk import Desk
from gesp.control.ledger import Ledger
from gesp.tasks import claims

QUARTERLY = ("--pattern", "Trimestriel V_N_A_M", "--from", "a=3,b=1,i=1996,j=01")


@pytest.fixture
def library(gesp, tmp_path):
    """One title, with a quarterly subscription for 1996 and holdings that were typed before."""

    class Library:
        folder = tmp_path / "lib"

        def __call__(self, command, *arguments, today="1996-01-10", status=0):
            dated = () if command in ("locate", "export", "catalogue", "validate") else ("--today", today)
            return gesp(command, "lib", *arguments, *dated, status=status)

        def rows(self, *arguments, **options):
            return json.loads(self(*arguments, "--json", **options).stdout)

        def field(self, tag, mfn=1):
            with isis.open(self.folder) as db:
                return db[mfn].get(tag)

        def add(self, fields):
            with isis.open(self.folder, "r+") as db:
                mfn = db.add(sorted({1: "IIEP", 3: "19951101", 7: "Currently received", **fields}.items()))
                db.update_index()
            return mfn

    gesp("init", "lib")
    library = Library()
    library.add(
        {10: "Review of tests", 25: "Harbour Press", 29: "P", 41: "Permanent", 42: "1995 2(1-3)", 43: "1994 1(1-4)"}
    )
    library("subscribe", "review", *QUARTERLY)
    return library


def test_a_year_is_lived_through(library, gesp):
    assert [row["due"] for row in library.rows("expected")] == [f"1996-{month:02}-01" for month in (1, 4, 7, 10)]
    library("checkin", "review")
    assert (library.field(42), library.field(3)) == ("1995 2(1-3); 1996 3(1)", "19960110")

    library("checkin", "review", "--issue", "3", today="1996-07-05")
    assert [row["due"] for row in library.rows("late", today="1996-07-05")] == ["1996-04-01"]
    assert library.field(7) == "Late"

    letter = library("claim", today="1996-07-06").stdout
    assert "Harbour Press" in letter
    assert "Review of tests" in letter
    assert library.field(45) in letter
    assert "nothing to claim" in library("claim", today="1996-07-20").stderr

    reminder = library("claim", today="1996-08-10").stdout
    assert f"6 July 1996 (our reference {library.field(45)})" in reminder
    assert (library.field(46), library.field(47) in reminder) == ("N", True)

    library("checkin", "review", "--issue", "2", today="1996-08-20")
    assert [library.field(tag) for tag in (7, 45, 46, 47, 48)] == ["Currently received", "", "", "", ""]
    library("checkin", "review", today="1996-10-03")
    assert library.field(42) == "1995 2(1-3); 1996 3(1-4)"
    assert [row["subscription"] for row in library.rows("subscriptions", "--renewals", today="1996-12-01")] == ["s1"]

    gesp("year-end", "lib", "--year", "1996", "--today", "1997-01-02")
    assert (library.field(42), library.field(43)) == ("", "1994 1(1-4); 1995 2(1-3); 1996 3(1-4)")
    assert "Review of tests" in library("catalogue", "--semester", "1996-2").stdout
    library("renew", "review", today="1997-01-02")
    assert library.rows("expected")[0]["issue"].startswith("Vol. 4")
    assert library.rows("subscriptions", "--renewals", today="1997-01-02") == []


def test_undoing_a_receipt_takes_it_out_of_the_holdings(library):
    library("checkin", "review")
    library("undo", "review")
    assert (library.field(42), library.field(3)) == ("1995 2(1-3)", "19951101")
    assert len(library.rows("expected")) == 4
    assert "nothing to undo" in library("undo", "review", status=1).stderr


def test_a_double_number_takes_two_issues_and_gives_them_back(library):
    library("checkin", "review", "--double")
    assert library.field(42) == "1995 2(1-3); 1996 3(1/2)"
    assert len(library.rows("expected")) == 2
    library("undo", "review")
    assert (library.field(42), len(library.rows("expected"))) == ("1995 2(1-3)", 4)


def test_supplements_and_unexpected_issues_leave_the_prediction_alone(library):
    library("checkin", "review")
    library("checkin", "review", "--supplement")
    library("checkin", "review", "--unexpected", "Volume 2, number 4, 1995")
    assert library.field(42) == "1995 2(1-4); 1996 3(1,suppl.1)"
    assert len(library.rows("expected")) == 3
    assert "already" in library("checkin", "review", "--unexpected", "vol. 2 no. 4 1995", status=1).stderr


def test_an_issue_never_published_is_not_late(library):
    library("unpublished", "review")
    assert library.rows("late", today="1996-03-01") == []


def test_a_postponed_issue_is_late_only_after_its_new_date_and_grace(library):
    library("postpone", "review", "--until", "1996-03-01")
    # Renewing predicts afresh, which must not bring the old date back.
    library("renew", "review")
    assert library.rows("late", today="1996-03-31") == []
    assert [row["state"] for row in library.rows("late", today="1996-04-01")] == ["31 days late"]


def test_the_old_pattern_ends_where_the_new_one_starts(library):
    library("checkin", "review")
    library("change-pattern", "review", "--pattern", "Mensuel V_N_A_M", "--date", "1996-07-01")
    dates = [row["due"][5:7] for row in library.rows("expected")]
    assert dates == ["04", "07", "08", "09", "10", "11", "12"]
    for _ in range(3):
        library("checkin", "review", today="1996-08-02")
    assert library.field(42) == "1995 2(1-3); 1996 3(1-4)"
    assert "v.3" in library.rows("subscriptions")[0]["received"]
    assert library.rows("subscriptions")[0]["expected"] == 4


def test_a_title_without_volumes_keeps_its_order(library):
    library.add({10: "Monthly notes"})
    library("subscribe", "notes", "--pattern", "Mensuel N_A_M", "--from", "a=98,i=1996,j=01")
    for _ in range(3):
        library("checkin", "notes", today="1996-03-05")
    assert library.field(42, 2) == "1996 (98-100)"
    issues = [row["issue"] for row in library.rows("expected", "notes", "--all")]
    assert ["99" in issues[1], "100" in issues[2], "^" in "".join(issues)] == [True, True, False]


def test_libraries_share_a_pattern_and_are_located_apart(library):
    library("subscribe", "review", "--library", "Annex")
    library("checkin", "review", "--library", "annex")
    cited = ("review", "--year", "1996", "--volume", "3", "--number", "1")
    assert [row["library"] for row in library.rows("locate", *cited)] == ["Annex"]
    library("checkin", "review")
    assert sorted(row["library"] for row in library.rows("locate", *cited)) == ["Annex", "IIEP"]
    library("undo", "review", "--library", "Annex")
    assert library.field(42) == "1995 2(1-3); 1996 3(1)"
    assert [row["library"] for row in library.rows("locate", "review", "--year", "1994", "--number", "2")] == ["IIEP"]
    library("locate", "review", "--year", "1995", "--number", "4", status=1)


def test_holdings_export_as_853_863_and_866(library, tmp_path):
    library("checkin", "review")
    library("export", "out.mrc")
    (record,) = pymarc.MARCReader((tmp_path / "out.mrc").read_bytes())
    assert (record["853"]["8"], record["853"]["u"]) == ("1", "4")
    assert [record["863"][code] for code in "8abij"] == ["1.1", "3", "1", "1996", "01"]
    assert "1994" in record["866"]["a"]


@pytest.mark.parametrize(
    ("language", "words"),
    [("French", "1er mars 1996"), ("Spanish", "1 de marzo de 1996"), ("Portuguese", "1 de março de 1996")],
)
def test_each_supplier_gets_one_letter_in_its_language(library, tmp_path, language, words):
    for name in ("Cahiers", "Annales"):
        library.add({10: name, 25: "Éditions du Quai", 39: language})
        library("subscribe", name, *QUARTERLY)
    library("claim", "-o", "claims.pdf", today="1996-03-01")
    first, second = (page.extract_text() for page in PdfReader(tmp_path / "claims.pdf").pages)
    assert all(text in first for text in ("Éditions du Quai", "Cahiers", "Annales", words))
    assert "1 March 1996" in second


def test_a_faulty_template_records_no_claim(library):
    template = library.folder / "serials" / "letters" / "claim-eng.txt"
    template.write_text("Send $isues")
    assert "claim-eng.txt: there is no $isues" in library("claim", today="1996-03-01", status=1).stderr
    assert library.field(45) == ""
    template.write_text("")
    assert "Put $issues" in library("claim", today="1996-03-01", status=1).stderr
    assert library.field(45) == ""
    template.write_text("Send:\n$issues")
    assert library("claim", "--dry-run", today="1996-03-01").stdout.startswith("Send:")
    assert library.field(45) == ""


def test_an_answered_claim_gets_no_reminder_but_is_made_anew(library):
    library("claim", today="1996-02-05")
    library("answer", "review", "yes", today="1996-02-10")
    assert library.field(46) == "Y"
    assert "nothing to claim" in library("claim", today="1996-03-10").stderr
    assert "C19960311-1: claim" in library("claim", today="1996-03-11").stderr
    assert (library.field(45), library.field(46)) == ("C19960311-1", "")


class CrashError(Exception):
    pass


def crash_after(monkeypatch, owner, method):
    """The first call does its work, and then the process is as good as dead."""
    real = getattr(owner, method)

    def crashing(*arguments):
        monkeypatch.setattr(owner, method, real)
        real(*arguments)
        raise CrashError

    monkeypatch.setattr(owner, method, crashing)


STEPS = [(Ledger, "save_items"), (Desk, "follow")]


@pytest.mark.parametrize(("owner", "method"), STEPS)
def test_a_check_in_repeated_after_a_crash_is_received_once(library, monkeypatch, owner, method):
    crash_after(monkeypatch, owner, method)
    with pytest.raises(CrashError):
        library("checkin", "review")
    assert "has now been completed" in library("checkin", "review").stderr
    assert (library.field(42), len(library.rows("expected"))) == ("1995 2(1-3); 1996 3(1)", 3)


@pytest.mark.parametrize(("owner", "method"), [(Ledger, "save_items"), (claims, "_follow")])
def test_a_claim_repeated_after_a_crash_is_the_same_letter_and_is_recorded(library, monkeypatch, owner, method):
    crash_after(monkeypatch, owner, method)
    with pytest.raises(CrashError):
        library("claim", today="1996-02-05")
    assert "C19960205-1" in library("claim", today="1996-02-06").stdout
    assert library.field(45) == "C19960205-1"
