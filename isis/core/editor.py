"""Add, replace, delete and undelete records, refusing what the database cannot hold."""

import zlib
from array import array
from collections.abc import Container, Iterable, Iterator
from contextlib import contextmanager

from isis.core.core import Core
from isis.errors import ConflictError, RecordNotFoundError, RecordRefusedError
from isis.record import Field, Record
from isis.storage import master_writer
from isis.storage.layouts import MAX_TAG
from isis.storage.records import RawField, StoredRecord
from isis.system.mfn_table import NumberByMfn


def _checksum(stored: StoredRecord) -> int:
    """Of the fields alone: indexing and compacting move a record without changing it."""
    used = stored.data[: sum(stored.sizes)]
    return zlib.crc32(array("I", stored.directory), zlib.crc32(used)) or 1


def not_found(core: Core, mfn: object, stored: StoredRecord | None) -> RecordNotFoundError:
    problem = f"record {mfn} is deleted" if stored else f"there is no record {mfn!r}"
    return RecordNotFoundError(f"{core.paths.master}: {problem}.")


class Editor:
    def __init__(self, core: Core) -> None:
        self._core, self._master, self._charset = core, core.master, core.charset
        # A checksum of each record as this program last read it.
        self._seen = NumberByMfn("I")
        # The checksums to put back if the transaction in progress is undone. None outside one.
        self._undo: dict[int, int] | None = None
        self._encoding_known = self._encoding_settled = False

    def note_read(self, stored: StoredRecord) -> StoredRecord:
        if self._core.store.writable:
            self._seen[stored.mfn] = _checksum(stored)
        return stored

    @contextmanager
    def batch(self) -> Iterator[None]:
        if self._undo is not None and self._core.store.in_own_transaction():
            with self._core.store.writing():
                yield
            return
        undo: dict[int, int] = {}
        try:
            with self._core.store.writing():
                self._undo, self._encoding_known, self._encoding_settled = undo, False, False
                try:
                    yield
                finally:
                    self._undo = None
        except BaseException:
            for mfn, checksum in undo.items():
                self._seen[mfn] = checksum
            raise

    def add(self, fields: Iterable[Field], mfn: int | None = None, any_tag: bool = False) -> int:
        """`any_tag` lets through the tags outside ISIS's range that a legacy record may have."""
        with self.batch(), self._refusals("the new record"):
            raw = self._encode(fields, range(0x10000) if any_tag else ())
            master_writer.checked_length(self._master, raw)
            self._settle_encoding(raw)
            return master_writer.add(self._master, raw, mfn)

    def replace(self, mfn: int, fields: Iterable[Field], expected: Record | None = None) -> None:
        with self.batch(), self._refusals(f"record {mfn}"):
            old = self._active(mfn, expected)
            raw = self._encode(fields, old.tags)
            if raw != old.fields:
                master_writer.checked_length(self._master, raw, old.length)
                self._settle_encoding(raw)
                master_writer.rewrite(self._master, mfn, raw)
            if self._undo is not None and (checksum := self._seen[mfn]):
                self._undo.setdefault(mfn, checksum)
                self.note_read(self._active(mfn, check=False))

    def check(self, mfn: int, fields: Iterable[Field]) -> None:
        """Refuse what `replace` would, and write nothing."""
        with self._core.store.reading(), self._refusals(f"record {mfn}"):
            old = self._active(mfn, check=False)
            master_writer.checked_length(self._master, self._encode(fields, old.tags), old.length)

    def delete(self, mfn: int, expected: Record | None = None) -> None:
        with self.batch():
            master_writer.rewrite(self._master, mfn, self._active(mfn, expected).fields, deleted=True)

    def undelete(self, mfn: int) -> None:
        with self.batch():
            stored = self._read(mfn)
            if stored is None or not stored.deleted:
                problem = "is not deleted" if stored else "does not exist, or was removed for good"
                raise RecordNotFoundError(f"{self._core.paths.master}: record {mfn!r} {problem}.")
            master_writer.rewrite(self._master, mfn, stored.fields)

    def _read(self, mfn: int) -> StoredRecord | None:
        return self._master.read(mfn) if isinstance(mfn, int) else None

    def _active(self, mfn: int, expected: Record | None = None, check: bool = True) -> StoredRecord:
        stored = self._read(mfn)
        if stored is None or stored.deleted:
            raise not_found(self._core, mfn, stored)
        if expected is not None:
            changed = self._core.decode(stored).fields != list(expected.fields)
        else:
            changed = check and self._seen[mfn] not in (0, _checksum(stored))
        if changed:
            raise ConflictError(
                f"{self._core.paths.master}: someone else changed record {mfn} after you read it. "
                "Nothing was written. Read it again and repeat your change."
            )
        return stored

    @contextmanager
    def _refusals(self, subject: str) -> Iterator[None]:
        try:
            yield
        except RecordRefusedError as error:
            raise RecordRefusedError(error.cause, f"{self._core.paths.master}: {subject} was not saved") from None

    def _encode(self, fields: Iterable[Field], odd_tags: Container[int]) -> list[RawField]:
        raw = []
        for field in _iterate(fields):
            match field:
                case (int() as tag, str() as text) if 1 <= tag <= MAX_TAG or tag in odd_tags:
                    raw.append((tag, self._encode_text(tag, text)))
                case (int() as tag, str()):
                    raise RecordRefusedError(f"field {tag} is outside the tags that ISIS has, 1 to {MAX_TAG:,}")
                case _:
                    raise RecordRefusedError(f"a field must be a number and a text, not {field!r:.60}")
        return raw

    def _encode_text(self, tag: int, text: str) -> bytes:
        if not self._encoding_known and not text.isascii():
            self._charset.follow_settings()
            self._encoding_known = True
        try:
            return self._charset.encode(text)
        except UnicodeEncodeError as error:
            character = text[error.start]
            shown = f"{character!r} " if character.isprintable() else ""
            raise RecordRefusedError(
                f"field {tag} has the character {shown}(U+{ord(character):04X}), which {self._charset.codec.name} lacks"
            ) from None

    def _settle_encoding(self, raw: list[RawField]) -> None:
        if self._encoding_known and not self._encoding_settled and not all(data.isascii() for _, data in raw):
            self._core.store.before_commit(self._charset.settle)
            self._encoding_settled = True


def _iterate(fields: Iterable[Field]) -> Iterator[object]:
    try:
        return iter(fields)
    except TypeError:
        raise RecordRefusedError(f"the fields must be a list of (tag, text) pairs, not {fields!r:.60}") from None
