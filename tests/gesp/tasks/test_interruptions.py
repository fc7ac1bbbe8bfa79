"""A command that dies before any one of its writes can be repeated, and then has done its work once."""

import shutil
from contextlib import contextmanager
from datetime import date
from itertools import count

import pytest

import gesp
import isis

DAY = date(2024, 12, 10)
COMMANDS = {
    "renew": lambda centre: centre.renew(1, today=DAY),
    "cancel": lambda centre: centre.renew(1, cancel=True, until=date(2024, 3, 31), today=DAY),
    "amend": lambda centre: centre.amend(1, end=date(2025, 3, 31), note="Once", supplier="Other", today=DAY),
    "subscribe": lambda centre: centre.subscribe(1, library="Annex"),
    "unsubscribe": lambda centre: centre.unsubscribe(1, force=True, today=DAY),
    "change-pattern": lambda centre: centre.change_pattern(1, pattern="Monthly", date=date(2024, 10, 1)),
    "change-title": lambda centre: centre.change_title(1, "Essais", date=date(2024, 7, 1), today=DAY),
    "checkin": lambda centre: centre.checkin(1, combined=2, today=DAY),
    "supplement": lambda centre: centre.checkin(1, supplement=True, today=DAY),
    "mark": lambda centre: centre.mark(1, "lost", issue=1, today=DAY),
    "correct": lambda centre: centre.correct(1, issue=1, cover="no. 9", note="Once", today=DAY),
    "undo": lambda centre: centre.undo(1, today=DAY),
    "claim": lambda centre: centre.claim(today=DAY),
    "year-end": lambda centre: centre.year_end(discard=True, today=DAY),
}


class Killed(BaseException):
    pass


def die_before_write(monkeypatch, number):
    """A write is the end of a database's outermost batch, if anything was changed in it."""
    real_batch, depths, changed, writes = isis.Database.batch, {}, set(), count(1)

    @contextmanager
    def batch(db):
        depths[db] = depths.get(db, 0) + 1
        with real_batch(db):
            try:
                yield
            finally:
                depths[db] -= 1
            if not depths[db] and db in changed:
                changed.remove(db)
                if next(writes) == number:
                    raise Killed

    def noting(method):
        return lambda db, *arguments, **options: (changed.add(db), method(db, *arguments, **options))[1]

    monkeypatch.setattr(isis.Database, "batch", batch)
    for name in ("add", "replace", "delete"):
        monkeypatch.setattr(isis.Database, name, noting(getattr(isis.Database, name)))


def outcome(folder, command):
    with gesp.open(folder, "r+") as centre:
        command(centre)
        issues = [row._replace(barcode="") for row in centre.expected(all=True, today=DAY)]
        return list(centre.db), centre.subscriptions(today=DAY), issues, centre.history(today=DAY), centre.costs()


@pytest.mark.parametrize("name", COMMANDS)
def test_a_killed_command_can_be_repeated(centre, tmp_path, name):
    centre.checkin(1, today=DAY)
    start, command = centre.db.path.parent, COMMANDS[name]
    wanted = outcome(shutil.copytree(start, tmp_path / "whole"), command)
    for number in count(1):
        folder = shutil.copytree(start, tmp_path / f"killed{number}")
        with pytest.MonkeyPatch.context() as patch, gesp.open(folder, "r+") as doomed:
            die_before_write(patch, number)
            try:
                command(doomed)
            except Killed:
                pass
            else:
                break
        assert outcome(folder, command) == wanted, f"killed before write {number}"
    assert number > 1
