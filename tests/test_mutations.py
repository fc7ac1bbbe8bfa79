"""Every reader, fed damaged input, may raise IsisError and nothing else, and stays within bounded memory."""

import shutil
import tracemalloc
import warnings
from contextlib import contextmanager, suppress

import pytest

import isis
from gesp.holdings.notation.parts import parse_holdings
from gesp.prices import parse_price
from gesp.serials import parse_pattern, parse_statement
from isis.core.handle import core_of
from isis.core.selection import parse_ranges
from isis.definition.fdt import parse_fdt
from isis.definition.letter_tables import parse_codes, parse_upper
from isis.definition.roles.field_roles import parse_roles
from isis.definition.wordlists import parse_any, parse_stopwords
from isis.exchange.import_job import ImportOptions
from isis.exchange.importer import import_file
from isis.maintenance.check import check
from isis.maintenance.repair import repair
from isis.maintenance.summary import summarise
from isis.opac.protocols.cql import parse_cql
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


SCHEDULE = "year=2014,volume=17,number=187,volume-every=1Y,issue-every=1M,per-volume=12,per-cycle=999"
SMALL_PARSERS = {
    "marc-pattern": (parse_pattern, "$av.$bno.$u12$vr$i(year)$j(month)$wm$x01$ycm07/08$yom12"),
    "aleph-schedule": (parse_pattern, SCHEDULE),
    "statement": (lambda text: parse_statement(text, "por"), "Ano 12, vol. 3, n. 4/5 (jan.-fev. 1995) supl. 2"),
    "holdings": (parse_holdings, "1990 1(1-4); 1991/92 2(1,3-4); v.3:no.1-v.5:no.12 (1993-1995)"),
    "price": (parse_price, "1234.50 USD"),
    "cql": (parse_cql, 'dc.title any "water plant" and (dc.date >= 1990 or x =/stem y) sortby dc.date'),
    "mfns": (parse_ranges, "1-10,15,20-,3/4"),
    "selector": (lambda text: parse_roles({"title": text}, "roles"), "26^a"),
    "stopwords": (parse_stopwords, "A\r\nAND\r\nTHE\r\n"),
    "letter-table": (lambda text: parse_codes(text, "table"), "065 066 067\r\n128 129"),
    "upper-table": (lambda text: parse_upper(text, "table"), " ".join(f"{code:03}" for code in range(256))),
}


@pytest.mark.parametrize("kind", SMALL_PARSERS)
def test_small_parsers(kind):
    (parse, sample), chance = SMALL_PARSERS[kind], chance_for(kind)
    assert parse(sample)
    for _ in rounds(100):
        with suppress(isis.IsisError):
            parse(mutated(sample.encode(), chance).decode(chance.choice(["latin-1", "cp850"])))
