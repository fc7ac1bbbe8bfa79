"""Small records and helpers that the tests share."""

import shutil
import tempfile
from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from hypothesis import strategies as st

import isis
from isis.core.handle import core_of

LAYOUTS = ("dos", "dos-1660", "linux", "linux-1660", "ffi")
FIXTURES = Path(__file__).parent.parent / "fixtures"
FST = (FIXTURES / "dos-without-settings/BOOKS.FST").read_text(encoding="ascii")
FDT = (FIXTURES / "dos-without-settings/BOOKS.FDT").read_text(encoding="ascii")
BOOKS = [
    [(24, "<The> Water balance of plants"), (70, "Zola, Ada"), (70, "Brun, Léo"), (26, "^aParis^bUnesco^c1965")],
    [(24, "Plants without water"), (70, "Brun, Léo"), (69, "<deserts><plant life>")],
    [(24, "Études sur la végétation"), (26, "^aGenève"), (69, "<plant life>")],
    [(24, "Soil and water, water and soil"), (70, "Müller, Jörg")],
]

field_lists = st.lists(
    st.tuples(
        st.sampled_from([1, 9, 10, 24, 245, 999, 1000, 3006, 32767]),
        st.text("ab %#^\\'\"=,;\n\r\t<&_x0é€ж\x00\x1a\x1d\x1e\x1f", max_size=12)
        | st.sampled_from(["=1+1", "'=1", "10^aTitle", "{tag 5}x", "_x000D_", "!ID 1", "x" * 79 + "\ny", "\udc81"]),
    ),
    max_size=6,
)


@contextmanager
def scratch():
    """A folder for one example of a property test."""
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder)


def copy_fixture(name, target):
    return shutil.copytree(FIXTURES / name, target)


def link(existing, new):
    """A symbolic link. Windows lets only some users make one, and Wine only pretends to."""
    with suppress(OSError):
        new.symlink_to(existing)
    if not new.is_symlink():
        pytest.skip("needs symbolic links")


def make(path, records, **options):
    with isis.create(path, **options) as db, db.batch():
        for fields in records:
            db.add(fields)
    return db.path


def records_of(path, **options):
    with isis.open(path, **options) as db:
        return {record.mfn: record.fields for record in db}


def index_of(db):
    # One lock for all the terms is much quicker than one for each.
    with core_of(db).store.reading():
        return {term: db.postings(term) for term, _ in db.terms()}


def state_of(path):
    with isis.open(path) as db:
        return {record.mfn: record.fields for record in db}, index_of(db)


def snapshot(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def overwrite(path, offset, data):
    with path.open("r+b") as file:
        file.seek(offset)
        file.write(data)
