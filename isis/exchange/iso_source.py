"""What ISIS's ISO files and MARC files share when they are read."""

import codecs
from abc import abstractmethod
from collections.abc import Iterator
from typing import BinaryIO, cast

from isis.charset.codec import KEEP_BYTES, codec_named
from isis.charset.detector import Guess
from isis.definition.text import marked_encoding
from isis.exchange.iso_frames import Frames
from isis.exchange.source import Incoming, Source, UnfitError
from isis.record import Field
from isis.storage.records import RawField


class IsoSource(Source):
    """A file of ISO 2709 records. A subclass turns the bytes of each into fields."""

    any_tag = True

    def _open_records(self) -> bool:
        """Returns whether the encoding is settled, by a byte-order mark or by the user."""
        self._file = self._open_bytes()
        self._resume_at = self._taken = 0
        marked, _ = marked_encoding(self._file.read(200))
        self._file.seek(0)
        self._is_wide = marked not in (None, "utf-8")
        if self._is_wide:
            self._file = cast(BinaryIO, codecs.EncodedFile(self._file, "utf-8", marked, KEEP_BYTES))
        if marked:
            self.guess = Guess("utf-8")
        elif self.options.encoding:
            self.guess = Guess(codec_named(self.options.encoding).name)
        return bool(marked or self.options.encoding)

    def _sound_records(self) -> Iterator[list[bytes]]:
        """The data of each record's fields, as evidence of the encoding."""
        self._file.seek(0)
        for _, _, fields in Frames(self._file):
            if isinstance(fields, list):
                yield [data for _, data in fields]

    @abstractmethod
    def _fields(self, record: bytes, fields: list[RawField]) -> list[Field]: ...

    def __iter__(self) -> Iterator[Incoming]:
        self._file.seek(self._resume_at)
        frames = Frames(self._file)
        for number, (raw, record, fields) in enumerate(frames, self._taken + 1):
            incoming = Incoming(f"record {number}", [], raw=raw if raw.endswith((b"\n", b"\x1d")) else raw + b"\n")
            try:
                if isinstance(fields, UnfitError):
                    raise fields
                incoming.fields = self._fields(record, fields)
            except UnfitError as error:
                incoming.cause = str(error)
            yield incoming
        if frames.resaved:
            self.notices.append(
                f"{self.path}: an editor has changed the encoding or the lines of this file. "
                "Its records were put together again."
            )
        if frames.mismeasured:
            numbers = ", ".join(str(self._taken + number) for number in frames.mismeasured[:10])
            self.notices.append(
                f"{self.path}: records with wrong lengths were cut at their separators, so check their text. "
                f"There are {len(frames.mismeasured):,}, starting with: {numbers}."
            )
