import io
import re
from datetime import datetime
from pathlib import PureWindowsPath

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from isis.definition.fdt import FieldDefinition, FieldTable
from isis.exchange.columns import Columns, Header
from isis.exchange.number_formats import cell_text
from isis.exchange.sqlite import read_only_uri
from isis.record import Record
from tests.isis.exchange.iso_files import load
from tests.samples import BOOKS, make, records_of


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_named_columns_come_back_without_an_fdt(books, cli, kind):
    cli("export", "books", f"x.{kind}", "--names")
    cli("import", f"x.{kind}", "new/db")
    assert list(records_of(books.parent / "new").values()) == BOOKS


def test_names_head_the_columns(books, cli):
    header = cli("export", "books", "-", "--to", "csv", "--names").stdout.splitlines()[0]
    assert header == "\ufeffmfn,Title [24],Imprint [26],Keywords [69],Author [70],Author [70],order"
    assert "only of CSV" in cli("export", "books", "x.iso", "--names", status=1).stderr


def test_names_without_an_fdt_are_tags(tmp_path, cli):
    make(tmp_path / "db", [[(24, "Soil")]])
    result = cli("export", "db", "-", "--to", "csv", "--names")
    assert result.stdout.startswith("\ufeffmfn,24")
    assert "no FDT" in result.stderr


def test_a_name_that_looks_like_something_else_keeps_its_tag():
    table = FieldTable([FieldDefinition(1, "MFN"), FieldDefinition(2, "70 authors"), FieldDefinition(3, "MFN")])
    header = Columns([Record(1, [(1, "a"), (2, "b"), (3, "c"), (4, "d")])], table).header
    assert Header(header, None).columns == ["mfn", 1, 2, 3, 4]


@pytest.mark.parametrize(
    "text",
    [
        '24, 70\nSoil, "Doe, Jo"\n',
        '"24"; "70"\n"Soil"; "Doe, Jo"\n',
        "24    | 70\nSoil  | Doe, Jo  \n",
        '24 , 70 \nSoil , "Doe, Jo" \n',
        "24~70\nSoil~Doe, Jo\n",
        '24 70\nSoil "Doe, Jo"\n',
        '24,70\r\r\nSoil,"Doe, Jo"\r\r\n',
    ],
)
def test_delimiters_and_the_blanks_around_them(tmp_path, text):
    assert load(tmp_path, text.encode())[0] == [[(24, "Soil"), (70, "Doe, Jo")]]


def test_blanks_are_text_when_the_header_has_none(tmp_path):
    assert load(tmp_path, b"24,650\n Soil,  ^aRain\n")[0] == [[(24, " Soil"), (650, "  ^aRain")]]


def test_quotation_marks_within_a_cell_are_text(tmp_path):
    records, _ = load(tmp_path, b'24,70\n"Soil" and rain,"Doe, ""Jo"""\nSnow,\n')
    assert records == [[(24, '"Soil" and rain'), (70, 'Doe, "Jo"')], [(24, "Snow")]]


def test_a_stray_quotation_mark_does_not_swallow_rows(tmp_path):
    with pytest.raises(isis.IsisError, match="row 2: a quotation mark is never closed"):
        load(tmp_path, b'24\t70\n"Soil\tDoe\nRain\tRoe\n"Snow" again\tPoe\n')


def test_rows_that_are_no_records_are_named(tmp_path):
    records, said = load(tmp_path, b"v24,v70,v90\nSoil,,1\nv24,v70,v90\nRain;Roe;2\nTotal,,3\n")
    assert [fields[0] for fields in records] == [(24, "Soil"), (24, "Total")]
    assert "row 3: it repeats the header" in said
    assert "row 4: its cells are parted by ';'" in said
    assert "row 5: this looks like a total" in said


@pytest.mark.parametrize(
    ("value", "number_format", "text"),
    [
        (123, "0000-0000", "0000-0123"),
        (3785955, '"ISSN "0000\\-0000', "ISSN 0378-5955"),
        (123456, "00-00", "1234-56"),
        (9780306406157.0, "General", "9780306406157"),
        (9780306406157, "0.00E+00", "9780306406157"),
        (12.5, "0.00", "12.50"),
        (12.345, "0.0", "12.345"),
        (0.1 + 0.2, "General", "0.3"),
        (0.5, ".00", "0.50"),
        (-1234.5, "#,##0.00\\ [$€-40C];[Red]\\(0\\)", "-1234.50 €"),
        (7, '_("$"* #,##0_)', "$7"),
        (0.155, "0%", "15.5%"),
        (1, "0%", "100%"),
        (1.5, "# ?/?", "1.5"),
        (2125551234, "[<=9999999]###-####;(###) ###-####", "(212) 555-1234"),
        (datetime(1995, 8, 1), "mmm-yy", "1995-08"),
        (datetime(1995, 8, 14), "mmm-yy", "1995-08-14"),
        (datetime(1995, 1, 1), "yyyy", "1995"),
        (datetime(1995, 8, 14), "yyyymmdd", "19950814"),
        (datetime(1995, 8, 1), "dd/mm/yyyy", "1995-08-01"),
    ],
)
def test_number_formats(value, number_format, text):
    assert cell_text(value, number_format) == text


@given(st.integers(0, 10**15), st.text('0#?.,-;%"\\[]$_ /E+', max_size=10))
def test_no_number_format_loses_a_digit(number, number_format):
    digits = iter(cell_text(number, number_format))
    assert all(digit in digits for digit in str(number))


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        sheet["C2"].number_format = "0"
    book.save(stream := io.BytesIO())
    return stream.getvalue()


@pytest.mark.parametrize("notes", [[["Notes"]], [["2024 gifts"], ["Ask Jo"]], [["By", "Jo"], ["On", "Monday"]]])
@pytest.mark.parametrize("header", [[1, 2, 3], ["Title", "Author", "Year"]])
def test_the_table_on_a_later_sheet(tmp_path, notes, header):
    content = workbook(Notes=notes, Titles=[header, ["Soil", "Doe", 1995]], Rest=[header, ["Rain"]])
    records, said = load(tmp_path, content, new_tags=True)
    assert records == [[(1, "Soil"), (2, "Doe"), (3, "1995")]]
    assert "only sheet 'Titles' was read, not 'Notes', 'Rest'" in said


def test_formulas_without_a_result_and_errors_are_named(tmp_path):
    records, said = load(tmp_path, workbook(Titles=[[1, 2], ["Soil", "=1+1"], ["#REF!"], [], [None, "=A2"]]))
    assert records == [[(1, "Soil")], [(1, "#REF!")]]
    assert re.findall("cell (..): it(s formula| shows)", said) == [
        ("B2", "s formula"),
        ("A3", " shows"),
        ("B5", "s formula"),
    ]


@pytest.mark.parametrize("kind", ["csv", "xlsx", "id", "jsonl"])
def test_decomposed_accents_go_into_a_code_page(tmp_path, kind):
    with isis.open(make(tmp_path / "db", [[(24, "Cafe\u0301")]], encoding="utf-8")) as db:
        db.export(tmp_path / f"x.{kind}")
    content = (tmp_path / f"x.{kind}").read_bytes()
    assert load(tmp_path, content, encoding="cp850")[0] == [[(24, "Café")]]


def test_a_nul_in_a_table_and_a_json_array(tmp_path):
    (tmp_path / "t.csv").write_bytes(b"24,70\nSoil\0,Doe\n")
    isis.import_file(tmp_path / "t.csv", tmp_path / "db")
    assert records_of(tmp_path / "db") == {1: [(24, "Soil\0"), (70, "Doe")]}
    with pytest.raises(isis.IsisError, match="JSON array"):
        load(tmp_path, b'[{"fields": []}]')


def test_sqlite_opens_a_file_on_a_windows_share():
    assert read_only_uri(PureWindowsPath(r"\\server\books\a b.db")) == "file:////server/books/a%20b.db?mode=ro"
    assert read_only_uri(PureWindowsPath(r"C:\books\a.db")) == "file:///C:/books/a.db?mode=ro"


def test_rows_added_in_another_encoding_are_told_with_their_remedy(tmp_path):
    source = tmp_path / "a.csv"
    source.write_bytes("24\nÉtudes générales\nForêt à Genève\n".encode() + "Bibliothèque publique\n".encode("cp1252"))
    done = isis.import_file(source, tmp_path / "b")
    assert any("in 1 record." in notice and "--mend" in notice for notice in done.notices)
    with isis.open(done.path, "r+") as db:
        db.recode(mend=True)
        assert db[3].get(24) == "Bibliothèque publique"


@pytest.mark.parametrize("again", ["24,70", "\ufeff24,70", '\ufeff"24","70"', "24,70,,"])
def test_a_repeated_header_of_bare_tags_is_no_record(tmp_path, again):
    records, said = load(tmp_path, f"24,70\nSoil,Doe\n{again}\n70,24\n".encode())
    assert records == [[(24, "Soil"), (70, "Doe")], [(24, "70"), (70, "24")]]
    assert "row 3: it repeats the header" in said


def test_a_repeated_header_of_numbers_in_a_workbook_is_no_record(tmp_path):
    book = openpyxl.Workbook()
    for row in ([24, 70], ["Soil", "Doe"], [24, "70"], ["Rain", "Roe"]):
        book.active.append(row)
    book.save(tmp_path / "joined.xlsx")
    done = isis.import_file(tmp_path / "joined.xlsx", tmp_path / "new")
    assert (done.loaded, done.rejected) == (2, 1)
    assert "row 3: it repeats the header" in done.causes[0]
