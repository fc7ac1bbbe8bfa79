import isis
from isis.definition.fdt import FieldDefinition, FieldType, parse_fdt
from isis.definition.settings import Settings
from isis.definition.worksheets import SheetField, read_worksheets
from isis.system.paths import DatabasePaths
from tests.isis.menu.driver import RECORDS, drive, found, stored
from tests.worksheets import write_books_worksheet


def test_from_nothing_to_a_printed_record_by_keys_alone(tmp_path):
    @drive(tmp_path)
    async def _(user):
        await user.press("d", "c")
        await user.type("LIB<enter><enter>")
        await user.type("<enter>Title<pagedown><enter>Author<enter><enter><enter>r<pagedown>")
        await user.type("<enter>Year<enter>4<enter>n<pagedown><escape>x")
        assert "(2)Author:" in user.screen
        await user.type("x<f2>v1,' / ',v2+|; |")
        await user.until("Title / Author")
        await user.press("f8", "x")
        assert "LIB is ready for data entry." in user.screen
        await user.type("xenWatr<enter>Smith%Jones<enter>1995<enter>x")
        assert "Record 1 is saved." in user.screen
        await user.type("e1<enter>m<backspace>er<pagedown>xxsswater * jones<enter>")
        assert "Records found: 1" in user.screen
        await user.press("d")
        assert "Water / Smith; Jones" in user.screen
        await user.type("xxpo<enter>")
        assert "Entries printed: 1" in user.screen

    assert stored(tmp_path) == {1: [(1, "Water"), (2, "Smith"), (2, "Jones"), (3, "1995")]}
    assert found(tmp_path, "watr") == []
    assert "Water / Smith; Jones" in (tmp_path / "LIB.txt").read_text()


def test_giving_up_at_the_fdt_leaves_no_files(tmp_path):
    @drive(tmp_path)
    async def _(user):
        await user.type("dcLIB<enter><enter><enter>Title<pagedown><escape><escape>")
        assert "Leave without saving" in user.screen
        await user.type("y")

    assert list(tmp_path.iterdir()) == []


def test_the_table_editor_has_the_line_commands(books):
    @drive(books)
    async def _(user):
        await user.type("duab2<enter>Code<pagedown>")
        assert "Field 2 is there already." in user.screen
        await user.type("<f2>9<enter><enter><enter>p<enter><enter>99-A<enter>")
        await user.type("edt<enter>c<enter>Name<pagedown>x")

    assert parse_fdt(books.with_suffix(".fdt").read_text()).fields == [
        FieldDefinition(9, "Code", 100, FieldType.PATTERN, subfields="99-A"),
        FieldDefinition(1, "Name", 40, subfields="s"),
        FieldDefinition(2, "Author", 30, repeatable=True),
    ]


def test_a_changed_fst_is_checked_and_offers_to_reindex(books):
    @drive(books)
    async def _(user):
        await user.type("dui<enter>b3<enter><enter>v3(<enter>")
        assert "line 1, column" in user.screen
        await user.type("<f2>v3<enter>xy")
        assert "Records indexed: 3" in user.screen

    assert found(books, "1985") == [2]


def test_the_format_editor_previews_records_and_points_at_errors(books):
    @drive(books)
    async def _(user):
        await user.type("dufshort<enter><f2>v3,'!'<f4>")
        await user.until("1985!")
        await user.type(",zz")
        await user.until("line 1, column 8")
        await user.type("<f5><f6>")
        await user.type("<f8>")
        assert "Save the format all the same?" in user.screen
        await user.type("n<end><backspace><backspace><backspace><f8>")

    assert books.with_name("short.pft").read_text() == "v3,'!'"


def test_worksheets_are_laid_out_copied_and_deleted(books):
    native = books.with_name("Abooks.fmt")
    native.write_bytes(b"\x01native")

    @drive(books)
    async def _(user):
        await user.type("duc<enter>d<enter>s0<enter>2<enter>m<enter><enter>2000<enter>Four digits<enter>")
        await user.type("na0<enter>End<enter>cx")
        await user.type("d<enter>other<enter>ebooks<enter>yg<enter>copy<enter>j<enter>copy<enter>kcopy<enter>yb")
        assert "Format: books, copy" in user.screen
        assert "FST: books " in user.screen

    (sheet,) = read_worksheets(books.with_suffix(".worksheets.toml"))
    assert sheet.name == "other"
    assert sheet.page[0].field[1] == SheetField(3, "(3)Year:", 4, 0, 2, "2000", "Four digits")
    assert sheet.page[1].field == [SheetField(label="End", indent=37)]
    assert native.read_bytes() == b"\x01native"


def test_a_field_added_to_the_fdt_is_offered_for_the_worksheet(books):
    write_books_worksheet(books.parent)
    native = books.with_name("bbooks.fmt").read_bytes()

    @drive(books)
    async def _(user):
        await user.type("duab9<enter>Code<pagedown>x")
        assert "Add to the worksheet BOOKS: (9) Code?" in user.screen
        await user.type("ywout<enter>")
        assert "Files written: 2" in user.screen

    (sheet,) = read_worksheets(books.with_suffix(".worksheets.toml"))
    assert [item.tag for item in sheet.fields()] == [1, 3, 2, 9]
    assert books.with_name("bbooks.fmt").read_bytes() == native
    assert b"(9)Code:" in (books.with_name("out") / "bbooks.fmt").read_bytes()


def test_reinitialising_asks_twice_and_keeps_a_backup_that_restores(books):
    books.with_suffix(".bkp").write_bytes(b"an earlier backup")
    Settings(DatabasePaths(books)).save(use_stopwords=False)

    @drive(books)
    async def _(user):
        await user.type("diyn")
        assert "Records: 3" in user.screen
        await user.type("iyy")
        assert user.reads("books-1.bkp")
        await user.type("<enter>r")
        assert "Records: 0" in user.screen
        assert "Records unlocked: 0" in user.screen
        assert Settings(DatabasePaths(books)).flag("use_stopwords") is False
        await user.type("xmrbooks-1<enter>ry")
        assert "Records loaded: 3" in user.screen

    assert list(stored(books).values()) == RECORDS
    assert books.with_suffix(".bkp").read_bytes() == b"an earlier backup"
    with isis.open(books) as db:
        assert db.search("soil") == [2, 3]
