"""The tasks as a program calls them."""

import inspect
import io
import json
import subprocess
import sys

import click
import pytest

import isis
from isis.cli.main import main
from tests.samples import BOOKS

COMMANDS = {
    "import": isis.import_file,
    "repair": isis.repair,
    "restore": isis.restore,
    "export": isis.Database.export,
    "print": isis.Database.report,
    "check": isis.Database.check,
    "compact": isis.Database.compact,
    "backup": isis.Database.backup,
}


@pytest.mark.parametrize("name", COMMANDS)
def test_a_task_takes_each_option_of_its_command(name):
    task = COMMANDS[name]
    parameters = main.get_command(click.Context(main), name).params
    options = {max(p.opts, key=len)[2:].replace("-", "_") for p in parameters if isinstance(p, click.Option)}
    presentation = {"json", "output"}
    given_to_open = {"encoding", "profile"} if "Database" in task.__qualname__ else set()
    assert (options | {"progress"}) - presentation - given_to_open <= set(inspect.signature(task).parameters)


def test_every_public_name_has_a_docstring():
    for name in isis.__all__:
        value = getattr(isis, name)
        assert value.__doc__, name
        for member, content in vars(value).items() if inspect.isclass(value) else ():
            if not member.startswith("_") and (inspect.isfunction(content) or isinstance(content, property)):
                assert content.__doc__, f"{name}.{member}"


def test_tasks_print_nothing_and_report_progress(db, tmp_path, capfd):
    calls = []

    def watched(task, *arguments):
        calls.clear()
        result = task(*arguments, progress=lambda done, total: calls.append(done))
        assert calls, task
        return result

    assert watched(db.export, tmp_path / "all.iso").written == len(BOOKS)
    assert watched(db.report, tmp_path / "all.txt").entries == len(BOOKS)
    assert watched(db.check).sound
    db.delete(1)
    assert watched(db.compact).removed == 1
    assert watched(db.backup) == (tmp_path / "books.bkp", len(BOOKS) - 1)
    assert watched(isis.import_file, tmp_path / "all.iso", tmp_path / "loaded").loaded == len(BOOKS)
    assert watched(isis.repair, db.path, tmp_path / "new" / "saved").complete
    assert watched(isis.restore, tmp_path / "again" / "books", tmp_path / "books.bkp").loaded == len(BOOKS) - 1
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("mfn", "wanted"), [("1,3-", [1, 3, 4]), (2, [2]), ([3, 1, 2], [3, 1, 2]), ([], [])])
def test_records_are_chosen_by_text_or_by_numbers(db, mfn, wanted):
    db.export(stream := io.BytesIO(), mfn=mfn)
    assert [json.loads(line)["mfn"] for line in stream.getvalue().splitlines()] == wanted


def test_a_task_uses_search_sets_but_takes_no_number(db):
    hits = db.search("water")
    assert db.export(io.BytesIO(), query="#1").written == len(hits)
    assert db.export(io.BytesIO(), query="nowhere").notices == ["The search found no records."]
    with pytest.raises(isis.QueryError):
        db.search("#2")


def test_a_report_goes_to_a_text_stream(db):
    db.report(stream := io.StringIO(), format="mfn(1)", sort="f(10-mfn,1,0)", title="Back", page_length=0)
    assert stream.getvalue() == "Back\n\n4\n3\n2\n1\n"


def test_wrong_arguments_are_refused_in_words(db, tmp_path):
    for call in (
        lambda: db.export(tmp_path / "out", to="word"),
        lambda: db.export(io.BytesIO(), mfn=[0]),
        lambda: isis.import_file(tmp_path / "x.iso", db.path, append=True, layout="ffi"),
        lambda: isis.restore(tmp_path / "books.bkp"),
        lambda: db[1].subfield(26, "ab"),
    ):
        with pytest.raises(isis.IsisError):
            call()


def test_a_subfield_comes_from_the_first_occurrence_that_has_it():
    record = isis.Record(1, [(26, "^aParis"), (26, "Lead^Bunesco^c1995")])
    assert [record.subfield(26, code) for code in "abC*z"] == ["Paris", "unesco", "1995", "Paris", ""]
    assert record.subfield(27, "a", "none") == "none"


def test_importing_the_package_loads_no_library():
    code = "import sys, isis; print(*{'click', 'construct', 'lark', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b""


def test_the_package_runs_as_a_module(books):
    assert subprocess.check_output([sys.executable, "-m", "isis", "show", books, "--format=mfn(1)"]) == b"1234"


def test_a_negative_mfn_and_a_text_stream_are_refused(db):
    with pytest.raises(isis.IsisError, match="whole number from 1, unlike -1"):
        db.export(io.BytesIO(), mfn=-1)
    with pytest.raises(isis.IsisError, match="binary stream"):
        db.export(io.StringIO())
