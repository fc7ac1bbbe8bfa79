import isis
from isis.definition.settings import Settings
from isis.report.worksheets import KeyChoice, saved_worksheets
from isis.system.paths import DatabasePaths
from tests.isis.menu.driver import RECORDS, drive, found, make_books, stored


def test_search_sets_history_formats_and_saved_hits(books):
    @drive(books)
    async def _(user):
        await user.type("ss(water<enter>")
        assert "expected ')'" in user.screen
        await user.type("water<enter>s#1 * soil<enter>pboth<enter>fv3<enter>r1<enter>")
        assert "1990" in user.screen
        assert "1995" in user.screen
        await user.type("xg2<enter><enter>")
        assert "Set #3. Records found: 1" in user.screen
        await user.type("tdes<f2>pla<f2>soi<f3><enter><enter>")
        assert "Records found: 1    (DESERT + PLANTS) * SOIL" in user.screen

    @drive(books)
    async def _(user):
        await user.type("so<enter>d")
        assert "3: Water and soil" in user.screen
        assert "plants" not in user.screen


def test_records_and_terms_are_paged_both_ways(tmp_path):
    books = make_books(tmp_path, [[(1, f"Book {n}"), (2, f"N{n:03}")] for n in range(1, 101)])

    @drive(books)
    async def _(user):
        for keys, shown in [("sb<enter>", "21-40 /"), ("e", "81-100 /"), ("b", "61-80 /"), ("g7<enter>", "7-26 /")]:
            await user.type(keys)
            assert shown in user.screen
        await user.type("xtau=n050<up><f2><pagedown><enter>")
        assert "? AU=N049" in user.screen


def test_print_worksheets_are_previewed_saved_and_never_overwrite_unasked(books):
    output = books.with_suffix(".txt")
    output.write_text("precious")

    @drive(books)
    async def _(user):
        await user.type("pr<enter>water<enter>pAuthors<pagedown>sv2<enter><enter>y<pagedown>v")
        assert user.screen.index("\nBrown") < user.screen.index("\nJones")
        assert "Desert" not in user.screen
        await user.type("xwmine<enter>o<enter>n")
        assert output.read_text() == "precious"
        await user.type("obooks.mst<enter>")
        assert user.reads("part of the database")

    @drive(books)
    async def _(user):
        await user.type("pu<enter>o<enter>y<enter>oout.pdf<enter>")

    assert saved_worksheets(DatabasePaths(books))["mine"].keys == [KeyChoice("v2", 0, True)]
    assert output.read_text().count("Water plants") == 2
    assert books.with_name("out.pdf").read_bytes().startswith(b"%PDF")


def test_inverted_file_services(books):
    with isis.open(books, "r+") as db:
        db.add([(1, "Fire")])

    @drive(books)
    async def _(user):
        assert "To index: 1" in user.screen
        await user.type("iu")
        assert "Records indexed: 1" in user.screen
        await user.type("<enter>fy")
        assert "Records indexed: 4" in user.screen
        await user.type("<enter>p<enter>d<enter>t")
        assert "2  WATER" in user.screen

    assert "       2  SOIL\n" in books.with_name("books-terms.txt").read_text()
    assert "FIRE 4 1 1 1" in " ".join(books.with_name("books-postings.txt").read_text().split())


def test_a_remedy_is_a_letter_and_not_a_command(books):
    with isis.open(books, "r+") as db:
        db.add([(1, "Fire")])

    @drive(books)
    async def _(user):
        await user.type("ssfire<enter>")
        assert user.reads("Update it with: U in ISISINV")


def test_master_file_services(books):
    @drive(books)
    async def _(user):
        await user.type("me1-2<pagedown><enter><enter>b<enter><enter>ibooks.iso<enter><pagedown>a<enter>")
        assert found(books, "desert") == [2, 5]
        await user.type("cy")
        assert "Deleted records removed: 0" in user.screen
        await user.type("<enter>ibooks.iso<enter><pagedown>ry<enter>")
        assert list(stored(books).values()) == RECORDS[:2]
        await user.type("rbooks<enter>nold<enter><enter>")
        assert "Data base: old  Records: 3" in user.screen
        await user.type("xcbooks<enter>")
        assert "Data base: books  Records: 2" in user.screen

    assert len(stored(books.with_name("old"))) == 3


def test_a_migration_is_reported_and_its_database_opened(books):
    @drive(books)
    async def _(user):
        await user.type("mm<pagedown>")
        assert "Records found: 3. Loaded: 3." in user.screen
        await user.type("<enter>yxui")
        assert user.reads("migrated")
        assert "utf-8" in user.screen

    assert (books.with_name("migrated") / "books.mrc").read_bytes().count(b"\x1d") == 3


def test_settings_are_checked_and_saved(books):
    @drive(books)
    async def _(user):
        await user.type("usn<enter>nonsense<enter>")
        assert "nonsense" in user.screen
        assert Settings(DatabasePaths(books)).flag("use_stopwords") is None
        await user.type("<f2><enter>i")
        assert "cp850" in user.screen
        await user.type("<enter>c")
        assert "Records checked: 3. Faults: 0" in user.screen

    assert Settings(DatabasePaths(books)).flag("use_stopwords") is False


def test_reading_as_another_encoding_is_previewed_and_never_taken_for_converting(tmp_path):
    books = make_books(tmp_path, [[(1, "Études générales".encode("cp1252").decode("cp850"))]])

    @drive(books)
    async def _(user):
        await user.type("ue")
        assert "cp1252  Études générales" in user.screen
        await user.type("utf-8<enter>")
        assert "The records are not in utf-8" in user.screen
        await user.type("<enter>ecp1252<enter>")
        assert user.reads("cp850 ╔tudes gÚnÚrales cp1252 Études générales")
        assert Settings(DatabasePaths(books)).text("encoding") == "cp850"
        await user.type("<f8>y")

    assert (stored(books)[1], found(books, "etudes")) == ([(1, "Études générales")], [1])


def test_converting_is_previewed_and_offered_for_a_character_that_is_lacking(tmp_path):
    books = make_books(tmp_path, [[(1, "Études")]])

    @drive(books)
    async def _(user):
        await user.type("uv<enter>")
        assert user.reads("From cp850 to utf-8")
        assert "Études" in user.screen
        await user.type("<enter><escape>")
        assert Settings(DatabasePaths(books)).text("encoding") == "cp850"
        await user.type("xee1<enter>m œ<f8>")
        await user.type("u<f8><enter>")
        assert "Record 1 is saved." in user.screen

    assert Settings(DatabasePaths(books)).text("encoding") == "utf-8"
    assert (stored(books)[1], found(books, "etudes")) == ([(1, "Études œ")], [1])


def test_a_database_that_cannot_be_opened_can_be_repaired(books):
    books.with_suffix(".xrf").unlink()

    @drive(books)
    async def _(user):
        assert "Error" in user.screen
        await user.type("<enter>urbooks<enter>mended<enter><enter>y")
        assert "Data base: mended  Records: 3" in user.screen


def test_scripts_run_against_the_database(books):
    books.with_name("job.py").write_text("with db:\n    print('[b]', db.add([(1, 'Scripted')]))\n1 / 0\n")

    @drive(books)
    async def _(user):
        await user.type("a")
        assert "ISIS Pascal is not supported" in user.screen
        await user.type("rjob<enter>y")
        assert "[b] 4" in user.screen
        assert user.reads("job.py, line 3")
        await user.type("x")
        assert "Records: 4" in user.screen
