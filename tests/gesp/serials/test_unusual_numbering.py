from contextlib import suppress
from datetime import date
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from gesp.serials import parse_pattern, parse_statement
from gesp.serials.prediction.rhythm import rhythm_of
from isis import IsisError
from tests.gesp.serials.runs import DAY, MONTH, SEASON, described, run, schedule

SCHOOL_YEAR = "$a v. $b no. $u 10 $v r " + MONTH + "$w m $x 09 $y pm09,10,11,12,01,02,03,04,05 $y ps22"


@pytest.mark.parametrize(
    ("pattern", "start", "following"),
    [
        ("$b no. $u 52 $v r " + DAY + "$w w $x 01", "b=52,i=2016,j=12,k=26", "no. 1(2017:Jan. 02)|no. 2(2017:Jan. 09)"),
        ("$a no. $u 4 $v r " + MONTH + "$w q", "a=3,i=2020,j=01", "no. 4(2020:Apr.)|no. 1(2020:July)"),
        ("$a Heft $v r " + MONTH + "$w q", "a=3,i=2020,j=07", "Heft 4(2020:Oct.)|Heft 1(2021:Jan.)"),
        ("$a no. " + MONTH + "$w m $x 01", "a=12,i=2020,j=12", "no. 13(2021:Jan.)|no. 14(2021:Feb.)"),
        ("$a Jg. " + MONTH + "$w f $x 03 $y pm03,11", "a=8,i=2019,j=11", "Jg. 9(2020:Mar.)|Jg. 9(2020:Nov.)"),
        ("$a t. " + SEASON + "$w q $x 23", "a=8,i=2019,j=22", "t. 9(2019:Autumn)|t. 9(2019:Winter)"),
        (SCHOOL_YEAR, "a=1,b=9,i=2001,j=05", "v. 1:no. 10(2001:Summer)|v. 2:no. 1(2001:Sept.)"),
        (SCHOOL_YEAR, "a=1,b=10,i=2001,j=22", "v. 2:no. 1(2001:Sept.)|v. 2:no. 2(2001:Oct.)"),
        ("$a no. " + SEASON + "$w 4 $y pm04,06,22,10", "a=1,i=2001,j=06", "no. 2(2001:Summer)|no. 3(2001:Oct.)"),
        ("$i (year) $j (month/season) $w 3 $y ps24 $y pm03,11", "i=2001,j=11", "(2001:Winter)|(2002:Mar.)"),
    ],
)
def test_restarts_turning_volumes_and_seasons_among_months(pattern, start, following):
    assert described(pattern, start, 3)[1:] == following.split("|")


@pytest.mark.parametrize(
    ("pattern", "start", "name", "last_number"),
    [
        (SCHOOL_YEAR, "a=1,b=9,i=2001,j=05", "10 issues a year", 10),
        ("Hebdomadaire V_N_A_M_J 2 volumes", "a=1,b=1,i=2024,j=01,k=01", "Weekly", 26),
        ("Trimestriel N_A_S", "a=7,i=2024,j=21", "Quarterly", 0),
        ("Triennal N_A", "a=7,i=2024", "Annual", 0),
        ("$a no. $i (year) $w x", "a=12,i=2024", "Irregular", 0),
    ],
)
def test_the_rhythm_of_a_pattern(pattern, start, name, last_number):
    rhythm = rhythm_of(pattern, run(pattern, start, 1)[0])
    assert (rhythm.frequency_name, rhythm.last_number) == (name, last_number)


@pytest.mark.parametrize(
    ("language", "cover", "description"),
    [
        ("ger", "Nr. 12 / 16. März 2013", "2013 Nr. 12 16/03/2013"),
        ("ger", "Nr. 12/16.3.2013", "2013 Nr. 12 16/03/2013"),
        ("ger", "Nr. 1 / 2. Januar 2013", "2013 Nr. 1 02/01/2013"),
        ("ger", "Samstag, 16. 3. 2013 · Nr. 64 · 69. Jahrgang", "2013 Jahrg. 69 Nr. 64 16/03/2013"),
        ("ger", "Nr. 12, 16.-22.03.2013", "2013 Nr. 12 16/03/2013-22/03/2013"),
        ("ger", "Band 12, Heft 1 bis 3, 2013, S. 1901–1950", "2013 Bd. 12 Heft 1/3"),
        ("ger", "Nr. 21'812, 3. Mai 2015, 48 Seiten", "2015 Nr. 21812 03/05/2015"),
        ("eng", "No. 1 / 2 March 2010", "2010 no. 1/2 Mar."),
        ("eng", "Volume 15, Number 4, December 2010, pages 1901-2010", "2010 v. 15 no. 4 Dec."),
        ("eng", "Vol. 5, no. 2, 2011, pp. i-xii, 1901-1950", "2011 v. 5 no. 2"),
        ("eng", "Vol. 5, no. 2, 2011, 1901-1950 pp.", "2011 v. 5 no. 2"),
        ("eng", "Vol. 5, no. 2, pp. 1-50, 2011-2012", "2011/2012 v. 5 no. 2"),
        ("eng", "44(12): 1901-1950, 2010", "2010 v. 44 no. 12"),
        ("eng", "Vol 3 no 4B 2010", "2010 v. 3 no. 4B"),
        ("fre", "71e année, N° 21 812, mardi 3 mars 2015", "2015 année 71 no 21812 03/03/2015"),
        ("fre", "n° 1 000-1 001, mai 1999", "1999 no 1000/1001 mai"),
        ("fre", "n° 12 128 pages 1999", "1999 no 12"),
        ("fre", "Vol. 5, n° 2, 2011, pages 1 901 à 2 010", "2011 v. 5 no 2"),
        ("fre", "N° 45 bis, mars 1979", "1979 no 45 bis mars"),
        ("fre", "no 45ter, tome 3 bis, 1979", "1979 no 45 ter t. 3 bis"),
        ("spa", "A. 12, núm. 1 234, enero de 1999, págs. 1850-1900", "1999 año 12 no. 1234 enero"),
        ("por", "a. 50 n. 198 abr./jun. 2013", "2013 ano 50 n. 198 abr./jun."),
        ("por", "ISSN 1982-2014 v. 3 n. 12-A 2010", "2010 v. 3 n. 12A"),
    ],
)
def test_covers(language, cover, description):
    read = parse_statement(cover, language)
    assert (read.issue.description, read.unplaced) == (description, [])


HUGE = st.sampled_from(["9" * 5000, "0" * 5000 + "1", "9" * 900, "9" * 12, "9" * 9, "²", "٣"])


@given(HUGE, st.data())
def test_a_huge_number_anywhere_is_read_or_refused(huge, data):
    marc = "$a v. $b no. $u 4 $v r $i (year) $j (month) $w 4 $x 1 $y ce21/2 $y pm1,4"
    pattern, start = data.draw(st.sampled_from([(marc, "a=1,b=1,i=2021,j=1"), (schedule(), "a=8,b=1")]))
    text = f"{pattern}|{start}|Vol. 3, tome 2, no. 1/2, 3 March 1995-96, suppl. 1, 2nd quarter"
    place = data.draw(st.sampled_from([at for at, character in enumerate(text) if character.isdigit()]))
    pattern, start, cover = (text[:place] + huge + text[place + 1 :]).split("|")
    with suppress(IsisError):
        assert parse_statement(cover, "eng").issue.description
    with suppress(IsisError):
        read = parse_pattern(pattern)
        assert len(list(islice(read.issues(read.first_issue(start, date(2021, 1, 1))), 6))) == 6
