import json
from datetime import date

import pycountry
import pytest

import isis
from gesp import annexes
from gesp.definition import shipped
from gesp.rules.checks import CHECKS
from gesp.rules.choices import choices
from gesp.rules.model import rules
from gesp.rules.validation import problems, table_problems
from gesp.titles import stamp
from isis.applications import application_for
from isis.definition.fdt import parse_fdt
from isis.definition.text import read_text

VALID = {
    1: "Centre",
    2: "19950814",
    3: "19950814",
    4: "S",
    5: "France",
    6: "Quarterly",
    7: "Currently received",
    10: "Review",
    14: "UNI",
    15: "^aEnglish",
    29: "F",
    32: "N",
    41: "Permanent",
    43: "1994 1(1-4)",
}
EXCHANGE, PURCHASE = {29: "E", 30: "A", 31: "Ref"}, {29: "P", 33: "84 US$"}
LATE, SUSPENDED = {7: "Late", 45: "C1"}, {7: "Publication suspended", 17: "1994"}

# The field, a change that passes, and one that fails with this severity.
CASES = [
    *((tag, {}, {tag: ""}, "error") for tag in VALID),
    (2, {2: "19920229"}, {2: "19930229"}, "error"),
    (3, {3: "19960101"}, {3: "1996011"}, "error"),
    (3, {3: "19950815"}, {3: "19950813"}, "error"),
    *((tag, {tag: "Y"}, {tag: "X"}, "error") for tag in (18, 32, 49)),
    (4, {4: "B"}, {4: "b"}, "error"),
    (5, {5: "Zaire"}, {5: "france"}, "error"),
    (5, {5: "South Sudan"}, {5: "Atlantis"}, "warning"),
    (6, {6: "11 issues a year"}, {6: "Often"}, "error"),
    (7, {7: "Reception suspended"}, {7: "Lost"}, "error"),
    (8, {8: "0952-8733(eng)%1013-851X"}, {8: "0952-8734"}, "error"),
    (8, {8: "0952-8733(ukr)%1013-851X(fra)"}, {8: "0952-8733(uxr)"}, "error"),
    (8, {}, {8: "ISSN 09528733"}, "error"),
    (9, {9: "92-64-13585-5(eng)%978-0-306-40615-7"}, {9: "92-64-13585-6"}, "error"),
    (10, {10: "<The> Times^sa daily"}, {10: "The Times"}, "error"),
    (10, {10: "<L'>Étudiant"}, {10: "L'Étudiant"}, "error"),
    (10, {10: "Los Angeles studies"}, {10: "A review"}, "warning"),
    (10, {10: "Made in U.S.A."}, {10: "Review."}, "error"),
    (10, {}, {10: "<The Times"}, "error"),
    (11, {11: "Revue"}, {11: "revue"}, "warning"),
    (12, {12: "<Le> Monde"}, {12: "Le Monde"}, "error"),
    (14, {14: "MUL", 15: "^aEnglish%^aFrench"}, {15: "^aEnglish%^aFrench"}, "error"),
    (14, {15: "^aEnglish^bFrench"}, {14: "PLU"}, "error"),
    (14, {}, {14: "ONE"}, "error"),
    (15, {15: "^aKiswahili^bTigrinya"}, {15: "^aEnglesh"}, "warning"),
    (15, {}, {15: "English"}, "error"),
    (16, {16: "1988"}, {16: "88"}, "error"),
    (17, SUSPENDED, {7: "Publication suspended"}, "error"),
    (17, {}, {17: "1994"}, "error"),
    (17, SUSPENDED | {16: "1990"}, SUSPENDED | {16: "1995"}, "error"),
    (23, {23: "^a1 rue X^bFrance"}, {23: "^a1 rue X^bFrankreich"}, "warning"),
    (25, {25: "^aParis^bIAU"}, {25: "^aParis"}, "error"),
    (26, {26: "^bUSA"}, {26: "^bLondon"}, "warning"),
    (29, PURCHASE, {29: "G"}, "error"),
    (30, EXCHANGE, {30: "A"}, "error"),
    (30, EXCHANGE | {30: "Z"}, EXCHANGE | {30: "D"}, "error"),
    (30, {}, EXCHANGE | {30: ""}, "error"),
    (31, EXCHANGE, {31: "Ref"}, "error"),
    (31, {}, EXCHANGE | {31: ""}, "warning"),
    (33, PURCHASE, {33: "84 US$"}, "error"),
    (33, {}, {29: "P"}, "error"),
    (33, PURCHASE | {33: "€12,50"}, PURCHASE | {33: "84"}, "warning"),
    (34, PURCHASE | {34: "Agent", 35: "^aX"}, {34: "Agent", 35: "^aX"}, "error"),
    (35, {}, PURCHASE | {35: "^aX"}, "error"),
    (35, {}, PURCHASE | {34: "Agent"}, "warning"),
    (36, PURCHASE | {34: "Agent", 35: "^aX", 36: "^t1"}, PURCHASE | {36: "^t1"}, "error"),
    (37, PURCHASE | {37: "O1"}, {37: "O1"}, "error"),
    (38, PURCHASE | {37: "O1", 38: "O2"}, PURCHASE | {38: "O2"}, "error"),
    (39, {39: "French%English"}, {39: "Français"}, "warning"),
    (41, {41: "Current 5 years"}, {41: "For ever"}, "error"),
    (42, {42: "1995 8(1-2)eng"}, {42: "most of 1995"}, "error"),
    (43, {43: "1994 (7/8)"}, {43: "1994 1(1)qqq"}, "error"),
    (43, {}, {41: "Current year only", 43: ""}, "warning"),
    (45, LATE, {45: "C1"}, "error"),
    (46, LATE | {46: "N"}, {46: "N"}, "error"),
    (46, {}, LATE | {46: "?"}, "error"),
    (47, LATE | {46: "N", 47: "R1"}, LATE | {46: "Y", 47: "R1"}, "error"),
    (48, LATE | {46: "N", 47: "R1", 48: "Y"}, LATE | {48: "Y"}, "error"),
    (48, {}, LATE | {46: "N", 47: "R1", 48: "?"}, "error"),
]


def record_with(values):
    return isis.Record(1, [(tag, text) for tag, texts in (VALID | values).items() for text in texts.split("%") if text])


@pytest.mark.parametrize(("tag", "passing", "failing", "severity"), CASES)
def test_rule(tag, passing, failing, severity):
    assert list(problems(record_with(passing))) == []
    assert {(problem.tag, problem.is_error) for problem in problems(record_with(failing))} == {
        (tag, severity == "error")
    }


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({10: "A%B"}, "does not repeat"),
        ({6: "x" * 19}, "allows 18"),
        ({10: "A^zB"}, "Use ^s"),
        ({99: "x"}, "no such field"),
    ],
)
def test_the_fdt_counts_too(values, message):
    table = parse_fdt(read_text(shipped("GESP.FDT")))
    assert list(table_problems(record_with({}), table)) == []
    (problem,) = table_problems(record_with(values), table)
    assert message in problem.message


def test_every_field_has_a_rule_and_every_check_is_used():
    assert list(rules()) == list(range(1, 51))
    assert {name for rule in rules().values() for name in rule.checks} == set(CHECKS)
    assert all(choices(tag) for tag, rule in rules().items() if rule.choices or rule.codes)


def test_the_annexes_country_codes_are_isos():
    known = {country.alpha_2 for country in (*pycountry.countries, *pycountry.historic_countries)}
    assert set(annexes.table("countries").values()) <= known
    for name, code in annexes.table("countries").items():
        today = pycountry.countries.get(name=name)
        assert today is None or today.alpha_2 == code


def test_validate(gesp, change):
    assert gesp("validate", "demo", status=1).stdout == (
        "MFN 5, IAU Newsletter, field 43 (holdings): error: This field is essential. Fill it in.\n"
    )
    change(5, {43: "1994 (0)", 10: "Formation Emploi"})
    assert "MFN 9 has it too" in gesp("validate", "demo").stdout
    change(5, {8: "0952-8733"})
    found = json.loads(gesp("validate", "demo", "--json", "--errors-only", status=1).stdout)
    assert [(finding["mfn"], finding["field"]) for finding in found] == [(1, 8), (5, 8)]


def test_annex(gesp):
    assert gesp("annex", "countries", "djib").stdout == "Djibouti\tDJ\n"
    assert gesp("annex", "countries", "south sudan").stdout == "South Sudan\tSS\n"


def test_the_worksheets_hook_applies_the_same_rules_and_fills_in_dates(demo, db):
    assert application_for(db).problems(record_with({4: "?"})) == []
    with isis.open(demo) as gesp_db:
        hook, today = application_for(gesp_db), stamp(date.today())
        assert [problem.tag for problem in hook.problems(record_with({4: "?", 10: "Change"}))] == [4, 10]
        assert hook.completed([(10, "New")], None) == [(2, today), (3, today), (10, "New")]
        changed = isis.Record(1, hook.completed(gesp_db[1].fields, gesp_db[1]))
        assert (changed.get(2), changed.get(3)) == ("19950814", today)
        assert hook.completed([(3, "19990101")], gesp_db[1]) == [(3, "19990101")]
