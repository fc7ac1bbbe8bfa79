"""Load the Lark grammars that ship with the package, and word their errors."""

import sys
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import resources

import lark
import platformdirs


@cache
def parser_for(package: str, *start: str) -> lark.Lark:
    """The LALR parser for a package's `grammar.lark`."""
    grammar = resources.files(package).joinpath("grammar.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="lalr", start=list(start), cache=_cache_file(package))


def _cache_file(package: str) -> str | bool:
    """Lark unpickles its cache, so it lives in the user's own folder and never in a shared one."""
    with suppress(OSError, RuntimeError):
        folder = platformdirs.user_cache_path("cdsisis", appauthor=False)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        return str(folder / f"{package}-{sys.implementation.cache_tag}-{lark.__version__}.cache")
    return False


def one_of(choices: Iterable[str]) -> str:
    *others, last = choices
    return f"{', '.join(others)} or {last}" if others else last
