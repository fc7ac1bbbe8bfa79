import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import isis
from gesp.definition import shipped
from isis.definition.fdt import FieldTable
from isis.definition.fmt import page_bytes
from isis.definition.native_worksheets import read_native
from isis.definition.sheet_positions import from_native, to_native
from isis.definition.worksheets import SheetField, SheetPage, Worksheet, read_worksheets
from isis.system.paths import DatabasePaths
from tests.worksheets import fmt_file, print_file, write_books_worksheet


def one_field(tag):
    return fmt_file([(1, 1, 1, 9, 0, 9, tag, "Label", "", "")])


def listed(cli):
    result = cli("worksheets", "books", "--json")
    return {sheet["name"]: sheet for sheet in json.loads(result.stdout)}, result.stderr


def test_native_pages_are_listed_without_their_constants(books, cli):
    write_books_worksheet(books.parent)
    assert listed(cli)[0]["BOOKS"]["pages"] == [
        [
            {"tag": 1, "label": "Titre ....", "help": "Comme sur la page de titre, accentué", "default": ""},
            {"tag": 3, "label": "Année", "help": "", "default": "1995"},
        ],
        [{"tag": 2, "label": "Auteurs", "help": "", "default": ""}],
    ]
    assert cli("worksheets", "books").stdout.split()[-5:] == ["BOOKS", "entry", "2", "3", "ABOOKS.FMT"]


def test_a_toml_worksheet_hides_the_native_one_of_its_name(books, cli):
    write_books_worksheet(books.parent)
    books.with_name("AMORE.FMT").write_bytes(one_field(2))
    books.with_suffix(".worksheets.toml").write_text('[[worksheet]]\nname="books"\npage=[{field=[{tag=3}]}]')
    sheets, _said = listed(cli)
    assert {name: sheet["pages"][0][0]["tag"] for name, sheet in sheets.items()} == {"books": 3, "MORE": 2}


def test_listed_ones_come_first_and_those_of_other_databases_not_at_all(books, cli):
    books.with_suffix(".fdt").write_text("W:ZZ    GONE  \n" + books.with_suffix(".fdt").read_text())
    books.with_name("thes.fdt").write_text("W:TERMS\n***\n")
    for name, tag in [("ZZ", 9), ("AA", 1), ("THES", 1), ("TERMS", 1), ("ALIEN", 700)]:
        books.with_name(f"A{name}.FMT").write_bytes(one_field(tag))
    assert list(listed(cli)[0]) == ["ZZ", "AA"]


def test_damage_and_missing_pages_are_named_and_the_rest_listed(books, cli):
    write_books_worksheet(books.parent)
    books.with_name("bbooks.fmt").unlink()
    books.with_name("ABAD.FMT").write_bytes(one_field(1)[:40])
    books.with_name("BLONE.FMT").write_bytes(one_field(1))
    sheets, said = listed(cli)
    assert [(name, len(sheet["pages"])) for name, sheet in sheets.items()] == [("BOOKS", 1)]
    for words in ("ABAD.FMT, line", "BAD is skipped", "BBOOKS.FMT is missing", "ALONE.FMT"):
        assert words in said


def test_native_files_are_written_again_unchanged(books, cli):
    write_books_worksheet(books.parent)
    books.with_name("APR.FMT").write_bytes(print_file())
    cli("worksheets", "books", "--write-fmt", "out")
    written = {path.name: path.read_bytes() for path in books.with_name("out").iterdir()}
    assert written == {name: books.with_name(name).read_bytes() for name in ("ABOOKS.FMT", "bbooks.fmt", "APR.FMT")}


def test_a_toml_worksheet_replaces_native_files_only_by_force(books, cli):
    books.with_name("ABOOKS.FMT").write_bytes(one_field(1))
    toml = books.with_suffix(".worksheets.toml")
    toml.write_text('[[worksheet]]\nname="books"\npage=[{field=[{tag=3,label="Année"}]}]', encoding="utf-8")
    assert "--force" in cli("worksheets", "books", "--write-fmt", status=1).stderr
    assert books.with_name("ABOOKS.FMT").read_bytes() == one_field(1)
    cli("worksheets", "books", "--write-fmt", "--force")
    toml.write_text('[[worksheet]]\nname="books"\npage=[{field=[{tag=3,label="Œuvre"}]}]', encoding="utf-8")
    assert "cp850 lacks the character 'Œ'" in cli("worksheets", "books", "--write-fmt", "--force", status=1).stderr
    toml.unlink()
    assert listed(cli)[0]["BOOKS"]["pages"] == [[{"tag": 3, "label": "Année", "help": "", "default": ""}]]


def through_files(sheet, folder):
    for path in folder.glob("*.FMT"):
        path.unlink()
    for letter, page in zip("ABCDEFGH", to_native(sheet, FieldTable(), str.encode), strict=False):
        (folder / f"{letter}W.FMT").write_bytes(page_bytes(page, "W"))
    (native,) = read_native(DatabasePaths(folder / "W.MST"), FieldTable()).sheets
    return from_native(native, pytest.fail)


words = st.text("abc:", min_size=1, max_size=6)
small = st.integers(0, 3)
fields = st.builds(SheetField, st.integers(1, 99), words, st.integers(1, 5), small, small, words, words, small)


@given(st.lists(fields, min_size=1, max_size=4, unique_by=lambda item: item.tag).filter(lambda items: items[0].down))
def test_positions_survive_the_native_form(tmp_path_factory, items):
    sheet = Worksheet("W", [SheetPage(items)])
    assert through_files(sheet, tmp_path_factory.getbasetemp()) == sheet


def test_a_page_too_long_for_dos_becomes_several(tmp_path):
    again = through_files(Worksheet("W", [SheetPage([SheetField(tag, "x") for tag in range(1, 31)])]), tmp_path)
    assert [len(page.field) for page in again.page] == [19, 11]


def test_gesp_keeps_its_fields_and_help_in_the_native_form(tmp_path):
    (sheet,) = read_worksheets(shipped("GESP.worksheets.toml"))
    again = through_files(sheet, tmp_path)
    assert [(item.tag, item.help.split()) for item in again.fields()] == [
        (item.tag, item.help.split()) for item in sheet.fields()
    ]


def test_a_native_print_worksheet_prints_and_tells_what_is_not_done(books, cli):
    books.with_name("APR.FMT").write_bytes(
        print_file(at1="2/3", at3="*Our books", at6="v2/", at7="30", at11="7", at14="Y")
    )
    settings = listed(cli)[0]["PR"]["settings"]
    assert (settings["titles"], settings["width"], settings["mfn"]) == (["Our books"], 30, "2/3")
    result = cli("print", "books", "--worksheet", "pr")
    assert result.stdout.split() == ["Our", "books", "Page", "7", "-" * 30, "Adams", "Brown"]
    assert "sort worksheets are not read" in result.stderr


def test_a_faulty_print_setting_is_named(books):
    books.with_suffix(".fdt").write_text("not an FDT")
    books.with_name("APR.FMT").write_bytes(print_file(at8="two"))
    with isis.open(books) as db, pytest.raises(isis.IsisError, match=r"APR\.FMT: 'Setting 8' must be a number"):
        db.report(books.with_name("out.txt"), worksheet="PR")
