import pytest

import isis
from tests.isis.exchange.iso_files import CHINESE, PORTUGUESE, RUSSIAN, load, marc_record
from tests.samples import make, records_of

FRENCH = ["Études sur la végétation", "Bibliothèque générale", "Agriculture des régions sèches"]
GERMAN = ["Länder und Städte", "Bücher für Schüler", "Große Flüsse Österreichs"]
IN_MARC8 = {
    "Vâegâetation et gâeologie": "Végétation et géologie",
    "Dvoérâak, ¡âodâz og K²benhavn": "Dvořák, Łódź og København",
    "Informaðcäao fèur Mèuller": "Informação für Müller",
    "\x1b(NiSTORIQ\x1b(B": "История",
}


def titled(titles):
    return [[(245, f"10^a{title}")] for title in titles]


def marc_file(titles, encoding, leader="nam  22"):
    return b"".join(marc_record(fields, encoding, leader) for fields in titled(titles))


@pytest.mark.parametrize("leader", ["nam  22", "nam a22"])
@pytest.mark.parametrize(
    ("titles", "encoding"),
    [
        (FRENCH, "cp1252"),
        (FRENCH, "cp850"),
        (GERMAN, "cp1252"),
        (PORTUGUESE, "cp1252"),
        (PORTUGUESE, "cp850"),
        (RUSSIAN, "cp1251"),
        (RUSSIAN, "cp866"),
        (CHINESE, "utf-8"),
    ],
)
def test_the_text_tells_the_encoding(tmp_path, titles, encoding, leader):
    assert load(tmp_path, marc_file(titles, encoding, leader))[0] == titled(titles)


@pytest.mark.parametrize("leader", ["nam  22", "nam a22"])
def test_marc8_among_utf8(tmp_path, leader):
    records, said = load(tmp_path, marc_file(IN_MARC8, "latin-1", leader) + marc_file(FRENCH, "utf-8", leader))
    assert records == titled([*IN_MARC8.values(), *FRENCH])
    assert "read as MARC-8" in said
    assert "Some records are UTF-8" in said


def test_a_doubt_is_said_and_can_be_settled(tmp_path):
    content = marc_file(["João"], "cp1252")
    assert "--source-encoding" in load(tmp_path, content)[1]
    assert load(tmp_path, content, source_encoding="cp1252")[0] == titled(["João"])
    assert load(tmp_path, content, source_encoding="MARC-8")[0] == titled(["Joô"])


def test_bytes_that_marc8_would_drop_reject_the_record(tmp_path):
    records, said = load(tmp_path, marc_file(["Café", "\x82tude", "Plain"], "latin-1"), source_encoding="marc-8")
    assert records == titled(["Plain"])
    assert said.count("neither UTF-8 nor MARC-8") == 2


def test_odd_fields_lose_nothing(tmp_path):
    fields = [(245, "^aSoil"), (500, "A note"), (650, " 4rain^xsnow"), ("CAT", "  ^aBATCH")]
    records, said = load(tmp_path, marc_record(fields))
    assert records == [[(245, "  ^aSoil"), *fields[1:3], (999, "{tag CAT}  ^aBATCH")]]
    assert "field 999" in said


@pytest.mark.parametrize(
    "spoil",
    [
        lambda record: b"00000" + record[5:],
        lambda record: b"?????" + record[5:12] + b"00000" + record[17:],
        lambda record: record[:20] + b"    " + record[24:],
        lambda record: record.replace(b"Soil", b"Soil and more"),
    ],
)
def test_a_leader_with_wrong_numbers(tmp_path, spoil):
    content = spoil(marc_record([(1, "x"), (245, "10^aSoil")]))
    records, said = load(tmp_path, content * 2)
    title = "10^aSoil and more" if b"more" in content else "10^aSoil"
    assert records == [[(1, "x"), (245, title)]] * 2
    assert "starting with: 1, 2." in said


def test_a_record_cut_short_does_not_swallow_the_next(tmp_path):
    cut = marc_record([(1, "x"), (245, "10^aSoil")])[:-12]
    records, said = load(tmp_path, cut + marc_file(["Rain"], "ascii"))
    assert records == titled(["Rain"])
    assert "record 1: " in said


MRK = """=LDR  00000cas\\\\2200000\\a\\4500
=008  950814s\\\\fr
=245  1\\$aCaf{eacute} {Lstrok}{acute}od{acute}z at {dollar}5$bVi{circ}{dotb}et {E8}uber {what}
and more

=LDR  00000nam  2200000   4500
=245  00$aÉtudes sur la végétation générale des régions sèches

=500  \\\\$aC:\\notes
"""


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n"), ("cp1252", "\r"), ("utf-8-sig", " \r\r\n")]
)
def test_marcedit_text(tmp_path, encoding, line_end):
    records, said = load(tmp_path, MRK.replace("\n", line_end).encode(encoding))
    assert records == [
        [(8, "950814s  fr"), (245, "1 ^aCafé Łódź at $5^bViệt über {what} and more")],
        [(245, "00^aÉtudes sur la végétation générale des régions sèches"), (500, "  ^aC:\\notes")],
    ]
    assert records_of(tmp_path / "new")[1][:3] == [(3005, "c"), (3006, "a"), (3007, "s")]
    assert "{what}" in said


def test_marcedit_records_without_leaders_and_a_bad_one(tmp_path):
    records, said = load(tmp_path, b"=245  00$aOne\n\n=245  00$aTwo\n=50 x\n\n=245  00$aThree\n")
    assert records == [[(245, "00^aOne")], [(245, "00^aThree")]]
    assert "line 3: expected a field" in said
    assert (tmp_path / "new.rejects.mrk").read_bytes() == b"=245  00$aTwo\r\n=50 x\r\n\r\n"


def test_marcedit_text_is_written_with_its_escapes(tmp_path):
    with isis.open(make(tmp_path / "db", [[(8, "a b"), (245, "1 ^aCafé {at} $5\\")]])) as db:
        db.export(tmp_path / "x.mrk")
    assert (tmp_path / "x.mrk").read_bytes().decode().split("\r\n")[1:] == [
        "=008  a\\b",
        "=245  1\\$aCafé {lcub}at{rcub} {dollar}5{bsol}",
        "",
        "",
    ]


@pytest.mark.parametrize(
    ("title", "declared", "encoding"),
    [
        (PORTUGUESE[1], "ISO-8859-1", "utf-8"),
        (PORTUGUESE[1], "UTF-16", "utf-8"),
        (" ".join(PORTUGUESE), "UTF-8", "cp1252"),
        (PORTUGUESE[1], "UTF-8", "utf-16"),
        ("kuća", "windows-1250", "cp1250"),
        (CHINESE[0], "GB2312", "gbk"),
    ],
)
def test_marcxml_whatever_it_declares(tmp_path, title, declared, encoding):
    text = (
        f'\n<?xml version="1.0" encoding="{declared}"?><record><controlfield tag="FMT">BK</controlfield>'
        f'<datafield tag="245" ind1="1" ind2="0"><subfield code="a">{title}</subfield></datafield></record>\x1a'
    )
    assert load(tmp_path, text.encode(encoding))[0] == [[(999, "{tag FMT}BK"), (245, f"10^a{title}")]]
