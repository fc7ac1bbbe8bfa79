"""How an application reads a file of its own field, such as a list of serials, through the engine's readers."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from isis.errors import IsisError
from isis.exchange.kinds import kind_of, source_for
from isis.exchange.source import Incoming, ReadOptions, Source


class Translator:
    """It stands between a source and the database. By itself, it changes nothing."""

    # Whether a table's columns get tags of their own, named in the source's `new_field_table`, whatever the FDT says.
    takes_any_columns = False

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


def headings_of(path: Path, encoding: str | None) -> list[str]:
    """Those of a CSV file or a workbook that are names and not tags. None for any other file."""
    if kind_of(path) in ("csv", "xlsx"):
        # A table that cannot be opened is refused when it is loaded.
        with suppress(IsisError), source_for(path, ReadOptions(encoding=encoding, new_tags=True)) as source:
            return [field.name for field in source.new_field_table.fields] if source.new_field_table else []
    return []
