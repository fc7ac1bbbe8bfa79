import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from isis import IsisError, Record
from isis.definition.fdt import parse_fdt
from isis.definition.roles import SUBJECTS, Kind, Role
from isis.definition.roles.codes import DATA, country_code, language_codes
from isis.definition.roles.decision import decide_roles
from isis.definition.roles.names import NameReader
from isis.definition.roles.schemes import scheme_roles, schemes
from isis.definition.roles.selector import parse_selector, split_at_carets
from isis.definition.toml import read_toml
from tests import catalogues
from tests.catalogues import catalogue, fields_of, table_of


def decided(records, names=None, corrections=None, table=None):
    records = [Record(mfn, fields_of(record)) for mfn, record in enumerate(records, 1)]
    roles = decide_roles(records, table_of(names) if names else table, corrections, "b.toml")
    return roles, [roles.describe(record) for record in records]


def said(description):
    return {role.value: "|".join(description.values(role)) for role in Role if role in description}


def test_unimarc():
    roles, (novel, report) = decided(catalogues.UNIMARC)
    assert (roles.scheme, roles.doubts) == ("unimarc", ())
    expected = {"title": "L'étranger", "subtitle": "roman", "author": "Camus, Albert", "language": "fre|eng"}
    expected |= {"isbn": "2070360024", "subject": "Colonies -- Histoire -- Algérie -- 20e siècle", "year": "1972"}
    assert said(novel).items() >= expected.items()
    assert novel.detailed(Role.CONTRIBUTOR)[0].detail("function") == ["translator"]
    assert said(report).items() >= {"corporate_author": "France. Ministère de la culture", "year": "1988"}.items()


def test_cepal_describes_the_lowest_level():
    roles, (book, article, chapter) = decided(catalogues.CEPAL)
    assert roles.scheme == "cepal"
    assert [one.kind for one in (book, article, chapter)] == [Kind.BOOK, Kind.ARTICLE, Kind.CHAPTER]
    assert book.values(*SUBJECTS) == ["DESARROLLO ECONOMICO", "INDUSTRIALIZACION"]
    assert (article.first(Role.JOURNAL), article.first(Role.LANGUAGE)) == ("Revista de la CEPAL", "spa")
    expected = {"title": "La dependencia", "author": "Sunkel, Osvaldo", "host": "Ensayos", "host_author": "Paz, Pedro"}
    assert said(chapter).items() >= expected.items()


def test_lilacs_is_told_from_cepal():
    roles, (article, thesis) = decided(catalogues.LILACS)
    assert (roles.scheme, thesis.kind) == ("lilacs", Kind.THESIS)
    expected = {"title": "Dengue em crianças", "author": "Silva, João|Souza, Ana", "pages": "12-20", "year": "2000"}
    expected |= {"subject": "Dengue -- epidemiologia", "url": "http://example.org/a_b.pdf", "language": "por"}
    assert said(article).items() >= expected.items()


def test_ccf_is_told_from_unimarc():
    roles, (book,) = decided(catalogues.CCF)
    assert (roles.scheme, book.values(Role.AUTHOR, Role.PUBLISHER, Role.DATE)) == (
        "ccf",
        ["Rao, R.", "Example Press", "1990"],
    )


def test_marc_21_loses_its_punctuation():
    roles, (book,) = decided(catalogues.MARC21)
    assert roles.scheme == "marc21"
    expected = {"title": "The soil", "subtitle": "a primer", "author": "Doe, Jane", "publisher": "Example Press"}
    assert said(book).items() >= (expected | {"year": "1990", "language": "eng", "subject": "Soils -- Kenya"}).items()
    assert (roles.label(245), roles.label(260), roles.label(949)) == ("Title", "Publication", None)


@pytest.mark.parametrize("names", catalogues.HOME_MADE_NAMES.values(), ids=catalogues.HOME_MADE_NAMES)
def test_names_in_four_languages(names):
    roles, (book,) = decided([catalogues.HOME_MADE_RECORD], names)
    assert (roles.scheme, roles.doubts) == (None, ())
    assert said(book) == {
        "title": "Water and soil",
        "author": "Doe, Jane|Roe, R.",
        "corporate_author": "Unesco",
        "place": "Lima",
        "publisher": "Example Press",
        "date": "1990",
        "year": "1990",
        "extent": "212 p.",
        "abstract": "A study of soils.",
        "keyword": "soil|rain|drought",
        "language": "spa",
        "isbn": "0306406152",
        "call_number": "631.4 D64",
    }


@pytest.mark.parametrize(
    ("names", "role"),
    [
        ("Editor|Title|Publisher", "contributor"),
        ("Editor|Título|Materia", "publisher"),
        ("Title notes|Author", "note"),
        ("Notas del título|Autor", "note"),
        ("Aut. corp.|Título", "corporate_author"),
        ("Titre de la revue", "journal"),
        ("Author affiliation", None),
        ("Publisher's address", None),
        ("Fecha de préstamo", None),
        ("Lieu de la thèse", None),
        ("Place of the meeting|Title", "meeting_place"),
        ("Date of the thesis|Title", None),
        ("Place of pub.|Title", "place"),
        ("Title and notes|Author", "title"),
        ("Nombre del autor", "author"),
        ("No. of volumes", None),
        ("", None),
    ],
)
def test_the_meaning_of_a_name(names, role):
    meaning = NameReader(names.split("|")).meaning(names.split("|")[0])
    assert (meaning and meaning.role) == role


@pytest.mark.parametrize(
    "imprint", ["^aLima^bExample Press^c1990", "^eExample Press^lLima^f1990", "Lima : Example Press, 1990"]
)
def test_the_parts_of_an_imprint(imprint):
    _, (book,) = decided([f"1=Agua|2={imprint}"], "Título|Pie de imprenta")
    assert book.values(Role.PLACE, Role.PUBLISHER, Role.YEAR) == ["Lima", "Example Press", "1990"]


def test_abcd_names_its_subfields():
    rows = ["H||Datos|0|0||", "F|5|Título|1|0||", "T|6|Fuente|0|0|xyz|", "S||Título|0|0|x|", "S||Volumen|0|0|y|"]
    table = parse_fdt("\n".join(row + "|X|" for row in [*rows, "S||Año|0|0|z|"]))
    _, (article,) = decided(["5=Agua|6=^xSIC^y66^z2003"], table=table)
    assert said(article) == {"title": "Agua", "host": "SIC", "volume": "66", "date": "2003", "year": "2003"}


def test_names_overrule_a_scheme():
    record = "10=Agua y suelo|24=Example Press|70=Lima"
    roles, (book,) = decided([record], {10: "Título", 24: "Editorial", 70: "Ciudad"})
    assert (roles.scheme, book.first(Role.TITLE)) == (None, "Agua y suelo")
    names = {24: "Title", 26: "Imprint", 50: "ISBN", 70: "Authors", 90: "Shelf mark"}
    roles, (book,) = decided(["24=Soil|26=^aLima|50=0-306-40615-2|70=Doe, J.|90=A 1"], names)
    assert (roles.scheme, book.values(Role.ISBN, Role.CALL_NUMBER, Role.NOTE)) == ("cds", ["0306406152", "A 1"])


def test_texts_overrule_names():
    names = "No.|Title|Abstract|Source|Description|Date|Year|ISBN/ISSN|Edition"
    record = "1=17|2=Soil|3=Y|4=Gift|5=xi, 212 p.|6=14/08/1995|7=1990|8=0952-8733|9=^aLima^bExample Press^c1990"
    expected = {"title": "Soil", "extent": "xi, 212 p.", "date": "1990", "year": "1990", "issn": "0952-8733"}
    assert said(decided([record], names)[1][0]) == expected | {"place": "Lima", "publisher": "Example Press"}
    _, (article,) = decided(["1=Eau|2=Terres|3=4"], "Titre|Revue|N°")
    assert article.values(Role.JOURNAL, Role.ISSUE) == ["Terres", "4"]


def test_home_made_tags_that_look_like_unimarc():
    roles, (book,) = decided(["100=^aAgua|200=^aPaz^bAna|700=^aLima"], {100: "Título", 200: "Autor", 700: "Ciudad"})
    assert (roles.scheme, book.values(Role.TITLE, Role.AUTHOR)) == (None, ["Agua", "Paz, Ana"])


def test_a_guess_from_the_texts_is_a_doubt():
    records = ["1=7|2=Müller, K.|3=Wasser und Boden|4=1990", "1=8|2=Weber, Anna|3=Der Regen|4=1991"]
    roles, (book, _) = decided(records, "Nummer|Verfasser|Sachbenennung|Jahr")
    assert book.values(Role.TITLE, Role.AUTHOR, Role.YEAR) == ["Wasser und Boden", "Müller, K.", "1990"]
    assert "Field 3 was taken as title only by the look of its texts." in roles.doubts


@pytest.mark.parametrize(
    ("role", "text", "values"),
    [
        ("keyword", "Paper on: <soil><water balance> - <20=twenty>", ["soil", "water balance", "20"]),
        ("keyword", "/soil/ and /rain/", ["soil", "rain"]),
        ("title", "<The> sum of a < b > c /", ["The sum of a < b > c"]),
        ("title", "Cafe\u0301\x1b\udc81", ["Café \\x81"]),
        ("abstract", "<p>Soil&#160;&amp; <b>rain</b></p><p>Two</p>", ["Soil & rain Two"]),
        ("corporate_author", "Congress (2 ; 1990); Unesco", ["Congress (2 ; 1990)", "Unesco"]),
        ("issn", "ISSN 1013851x (eng)", ["1013-851X"]),
        ("url", "javascript:alert(1)", []),
        ("year", "19950814", ["1995"]),
        ("year", "s.d.", []),
    ],
)
def test_clean_values(role, text, values):
    _, (description,) = decided([f"1={text}"], corrections={"title": [], role: 1})
    assert description.values(Role(role)) == values


def test_codes():
    languages = [language_codes(text) for text in ("Inglés", "FR", "poresp", "En, Fr", "deu", "Klingonish")]
    assert languages == [("eng",), ("fre",), ("por", "spa"), ("eng", "fre"), ("ger",), ()]
    assert [country_code(text) for text in ("Perú", "DE", "États-Unis", "Atlantis")] == ["pe", "gw", "xxu", None]


def test_corrections_and_restriction():
    roles, (book,) = decided(["24=Soil|50=About soil|70=Doe, J."], corrections={"abstract": "50", "author": []})
    assert said(book) == {"title": "Soil", "abstract": "About soil"}
    assert said(roles.restricted_to({24}).describe(Record(1, [(24, "Soil"), (50, "Private")]))) == {"title": "Soil"}
    assert decided(["200=Soil"], corrections={"scheme": "unimarc"})[1][0].first(Role.TITLE) == "Soil"


@pytest.mark.parametrize(
    ("corrections", "cause"),
    [
        ({"titel": "24"}, "b.toml, roles: there is no role 'titel'"),
        ({"title": "x24"}, "b.toml, roles, title: 'x24' does not start with a field"),
        ({"title": "24 when=3"}, "'when=3' is none of"),
        ({"scheme": "mab"}, "b.toml: there is no scheme 'mab'"),
        ("unimarc", "b.toml: roles must be a table"),
    ],
)
def test_bad_corrections(corrections, cause):
    with pytest.raises(IsisError, match=cause):
        decided([], corrections=corrections)


def test_selectors_come_back_from_their_text():
    for key in schemes():
        for selectors in scheme_roles(key, "").selectors.values():
            assert [parse_selector(str(selector)) for selector in selectors] == selectors


_TEXTS = st.lists(st.sampled_from([*"^^ab*<>=/;, .é1\n\x1f\udc81", "1990", "&amp;", "<p>", "</p>"]), max_size=12)


@given(st.sampled_from(sorted(schemes())), st.data())
def test_any_text_gives_clean_values(key, data):
    roles = scheme_roles(key, "")
    fields = data.draw(st.lists(st.tuples(st.sampled_from(roles.tags(*Role)), _TEXTS.map("".join)), max_size=20))
    for chosen in (roles, decide_roles([Record(1, fields)], table_of(catalogues.HOME_MADE_NAMES["es"]), None, "")):
        for value in chosen.describe(Record(1, fields)).values(*Role):
            assert value == value.strip() != ""
            assert value.isprintable()


def test_info_shows_the_roles(cli, tmp_path):
    catalogue(tmp_path / "b", catalogues.CEPAL)
    (tmp_path / "b.fdt").write_text("not an FDT")
    with (tmp_path / "b.toml").open("a") as settings:
        settings.write('[roles]\nnote = "20"\n')
    text = " ".join(cli("info", "b").stdout.split())
    assert "Roles: CEPAL, recognised by" in text
    assert "The FDT was not used." in text
    assert "20: note 30: title, series, journal" in text
    values = json.loads(cli("info", "b", "--json").stdout)
    assert (values["scheme"], values["roles"]["publisher"]) == ("cepal", ["38"])


@pytest.mark.parametrize("language", catalogues.HOME_MADE_NAMES)
def test_every_listed_name_has_its_own_role(language):
    reader = NameReader(catalogues.HOME_MADE_NAMES[language].split("|"))
    listed = [
        (name, role) for role, names in read_toml(DATA / "names.toml")[language].items() for name in names.split(",")
    ]
    assert [(name, role) for name, role in listed if reader.meaning(name) != (role, True)] == []


@pytest.mark.parametrize("code", "at")
def test_a_title_typed_with_and_without_its_first_subfield(code):
    records = [
        f"2=^{code}O alienista^be outros contos",
        f"2=^{code}Os Maias",
        "2=Os ossos",
        "2=Iracema^blenda",
        "2=^bSó",
    ]
    _, described = decided(records, {2: "Título"})
    assert list(map(said, described)) == [
        {"title": "O alienista", "subtitle": "e outros contos"},
        {"title": "Os Maias"},
        {"title": "Os ossos"},
        {"title": "Iracema", "subtitle": "lenda"},
        {"title": "Só"},
    ]


def test_a_name_and_an_imprint_typed_with_and_without_subfield_a():
    records = ["1=^aAssis^bMachado|2=One|3=^aRio^bGarnier^c1882", "1=Queirós^bEça|2=Two|3=Porto^bLello^c1888"]
    _, described = decided(records, {1: "Author", 2: "Title", 3: "Imprint"})
    assert [one.values(Role.AUTHOR, Role.PLACE, Role.PUBLISHER) for one in described] == [
        ["Assis, Machado", "Rio", "Garnier"],
        ["Queirós, Eça", "Porto", "Lello"],
    ]


@pytest.mark.parametrize(
    "text",
    [
        "x^2 + y^2 in 12 km^2",
        "About 10^12 cells at 3 s^-1",
        "If a<b and c>d",
        "Fewer (p<0.05, n=30) and not more (p>0.1)",
        "Aged <5 years or >60",
    ],
)
def test_formulas_stay_text(text):
    _, (one,) = decided([f"2={text}|3={text}"], {2: "Title", 3: "Abstract"})
    assert said(one) == {"title": text, "abstract": text}


def test_filing_marks_and_numbered_subfields_are_no_formulas():
    record = "1=Silva, J^1 Universidade|2=<The >M<c=ac>Coy<-= >Lees in <20=twenty> years|3=<20th century><19th century>"
    _, (one,) = decided([record], {1: "Author", 2: "Title", 3: "Keywords"})
    assert said(one) == {
        "author": "Silva, J",
        "title": "The McCoy-Lees in 20 years",
        "keyword": "20th century|19th century",
    }


@given(st.text("^x10- a", max_size=20))
def test_splitting_at_carets_loses_nothing(text):
    assert "^".join(split_at_carets(text)) == text


def test_plain_text_among_fields_with_subfields():
    records = ["1=^nZola^pÉmile|2=Un|3=^lDakar^eNEA^d1979", "1=Dupont, Jean|2=Deux|3=Paris, Charpentier, 1885"]
    _, described = decided(records, {1: "Auteur", 2: "Titre", 3: "Adresse bibliographique"})
    assert [one.values(Role.AUTHOR, Role.PLACE, Role.PUBLISHER, Role.YEAR) for one in described] == [
        ["Zola, Émile", "Dakar", "NEA", "1979"],
        ["Dupont, Jean", "Paris", "Charpentier", "1885"],
    ]


def test_html_in_a_subject_and_several_addresses_in_a_field():
    record = "1=Oaks|2=Growth of <i>Quercus</i>; soil|3=http://a.example/x ; www.b.example http://c.example/?u=http://d"
    _, (one,) = decided([record], {1: "Title", 2: "Subjects", 3: "URL"})
    assert one.values(Role.SUBJECT) == ["Growth of Quercus", "soil"]
    assert one.values(Role.URL) == ["http://a.example/x", "http://www.b.example", "http://c.example/?u=http://d"]
