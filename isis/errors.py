"""Every error that the engine raises, under one root."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike


class IsisError(Exception):
    """Something was refused or found faulty. The message is written for the user."""


class DamagedError(IsisError):
    """A file does not hold what its format requires."""

    def __init__(self, problem: str, remedy: str = "") -> None:
        super().__init__(problem, remedy)
        self.problem, self._remedy = problem, remedy

    def __str__(self) -> str:
        return f"{self.problem}. {self._remedy}" if self._remedy else self.problem


class RecordNotFoundError(IsisError, LookupError):
    """No active record has this MFN."""


class RecordRefusedError(IsisError):
    """The database cannot hold this record. Nothing was written."""

    def __init__(self, cause: str, subject: str = "A record was refused") -> None:
        super().__init__(cause, subject)
        self.cause, self._subject = cause, subject

    def __str__(self) -> str:
        return f"{self._subject}: {self.cause}."


class ConflictError(IsisError):
    """Someone else changed the record after it was read. Nothing was written."""


class BusyError(IsisError):
    """Another process kept the database locked for too long."""


class BudgetError(IsisError):
    """The work would exceed the profile's limits. Nothing was changed."""


class LocatedError(IsisError):
    """A fault at a line and column (both from 1) of a text that the user wrote."""

    _EXCERPT_REACH = 50

    def __init__(self, cause: str, source: str = "", position: int = 0, name: str = "") -> None:
        super().__init__(cause, source, position, name)
        self.cause, self.source, self.position, self.name = cause, source, position, name
        self.line = source.count("\n", 0, position) + 1
        self.column = position - source.rfind("\n", 0, position)

    def __str__(self) -> str:
        text = self.source.split("\n")[self.line - 1].rstrip("\r")
        start = max(0, self.column - 1 - self._EXCERPT_REACH)
        excerpt = text[start : self.column + self._EXCERPT_REACH // 2]
        shown = "".join(c if c.isprintable() else " " for c in excerpt)
        place = f"{self.name}, " if self.name else ""
        caret = " " * (self.column - 1 - start) + "^"
        return f"{place}line {self.line}, column {self.column}: {self.cause}\n  {shown}\n  {caret}"


class FormatError(LocatedError):
    """A fault in a display format."""


class QueryError(LocatedError):
    """A fault in a search expression."""


class IndexWarning(UserWarning):
    """The index lacks the latest changes, or a listed stopword was not applied."""


def file_error(error: OSError, path: str | PathLike[str]) -> IsisError:
    """An operating system failure, in words that name the file."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return IsisError(f"{path}: the disk is full. Free some space and try again.")
    return IsisError(f"{path}: {(error.strerror or str(error)).lower().rstrip('.')}.")


@contextmanager
def file_errors(path: str | PathLike[str]) -> Iterator[None]:
    """Report operating system failures as `IsisError`."""
    try:
        yield
    except OSError as error:
        raise file_error(error, path) from error
