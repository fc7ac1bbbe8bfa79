from datetime import date

import pytest

from gesp.serials import Issue, PatternError, parse_pattern, summarise, templates
from tests.gesp.serials.runs import DAY, MONTH, SEASON, YEAR, described, run


@pytest.mark.parametrize(
    ("rules", "days"),
    [
        ("$w m", "2023-12-31 2024-01-31 2024-02-29 2024-03-31"),
        ("$w a", "2020-02-29 2021-02-28 2022-02-28 2023-02-28 2024-02-29"),
        ("$w s", "2021-01-15 2021-02-01 2021-02-15"),
        ("$w s", "2021-01-05 2021-01-19 2021-02-05"),
        ("$w j", "2021-01-21 2021-02-01 2021-02-11"),
        ("$w c", "2021-03-01 2021-03-04 2021-03-08"),
        ("$w i", "2021-03-01 2021-03-03 2021-03-05 2021-03-08"),
        ("$w i $y pdtu,th,sa", "2021-03-06 2021-03-09 2021-03-11"),
        ("$w e $y pdmo", "2021-03-01 2021-03-15 2021-03-29"),
        ("$w s $y pd10,25", "2021-01-25 2021-02-10 2021-02-25"),
        ("$w f $y pd0315,1001", "2021-03-15 2021-10-01 2022-03-15"),
        ("$w f $y pm04,09 $y pd20", "2021-04-20 2021-09-20 2022-04-20"),
        ("$w m $y pw02we", "2021-01-13 2021-02-10 2021-03-10"),
        ("$w m $y pw98fr", "2021-01-22 2021-02-19 2021-03-19"),
        ("$w q $y pw99fr", "2021-02-26 2021-05-28 2021-08-27"),
        ("$w w $y ow05mo", "2021-03-22 2021-04-05"),
        ("$w w $y ow1297", "2021-12-06 2021-12-20"),
        ("$w w $y pm01,03", "2021-01-25 2021-03-01"),
        ("$w d $y odsa,su $y od1227", "2021-12-24 2021-12-28"),
        ("$w d $y cdsa/su", "2021-03-05 2021-03-06 2021-03-08"),
        ("$w w $y cw1204/0101", "2020-12-24 2021-01-14"),
        ("$w w $y cw0204/0205", "2023-02-22 2023-03-01"),
        ("$w g $y pm09", "2021-09-01 2023-09-01"),
        ("$w 10 $y om07,08", "2021-06-01 2021-09-01 2021-10-01"),
        ("$w 11 $y cm07/08", "2021-06-01 2021-07-01 2021-09-01"),
        ("$w 6", "2021-01-01 2021-03-01"),
        ("$w 5", "2021-01-01 2021-03-01 2021-05-01 2021-08-01 2021-10-01 2022-01-01"),
        ("$w 51 $y ow1299", "2021-12-20 2022-01-03"),
        ("$y pm02,11", "2021-02-01 2021-11-01 2022-02-01"),
    ],
)
def test_days_of_publication(rules, days):
    wanted = days.split()
    assert [str(issue.date) for issue in run("$a no. " + DAY + rules, "a=1", len(wanted), wanted[0])] == wanted


@pytest.mark.parametrize(
    ("pattern", "start", "wanted"),
    [
        (MONTH + "$w m $y cm12/01", "i=2020,j=11", "(2020:Nov.)|(2020:Dec./2021:Jan.)|(2021:Feb.)"),
        (MONTH + "$w m $y cm06/08", "i=2020,j=06", "(2020:June/Aug.)|(2020:Sept.)"),
        (MONTH + "$w b", "i=2020,j=10/11", "(2020:Oct./Nov.)|(2020:Dec./2021:Jan.)"),
        (MONTH + "$w 2 $y pm01/06,07/12", "i=2020,j=07", "(2020:July/Dec.)|(2021:Jan./June)"),
        ("$a n. " + MONTH + "$w m", "a=8/9,i=2020,j=08/09", "n. 8/9(2020:Aug./Sept.)|n. 10(2020:Oct.)"),
        (DAY + "$w w", "i=2021,j=03,k=22/28", "(2021:Mar. 22/28)|(2021:Mar. 29/Apr. 04)"),
        (SEASON + "$w q $y ps24,21,22,23", "i=2020,j=23", "(2020:Autumn)|(2021:Winter)|(2021:Spring)"),
        (SEASON + "$w t $y os22", "i=2020,j=21", "(2020:Spring)|(2020:Autumn)|(2020:Winter)"),
        (YEAR + "$w a $y pyyyy1/yyy2", "i=2020", "(2020/2021)|(2021/2022)"),
        (YEAR + "$w g", "i=2020/21", "(2020/2021)|(2022/2023)"),
        (YEAR + "$m (year) $w a", "i=2020,m=5780", "(2020=5780)|(2021=5781)"),
        (MONTH + "$k (week) $w w", "i=2021,j=02,k=4", "(2021:Feb. week 4)|(2021:Mar. week 1)"),
        ("$a (year) $b (month) $w m", "a=2020,b=12", "2020:Dec.|2021:Jan."),
        ("$a (year) $b no. $u 2 $v r $w f", "a=2020,b=2", "2020:no. 2|2021:no. 1"),
        (
            "$a v. $b n. $u 2 $v r $c pt. $u 2 $v r $w q",
            "a=1,b=2,c=1",
            "v. 1:n. 2:pt. 1|v. 1:n. 2:pt. 2|v. 2:n. 1:pt. 1",
        ),
        ("$a v. $b n. $u 4 $v c $w q", "a=2,b=8", "v. 2:n. 8|v. 3:n. 9"),
        ("$a v. $b n. $u 4 $v c $w q $y ce23/4", "a=2,b=6", "v. 2:n. 6|v. 2:n. 7/8|v. 3:n. 9"),
        ("$a v. $b n. $u 4 $v r $w q $y oe21,3", "a=2,b=2", "v. 2:n. 2|v. 2:n. 4|v. 3:n. 2"),
        ("$a v. $b n. $u 2 $v r $g no. $w f", "a=1,b=2,g=40", "v. 1:n. 2=no. 40|v. 2:n. 1=no. 41"),
        ("$a n. $g Bd. $h Heft $u 2 $v r $w f", "a=9,g=1,h=2", "n. 9=Bd. 1:Heft 2|n. 10=Bd. 2:Heft 1"),
        ("$a v. $z acrn $b pt. $z bclatn $u 2 $v r $w f", "a=IX,b=B", "v. IX:pt. B|v. X:pt. A"),
        ("$a +ed. $w a", "a=2", "2nd ed.|3rd ed."),
        (
            "$a v. $b n. " + SEASON + "$w q $x 23",
            "a=1,b=4,i=2020,j=22",
            "v. 1:n. 4(2020:Summer)|v. 2:n. 1(2020:Autumn)",
        ),
        (
            "$a v. $b n. " + MONTH + "$w m $x 01 $y om01",
            "a=1,b=11,i=2020,j=12",
            "v. 1:n. 11(2020:Dec.)|v. 2:n. 1(2021:Feb.)",
        ),
    ],
)
def test_levels(pattern, start, wanted):
    assert described(pattern, start, wanted.count("|") + 1) == wanted.split("|")


def test_a_run_that_ends_on_a_combined_issue_keeps_it_whole():
    pattern = "$a v. $b no. $u 12 $v r " + MONTH + "$w m $y cm11/12 $y ce211/12"
    year = [issue for issue in run(pattern, "a=4,b=1,i=2020,j=01", 13) if issue.date.year == 2020]
    assert (len(year), year[-1].description) == (11, "v. 4:no. 11/12(2020:Nov./Dec.)")


def test_a_run_that_starts_on_an_omitted_date_warns_and_loses_no_number():
    pattern = parse_pattern("Mensuel N_A_M sans août")
    assert "does not publish" in pattern.start_warnings(pattern.first_issue("a=5,i=2020,j=08", None))[0]
    assert pattern.start_warnings(pattern.first_issue("a=5,i=2020,j=07", None)) == []
    assert described("Mensuel N_A_M sans août", "a=5,i=2020,j=08", 2)[1] == "N° 6(2020:Sept.)"


def test_a_new_pattern_takes_over_from_an_old_issue_and_the_summary_rises():
    old = run("Mensuel V_N_A_M", "a=14,b=11,i=2020,j=11", 3)
    following = parse_pattern("Trimestriel V_N_A_M").issues(old[-1])
    new = [next(following) for _ in range(3)][1:]
    assert [issue.description for issue in new] == ["Vol. 15:no 2(2021:Apr.)", "Vol. 15:no 3(2021:July)"]
    assert summarise(new + old) == "v.14-15"


def test_an_issue_may_come_out_before_or_after_its_cover_date():
    yearbook = run("Annuel N_A", "a=1,i=2017", 2, "2018-03-10")[1]
    assert (yearbook.description, yearbook.date) == ("N° 2(2018)", date(2019, 3, 10))
    early = run("Mensuel N_A_M", "a=1,i=2021,j=02", 3, "2021-01-31")[2]
    assert (early.description, early.date) == ("N° 3(2021:Apr.)", date(2021, 3, 31))


def test_an_issue_without_its_anchor_restarts_from_its_levels():
    following = parse_pattern("Bimestriel N_A_M").issues(Issue({"a": "3", "i": "2020", "j": "05/06"}, None, ""))
    assert [next(following) for _ in range(2)][1].description == "N° 4(2020:July/Aug.)"


def test_combine():
    pattern = parse_pattern("Mensuel V_N_A_M")
    issues = run("Mensuel V_N_A_M", "a=3,b=12,i=2020,j=12", 3)
    double = pattern.combine(issues[0], issues[1])
    assert (double.description, double.date) == ("Vol. 3/4:no. 12/1(2020:Dec./2021:Jan.)", date(2020, 12, 1))
    assert pattern.describe(double, "rvbi") == "2020/2021 v. 3/4 n. 12/1 dez./jan."
    assert pattern.describe(double, "rvbi", "ger") == "2020/2021 Bd. 3/4 Nr. 12/1 Dez./Jan."
    with pytest.raises(PatternError, match="consecutive"):
        pattern.combine(issues[0], issues[2])


@pytest.mark.parametrize(
    ("pasted", "meant", "warning"),
    [
        (r"853 03 \$\$a N° \$\$w s \$\$y om0715 \$\$8 0", "$a N° $w s $y od0715", "read as od0715"),
        ("$a N° $$w e **$$y ow08**", "$a N° $w e $y om08", "read as om08"),
        ("<p>$$a N° $$w d $$ odsu $$8 0 590 __ $$a Sauf dimanche</p>", "$a N° $w d $y odsu", "read as $y"),
        ("‡aN° ‡wb ‡y", "$a N° $w b", "empty $y"),
        (
            "$$a Vol. $$b no $$w w 590 __ $$a 52 numéros par volume. La numérotation recommence",
            "$a Vol. $b no $u 52 $v r $w w",
            "590 note",
        ),
        ("$a Vol. $b no $w w", "$a Vol. $b no $w w", "$a will not advance"),
    ],
)
def test_slips_are_read_with_a_warning(pasted, meant, warning):
    pattern = parse_pattern(pasted)
    assert " ".join(f"${code} {value}" for code, value in pattern.marc_subfields()) == meant
    assert [warning in text for text in pattern.warnings] == [True]


@pytest.mark.parametrize("name", templates())
def test_every_template_runs_without_a_warning(name):
    pattern = parse_pattern("prevision " + name.upper())
    start = ",".join(f"{code}=1" for code, _ in pattern.marc_subfields() if code in "ab")
    assert (pattern.warnings, len(set(run(name, start, 30, "2021-05-01")))) == ([], 30)


@pytest.mark.parametrize(("name", "count"), [("sans août", 22), ("sans 15 juillet", 23)])
def test_the_shortened_semimonthlies(name, count):
    assert sum(issue.year == "2021" for issue in run(f"Bimensuel N_A_M_J {name}", "a=1", 30, "2021-01-01")) == count


@pytest.mark.parametrize(
    ("pattern", "start", "message"),
    [
        ("$a no. $w x", "a=1", r"\$w x.*cannot be predicted"),
        ("$a no. $w k", "a=1", r"\$w k.*cannot be predicted"),
        ("$a no. $w 0", "", r"\$w '0'"),
        ("$a no.", "", r"\$w is missing"),
        ("$a no. $w m $w q", "", r"\$w is given twice"),
        ("$a no. $q 1 $w m", "", r"\$q"),
        ("$a v. $b no. $u many $w m", "", r"\$u 'many'"),
        ("$a v. $b no. $v x $w m", "", r"\$v 'x'"),
        ("$a v. $b no. $w m $x 0231", "", r"\$x '0231'"),
        ("$a no. $i (moon) $w m", "", r"\$i '\(moon\)'"),
        ("$a no. $w m $y om13", "", r"\$y 'om13'"),
        ("$a no. $w m $y cm07", "", r"\$y 'cm07'"),
        ("$a no. $w d $y pd0230", "", "no year has"),
        ("$a no. $w m $y ce21/2", "", r"\$y names numbering level 2"),
        ("$a no. $w d $y odmo,tu,we,th,fr,sa,su", "", r"\$y omits every day"),
        ("$a v. $b no. $u 2 $w f $y oe21,2", "", r"\$y omits every number"),
        (MONTH + "$w a $y om08", "i=2020,j=08", r"\$y leaves no day"),
        ("Mensual N_A_M", "", "Did you mean 'Mensuel N_A_M'"),
        ("Trimestriel V_N_A", "a=1,b=1,i=2020", "--date"),
        ("Mensuel N_A_M", "i=2020,j=01", "give a in --from"),
        ("Mensuel N_A_M", "a=1,i=2020", r"give j \(the month\)"),
        ("Mensuel N_A_M", "a=1,b=2,i=2020,j=01", r"no \$b"),
        ("Mensuel N_A_M", "a=1,i=2020,j=21", "j must be a month"),
        ("Quotidien N_A_M_J", "a=1,i=2021,j=02,k=29", "no day 2021-02-29"),
        ("Annuel A", "i=9999", "9999"),
    ],
)
def test_refusals_name_the_subfield(pattern, start, message):
    with pytest.raises(PatternError, match=message):
        run(pattern, start, 2)


def test_a_date_that_contradicts_the_levels_is_refused():
    with pytest.raises(PatternError, match="disagrees"):
        run("Quotidien N_A_M_J", "a=1,i=2021,j=02,k=02", 1, "2021-02-03")


def test_explain():
    pattern = parse_pattern("$a v. $b no. $u 12 $v r " + DAY + "$w w $y pdth $y om07,08 $y ow1104th $y ce21/2")
    assert pattern.explain() == (
        "Published every week, on Thursdays, except in July and August and on the fourth Thursday of November; "
        "numbered by v. and no., where no. restarts with each v. (12 numbers); no. joins 1/2; "
        "dated by year, month and day."
    )
