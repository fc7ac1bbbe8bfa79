"""What every reader of a kind of file has in common."""

import os
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from typing import BinaryIO, Self

from isis.charset.detector import ALL_ASCII, DEFAULT_ENCODING, Guess
from isis.definition.fdt import FieldTable
from isis.errors import file_errors
from isis.record import Field
from isis.system.budget import Budget

# Of one record or line in a text file, in characters. The largest ISIS record is 1 MB.
MAX_RECORD_TEXT = 16 << 20


@dataclass(slots=True)
class Incoming:
    """One record of a source. With a `cause` it is bad, and `fields` are whatever could be read."""

    # Such as "record 7" or "row 12".
    place: str
    fields: list[Field]
    mfn: int | None = None
    cause: str | None = None
    # As it stands in the source, for the rejects file.
    raw: bytes | str | None = None
    deleted: bool = False


@dataclass(frozen=True)
class ReadOptions:
    budget: Budget = field(default_factory=Budget)
    encoding: str | None = None
    # Taken as the source's encoding too, if the text reads as well in it as in any other.
    target_encoding: str | None = None
    # For tables: the names of columns, and what parts the occurrences in one cell.
    field_table: FieldTable | None = None
    separator: str | None = None
    # Whether columns that are only names get tags of their own.
    new_tags: bool = False
    # Whether they do so beside those that `field_table` names.
    any_columns: bool = False


class Source(ABC):
    """A file being read, as a context manager. `open` reads enough to refuse a file that is wrong as a whole."""

    # Whether the records go into a new database in the source's own encoding, rather than UTF-8.
    keeps_encoding = False
    # Whether it came from ISIS, which may have used tags above 32,767.
    any_tag = False
    # Whether it stands for a database as a whole: it may then be empty, but no record may be rejected.
    is_a_backup = False
    rejects_suffix = ".jsonl"
    rejects_header = rejects_footer = ""

    def __init__(self, path: Path, options: ReadOptions) -> None:
        self.path, self.options = path, options
        self.guess = Guess("utf-8")
        self.notices: list[str] = []
        # Data that is gone although its record was loaded.
        self.losses: list[str] = []
        # The fields that a table's column names gave rise to, when there was no FDT.
        self.new_field_table: FieldTable | None = None
        self._resources = ExitStack()
        self._stream: BinaryIO | None = None
        self._size = 0

    @abstractmethod
    def open(self) -> None: ...

    @abstractmethod
    def __iter__(self) -> Iterator[Incoming]: ...

    def progress(self) -> tuple[int, int]:
        return self._stream.tell() if self._stream else 0, self._size

    def __enter__(self) -> Self:
        try:
            with file_errors(self.path):
                self._size = self.path.stat().st_size
                self.open()
        except BaseException:
            self._resources.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._resources.close()

    def _note(self, notice: str) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def _open_bytes(self) -> BinaryIO:
        self._stream = self._resources.enter_context(self.path.open("rb"))
        return self._stream


class NoRecords(Source):
    """For a new database that is to get its definition files and an index, but stay empty."""

    def __init__(self) -> None:
        super().__init__(Path(os.devnull), ReadOptions())

    def open(self) -> None:
        self.guess = Guess(DEFAULT_ENCODING, ALL_ASCII)

    def __iter__(self) -> Iterator[Incoming]:
        return iter(())


class UnfitError(Exception):
    """One record cannot be read from, or written to, this kind of file."""
