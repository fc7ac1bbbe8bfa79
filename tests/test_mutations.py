"""Every reader, fed damaged input, may raise IsisError and nothing else, and stays within bounded memory."""

import shutil
import tracemalloc
import warnings
from contextlib import contextmanager, suppress

import pytest

import isis
from isis.core.handle import core_of
from isis.definition.fdt import parse_fdt
from isis.definition.wordlists import parse_any
from isis.exchange.importer import ImportOptions, import_file
from isis.maintenance.check import check
from isis.maintenance.repair import repair
from isis.maintenance.summary import summarise
from isis.system.paths import new_database
from tests.format_generator import FormatGenerator
from tests.isis.search.test_search import CASES as QUERIES
from tests.mutations import chance_for, mutated, rounds
from tests.samples import BOOKS, FDT, FST, index_of, make


@contextmanager
def bounded_memory():
    tracemalloc.start()
    try:
        with warnings.catch_warnings(action="ignore", category=isis.IndexWarning):
            yield
        assert tracemalloc.get_traced_memory()[1] < 40 << 20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("layout", ["dos", "ffi"])
@pytest.mark.parametrize("extension", ["mst", "xrf", "cnt", "n01", "l01", "l02", "ifp", "toml"])
def test_database_files(tmp_path, extension, layout):
    original = make(tmp_path / "original" / "db", BOOKS * 2, layout=layout)
    original.with_suffix(".fst").write_text(FST)
    with isis.open(original, "r+") as db:
        db.reindex()
        db.replace(1, [(24, "pending")])
    uses = (list, index_of, lambda db: db.search("$ . water"), lambda db: check(core_of(db)))
    uses += (lambda db: summarise(core_of(db)), lambda db: db.add(BOOKS[0]), lambda db: db.update_index())
    chance = chance_for(extension + layout)
    with bounded_memory():
        for turn in rounds(12):
            path = shutil.copytree(original.parent, tmp_path / str(turn)) / original.name
            target = path.with_suffix(f".{extension}")
            target.write_bytes(mutated(target.read_bytes(), chance))
            with suppress(isis.IsisError):
                if extension in ("mst", "xrf"):
                    repair(path, new_database(path.parent / "new" / "db"), ImportOptions())
            with suppress(isis.IsisError), isis.open(path, "r+") as db:
                for use in uses:
                    with suppress(isis.IsisError):
                        use(db)


@pytest.mark.parametrize("kind", ["iso", "mrc", "xml", "mrk", "id", "jsonl", "csv", "xlsx", "sqlite"])
def test_exchange_files(books, cli, kind):
    cli("export", "books", f"x.{kind}")
    data, chance = books.with_name(f"x.{kind}").read_bytes(), chance_for(kind)
    with bounded_memory():
        for turn in rounds(25):
            books.with_name("source").write_bytes(mutated(data, chance))
            with suppress(isis.IsisError):
                import_file(books.with_name("source"), new_database(books.parent / str(turn) / "db"), ImportOptions())


@pytest.mark.parametrize("kind", ["format", "query", "fdt", "fst", "any"])
def test_texts(db, kind):
    chance = chance_for(kind)
    sample, use = {
        "format": (lambda: FormatGenerator(chance).format(2), lambda text: isis.Format(text).render(db[1], db)),
        "query": (lambda: chance.choice(list(QUERIES)), db.search),
        "fdt": (lambda: FDT, parse_fdt),
        "fst": (lambda: FST, lambda text: db.reindex(fst=text)),
        "any": (lambda: f"{'ANY DRY':30}DESERTS\n" * 2, parse_any),
    }[kind]
    isis.Format("v1")
    with bounded_memory():
        for _ in rounds(150):
            with suppress(isis.IsisError):
                use(mutated(sample().encode(), chance).decode("latin-1"))
