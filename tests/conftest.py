import gc
import uuid

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import isis
from gesp.cli.main import main as gesp_main
from isis.cli.main import main as isis_main
from isis.system import disk
from tests.mutations import SCALE, SEED
from tests.samples import BOOKS, FDT, FST

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.register_profile("fuzz", settings.get_profile("seeded"), derandomize=False, max_examples=40 * SCALE)
settings.load_profile("fuzz" if SEED else "seeded")


def pytest_collection_finish(session):
    """Every collection of garbage would otherwise go through all the modules and tests that have been loaded."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _no_waiting_for_the_disk(monkeypatch):
    """The durability tests watch the calls to sync; no test needs the drive to obey them."""
    monkeypatch.setattr(disk, "_sync", lambda descriptor: None)


@pytest.fixture(autouse=True)
def _a_cache_of_its_own(tmp_path_factory, monkeypatch):
    """For the public catalogue, in this process and in those that it starts. Nothing is made until one is served."""
    monkeypatch.setenv("ISIS_CACHE", str(tmp_path_factory.getbasetemp() / "caches" / uuid.uuid4().hex))


@pytest.fixture
def books(tmp_path):
    """The path of a small indexed database in the dos layout."""
    (tmp_path / "books.fst").write_text(FST)
    (tmp_path / "books.fdt").write_text(FDT)
    with isis.create(tmp_path / "books") as db:
        for fields in BOOKS:
            db.add(fields)
        db.reindex()
    return tmp_path / "books.mst"


@pytest.fixture
def db(books):
    with isis.open(books, "r+") as opened:
        yield opened


def _runner(main, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0):
        result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Runs `isis` in the test's folder and checks its exit status."""
    return _runner(isis_main, tmp_path, monkeypatch)


@pytest.fixture
def gesp(tmp_path, monkeypatch):
    return _runner(gesp_main, tmp_path, monkeypatch)


@pytest.fixture
def visitor(monkeypatch):
    """Makes a visitor to the public catalogue of a database."""
    from isis.opac import catalogue
    from isis.opac.cache import keeper
    from isis.web.app import create_app
    from tests.visitors import Visitor

    made = []
    monkeypatch.setattr(keeper, "PATIENCE_SECONDS", 120)
    monkeypatch.setattr(catalogue, "SECONDS_TO_SAVE", 0)

    def make(path):
        made.append(Visitor(create_app(path)))
        return made[-1]

    yield make
    for one in made:
        one.catalogue.close()
