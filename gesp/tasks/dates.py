"""The dates that programs give to tasks."""

from collections.abc import Callable
from datetime import date, datetime
from functools import wraps
from typing import ParamSpec, TypeVar

from isis import IsisError

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


def takes_dates(task: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """A datetime passes for a date in Python, but cannot be compared with one, nor be read back from the ledger."""
    names = {name for name, kind in task.__annotations__.items() if kind in (date, date | None)}

    @wraps(task)
    def checked(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        for name in names & options.keys():
            options[name] = _day(name, options[name])
        return task(*arguments, **options)

    return checked


def require_year(year: int) -> int:
    if not 1600 <= year <= 9999:
        raise IsisError(f"The year must be from 1600 to 9999, not {year}.")
    return year


def _day(name: str, given: object) -> date | None:
    if isinstance(given, datetime):
        return given.date()
    if given is None or isinstance(given, date):
        return given
    raise IsisError(f"{name}= must be a datetime.date, such as date(1996, 1, 31), not {given!r}.")
