import pytest

from isis.menu.language import use_language
from tests.isis.menu.driver import make_books


@pytest.fixture(autouse=True)
def _english():
    yield
    use_language("en")


@pytest.fixture
def books(tmp_path):
    return make_books(tmp_path)
