"""A fault at every write of a transaction: the database must be as it was before, or as it is after."""

import errno
import os
import random
import shutil
import stat
from itertools import count

import pytest

import isis
from isis.core.handle import core_of
from isis.errors import file_error
from isis.maintenance.check import check
from isis.maintenance.compaction import compact
from isis.system import budget, disk
from tests.samples import FST, make, snapshot, state_of


class Disk:
    """Watches every change. `on_change` may fail it; `durable` is what a power cut is sure to leave."""

    def __init__(self, monkeypatch, folder, on_change):
        self.folder, self.durable = folder, snapshot(folder)
        self.names, self.unsynced = set(self.durable), []
        for owner, name in ((disk.File, "write"), (disk.File, "truncate"), (disk.File, "sync")):
            monkeypatch.setattr(owner, name, self._watched(name, getattr(owner, name), on_change))
        for name in ("remove", "rename", "sync_folder"):
            monkeypatch.setattr(disk, name, self._watched(name, getattr(disk, name), on_change))

    def _watched(self, name, real, on_change):
        def watched(subject, *arguments):
            on_change(self, name, subject, arguments)
            real(subject, *arguments)
            if name in ("write", "truncate"):
                self.unsynced.append((subject.path.name, *arguments))
            elif name in ("sync", "rename"):
                path = subject.path if name == "sync" else arguments[0]
                self.durable[path.name] = path.read_bytes()
                self.unsynced = [change for change in self.unsynced if change[0] != path.name]
            elif name == "sync_folder":
                self.names = set(snapshot(self.folder))

        return watched

    def after_power_cut(self, chance):
        """Any of the unsynced sectors, creations and removals may have reached the disk."""
        present = set(snapshot(self.folder))
        names = [name for name in sorted(self.names | present) if name in self.names & present or chance.random() < 0.5]
        files = {name: bytearray(self.durable.get(name, b"")) for name in names}
        for name, offset, *data in self.unsynced:
            if name in files and not data and chance.random() < 0.5:
                del files[name][offset:]
            for at in range(0, len(data[0]), 512) if name in files and data else ():
                if chance.random() < 0.5:
                    sector = data[0][at : at + 512]
                    files[name] += bytes(max(0, offset + at - len(files[name])))
                    files[name][offset + at : offset + at + len(sector)] = sector
        return files


def edit_and_update(db):
    with db.batch():
        db.replace(3, [(24, "quite another title"), (70, "Somebody with a long name")])
        db.delete(7)
        for number in range(6):
            db.add([(24, f"fresh{chr(97 + number)} common " * 20)])
        db.update_index()


OPERATIONS = {
    "add": lambda db: db.add([(24, "a new record " * 400)]),
    "replace in place": lambda db: db.replace(60, [(24, "short")]),
    "delete": lambda db: db.delete(1),
    "batch": edit_and_update,
    "update": lambda db: db.update_index(),
    "regenerate": lambda db: db.reindex(fst="1 0 v24.3"),
    "compact": lambda db: compact(core_of(db)),
}


@pytest.fixture
def original(tmp_path, monkeypatch):
    # A buffer of three pages makes a transaction write several times before it commits.
    monkeypatch.setitem(budget.PROFILES, "default", budget.Budget(memory=30 * 4096))
    path = make(tmp_path / "original" / "db", [[(24, f"common {chr(97 + n % 26) * (n % 14)} " * 9)] for n in range(60)])
    path.with_suffix(".fst").write_text(FST)
    with isis.open(path, "r+") as db:
        db.reindex()
        db.replace(60, [(24, "a pending change")])
    return path


def copy_of(path, name):
    shutil.rmtree(path.parent.with_name(name), ignore_errors=True)
    return shutil.copytree(path.parent, path.parent.with_name(name)) / path.name


def run(path, operation):
    with isis.open(path, "r+") as db:
        operation(db)


@pytest.mark.parametrize("name", OPERATIONS)
def test_a_kill_or_a_power_cut_at_any_moment(original, monkeypatch, tmp_path, name):
    wrecks, chance = [], random.Random(name)

    def on_change(watcher, change, subject, arguments):
        wrecks.extend([snapshot(watcher.folder), watcher.after_power_cut(chance)])
        if change == "write" and subject.path.name in wrecks[-2]:
            (offset, data), torn = arguments, dict(wrecks[-2])
            old, half = torn[subject.path.name], data[: len(data) // 1024 * 512]
            torn[subject.path.name] = old[:offset].ljust(offset, b"\0") + half + old[offset + len(half) :]
            wrecks.append(torn)

    path = copy_of(original, "work")
    with monkeypatch.context() as patch:
        watcher = Disk(patch, path.parent, on_change)
        run(path, OPERATIONS[name])
    old, new = state_of(original), state_of(path)
    assert old != new
    assert len(wrecks) > 20

    (tmp_path / "wreck").mkdir()
    # Most wrecks are recovered to the very same bytes, which need reading only once.
    states = {}

    def reopened(files):
        wreck = tmp_path / "wreck" / original.name
        for file in list(wreck.parent.iterdir()):
            file.unlink()
        for file_name, content in files.items():
            (wreck.parent / file_name).write_bytes(content)
        seen = state_of(wreck)
        assert snapshot(wreck.parent) == files
        isis.open(wreck, "r+").close()
        recovered = frozenset(snapshot(wreck.parent).items())
        if recovered not in states:
            states[recovered] = state_of(wreck)
        assert (states[recovered], wreck.with_suffix(".jnl").exists()) == (seen, False)
        return seen

    for files in {tuple(sorted((name, bytes(data)) for name, data in w.items())): w for w in wrecks}.values():
        assert reopened(files) in (old, new)
    assert reopened(watcher.after_power_cut(chance)) == new


@pytest.mark.parametrize("lasting", [False, True])
@pytest.mark.parametrize("name", ["add", "batch", "regenerate"])
def test_a_full_disk_at_any_write(original, monkeypatch, name, lasting):
    old = state_of(original)
    for failing in count():
        path, changes = copy_of(original, "work"), count()

        def on_change(watcher, change, subject, arguments, failing=failing, changes=changes):
            if change in ("write", "sync") and ((number := next(changes)) == failing or (lasting and number > failing)):
                raise file_error(OSError(errno.ENOSPC, "No space"), subject.path)

        with monkeypatch.context() as patch:
            Disk(patch, path.parent, on_change)
            try:
                run(path, OPERATIONS[name])
                break
            except isis.IsisError as error:
                message = str(error)
        assert "the disk is full" in message
        assert state_of(path) == old
        if failing % 7 == 0:
            run(path, OPERATIONS[name])
            with isis.open(path) as db:
                assert not check(core_of(db)).faults
    assert failing > 5


def test_a_swallowed_failure_spoils_its_batch(original, monkeypatch):
    def fail(*_):
        raise isis.IsisError("the disk is full")

    def careless(db):
        with db.batch():
            with monkeypatch.context() as patch, pytest.raises(isis.IsisError):
                patch.setattr(disk.File, "write", fail) or db.add([(24, "x" * 30_000)])
            db.add([(24, "and on we go")])

    old = state_of(original)
    with pytest.raises(isis.IsisError, match="whole batch was undone"):
        run(original, careless)
    assert state_of(original) == old


def test_a_journal_is_never_applied_to_files_that_changed_since(original):
    with isis.open(original, "r+") as db, db.batch():
        db.add([(24, "x" * 30_000)])
        journal = original.with_suffix(".jnl").read_bytes()
    run(original, OPERATIONS["add"])
    original.with_suffix(".jnl").write_bytes(journal)
    before = snapshot(original.parent)
    with pytest.raises(isis.DamagedError, match="another program has changed"):
        run(original, OPERATIONS["add"])
    assert snapshot(original.parent) == before


def crash(path):
    """The files as a writer leaves them that dies after it has begun to change them."""
    with isis.open(path, "r+") as db, pytest.raises(KeyboardInterrupt), db.batch():  # noqa: PT012
        db.replace(60, [(24, "never saved")])
        db.add([(24, "x" * 30_000)])
        files = snapshot(path.parent)
        raise KeyboardInterrupt
    for name, content in files.items():
        (path.parent / name).write_bytes(content)


@pytest.mark.parametrize("since", ["copied back", "edited in place", "indexed"])
def test_a_journal_knows_its_files_when_the_control_record_is_the_same(original, since):
    monday = snapshot(original.parent)
    run(original, OPERATIONS["replace in place"])
    crash(original)
    if since == "copied back":
        for name, content in monday.items():
            (original.parent / name).write_bytes(content)
    elif since == "edited in place":
        original.write_bytes(original.read_bytes().replace(b"never saved", b"saved by mx"))
    else:
        with original.with_suffix(".ifp").open("ab") as postings:
            postings.write(b"\1" * 512)
    before = snapshot(original.parent)
    for mode in ("r", "r+"):
        with pytest.raises(isis.DamagedError, match="another program has changed"):
            isis.open(original, mode)
    assert snapshot(original.parent) == before


def test_a_journal_that_cannot_be_removed_is_emptied_and_used_again(original, monkeypatch):
    def refuse(path):
        raise isis.IsisError(f"{path}: another program has this file open")

    monkeypatch.setattr(disk, "remove", refuse)
    for _ in range(2):
        run(original, OPERATIONS["add"])
    assert (len(state_of(original)[0]), original.with_suffix(".jnl").read_bytes()) == (62, b"")


def test_a_share_that_cannot_sync_a_folder_is_no_fault(original, monkeypatch):
    def sync(descriptor):
        if stat.S_ISDIR(os.fstat(descriptor).st_mode):
            raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(disk, "_sync", sync)
    run(original, OPERATIONS["add"])
    assert len(state_of(original)[0]) == 61
