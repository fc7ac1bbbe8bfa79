"""Every public task of the engine, for tests that must hold for all of them.

Each runs on the database `db` in a folder, and returns the text in which its records should then be found.
It raises IsisError or IncompleteError if it reports a fault.
"""

import inspect
import io

import isis
from tests.samples import records_of


class IncompleteError(Exception):
    """The task's result says that something was lost."""


def public_names():
    """A task is whatever reports progress, or writes a whole database."""
    members = {name: getattr(isis, name) for name in isis.__all__} | dict(inspect.getmembers(isis.Database))
    functions = {name: value for name, value in members.items() if inspect.isfunction(value)}
    reporting = {name for name, value in functions.items() if "progress" in inspect.signature(value).parameters}
    return reporting | {"create", "reindex"}


def _whole(result, path):
    if not result.complete:
        raise IncompleteError(result)
    return str(records_of(path))


def _opened(mode="r"):
    def decorate(task):
        def run(folder):
            with isis.open(folder / "db", mode) as db:
                return task(db, folder)

        return run

    return decorate


@_opened()
def iterate(db, folder):
    return str([record.fields for record in db])


@_opened()
def export(db, folder):
    return _whole(db.export(folder / "other.mst", force=True), folder / "other")


@_opened()
def export_to_a_file(db, folder):
    assert db.export(folder / "out.iso", force=True).complete
    return (folder / "out.iso").read_text(encoding="latin-1").replace("\n", "")


@_opened()
def export_a_range(db, folder):
    db.export(stream := io.BytesIO(), mfn="1-1000")
    return stream.getvalue().decode()


@_opened()
def report(db, folder):
    db.report(folder / "out.txt", format="v24.20/", sort="v24.20", force=True)
    return (folder / "out.txt").read_text(encoding="utf-8")


@_opened()
def check(db, folder):
    if not (findings := db.check()).sound:
        raise IncompleteError(findings)
    return str(records_of(db.path))


@_opened("r+")
def compact(db, folder):
    db.compact()
    return str(records_of(db.path))


@_opened("r+")
def reindex(db, folder):
    db.reindex(fst="1 0 v24.20")
    return str(list(db.terms())).lower()


@_opened()
def backup(db, folder):
    return db.backup(folder / "out.bkp", force=True).path.read_text(encoding="latin-1")


@_opened("r+")
def change(db, folder):
    db.change(proc="'a99~seen~'")
    return str([record.fields for record in db if record.get(99)])


@_opened("r+")
def recode(db, folder):
    db.recode()
    return str(records_of(db.path))


def import_file(folder):
    return _whole(isis.import_file(folder / "db.mst", folder / "other", force=True), folder / "other")


def append(folder):
    return _whole(isis.import_file(folder / "db.mst", folder / "other", append=True), folder / "other")


def repair(folder):
    return _whole(isis.repair(folder / "db", folder / "other", force=True), folder / "other")


def restore(folder):
    return _whole(isis.restore(folder / "other", folder / "db.bkp", force=True), folder / "other")


def migrate(folder):
    return _whole(isis.migrate(folder / "db.mst", folder / "new", force=True), folder / "new" / "db")


def create(folder):
    isis.create(folder / "other", encoding="utf-8", force=True).close()


TASKS = {
    task_name: globals()[task_name]
    for task_name in (
        "iterate export export_to_a_file export_a_range report check compact reindex backup change recode "
        "import_file append repair restore migrate create"
    ).split()
}
