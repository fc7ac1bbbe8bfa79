import gc
import json
import random
import shlex
import tracemalloc

import pytest

import isis
from benchmarks.catalogue import Catalogue
from isis.cli.main import main
from isis.core.handle import core_of
from isis.definition.fdt import FieldDefinition
from isis.definition.worksheets import SheetField, SheetPage, Worksheet
from isis.entry.definitions import save_fields
from isis.entry.sheets import save_worksheets
from isis.maintenance.check import check
from isis.system.budget import KB, PROFILES
from tests.samples import index_of, records_of, snapshot

PS2 = PROFILES["ps2"]
JOBS = {
    "index": "index cat --full",
    "search": "search cat 's$ (F) b$' 'c$ . d$'",
    "free text": "search cat \"? v24:'ba'\"",
    "show": "show cat",
    "print": "print cat --sort v70 --heading v70 --format mhl,v24/ -o out.txt --force",
    "page": "print cat --sort v24 -o out.html --force",
    **{
        f"export {kind}": f"export cat out.{kind} --force"
        for kind in ("iso", "jsonl", "csv", "id", "mrc", "xml", "sqlite")
    },
    **{
        f"import {kind}": f"import source.{kind} new/new --force"
        for kind in ("iso", "jsonl", "csv", "id", "mrc", "xml", "sqlite", "mst")
    },
}


def run(*arguments):
    try:
        main(list(map(str, arguments)))
    except SystemExit as end:
        assert not end.code  # noqa: PT017 (success is an exit too)


def peak_of(work, *arguments):
    gc.collect()
    tracemalloc.start()
    try:
        work(*arguments)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A database larger than the memory, with a copy of it in each kind of file."""
    folder = tmp_path_factory.mktemp("budget")
    Catalogue().write(folder / "cat", 1850)
    run("index", folder / "cat")
    for kind in ("iso", "jsonl", "csv", "id", "mrc", "xml", "sqlite", "mst"):
        run("export", folder / "cat", folder / f"source.{kind}")
    assert (folder / "cat.mst").stat().st_size > PS2.memory
    return folder


@pytest.mark.parametrize("job", JOBS)
def test_a_job_fits_590_kb_and_gives_the_same_result(folder, monkeypatch, capfd, job):
    monkeypatch.chdir(folder)
    arguments = shlex.split(JOBS[job])
    run(*arguments)
    expected = snapshot(folder), capfd.readouterr().out
    run(*arguments, "--profile", "ps2")
    capfd.readouterr()
    assert peak_of(run, *arguments, "--profile", "ps2") <= 590 * KB
    assert (snapshot(folder), capfd.readouterr().out) == expected


def test_work_beyond_the_disk_budget_is_refused_and_changes_nothing(tmp_path, cli):
    Catalogue().write(tmp_path / "cat", 600)
    cli("export", "cat", "cat.iso")
    (tmp_path / "small.toml").write_text('base = "ps2"\ndisk = "260 KB"\n')
    before = snapshot(tmp_path)
    for command in (
        "index cat",
        "print cat --sort v70 -o out.txt",
        "import cat.iso cat --append",
        "import cat.mst n/n",
    ):
        message = cli(*command.split(), "--profile", "small.toml", status=1).stderr
        assert "260 KB of disk (266,240 bytes)" in message
        assert snapshot(tmp_path) == before


def test_the_records_said_to_fit_do_fit(tmp_path, cli):
    (catalogue := Catalogue()).write(tmp_path / "cat", 300)
    (tmp_path / "small.toml").write_text('disk = "1.5 MB"\nmemory = "590 KB"')
    (tmp_path / "cat.toml").write_text('profile = "small.toml"\nencoding = "cp850"')
    cli("index", "cat")
    room = json.loads(cli("info", "cat", "--json").stdout)["more_records"]
    assert f"room for about {room:,} more" in cli("info", "cat").stdout
    with isis.open(tmp_path / "cat", "r+") as db:
        with db.batch():
            for fields in catalogue.records(room):
                db.add(fields)
        db.reindex()
        with pytest.raises(isis.BudgetError), db.batch():  # noqa: PT012
            for fields in catalogue.records(30 * room):
                db.add(fields)
        assert len(db) == 300 + room > 400
        assert not check(core_of(db)).faults


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ([(24, "x" * 1651)], "field 24 takes 1,651 bytes and the profile ps2 allows 1,650"),
        ([(24, "x" * 1650)] * 5, "8,298 bytes and the profile ps2 allows 8,000"),
        ([(tag, "x") for tag in range(1, 202)], "201 fields and the profile ps2 allows 200"),
    ],
)
def test_the_limits_of_dos(tmp_path, fields, cause):
    with isis.create(tmp_path / "db", profile="ps2") as db:
        with pytest.raises(isis.RecordRefusedError, match=cause):
            db.add(fields)
        assert db.add([(24, "x" * 1650)]) == 1


def test_the_limits_of_dos_on_definitions(tmp_path):
    with pytest.raises(isis.BudgetError, match="at most 6 characters"):
        isis.create(tmp_path / "catalog", profile="ps2")
    with isis.create(tmp_path / "db", profile="ps2") as db:
        with pytest.raises(isis.BudgetError, match="201 fields"):
            save_fields(db, [FieldDefinition(tag, "Name", 10) for tag in range(1, 202)])
        with pytest.raises(isis.BudgetError, match="20 fields on one page"):
            save_worksheets(db, [Worksheet("W", [SheetPage([SheetField(tag) for tag in range(1, 21)])])])
        with pytest.raises(isis.BudgetError, match="21 pages"):
            save_worksheets(db, [Worksheet("W", [SheetPage()] * 21)])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("disc = 5", "no key 'disc'"),
        ("disk = 'lots'", "disk must be"),
        ("memory = 9", "at least"),
        ("base = 1", "base"),
    ],
)
def test_a_faulty_profile_is_explained(books, cli, tmp_path, text, cause):
    (tmp_path / "mine.toml").write_text(text)
    assert cause in cli("info", books, "--profile", "mine.toml", status=1).stderr


def titles_in_the_style_of_the_sample(demo, lengthen):
    chance, words = random.Random(1), [word for word in Catalogue().words if word.isascii()][:3000]
    with isis.open(demo, "r+", profile="ps2") as db, db.batch():
        sample, table = list(db), core_of(db).field_table()
        for number in range(len(db), 300):
            fields = dict(sample[number % len(sample)].fields) | {
                10: " ".join(chance.sample(words, 4)).title(),
                49: "N",
            }
            if lengthen:
                fields = {f.tag: " ".join(chance.sample(words, f.length))[: f.length] for f in table.fields} | {49: "N"}
            db.add(sorted(fields.items()))


@pytest.mark.parametrize(("lengthen", "share"), [(False, 0.1), (True, 0.7)])
def test_300_gesp_titles_fit_the_ps2(gesp, cli, tmp_path, lengthen, share):
    gesp("init", "demo", "--sample", "--profile", "ps2")
    titles_in_the_style_of_the_sample(tmp_path / "demo", lengthen)
    cli("index", "demo", "--full", "--profile", "ps2")
    # One title of the sample is a dropped collection.
    assert "299 titles" in gesp("catalogue", "demo", "--profile", "ps2").stdout
    assert peak_of(gesp, "catalogue", "demo", "-o", "catalogue.txt", "--profile", "ps2") <= 590 * KB
    assert peak_of(cli, "index", "demo", "--full", "--profile", "ps2") <= 590 * KB
    cli("print", "demo", "--format", "@LONG", "--sort", "v10", "--profile", "ps2")
    report = ("print", "demo", "--format", "@LONG", "--sort", "v10", "-o", "long.txt", "--profile", "ps2")
    assert peak_of(cli, *report) <= 590 * KB
    info = json.loads(cli("info", "demo", "--json", "--profile", "ps2").stdout)
    assert info["disk_used"] < share * PS2.disk


def test_several_processes_give_what_one_does(tmp_path, cli, monkeypatch):
    from isis.core import shared_work
    from isis.system import workers

    Catalogue().write(tmp_path / "cat", 700)
    with isis.open(tmp_path / "cat", "r+") as db:
        db.replace(500, [(24, "two\nlines"), (3006, "# é")])
        db.delete(7)
    cli("export", "cat", "all.iso")
    data = (tmp_path / "all.iso").read_bytes()
    (tmp_path / "torn.iso").write_bytes(data[:90_000] + data[90_050:])

    def results():
        cli("index", "cat", "--full")
        said = [
            cli(*command.split(), status=int("torn" in command)).output
            for command in (
                "show cat --mfn 3-90,400-",
                "print cat --sort v70",
                "export cat - --to iso",
                "export cat -",
                "import all.iso new --force",
                "import torn.iso torn --force",
            )
        ]
        (tmp_path / "torn.rejects.iso").unlink()
        with isis.open(tmp_path / "cat") as db:
            return said, index_of(db), records_of(tmp_path / "new"), records_of(tmp_path / "torn")

    alone = results()
    monkeypatch.setattr(shared_work, "WORTH_SHARING", 0)
    monkeypatch.setattr(shared_work, "PIECE", 20_000)
    if workers.available(2) < 2:
        pytest.skip("this system cannot share work between processes")
    assert results() == alone

    # The worker that meets the fault dies, and its piece is done again where the error can be told.
    failed = cli("show", "cat", "--format", "f(1/(mfn-600),1,0)/", status=1)
    assert "in record 600, division by zero" in failed.stderr
    assert failed.stdout.count("\n") == 598
