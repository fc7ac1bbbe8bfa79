import pytest

from isis.definition.fdt import FieldDefinition, FieldTable
from isis.exchange.columns import Columns, Header
from isis.record import Record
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
