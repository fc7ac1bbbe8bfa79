"""After a kill or a failure at any write or rename of any task, the old state or the new one opens."""

import errno
import os
import shutil
import sys
from itertools import count

import pytest

import isis
from isis.core.stage import staged
from isis.definition.settings import Settings
from isis.errors import file_error
from isis.system import disk
from isis.system.paths import find_database
from tests.public_tasks import TASKS
from tests.samples import BOOKS, FST, copy_fixture, index_of, link, make, overwrite, records_of, snapshot

WRITERS = [name for name in TASKS if name not in ("iterate", "export_a_range", "check")]
TRANSACTIONS = ("compact", "reindex", "change", "append")
PUBLIC = "[public]\nfields = [24]\n"
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="Windows has access lists instead")


@pytest.fixture
def folder(tmp_path):
    for name, records, encoding in (("db", BOOKS, "cp850"), ("other", [[(24, "Ñandú")]], "cp1252")):
        path = make(tmp_path / "work" / name, records, encoding=encoding)
        path.with_suffix(".fst").write_text(FST if name == "db" else "7 0 v24")
        with isis.open(path, "r+") as db:
            db.reindex()
        path.with_suffix(".toml").write_text(path.with_suffix(".toml").read_text() + PUBLIC)
    with isis.open(tmp_path / "work" / "db", "r+") as db:
        db.delete(2)
        db.backup()
    for name in ("out.iso", "out.txt", "out.bkp"):
        (tmp_path / "work" / name).write_text("an earlier one")
    return tmp_path / "work"


def watch(monkeypatch, on_change):
    def watched(real):
        def call(subject, *arguments):
            on_change(getattr(subject, "path", subject))
            return real(subject, *arguments)

        return call

    for owner, names in ((disk.File, ("write", "truncate")), (disk, ("rename", "remove", "remove_folder"))):
        for name in names:
            monkeypatch.setattr(owner, name, watched(getattr(owner, name)))


def database_state(path):
    try:
        paths = find_database(path)
    except isis.IsisError:
        return None
    with isis.open(path) as db:
        records = {record.mfn: record.fields for record in db}
        return records, index_of(db), db.encoding, paths.find("fst").read_text(), Settings(paths).values["public"]


def state_of(folder):
    """Each database, and each other output, must be old or new by itself."""
    outputs = {name: (folder / name).read_bytes() for name in ("out.iso", "out.txt", "out.bkp")}
    return outputs | {name: database_state(folder / name) for name in ("db", "other", "new/db")}


def assert_old_or_new(folder, old, new):
    before, seen = snapshot(folder), state_of(folder)
    assert snapshot(folder) == before
    assert [name for name in seen if seen[name] not in (old[name], new[name])] == []
    for name in ("db", "other", "new/db"):
        if seen[name]:
            isis.open(folder / name, "r+").close()
    assert state_of(folder) == seen
    assert not [*folder.glob(".*/.manifest"), *folder.glob("new/.*/.manifest")]
    return seen


def visible(files):
    """A stage counts only once it has its manifest."""
    manifests = [name for name in files if name.endswith(".manifest") and name.count(".new-") == 1]
    committed = {name.removesuffix(".manifest") for name in manifests}
    hidden = [name for name in files if os.sep + "." in os.sep + name]
    return {name: data for name, data in files.items() if name not in hidden or name.startswith(tuple(committed))}


@pytest.mark.parametrize("name", WRITERS)
def test_a_kill_at_any_step(folder, monkeypatch, tmp_path, name):
    old, wrecks = state_of(folder), {}

    def on_change(path):
        files = snapshot(folder)
        wrecks.setdefault(str(sorted(visible(files).items())), files)

    with monkeypatch.context() as patch:
        watch(patch, on_change)
        TASKS[name](folder)
    new = state_of(folder)
    assert wrecks
    assert new != old
    # Each step of a transaction is the journal's tests' to try. Here its first and last ones will do.
    if name in TRANSACTIONS:
        wrecks = dict([*wrecks.items()][:2] + [*wrecks.items()][-3:])
    for number, files in enumerate(wrecks.values()):
        wreck = tmp_path / str(number)
        for file_name, content in files.items():
            (wreck / file_name).parent.mkdir(parents=True, exist_ok=True)
            (wreck / file_name).write_bytes(content)
        assert_old_or_new(wreck, old, new)


@pytest.mark.parametrize("name", WRITERS)
def test_a_failure_at_any_step_in_the_folder(folder, monkeypatch, tmp_path, name):
    old, finished = state_of(folder), shutil.copytree(folder, tmp_path / "finished")
    steps = []
    with monkeypatch.context() as patch:
        watch(patch, steps.append)
        TASKS[name](finished)
    new = state_of(finished)
    # Most steps are on the stage, where one failure is like another. The last ones put it in place.
    for failing in sorted({len(steps) // 2, *range(max(0, len(steps) - 11), len(steps), 4)}):
        work, numbers = shutil.copytree(folder, tmp_path / str(failing)), count()

        def on_change(path, failing=failing, numbers=numbers):
            if next(numbers) == failing and not path.is_dir():
                raise file_error(OSError(errno.ENOSPC, "No space"), path)

        with monkeypatch.context() as patch:
            watch(patch, on_change)
            try:
                TASKS[name](work)
                is_done = True
            except isis.IsisError:
                is_done = False
        assert assert_old_or_new(work, old, new) == new or not is_done


class KilledError(BaseException):
    pass


def interrupt_a_restore(folder, monkeypatch, target):
    """Just after the new master has moved in."""
    real = disk.rename

    def rename(source, destination):
        real(source, destination)
        if (source.parent / ".manifest").exists() and source.suffix == ".mst":
            raise KilledError

    with monkeypatch.context() as patch:
        patch.setattr(disk, "rename", rename)
        with pytest.raises(KilledError):
            isis.restore(target, folder / "db.bkp", force=True)


def test_files_copied_over_an_interrupted_replacement_are_kept(folder, monkeypatch):
    monday = {path: path.read_bytes() for path in folder.glob("other.*")}
    interrupt_a_restore(folder, monkeypatch, folder / "other")
    for path, content in monday.items():
        path.write_bytes(content)
    before = snapshot(folder)
    for mode in ("r", "r+"):
        with pytest.raises(isis.DamagedError, match="changed or copied back since"):
            isis.open(folder / "other", mode)
    assert snapshot(folder) == before
    shutil.rmtree(next(folder.glob(".other.new-*")))
    assert records_of(folder / "other") == {1: [(24, "Ñandú")]}


def linked(folder, name):
    (desk := folder.with_name("desk")).mkdir()
    for path in folder.glob(f"{name}.*"):
        link(path, desk / path.name)
    return desk / name


def test_a_replacement_follows_links(folder, monkeypatch):
    desk, whole = linked(folder, "other"), records_of(folder / "db")
    interrupt_a_restore(folder, monkeypatch, desk)
    assert records_of(desk) == records_of(folder / "other") == whole
    isis.open(desk, "r+").close()
    assert all(path.is_symlink() for path in desk.parent.iterdir())
    assert records_of(desk) == whole
    link(folder / "out.iso", desk.with_name("out.iso"))
    with isis.open(desk) as db:
        db.export(desk.with_name("out.iso"), force=True)
    assert b"Zola" in (folder / "out.iso").read_bytes()


def test_a_journal_lies_beside_the_real_master(folder, monkeypatch):
    desk, seen = linked(folder, "db"), set()
    watch(monkeypatch, seen.add)
    with isis.open(desk, "r+") as db:
        db.add([(24, "x")])
    assert {path for path in seen if path.suffix == ".jnl"} == {folder / "db.jnl"}


@posix_only
@pytest.mark.parametrize("name", WRITERS)
def test_permissions_and_the_group_stay(folder, monkeypatch, name):
    group = 4242 if os.geteuid() == 0 else os.getegid()
    (folder / "out.bkp").unlink()
    for path in folder.iterdir():
        os.chown(path, -1, group)
        path.chmod(0o660)
    seen = set()

    def on_change(path):
        if path.suffix == ".jnl" and path.parent == folder:
            seen.add((path.stat().st_mode & 0o777, path.stat().st_gid))

    watch(monkeypatch, on_change)
    TASKS[name](folder)
    seen |= {(path.stat().st_mode & 0o777, path.stat().st_gid) for path in folder.iterdir() if path.is_file()}
    assert seen == {(0o660, group)}


def test_nothing_is_replaced_by_nothing(folder):
    (folder / "table.csv").write_text("mfn,24\nB-1,First\n")
    (folder / "header.csv").write_text("mfn,24\n")
    old = state_of(folder)
    for source in ("table.csv", "header.csv"):
        with pytest.raises(isis.IsisError, match="no record could be loaded"):
            isis.import_file(folder / source, folder / "other", force=True)
    with isis.open(folder / "db") as db, pytest.raises(isis.IsisError, match="no record could be written"):
        db.export(folder / "other.mst", query="nowhere", force=True)
    assert state_of(folder) == old


def test_the_targets_own_choice_of_public_fields_wins(folder):
    (folder / "db.toml").write_text('encoding = "cp850"\n[public]\nfields = [24, 70]\n')
    for name in ("export", "import_file", "repair", "restore", "create"):
        TASKS[name](folder)
        assert database_state(folder / "other")[-1] == {"fields": [24]}
    (folder / "other.toml").write_text("[public]\nfields = [24")
    with pytest.raises(isis.IsisError, match="which fields are private"):
        TASKS["create"](folder)


@pytest.mark.parametrize("name", ["DB.JNL", "Db.Xrf", "db.print.toml", "db.stw", "BRIEF.PFT", "OTHER.IFP", "hard"])
def test_no_output_lands_on_a_file_of_a_database(folder, name):
    os.link(folder / "db.l01", folder / "hard")
    before = snapshot(folder)
    with isis.open(folder / "db") as db:
        for task in (db.backup, lambda target, force: db.export(target, to="iso", force=force)):
            with pytest.raises(isis.IsisError, match="part of the database"):
                task(folder / name, force=True)
    assert snapshot(folder) == before


def test_no_export_replaces_a_database_that_its_format_reads(folder):
    (folder / "join.fst").write_text("24 0 ref->other(1,v24)")
    with isis.open(folder / "db") as db, pytest.raises(isis.IsisError, match="uses this database"):
        db.export(folder / "other.mst", fst=folder / "join.fst", force=True)


def test_an_abandoned_stage_is_cleared_away(folder):
    (stage := folder / ".other.new-0123456789ab").mkdir()
    (stage / ".lock").touch()
    TASKS["create"](folder)
    assert not list(folder.glob(".*"))


@pytest.mark.parametrize("names_its_encoding", [True, False])
def test_a_backup_from_before_a_conversion_is_not_garbled(folder, names_its_encoding):
    whole = records_of(folder / "db")
    if not names_its_encoding:
        overwrite(folder / "db.bkp", 32, bytes(32))
    with isis.open(folder / "db", "r+") as db:
        db.recode("cp1252" if names_its_encoding else "utf-8")
    assert isis.restore(folder / "db", force=True).encoding == "cp850"
    assert records_of(folder / "db") == whole


def test_a_subfolder_that_is_copied_with_its_unfinished_write_still_recovers(folder):
    inner = copy_fixture("unfinished-journal", folder / "inner")
    whole = records_of(inner)
    with staged(find_database(folder / "other"), force=True) as stage:
        shutil.copytree(inner, stage.folder / "inner")
        make(stage.master, [])
    assert records_of(inner) == whole
