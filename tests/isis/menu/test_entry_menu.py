import os
import threading

import pytest
from textual import events

import isis
from gesp.definition import initialise, shipped
from isis.applications import Application, Choice, Problem
from isis.definition.worksheets import read_worksheets
from isis.exchange.import_job import ImportOptions
from isis.system.paths import DatabasePaths
from tests.isis.menu.driver import RECORDS, drive, found, make_books, stored
from tests.worksheets import write_books_worksheet


def test_fields_are_checked_as_they_are_left(books):
    @drive(books)
    async def _(user):
        for typed, message in [("a%b", "not repeatable"), ("a^xb", "no subfield ^x")]:
            await user.type(("en" if typed == "a%b" else "<f2>") + typed + "<enter>")
            assert message in user.screen
        await user.type("<f2>50\\% off<enter><enter>199x<escape>x")
        assert "Only digits" in user.screen
        await user.type("<backspace>9<f8>")

    assert stored(books)[4] == [(1, "50% off"), (3, "1999")]


def test_a_legacy_record_opens_as_text_and_keeps_what_was_not_edited(tmp_path):
    legacy = [(900, "hidden"), (3, "circa 1900"), (1, "[red]5%\x1b[2J"), (2, " A "), (2, "")]
    books = make_books(tmp_path, [legacy])
    before = books.read_bytes()

    @drive(books)
    async def _(user):
        await user.type("ee1<enter>")
        assert "[red]5\\%\\x1b[2J" in user.screen
        await user.type("m<enter><enter><enter>x")
        assert books.read_bytes() == before
        await user.type("e1<enter>m!<f8>")
        assert "(3) Year: Only digits are allowed." in user.screen
        await user.type("yxsb")
        assert "[red]5%\\x1b[2J!" in user.screen

    assert stored(books)[1] == [*legacy[:2], (1, "[red]5%\x1b[2J!"), *legacy[3:]]


def test_a_long_field_is_shown_whole_while_it_is_typed(tmp_path):
    books = make_books(tmp_path, [[(2, "First " + "word " * 100 + "last"), (3, "1990")]])

    @drive(books)
    async def _(user):
        await user.type("ee1<enter>")
        assert "(2)Author: First word" in user.screen
        assert ("…" in user.screen, "last" in user.screen) == (True, False)
        await user.type("m<enter>!<up>?")
        assert (user.screen.count("word") >= 99, "First" in user.screen, "last!" in user.screen) == (True, True, True)
        assert "Type \\% for a per cent sign." in user.screen
        await user.type("<down><down><backspace>1<f8>y")

    (_tag, text), year = stored(books)[1]
    assert (text.replace("?", "").endswith("word last!"), "?" in text[-80:-10], year) == (True, True, (3, "1991"))


def test_a_record_is_seen_as_it_will_print_before_it_is_saved(books):
    @drive(books)
    async def _(user):
        await user.type("enUnsaved<f5>")
        assert "4: Unsaved" in user.screen
        await user.type("x!<ctrl+c>")
        assert "Leave without saving" in user.screen
        await user.type("n<f8>")

    assert stored(books)[4] == [(1, "Unsaved!")]


def test_characters_that_the_encoding_lacks_become_plain_on_request(books):
    @drive(books)
    async def _(user):
        await user.type("enL’œuf à 5‰<enter>")
        assert "’ → ', œ → oe" in user.screen
        await user.type("<escape>")
        assert "(1) Title: The encoding cp850 lacks: ’ œ ‰" in user.screen
        await user.type("<f8>")
        await user.type("p")

    assert stored(books)[4] == [(1, "L'oeuf à 5%0")]


def test_a_native_worksheet_gives_pages_positions_help_and_defaults(books):
    write_books_worksheet(books.parent)
    books.with_name("ABAD.FMT").write_bytes(b"junk")

    @drive(books)
    async def _(user):
        await user.type("e")
        assert user.reads("BAD is skipped")
        await user.type("n")
        # The heading takes the screen's first line, and a margin its first column.
        lines = user.screen.split("\n")
        assert [lines[1].find("Worksheet: BOOKS"), lines[3].find("Titre"), lines[8].find("Année")] == [1, 5, 40]
        assert lines[8].find("1995") == 50
        await user.type("Eau<f1>")
        assert "page de titre, accentué" in user.screen
        await user.type("<enter><pagedown><enter>Brun<f8>")

    assert stored(books)[4] == [(1, "Eau"), (2, "Brun"), (3, "1995")]


def test_a_global_change_is_previewed_before_it_is_made(books):
    @drive(books)
    async def _(user):
        await user.type("eg'd2','a2#Zola#'<enter><enter><enter>soil<enter><enter>")
        assert user.reads("MFN 2 - 2 Adams + 2 Zola")
        await user.type("<escape>")
        assert found(books, "au=zola") == []
        await user.type("g<pagedown><f8>")
        assert "Changed: 2" in user.screen

    assert found(books, "au=zola") == [2, 3]


def test_keys_typed_during_slow_work_are_kept(books, monkeypatch):
    may_finish = threading.Event()

    class Slow(Application):
        def problems(self, record):
            may_finish.wait(20)
            return []

    monkeypatch.setattr("isis.menu.session.application_for", Slow)

    @drive(books)
    async def _(user):
        user.type_ahead("enTitle<enter>")
        await user.until("Working")
        await user.pilot.press(*"Zola")
        may_finish.set()
        await user.type("<f8>")

    assert stored(books)[4] == [(1, "Title"), (2, "Zola")]


def test_leaving_with_unsaved_work_asks_first(books):
    @drive(books)
    async def _(user):
        await user.type("ee1<enter>m!<ctrl+q>")
        assert "Leave without saving" in user.screen
        await user.type("n<escape>c<enter>")
        assert "Water plants!" in user.screen
        await user.type("cy")
        assert "ISISENT" in user.screen

    assert stored(books)[1] == RECORDS[0]


def test_editing_hits_deleting_and_undeleting(books):
    @drive(books)
    async def _(user):
        await user.type("sswater<enter>xerdy")
        assert "MFN 3" in user.screen
        assert "Record 1 is deleted." in user.screen
        assert found(books, "water") == [3]
        await user.type("m too<pagedown><enter>u1<enter>p")
        assert "Water and soil too" in user.screen

    assert (found(books, "water"), found(books, "too")) == ([1, 3], [3])


def test_defaults_dictionary_terms_and_pasted_lines(books):
    @drive(books)
    async def _(user):
        await user.type("ed<enter><enter>2001<f8>n")
        user.app.post_message(events.Paste("Two\r\nlines"))
        await user.type("<enter><f3>au=j<enter><f8>cnPlain<f8>")

    assert stored(books)[4] == [(1, "Two lines"), (2, "JONES"), (3, "2001")]
    assert stored(books)[5] == [(1, "Plain")]


def test_a_change_by_someone_else_is_merged_not_lost(books):
    @drive(books)
    async def _(user):
        await user.type("ee2<enter>m!")
        with isis.open(books, "r+") as other:
            other.replace(2, [(1, "Desert soil"), (2, "Zola")])
        await user.type("<f8>y")
        assert "Zola" in user.screen
        await user.type("<f8>")

    assert stored(books)[2] == [(1, "Desert soil!"), (2, "Zola")]


def test_a_database_without_definitions_gets_a_worksheet_from_its_tags(tmp_path):
    with isis.create(tmp_path / "bare") as db:
        db.add([(24, "Title"), (70, "A"), (70, "B")])

    @drive(tmp_path)
    async def _(user):
        await user.type("ee1<enter>")
        assert "(70): A%B" in user.screen
        await user.type("a30<enter>new<f8>")
        assert "There is no FST" in user.screen

    assert stored(tmp_path)[1] == [(24, "Title"), (30, "new"), (70, "A"), (70, "B")]


def test_read_only_media_can_be_searched_but_not_edited(books, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)

    @drive(books)
    async def _(user):
        await user.type("sssoil<enter>")
        assert "Records found: 2" in user.screen
        assert "Read-only" in user.screen
        await user.type("xen")
        assert user.reads("is read-only.")


class Rules(Application):
    def problems(self, record):
        return [] if record.get(1).istitle() else [Problem(1, "Use [capitals]")]

    def choices(self, tag):
        return {2: [Choice("Smith"), Choice("Émile")], 3: [Choice("1914", "war"), Choice("1918", "peace")]}.get(tag, [])

    def completed(self, fields, old):
        return [*fields, (9, "changed" if old else "new")]


def test_an_application_warns_offers_choices_and_completes(books, monkeypatch):
    monkeypatch.setattr("isis.menu.session.application_for", Rules)

    @drive(books)
    async def _(user):
        await user.type("enlower<enter>")
        assert "(1) Title: Use [capitals]" in user.screen
        await user.type("Zola%<f4>emi<enter><enter>1914<f4>peace<enter><f8>")
        assert "all the same?" in user.screen
        await user.type("ye1<enter>x")

    assert stored(books)[4] == [(1, "lower"), (2, "Zola"), (2, "Émile"), (3, "1918"), (9, "new")]
    assert stored(books)[1] == RECORDS[0]


def test_a_warning_leads_to_its_field(books, monkeypatch):
    monkeypatch.setattr("isis.menu.session.application_for", Rules)

    @drive(books)
    async def _(user):
        await user.type("enlower<enter>Zola<f8><enter><f2>Upper<f7>")
        assert "There are no warnings." in user.screen
        await user.type("<f8>")

    assert stored(books)[4] == [(1, "Upper"), (2, "Zola"), (9, "new")]


@pytest.mark.parametrize("has_own_file", [True, False])
def test_every_gesp_page_fits_the_screen(tmp_path, has_own_file):
    initialise(DatabasePaths(tmp_path / "GESP.MST"), False, ImportOptions())
    if not has_own_file:
        (tmp_path / "GESP.worksheets.toml").unlink()
    (sheet,) = read_worksheets(shipped("GESP.worksheets.toml"))

    @drive(tmp_path)
    async def _(user):
        await user.type("en<enter><f1>")
        assert "year, month, day" in user.screen
        await user.type("<enter>")
        for page in sheet.page:
            assert [item.label for item in page.field if item.label not in user.screen] == []
            await user.type("<pagedown><pagedown>")


def test_a_library_types_its_own_name_once(tmp_path):
    initialise(DatabasePaths(tmp_path / "GESP.MST"), False, ImportOptions())

    @drive(tmp_path)
    async def _(user):
        await user.type("en")
        assert "UNESCO" not in user.screen
        await user.type("Podor<f8>yn")
        assert "New record" in user.screen
        assert "(1)INPUT CENTRE: Podor" in user.screen


def test_gesp_has_the_reports_pages_and_help_for_every_field():
    (sheet,) = read_worksheets(shipped("GESP.worksheets.toml"))
    assert [[item.tag for item in page.field if item.tag] for page in sheet.page] == [
        [*range(1, 14)],
        [*range(14, 25)],
        [*range(25, 31), 32, 31, *range(33, 39)],
        [*range(39, 51)],
    ]
    assert len({item.help for item in sheet.fields() if item.help}) == 50
