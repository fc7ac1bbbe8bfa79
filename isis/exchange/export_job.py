"""What every writer of a kind of file is given."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO, Protocol

from isis.core.core import Core
from isis.core.selection import Selection
from isis.core.shared_work import shared
from isis.definition.fdt import FieldTable
from isis.errors import IsisError
from isis.exchange.source import UnfitError
from isis.record import Record
from isis.storage.records import StoredRecord
from isis.system.progress import Progress, no_progress, reporting

if TYPE_CHECKING:
    from isis.charset.mender import Mender

_STRAY_TEXT = (
    "Some fields seem to be in another encoding than the rest, or converted twice, and were written as they read. "
    "isis check lists them, and isis recode --mend puts them right."
)


class Encoder(Protocol):
    @property
    def name(self) -> str: ...
    def encode(self, text: str) -> bytes: ...


@dataclass
class Outgoing:
    core: Core
    selection: Selection
    codec: Encoder
    # What becomes of each record before it is written.
    change: Callable[[Record], Record] | None = None
    progress: Progress = no_progress
    field_table: FieldTable | None = None
    written: int = 0
    # A line for each record that this kind of file cannot hold.
    skipped: list[str] = field(default_factory=list)
    notices: set[str] = field(default_factory=set)

    @property
    def as_stored(self) -> bool:
        """Whether the bytes of the fields go out as they are."""
        return self.change is None and self.codec is self.core.charset

    def decode(self, stored: StoredRecord) -> Record:
        record = self.core.decode(stored)
        return self.change(record) if self.change else record

    def records(self) -> Iterator[Record]:
        """Kinds that must know their columns first go through them twice."""
        stored = self._reviewed(self.selection.stored(self.core))
        return map(self.decode, reporting(stored, self.selection.size(self.core), self.progress))

    def write_each(self, write: Callable[[Record], object]) -> None:
        for record in self.records():
            try:
                write(record)
                self.written += 1
            except (UnfitError, UnicodeEncodeError) as error:
                self.skipped.append(self._refusal(record.mfn, error))

    def write_converted(self, convert: Callable[[StoredRecord], bytes], stream: BinaryIO) -> None:
        """For kinds in which each record stands alone, so that several processes can convert them."""

        def converted(records: Iterable[StoredRecord]) -> Iterator[tuple[bytes, int, list[str], set[str]]]:
            data, count, skipped = bytearray(), 0, []
            try:
                for record in self._reviewed(records):
                    try:
                        data += convert(record)
                        count += 1
                    except (UnfitError, UnicodeEncodeError) as error:
                        skipped.append(self._refusal(record.mfn, error))
                    if len(data) > buffer:
                        yield bytes(data), count, skipped, self.notices
                        data, count, skipped = bytearray(), 0, []
            except IsisError:
                # What lies ahead of a damaged record still goes out.
                yield bytes(data), count, skipped, self.notices
                raise
            yield bytes(data), count, skipped, self.notices

        buffer = self.core.budget.read_window
        for data, count, skipped, notices in shared(self.core, self.selection, converted, self.progress):
            stream.write(data)
            self.written += count
            self.skipped += skipped
            self.notices |= notices

    def _reviewed(self, records: Iterable[StoredRecord]) -> Iterable[StoredRecord]:
        return records if self.codec is self.core.charset else map(self._review, records)

    def _review(self, stored: StoredRecord) -> StoredRecord:
        """A conversion must not bake in a wrong reading unsaid. One such field is enough to say so."""
        charset = self.core.charset
        if stored.data.isascii() or _STRAY_TEXT in self.notices or self.codec is charset.codec:
            return stored
        if self._mender.is_plainly_sound(stored.data):
            return stored
        texts = (charset.decode(data) for _, data in stored.fields if not data.isascii())
        if any(map(self._mender.examine, texts)):
            self.notices.add(_STRAY_TEXT)
        return stored

    @cached_property
    def _mender(self) -> "Mender":
        # Imported here, as most exports need not pay for compiling its patterns.
        from isis.charset.mender import Mender

        return Mender(self.core.charset.codec, self.core.charset.accented_fields())

    def _refusal(self, mfn: int, error: UnfitError | UnicodeEncodeError) -> str:
        if isinstance(error, UnfitError):
            return f"record {mfn}: {error}"
        return f"record {mfn}: {self.codec.name} lacks the character {error.object[error.start]!r}"
