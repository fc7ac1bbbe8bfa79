"""The rollback journal (`.jnl`): what the files held before the transaction in progress.

It exists only while a transaction writes, or after one was interrupted. It is a signature, then
entries that each end in a checksum. A torn entry ends the journal; that is safe, because no page
is overwritten until its entry is on disk.

    SIZES    first: the size of each file, or -1 for one that did not exist
    CONTROL  a state of the master's control record that this transaction found or wrote
    PAGE     the old content of one page of one file
    WRITTEN  a checksum of each sector that the transaction was about to write, from one page on (not in version 1)
"""

import os
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from construct import Array, Bytes, Int8ul, Int32ul, Int64sl, Struct

from isis.errors import DamagedError
from isis.storage.layouts import flatten
from isis.system.disk import File

PAGE_SIZE = 4096
# What a disk writes whole or not at all.
SECTOR = 512
CONTROL_BYTES = 16
ABSENT = -1
# Entries name a file by its place here, so a journal can touch nothing but its own database.
EXTENSIONS = ("mst", "xrf", "cnt", "n01", "l01", "n02", "l02", "ifp")

_FIRST_SIGNATURE, _SIGNATURE = b"cdsisis journal 1\n", b"cdsisis journal 2\n"
_SIZES, _CONTROL, _PAGE, _WRITTEN = range(4)
_SECTORS_PER_PAGE = PAGE_SIZE // SECTOR
_PREAMBLE = flatten(Struct("signature" / Bytes(len(_SIGNATURE)), "salt" / Bytes(8)))
_HEAD = flatten(Struct("kind" / Int8ul, "file" / Int8ul, "page" / Int32ul, "length" / Int32ul))
_CHECKSUM = flatten(Int32ul)
_FILE_SIZES = flatten(Array(len(EXTENSIONS), Int64sl))


def most_bytes_for(saved: int, written: int) -> int:
    """What a journal may grow by to save and to write this many pages, with the entries that go before them."""
    framing = _HEAD.size + _CHECKSUM.size
    start = _PREAMBLE.size + _FILE_SIZES.size + 2 * CONTROL_BYTES + 3 * framing
    return start + saved * (framing + PAGE_SIZE) + written * (framing + _SECTORS_PER_PAGE * _CHECKSUM.size)


def sector_checksums(content: bytes | bytearray) -> list[int]:
    """The last sector is filled with zeros, as it is when a file grows."""
    whole = memoryview(content + bytes(-len(content) % SECTOR))
    return [zlib.crc32(whole[start : start + SECTOR]) for start in range(0, len(whole), SECTOR)]


class _Entry(NamedTuple):
    kind: int
    file_number: int
    page: int
    content: bytes


@dataclass
class Journal:
    """The table of contents of one journal. Page contents stay on disk."""

    # Random for each transaction and part of every checksum, so leftovers of another never pass.
    salt: bytes
    sizes: dict[str, int] = field(default_factory=dict)
    controls: set[bytes] = field(default_factory=set)
    pages: dict[tuple[str, int], int] = field(default_factory=dict)
    end: int = _PREAMBLE.size
    tells_what_it_wrote: bool = True

    @classmethod
    def start(cls, file: File, sizes: dict[str, int]) -> "Journal":
        journal = cls(os.urandom(8), sizes)
        file.write(0, _PREAMBLE.pack(_SIGNATURE, journal.salt))
        content = _FILE_SIZES.pack(*(sizes[name] for name in EXTENSIONS))
        journal._append(file, journal._packed(_Entry(_SIZES, 0, 0, content)))
        return journal

    @classmethod
    def load(cls, file: File, known: "Journal | None" = None) -> "Journal | None":
        """Read a journal, or only what it has gained since `known`. None if it protects nothing yet."""
        preamble = file.read(0, _PREAMBLE.size)
        signature = preamble[: len(_SIGNATURE)].rstrip(b"\0")
        if not (_SIGNATURE.startswith(signature) or _FIRST_SIGNATURE.startswith(signature)):
            raise DamagedError(
                f"{file.path}: this is not a journal that this version can read. "
                "Move it away if it does not belong to the database."
            )
        if len(preamble) < _PREAMBLE.size:
            return None
        salt = _PREAMBLE.unpack(preamble)[1]
        journal = known if known and known.salt == salt else cls(salt)
        journal.tells_what_it_wrote = signature == _SIGNATURE
        for entry in journal._entries(file, journal.end):
            journal._take(file, entry)
        return journal if journal.sizes else None

    def save_control(self, file: File, control: bytes) -> None:
        self._append(file, self._packed(_Entry(_CONTROL, 0, 0, control)))
        self.controls.add(control)

    def save_pages(self, file: File, pages: Iterable[tuple[str, int, bytes]]) -> None:
        for extension, page, content in pages:
            position = self.end + _HEAD.size
            self._append(file, self._packed(_Entry(_PAGE, EXTENSIONS.index(extension), page, content)))
            self.pages[extension, page] = position

    def save_written(self, file: File, runs: Iterable[tuple[str, int, bytes]]) -> None:
        entries = bytearray()
        for extension, page, content in runs:
            checksums = b"".join(map(_CHECKSUM.pack, sector_checksums(content)))
            entries += self._packed(_Entry(_WRITTEN, EXTENSIONS.index(extension), page, checksums))
        if entries:
            self._append(file, entries)

    def written_pages(self, file: File) -> Iterator[tuple[str, int, list[int]]]:
        """Each version of a page that the transaction may have written, as the checksums of its sectors."""
        for entry in self._entries(file, _PREAMBLE.size):
            if entry.kind == _WRITTEN:
                checksums = [checksum for (checksum,) in _CHECKSUM.iter_unpack(entry.content)]
                for page, first in enumerate(range(0, len(checksums), _SECTORS_PER_PAGE), entry.page):
                    yield EXTENSIONS[entry.file_number], page, checksums[first : first + _SECTORS_PER_PAGE]

    def old_pages(self, file: File) -> Iterator[tuple[str, int, bytes]]:
        for extension, page in self.pages:
            yield extension, page, self.old_page(file, extension, page)

    def old_page(self, file: File, extension: str, page: int) -> bytes:
        length = min(PAGE_SIZE, self.sizes[extension] - page * PAGE_SIZE)
        return file.read(self.pages[extension, page], length)

    def _packed(self, entry: _Entry) -> bytes:
        data = _HEAD.pack(entry.kind, entry.file_number, entry.page, len(entry.content)) + entry.content
        return data + self._checksum(data)

    def _append(self, file: File, data: bytes | bytearray) -> None:
        file.write(self.end, data)
        self.end += len(data)

    def _checksum(self, entry: bytes) -> bytes:
        return _CHECKSUM.pack(zlib.crc32(entry, zlib.crc32(self.salt)))

    def _entries(self, file: File, position: int) -> Iterator[_Entry]:
        while len(data := file.read(position, _HEAD.size + PAGE_SIZE + _CHECKSUM.size)) >= _HEAD.size:
            kind, file_number, page, length = _HEAD.unpack_from(data)
            size = _HEAD.size + length
            if data[size : size + _CHECKSUM.size] != self._checksum(data[:size]):
                return
            yield _Entry(kind, file_number, page, data[_HEAD.size : size])
            position += size + _CHECKSUM.size

    def _take(self, file: File, entry: _Entry) -> None:
        kind, file_number, page, content = entry
        if kind == _SIZES and len(content) == _FILE_SIZES.size:
            self.sizes = dict(zip(EXTENSIONS, _FILE_SIZES.unpack(content), strict=True))
        elif kind == _CONTROL:
            self.controls.add(content)
        elif kind == _PAGE and self._covers(file_number, page):
            self.pages[EXTENSIONS[file_number], page] = self.end + _HEAD.size
        elif kind != _WRITTEN or file_number >= len(EXTENSIONS) or len(content) % _CHECKSUM.size:
            raise DamagedError(f"{file.path}: the entry at byte {self.end} makes no sense.")
        self.end += _HEAD.size + len(content) + _CHECKSUM.size

    def _covers(self, file_number: int, page: int) -> bool:
        return file_number < len(self.sizes) and page * PAGE_SIZE < self.sizes[EXTENSIONS[file_number]]
