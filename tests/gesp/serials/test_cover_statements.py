from datetime import date

import pytest

from gesp.serials import StatementError, parse_statement

# Language | statement | description | level A | level B
COVERS = """
por|Volume trinta, número vinte e um, dez 1999|1999 v. 30 n. 21 dez.|30|21
por|Quinquagésimo quinto ano, n.º 1.234, 3º trimestre de 2001|2001 ano 55 n. 1234 jul./set.|55|1234
por|Ano dez, nºs 3 e 4, 3º quadrimestre 1985|1985 ano 10 n. 3/4 set./dez.|10|3/4
por|Ano V. 1990 n. 03|1990 ano 5 n. 3|5|3
por|Ano 9, volume 31, n. 2, 6º bimestre de 1960|1960 v. 31 n. 2 nov./dez.|31|2
por|Vol. 70 - Ano 12 - 1980|1980 ano 12 v. 70|12|70
por|Ano 5 - 12 de março de 1990 - nº 3|1990 ano 5 n. 3 12/03/1990|5|3
por|Segunda-feira, 2 de março de 2015, v. 15, Edição 37|2015 v. 15 ed. 37 02/03/2015|15|37
por|Nº 5 - 05/1990|1990 n. 5 maio|^|5
por|1961 n. 4 publ. em 1962|1961 n. 4|^|4
por|1º jan. 2005 a 31 dez. 2005|2005|^|
por|2ª série, v. 3, n. 1, dezembro 1990/janeiro 1991|1990/1991 v. 3 2ª série n. 1 dez./jan.|3|1
por|Suplemento ao n. 12, v. 3, maio 1990|1990 v. 3 n. 12 maio supl.|3|12 supl.
por|n. 7, tomo II, 1990|1990 n. 7 t. 2|^|7 t. 2
por|n. 7 - Tomo XXX - 1990|1990 t. 30 n. 7|30|7
por|Volume 3 Parte II 1990|1990 v. 3 pt. 2|3|2
por|Índice cumulativo dos volumes 1 a 10, 1990-99|1990/1999 índice v. 1/10|^|1/10
por|Vol. 21, índice (v. 11-20) 1999|1999 v. 21 índice v. 11/20|^|21
por|2003 número especial [2]|2003 n. especial [2]|^|especial [2]
por|Edição comemorativa, 1972|1972 ed. comemorativa|^|ed. comemorativa
eng|Volume Twenty-One, Issue Three, Fall/Winter 1999-00|1999/2000 v. 21 no. 3 fall/winter|21|3
eng|One hundred and third year, No. 12,345, March 5, 1990|1990 year 103 no. 12345 05/03/1990|103|12345
eng|New Series, Vol. I, Nos. 1 & 2, MCMXX|1920 v. 1 new series no. 1/2|1|1/2
eng|No. 25/26 Aug. 5/12, 2017|2017 no. 25/26 05/08/2017-12/08/2017|^|25/26
eng|XI, no. 2, May/mai 1978|1978 v. 11 no. 2 May|11|2
eng|44(12) 1970|1970 v. 44 no. 12|44|12
eng|Third Quarter 2011|2011 July/Sept.|^|3
eng|Volume 5 Supplement 2, 1998|1998 v. 5 suppl. 2|5|supl. 2
spa|Año vigésimo primero, núm. treinta y dos, 2do. cuatrimestre de 1990|1990 año 21 no. 32 mayo/agosto|21|32
spa|Decimotercer año, Tomo veintiuno, otoño 1990|1990 año 13 t. 21 otoño|13|21
spa|Vol. 2, no. 6, número especial, enero de 2001|2001 v. 2 no. 6 enero especial|2|6
fre|Quatre-vingt-dix-septième année, n° 3, sept 1990|1990 année 97 no 3 sept.|97|3
fre|Soixante et onzième année, tome sept, 1990|1990 année 71 t. 7|71|7
fre|XXIIIe année, Tome XC, fasc. 2, août 1950|1950 année 23 fasc. 2 août|23|2
fre|Première année, deuxième partie, 1901|1901 année 1 pt. 2|1|2
fre|Hors-série n° 3, 2010|2010 no hors-série 3|^|hors-série 3
ger|12. Jahrgang, Heft 3, März 1990|1990 Jahrg. 12 Heft 3 März|12|3
ger|Einundzwanzigster Band, Nummer 4, Oktober-Dezember 1921|1921 Bd. 21 Nr. 4 Okt./Dez.|21|4
ger|Band hundertdreiundzwanzig, Teil 2, 2. Halbjahr 1990|1990 Bd. 123 t. 2 Juli/Dez.|123|2
ger|Beiblatt zu Nr. 4/1930, Jg. 3|1930 Jahrg. 3 Nr. 4 Beiblatt|3|4 supl.
ger|Nr. 12, 05.03.1990|1990 Nr. 12 05/03/1990|^|12
ita|Anno ventitreesimo, numero centoventotto, II semestre 1990|1990 anno 23 n. 128 luglio/dic.|23|128
ita|Anno IV Terza Serie dic-gen-feb 1980-81 N. 2 (118/20)|1980/1981 anno 4 terza serie n. 2 (118/120) dic./febbr.|4|2
"""


@pytest.mark.parametrize("row", COVERS.strip().splitlines())
def test_covers(row):
    language, text, description, volume, number = row.split("|")
    read = parse_statement(text, language)
    assert (read.issue.description, read.unplaced) == (description, [])
    assert (read.issue.levels["a"], read.issue.levels.get("b", "")) == (volume, number)
    assert parse_statement(description, language).issue.description == description


@pytest.mark.parametrize(
    ("text", "frequency", "description", "number"),
    [
        ("agosto 1970", "mensal", "1970 ago.", "8"),
        ("julho-agosto 1970", "monthly", "1970 jul./ago.", "7/8"),
        ("julho-agosto 1970", "bimensal", "1970 jul./ago.", "4"),
        ("agosto 1970", "t", "1970 ago.", "2"),
        ("n. 4, 15 de agosto de 1970", "bimensal", "1970 n. 4 ago.", "4"),
        ("n. 4, 15 de agosto de 1970", "bimensuel", "1970 n. 4 15/08/1970", "4"),
    ],
)
def test_the_frequency_numbers_months_and_decides_the_day(text, frequency, description, number):
    issue = parse_statement(text, "por", frequency).issue
    assert (issue.description, issue.number, issue.volume) == (description, number, "")


def test_what_is_not_placed_or_is_assumed_is_reported():
    read = parse_statement("Lisboa, n. 3, n. 9, 77 páginas, abril de 1990", "por")
    assert (read.unplaced, read.issue.date) == (["Lisboa", "n. 9"], date(1990, 4, 1))
    assert "assumes 12 issues" in parse_statement("abril 1990", "por").warnings[0]
    assert "day was left out" in parse_statement("v. 1 n. 2, 3 de abril de 1990", "por").warnings[0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("bom dia", "por"), "holds no year"),
        (("n. 1, 30 de fevereiro de 1990", "por"), "no day 30/02/1990"),
        (("1990", "lat"), "language must be"),
        (("1990", "por", "often"), "not a frequency"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(StatementError, match=message):
        parse_statement(*arguments)
