"""A database on a Windows network path. TEST_SHARE names a share that the test may write to."""

import os
import tempfile
from pathlib import Path

import pytest

import isis
from tests.samples import BOOKS, copy_fixture, records_of


@pytest.mark.skipif("TEST_SHARE" not in os.environ, reason=r"set TEST_SHARE to a path such as \\server\share")
def test_a_database_is_edited_exported_and_replaced_there():
    with tempfile.TemporaryDirectory(dir=os.environ["TEST_SHARE"] + os.sep) as name:
        folder = copy_fixture("saved-work", Path(name) / "books")
        with isis.open(folder, "r+") as db:
            db.add([(24, "Shared")])
            db.update_index()
            assert db.search("shared") == [6]
            assert isis.Format("@books,").render(db[6], db=db) == "006 Shared\n"
            db.export(folder / "all #1.sqlite")
        isis.import_file(folder / "all #1.sqlite", folder / "BOOKS", force=True)
        assert list(records_of(folder).values()) == [*BOOKS, [(24, "Shared")]]
