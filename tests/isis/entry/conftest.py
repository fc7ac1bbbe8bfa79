import pytest

from tests.isis.menu.driver import make_books


@pytest.fixture
def books(tmp_path):
    return make_books(tmp_path)
