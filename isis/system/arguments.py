"""Refuse an argument of the wrong type at the public interface, before it fails obscurely further in.

A name means the same in every public call, so one table serves them all.
"""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from numbers import Integral
from os import PathLike
from typing import NamedTuple, NoReturn, ParamSpec, TypeVar

from isis.errors import IsisError
from isis.system.budget import Budget

_P = ParamSpec("_P")
_T = TypeVar("_T")
# The stack level at which a checked function finds its caller, for a warning.
CALLER = 3


class Expected(NamedTuple):
    words: str
    fits: Callable[[object], bool]

    def require(self, name: str, value: object) -> None:
        if not self.fits(value):
            refuse(name, self.words, value)


def refuse(name: str, expected: str, value: object) -> NoReturn:
    raise IsisError(f"The argument {name} must be {expected}, not {type(value).__name__}.")


def _is_target(value: object) -> bool:
    return PATH.fits(value) or hasattr(value, "write") or hasattr(value, "writelines")


TEXT = Expected("text", lambda value: isinstance(value, str))
PATH = Expected("a path", lambda value: isinstance(value, str | PathLike))
_NAMES = {
    TEXT: "format heading proc text name query term start to layout separator encoding source_encoding to_encoding",
    PATH: "path source new folder backup mapping gizmo fst fdt",
    Expected("a whole number", lambda value: isinstance(value, Integral)): "width columns page_length first_page",
    Expected("a list", lambda value: isinstance(value, Iterable)): "stopwords folders",
    Expected("a function", callable): "progress",
    Expected("a path or a stream", _is_target): "target",
    Expected("a name or a path", lambda value: isinstance(value, str | PathLike | Budget)): "profile",
}
_EXPECTED = {name: expected for expected, names in _NAMES.items() for name in names.split()}


def checked(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Checks the arguments that the table names. An optional one may be None, or otherwise empty."""
    parameters = inspect.signature(function).parameters

    @wraps(function)
    def call(*args: _P.args, **kwargs: _P.kwargs) -> _T:
        for name, value in (*zip(parameters, args, strict=False), *kwargs.items()):
            if (
                name in _EXPECTED
                and name in parameters
                and (value or parameters[name].default is inspect.Parameter.empty)
            ):
                _EXPECTED[name].require(name, value)
        return function(*args, **kwargs)

    return call
