"""A format that is given by its path, from a folder that holds the user's other files."""

import os
import sys

import pytest

import isis
from tests.samples import copy_fixture, link, make


@pytest.fixture
def show(cli, tmp_path):
    """Runs a format from downloads/ on the first book."""
    copy_fixture("saved-work", tmp_path / "books")
    make(tmp_path / "downloads/readers", [[(1, "my diary")]])
    (tmp_path / "downloads/parts").mkdir()
    files = {"notes.txt": "'my diary'", "notes": "'my diary'", "PART.PFT": "'a',@parts/b,", "parts/b.pft": "'b'"}
    for name, text in files.items():
        (tmp_path / "downloads" / name).write_text(text)

    def run(text, *options, status=0):
        (tmp_path / "downloads/given.pft").write_text(text)
        return cli("show", "books", "--mfn", 1, "--format", "@downloads/given", *options, status=status).output

    return run


def test_it_includes_the_formats_beside_it_and_those_of_the_database(show):
    assert show("@part,@books,") == "ab001 The Water balance of plants\n"


@pytest.mark.parametrize(
    "text",
    [
        "cat('notes.txt')",
        "cat('../downloads/notes.txt')",
        "cat('{downloads}/notes.txt')",
        "ref(['readers']1,v1)",
        "ref(['../downloads/readers']1,v1)",
        "@notes.txt,",
        "@notes,",
        "@../downloads/notes.txt,",
    ],
)
def test_it_reads_nothing_else_there_unless_allowed(show, text, tmp_path):
    text = text.format(downloads=tmp_path / "downloads")
    refusal = show(text, status=1)
    assert "lies outside the database's folder" in refusal
    assert "diary" not in refusal
    assert "my diary" in show(text, "--allow", "downloads")


def test_a_link_named_like_a_format_is_not_one(show, tmp_path):
    link(tmp_path / "downloads/notes.txt", tmp_path / "downloads/link.pft")
    assert "not a .PFT file" in show("@link,", status=1)


def test_a_file_that_is_nowhere_is_empty(show):
    assert show("'<',cat('absent.txt'),'>'") == "<>"


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has network paths")
def test_a_network_path_is_refused_without_being_looked_at(db, monkeypatch):
    looked_at, realpath = [], os.path.realpath
    monkeypatch.setattr(os.path, "realpath", lambda path: looked_at.append(str(path)) or realpath(path))
    with pytest.raises(isis.FormatError, match="lies outside"):
        isis.Format(r"cat('\\server\share\notes.txt')").render(db[1], db=db)
    assert not [path for path in looked_at if "server" in path]
