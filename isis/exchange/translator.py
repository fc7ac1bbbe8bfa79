"""How an application reads a file of its own field, such as a list of serials, through the engine's readers."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from isis.definition.fdt import FieldDefinition, FieldTable
from isis.errors import IsisError
from isis.exchange.kinds import kind_of, source_for
from isis.exchange.source import Incoming, ReadOptions, Source


class Translator:
    """It stands between a source and the database. By itself, it changes nothing."""

    # The headings of the table that it reads, in place of the FDT's names. Other columns are taken too, and the
    # source's `new_field_table` then gives the tag of each.
    headings: Sequence[str] = ()

    def prepare(self, source: Source) -> None:
        """Called when the source is open, before the database is made."""

    def records(self, source: Source) -> Iterator[Incoming]:
        """The records to store. One with a `cause` is rejected."""
        return iter(source)

    def stored(self, source: Source, incoming: Incoming, mfn: int) -> None:
        """Called for each that was stored, before the next is asked for."""


def reopened(source: Source) -> Source:
    """Another reader of the same file, to be opened for a pass of its own."""
    return source_for(source.path, source.options)


def table_of(headings: Sequence[str]) -> FieldTable:
    return FieldTable([FieldDefinition(tag, name, 0) for tag, name in enumerate(headings, 1)])


def headings_of(path: Path, encoding: str | None, expected: Sequence[str]) -> list[str]:
    """Those of a CSV file or a workbook, whose header is found by the `expected` ones. None for any other file."""
    if kind_of(path) in ("csv", "xlsx"):
        options = ReadOptions(encoding=encoding, field_table=table_of(expected), any_columns=True)
        # A table that cannot be opened is refused when it is loaded.
        with suppress(IsisError), source_for(path, options) as source:
            return [field.name for field in source.new_field_table.fields] if source.new_field_table else []
    return []
