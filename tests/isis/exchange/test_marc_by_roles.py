import shutil
import subprocess

import pymarc
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.core.handle import core_of
from isis.exchange.marc_map import marc_converter
from tests import catalogues
from tests.catalogues import catalogue, fields_of

CDS = [
    "24=<The> effect of tides|26=^aParis^bUnesco^c-1965|30=^a20 p.^billus.|44=Studies^v3|70=Doe, J.|70=Ana Lima"
    "|71=Unesco|12=Symposium on Deltas^n2nd^pDacca^d1964|69=Paper on: <tides><deltas>|76=Les mare\u0301es^zfre",
    "24=El Salvador today?|71=Unesco|71=Unesco|50=" + "Long nöte. " * 1000,
    "70=Doe, J.",
]
HOME_MADE = catalogues.HOME_MADE_NAMES["es"]
FAULTY = "2=Uno|2=Dos|8=Klingonish|9=0-306-40615-3|9=n/a|4=A|4=B|5=C|15=1|15=2"


def converted(tmp_path, records, names=None):
    with isis.open(catalogue(tmp_path / "b", records, names)) as db:
        return list(map(marc_converter(core_of(db)), db))


def lines(record):
    return [str(field)[1:].replace("\\", "_") for field in record.fields if field.tag != "008"]


def test_a_book_by_roles(tmp_path):
    book, body, untitled = converted(tmp_path, CDS)
    assert lines(book) == [
        "001  1",
        "100  1_$aDoe, J.",
        "245  14$aThe effect of tides.",
        "246  3_$aLes marées",
        "260  __$aParis :$bUnesco,$c1965",
        "300  __$a20 p. :$billus.",
        "490  0_$aStudies ;$v3",
        "653  __$atides",
        "653  __$adeltas",
        "700  0_$aAna Lima",
        "710  2_$aUnesco",
        "711  2_$aSymposium on Deltas$n2nd$d1964$cDacca",
    ]
    assert (str(book.leader)[5:10], book["008"].data[6:]) == ("nam a", "s1965    xx |||||||||||||||||und d")
    assert lines(body)[1:3] == ["110  2_$aUnesco", "245  10$aEl Salvador today?"]
    assert " ".join(field["a"] for field in body.get_fields("500")) == ("Long nöte. " * 1000).strip()
    assert untitled.title == "[Untitled]."


def test_unimarc_and_the_levels_of_cepal(tmp_path):
    novel, _ = converted(tmp_path / "u", catalogues.UNIMARC)
    assert set(lines(novel)) >= {
        "100  1_$aCamus, Albert,$d1913-1960,$eauthor",
        "245  12$aL'étranger :$broman /$cAlbert Camus.",
        "650  _4$aColonies$xHistoire$zAlgérie$y20e siècle",
        "041  __$afre$aeng",
    }
    assert (novel["008"].data[15:18], novel["008"].data[35:38]) == ("fr ", "fre")
    book, article, chapter = converted(tmp_path / "c", catalogues.CEPAL)
    assert [record.leader[7] for record in (book, article, chapter)] == ["m", "a", "a"]
    assert lines(article)[-1] == "773  0_$tRevista de la CEPAL$gv. 1, n. 2, pp. 97-128$x0252-0257"
    assert lines(chapter)[-1] == "773  0_$aPaz, Pedro$tEnsayos$gp. 15-40"


def test_what_fails_its_check_is_kept_aside(tmp_path):
    (book,) = converted(tmp_path, [FAULTY], HOME_MADE)
    assert set(lines(book)) >= {"020  __$z0306406153", "020  __$zn/a", "246  3_$aDos", "546  __$aKlingonish"}


def test_marc_21_passes_as_it_is(tmp_path):
    odd = "245=00^ACafe\u0301|651=4^aLima|100=1^aDoe|502=##A thesis|697=##|710=2# ^aBody|999={tag CAT}  ^aX|3007=s"
    book, serial = converted(tmp_path, [*catalogues.MARC21, odd])
    assert lines(book) == [
        "001  77",
        "100  1_$aDoe, Jane,$d1950-",
        "245  14$aThe soil :$ba primer /$cJane Doe.",
        "260  __$aLondon :$bExample Press,$cc1990.",
        "650  _0$aSoils$zKenya.",
    ]
    assert (str(book.leader)[5:8], book["008"].data) == ("cam", "900101s1990    enk           000 0 eng d")
    assert lines(serial) == [
        "100  1_$aDoe",
        "245  00$aCafé",
        "502  __$aA thesis",
        "651  _4$aLima",
        "710  2_$aBody",
        "CAT  __$aX",
    ]
    assert (serial.leader[7], len(serial["008"].data)) == ("s", 40)


@pytest.mark.skipif(not shutil.which("marclint"), reason="needs marclint, from Debian's libmarc-lint-perl")
def test_marclint_finds_nothing(tmp_path):
    titles = ["A priori", "Los Angeles", "L'eau", '"The end"', "[Une] vie", "Die Welt", "A-Z", "Uma (outra) casa", "An"]
    books = [*CDS[:1], *CDS[2:], *(f"24={title}|70=Doe, J." for title in titles)]
    databases = [(books,), (catalogues.UNIMARC,), (catalogues.CEPAL,), (catalogues.LILACS,)]
    databases.append(([catalogues.HOME_MADE_RECORD, FAULTY], HOME_MADE))
    records = [record for number, given in enumerate(databases) for record in converted(tmp_path / str(number), *given)]
    faulty = pymarc.Record(fields=[pymarc.Field("001", data="1")], force_utf8=True)
    (tmp_path / "all.mrc").write_bytes(b"".join(record.as_marc() for record in [*records, faulty]))
    said = subprocess.run(["marclint", "--quiet", tmp_path / "all.mrc"], capture_output=True).stdout.decode("latin-1")
    assert [line for line in said.splitlines() if line[3:4] == ":"] == ["245: No 245 tag."]


def mapped(tmp_path, record, mapping):
    (tmp_path / "b.marc.toml").write_text(mapping)
    return lines(converted(tmp_path, [record])[0])


def test_iocc_counts_the_occurrences_of_each(tmp_path):
    mapping = """field = [
        {tag = "100", each = 16, subfields.a = "if iocc=1 then v16 fi"},
        {tag = "700", each = 16, subfields.a = "if iocc>1 then v16 fi", subfields.n = "(f(iocc,1,0),v18)"}]"""
    assert mapped(tmp_path, "16=First|16=Second|18=x", mapping)[::2] == ["100  __$aFirst", "700  __$aSecond$n1x"]


def test_a_mapping_may_mix_roles_and_formats(tmp_path):
    mapping = """field = [
        {tag = "650", each = "keyword", indicators = " 7", subfields.a.role = "keyword", subfields.2 = "v1"}]"""
    assert mapped(tmp_path, "1=x|24=Soil|69=<a><b>", mapping) == ["650  _7$aa$2x", "650  _7$ab$2x"]


@pytest.mark.parametrize(
    ("mapping", "cause"),
    [
        ('field = [{tag = "245", subfields.a.role = "titel"}]', "field 1, subfield a: there is no role 'titel'"),
        ('field = [{tag = "245", subfields.a.role = "title.x"}]', "there is no detail 'x'"),
        ('field = [{tag = "245", subfields.a.rol = "title"}]', "expected a format, or a role"),
        ('field = [{tag = "245", each = "autor", subfields.a = "v1"}]', "field 1: there is no role 'autor'"),
        ('standard = "yes"', "standard must be true or false"),
        ("as_is = true\nentered = 1995", "entered must be a date in six digits"),
        ("as_is = true\nroles = 3", "roles: expected a table"),
    ],
)
def test_a_bad_mapping(tmp_path, mapping, cause):
    with pytest.raises(isis.IsisError, match=cause):
        mapped(tmp_path, "24=Soil", mapping)


@pytest.mark.parametrize("records", [CDS[:1], catalogues.UNIMARC, catalogues.LILACS, catalogues.MARC21])
def test_any_text_makes_readable_marc(tmp_path, records):
    tags = sorted({tag for record in records for tag, _ in fields_of(record)})
    texts = st.lists(st.sampled_from([*"^^abd#1<>;, .é\n\x1e\x1f\udc81", "1990", "The "]), max_size=10).map("".join)
    with isis.open(catalogue(tmp_path / "b", records)) as db:
        convert = marc_converter(core_of(db))

        @given(st.lists(st.tuples(st.sampled_from(tags), texts), max_size=20))
        def check(fields):
            marc = convert(isis.Record(1, fields))
            assert lines(pymarc.Record(marc.as_marc())) == lines(marc)
            assert all(len(field.data) >= 40 for field in marc.get_fields("008"))
            assert len(marc.get_fields("245")) == 1 or records is catalogues.MARC21

        check()
