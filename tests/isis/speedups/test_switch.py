import pytest

from isis import speedups


def test_the_version_says_which_is_in_use(cli):
    assert f"({speedups.STATE})" in cli("--version").stdout
    assert ("with the C extension" in speedups.STATE) == (speedups.EXTENSION is not None)


def test_the_variable_turns_the_extension_off(monkeypatch):
    monkeypatch.setenv("CDSISIS_PURE_PYTHON", "1")
    assert speedups._load() == (None, "pure Python, as CDSISIS_PURE_PYTHON is set")


@pytest.mark.parametrize(
    ("error", "reason"), [(ModuleNotFoundError(), "was not built"), (ImportError("bad ELF"), "loaded: bad ELF")]
)
def test_python_takes_over_from_an_extension_that_is_missing_or_broken(monkeypatch, error, reason):
    def fail(name):
        raise error

    monkeypatch.setenv("CDSISIS_PURE_PYTHON", "0")
    monkeypatch.setattr(speedups, "import_module", fail)
    extension, state = speedups._load()
    assert extension is None
    assert state.endswith(reason)
