"""A stranger's database cannot steer the terminal, whichever command shows it."""

import io
import re
import sys
from contextlib import suppress

import pytest

import isis
from gesp.cli.main import main as gesp_main
from isis.cli.main import main as isis_main
from tests.samples import copy_fixture

# Sets the window's title, in the 7-bit and the 8-bit form, and reverses the text.
STEERING = "\x1b]0;title\x07\x9d0;title\x9c\u202e"
OWN_STYLES = re.compile(r"\x1b\[[0-9;]*m")


class Screen(io.BytesIO):
    def isatty(self):
        return True


@pytest.fixture(scope="module")
def hostile(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hostile")
    with isis.open(copy_fixture("gesp-with-serials", folder / "old")) as old:
        old.export(folder / "gesp/GESP.MST", to_encoding="utf-8")
    (folder / "old/serials").rename(folder / "gesp/serials")
    with isis.open(folder / "gesp", "r+") as db:
        for record in list(db):
            db.replace(record.mfn, [(tag, text + STEERING) for tag, text in record.fields])
        db.reindex()
    return folder / "gesp"


@pytest.mark.parametrize(
    "command",
    [
        *(f"isis export DB - --to {kind}" for kind in ("iso", "marc", "marcxml", "id", "jsonl", "csv")),
        "isis show DB",
        "isis show DB --json",
        "isis terms DB",
        "isis print DB --sort v10 --heading v10",
        f"isis info DB {STEERING}",
        "gesp export DB - --to iso",
        "gesp catalogue DB",
        "gesp validate DB",
        "gesp holdings DB",
        "gesp subscriptions DB",
        "gesp expected DB --json",
        "gesp claim DB --dry-run",
    ],
    ids=ascii,
)
def test_control_characters_are_shown_and_not_sent(hostile, command, monkeypatch):
    screen = io.TextIOWrapper(Screen(), "utf-8")
    monkeypatch.setattr(sys, "stdout", screen)
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setenv("TERM", "dumb")
    program, *arguments = (str(hostile) if word == "DB" else word for word in command.split())
    with suppress(SystemExit):
        {"isis": isis_main, "gesp": gesp_main}[program].main(arguments)
    screen.flush()
    shown = OWN_STYLES.sub("", screen.buffer.getvalue().decode())
    assert "0;" in shown
    assert not set(shown) & set("\x1b\x07\x9c\x9d\u202e")


def test_a_pipe_gets_the_bytes_as_they_are(hostile, cli):
    assert "\x9d0;title\x9c\u202e".encode() in cli("export", hostile, "-", "--to", "marc").stdout_bytes
