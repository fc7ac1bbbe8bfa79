"""What holds on every screen: the mouse, languages, errors, cancelling, and the command that starts it all."""

import subprocess
import sys

import pytest
from click.testing import CliRunner
from textual.screen import Screen
from textual.widgets import Static

from isis.applications import Application, Service
from isis.cli.main import main
from isis.menu.language import first_language, system_language
from isis.menu.widgets.letter_menu import LetterMenu
from isis.menu.widgets.page import Command
from tests.isis.menu.driver import drive, stored


def test_mouse_and_arrows_work_as_letters_do(books):
    @drive(books, size=(120, 40))
    async def _(user):
        await user.click_on("ISISENT")
        await user.press("down", "down", "enter")
        await user.pilot.click(offset=(30, 2))
        await user.wait()
        await user.type("Clicked")
        await user.click_on("F8 - Save")

    assert stored(books)[4] == [(2, "Clicked")]


def test_the_language_changes_at_once(books):
    @drive(books)
    async def _(user):
        await user.type("lf")
        assert "C - Changer de base de données" in user.screen
        assert "Notices : 3" in user.screen
        await user.type("ifo")
        assert "Notices indexées : 3" in user.screen
        await user.type("<enter>lpx")
        assert "C - Mudar de base de dados" in user.screen


@pytest.mark.parametrize(("setting", "code"), [("pt_BR.UTF-8", "pt"), ("Spanish_Peru.1252", "es"), ("de_DE", "en")])
def test_the_first_language_is_the_systems(monkeypatch, setting, code):
    monkeypatch.setenv("LANGUAGE", setting)
    assert system_language() == code


def test_a_first_start_offers_the_sample_and_the_next_remembers_it_and_the_language(tmp_path):
    preferences = tmp_path / "config" / "menus.toml"

    @drive(tmp_path, preferences=preferences)
    async def _(user):
        assert "N - Start a new, empty GESP" in user.screen
        assert "C - Open an old data base" in user.screen
        await user.type("t<enter>ls")
        assert "G - GESP" in user.screen

    assert first_language(preferences) == "es"
    assert len(stored(tmp_path / "gesp-sample")) > 10

    @drive(tmp_path, preferences=preferences)
    async def _(user):
        await user.type("ngesp-sample<enter>")
        assert "no está vacía" in user.screen
        await user.type("<escape>o")
        assert "G - GESP" in user.screen


@pytest.mark.parametrize("content", ["language = 'xx'", "not toml", "language = 3"])
def test_unusable_preferences_leave_the_systems_language(tmp_path, monkeypatch, content):
    monkeypatch.setenv("LANGUAGE", "pt")
    (tmp_path / "menus.toml").write_text(content)
    assert first_language(tmp_path / "menus.toml") == "pt"


class Faulty(LetterMenu):
    def lines(self):
        return [Command("F", "Fail", lambda: {}["[/b]"])]

    def key_f9(self):
        raise ValueError("in a handler")


class Unbuildable(Screen):
    def compose(self):
        raise ValueError("while composing")


class Fragile(Screen):
    def compose(self):
        yield Static("fragile")

    def on_key(self):
        raise ValueError("on a keystroke")


class WithServices(Application):
    def services(self):
        return [Service("F", "[Faulty]", Faulty), Service("B", "Bad", Unbuildable), Service("G", "Glass", Fragile)]


def test_an_exception_anywhere_is_a_message(books, monkeypatch):
    monkeypatch.setattr("isis.menu.session.application_for", WithServices)

    @drive(books)
    async def _(user):
        assert "F - [Faulty]" in user.screen
        await user.type("ff")
        assert "KeyError: '[/b]'" in user.screen
        for keys, message in [("<enter><f9>", "in a handler"), ("xb", "while composing"), ("gq", "on a keystroke")]:
            user.app.clear_notifications()
            user.type_ahead(keys)
            await user.until(message.split()[-1])
            await user.until("Select")
        await user.until("ISISENT")
        await user.type("sssoil<enter>")
        await user.until("Records found: 2")


def test_cancelled_work_changes_nothing(books):
    books.with_name("endless.py").write_text(
        "with db.batch():\n    db.add([(1, 'x')])\n    while True:\n        try:\n            pass\n"
        "        except Exception:\n            pass\n"
    )

    @drive(books)
    async def _(user):
        user.type_ahead("arendless<enter>y")
        await user.until("━")
        await user.press("escape")
        assert "ISISPAS" in user.screen

    assert len(stored(books)) == 3


def test_without_a_terminal_there_is_help_or_a_refusal(books):
    assert "isis COMMAND --help" in CliRunner().invoke(main, []).output
    refused = CliRunner().invoke(main, ["menu", str(books)])
    assert (refused.exit_code, "need a terminal" in refused.output) == (1, True)


def test_help_does_not_import_textual():
    code = (
        "import sys; from isis.cli.main import main; main([], standalone_mode=False); print('textual' in sys.modules)"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert run.stdout.endswith("False\n")
