"""Load the Lark grammars that ship with the package, and word their errors."""

import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

import lark
import platformdirs


@cache
def grammar_of(package: str) -> str:
    """The text of a package's `grammar.lark`."""
    return Path(import_module(package).__path__[0], "grammar.lark").read_text(encoding="utf-8")


@cache
def parser_for(package: str, *start: str) -> lark.Lark:
    """The LALR parser for a package's grammar."""
    folder = cache_folder()
    kept = str(folder / f"{package}-{sys.implementation.cache_tag}-{lark.__version__}.cache") if folder else False
    return lark.Lark(grammar_of(package), parser="lalr", start=list(start), cache=kept)


def cache_folder(name: str = "") -> Path | None:
    """Lark unpickles its cache, so this is the user's own folder and never a shared one. None if it cannot be made."""
    with suppress(OSError, RuntimeError):
        folder = platformdirs.user_cache_path("cdsisis", appauthor=False)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / name).mkdir(exist_ok=True)
        return folder / name
    return None


def one_of(choices: Iterable[str]) -> str:
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last
