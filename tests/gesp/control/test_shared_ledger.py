"""The ledger belongs to everyone who shares the titles."""

import os
import shutil
import stat
import sys
from datetime import date

import pytest

import gesp
import isis

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="Windows has access lists, and Wine makes no links")


@pytest.fixture
def shared(demo):
    """Open to a group, while the user's own new files are private."""
    for path in demo.rglob("*"):
        path.chmod(0o770 if path.is_dir() else 0o660)
    before = os.umask(0o077)
    yield demo
    os.umask(before)


def modes(folder):
    return {(path.is_dir(), stat.S_IMODE(path.stat().st_mode)) for path in folder.rglob("*")}


def subscribe(centre):
    centre.subscribe(
        "formation emploi", pattern="Quarterly", first="no. 53, January 1996", supplier="A; B; a@example.org"
    )


def test_a_new_ledger_and_its_outbox_take_the_masters_permissions(shared):
    shutil.rmtree(shared / "serials")
    with gesp.open(shared, "r+") as centre:
        subscribe(centre)
        centre.claim(email=True, today=date(1996, 6, 1))
    assert len(list(shared.glob("serials/outbox/*.eml"))) == 1
    assert modes(shared) == {(True, 0o770), (False, 0o660)}


def test_a_ledger_that_is_set_aside_does_too(shared):
    isis.create(shared / "GESP", force=True).close()
    assert (shared / "serials-replaced" / "letters").is_dir()
    assert modes(shared) == {(True, 0o770), (False, 0o660)}


def test_links_to_the_titles_lead_to_the_same_ledger(demo, tmp_path):
    (desk := tmp_path / "desk").mkdir()
    for path in filter(os.path.isfile, demo.iterdir()):
        (desk / path.name).symlink_to(path)
    with gesp.open(desk, "r+") as centre:
        subscribe(centre)
        with pytest.raises(isis.IsisError, match="part of the database"):
            centre.db.backup(demo / "serials" / "SUBS.FDT", force=True)
    with gesp.open(demo) as centre:
        assert len(centre.subscriptions()) == 5
    assert not (desk / "serials").exists()
