import json
import os
import subprocess
import sys

import pytest

import isis
from isis.text.plain import printable
from tests.samples import BOOKS, make


def test_info(books, cli):
    with isis.open(books, "r+") as db:
        db.delete(1)
    text = " ".join(cli("info", "books").stdout.split())
    for part in ("dos (packed, keys 10/30)", "cp850", "3 active, 1 deleted", "1 changed record pending", "books.fdt"):
        assert part in text
    assert json.loads(cli("info", "books", "--json").stdout).items() >= {"records": 3, "index": "stale"}.items()


def test_info_refuses_a_truncated_master(books, cli):
    books.write_bytes(books.read_bytes()[:300])
    assert "cut short" in cli("info", "books", status=1).stderr


def test_show(books, cli):
    assert cli("show", "books", "--mfn", "3").stdout == (
        "MFN 3\n   24  Études sur la végétation\n   26  ^aGenève\n   69  <plant life>\n\n"
    )
    books.with_suffix(".PFT").write_text("mfn(1)")
    books.with_name("other.pft").write_text("v24")
    assert cli("show", "books", "--mfn", "4,1-2,3-99").stdout == "41234"
    assert (
        cli("show", "books", "--mfn", "2", "--format", "@OTHER", "--width", "12").stdout == "Plants \nwithout \nwater"
    )
    assert json.loads(cli("show", "books", "--mfn", "2", "--json").stdout)["fields"] == list(map(list, BOOKS[1]))


@pytest.mark.parametrize(
    ("options", "status", "message"),
    [
        (["--mfn", "9"], 1, "there is no record 9"),
        (["--mfn", "3-1"], 2, "runs upwards"),
        (["--mfn", "x"], 2, "such as 1-10,15"),
        (["--format", "@none"], 1, "no such format"),
        (["--format", "v1,("], 1, "line 1, column 5"),
        (["--encoding", "none"], 1, "no text encoding"),
    ],
)
def test_show_refuses(books, cli, options, status, message):
    assert message in cli("show", "books", *options, status=status).stderr


def test_terms(books, cli):
    assert cli("terms", "books", "--from", "plant", "--limit", "2").stdout == "PLANT LIFE\t2\nPLANTS\t2\n"
    assert json.loads(cli("terms", "books", "--from", "zola", "--json").stdout) == [
        {"term": "ZOLA, ADA", "postings": 1}
    ]
    assert json.loads(cli("terms", "books", "--from", "zz", "--json").stdout) == []


def test_create(books, cli):
    books.with_name("bad.fdt").write_text("no numbers")
    assert "bad.fdt, line 1" in cli("create", "a/NEW", "--fdt", "bad.fdt", status=1).stderr
    assert not books.with_name("a").exists()
    cli("create", "a/NEW", "--fdt", "books.fdt")
    assert (books.parent / "a" / "NEW.FDT").read_bytes().startswith(b"W:BOOKS\r\n")
    assert "--force" in cli("create", "a/new", status=1).stderr


def test_a_terminal_is_shown_control_characters():
    assert printable("a\x1b[2J\x9b\r\nb\t\udc81\u202e") == "a\\x1b[2J\\x9b\nb\t\\x81\\u202e"


def test_output_is_utf8_in_any_locale_and_a_closed_pipe_is_quiet(tmp_path):
    path = make(tmp_path / "db", [[(1, "é" * 2000)]] * 200)
    command = [sys.executable, "-c", "from isis.cli.main import main; main()", "show", path, "--format", "v1"]
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment) as process:
        assert process.stdout.read(2) == "é".encode()
        process.stdout.close()
        assert process.stderr.read() == b""
