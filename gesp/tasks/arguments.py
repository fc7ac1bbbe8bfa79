"""The dates, numbers and texts that programs give to tasks."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from datetime import date, datetime
from functools import wraps
from numbers import Integral
from typing import ParamSpec, TypeVar

from isis import IsisError

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def checked(task: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """A value of another type than its annotation's would match nothing, or leave the ledger unreadable."""
    signature = inspect.signature(task)

    @wraps(task)
    def call(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        given = signature.bind_partial(*arguments, **options)
        for name, value in given.arguments.items():
            parameter = signature.parameters[name]
            if value is None and parameter.default is not parameter.empty:
                given.arguments[name] = parameter.default
            elif parameter.annotation in _READERS:
                given.arguments[name] = _READERS[parameter.annotation](name, value)
        return task(*given.args, **given.kwargs)

    return call


def require_year(year: int) -> int:
    if not 1600 <= year <= 9999:
        raise IsisError(f"The year must be from 1600 to 9999, not {year}.")
    return year


def _day(name: str, given: object) -> date:
    """A datetime passes for a date in Python, but cannot be compared with one."""
    if isinstance(given, datetime):
        return given.date()
    if isinstance(given, date):
        return given
    raise IsisError(f"{name}= must be a datetime.date, such as date(1996, 1, 31), not {given!r}.")


def _number(name: str, given: object) -> int:
    if isinstance(given, Integral):
        return int(given)
    raise IsisError(f"{name}= must be a whole number, not {given!r}.")


def _text(name: str, given: object) -> str:
    """A whole number stands for its digits, as on the command line."""
    if isinstance(given, str):
        return given
    if isinstance(given, Integral) and not isinstance(given, bool):
        return str(given)
    raise IsisError(f"{name}= must be text, not {given!r}.")


def _texts(name: str, given: object) -> list[str]:
    several = given if isinstance(given, Iterable) and not isinstance(given, str | bytes) else [given]
    return [_text(name, one) for one in several]


_READERS: dict[object, Callable[[str, object], object]] = {
    date: _day,
    date | None: _day,
    int: _number,
    int | None: _number,
    str: _text,
    str | None: _text,
    Sequence[str]: _texts,
}
