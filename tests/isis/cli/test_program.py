"""The program as a real process: its arguments, its pipes and the bytes that it writes."""

import subprocess
import sys

import pytest

from tests.samples import make

PROGRAM = [sys.executable, "-m", "isis"]


def test_a_query_is_not_taken_for_a_pattern_of_file_names(books):
    books.with_name("water or soil").touch()
    found = subprocess.run([*PROGRAM, "search", books, "water*soil"], capture_output=True, cwd=books.parent)
    assert found.stdout == b"4\n"


def test_variables_are_not_expanded_and_line_ends_are_not_changed(books, monkeypatch):
    monkeypatch.setenv("plant", "expanded")
    literal = "'$plant %plant% é',newline(v1),#"
    path = make(books.with_name("ends"), [[(1, "\r\n")]])
    shown = subprocess.run([*PROGRAM, "show", path, "--format", literal], capture_output=True, check=True)
    assert shown.stdout == "$plant %plant% é\r\n".encode()


@pytest.mark.parametrize("command", [["show"], ["export", "-"]], ids=["text", "bytes"])
def test_a_closed_pipe_ends_it_quietly(tmp_path, command):
    path = make(tmp_path / "long", [[(1, "word " * 2000)]] * 40)
    arguments = [*PROGRAM, command[0], path, *command[1:]]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.read(1)
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 1
