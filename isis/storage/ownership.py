"""Whether a journal still belongs to the files beside it.

Undoing a transaction on files that were since copied back from a backup, or changed by another program,
would destroy them. So each sector that the undoing touches must be as the transaction found or left it.
"""

from collections import defaultdict
from collections.abc import Sequence

from isis.errors import DamagedError
from isis.storage.files import Files
from isis.storage.journal import ABSENT, EXTENSIONS, PAGE_SIZE, SECTOR, Journal, sector_checksums
from isis.system import disk
from isis.system.mfn_table import NumberByMfn

_EMPTY_SECTOR = sector_checksums(b"\0")[0]
_ALL_SECTORS = (1 << PAGE_SIZE // SECTOR) - 1


def require_same_control(files: Files, journal: Journal, file: disk.File) -> None:
    """The quick part of the test, which also holds while the writer is at work."""
    if journal.controls and files.control() not in journal.controls:
        raise _moved_on(file, files["mst"].path.name)


def require_same_files(files: Files, journal: Journal, file: disk.File) -> None:
    """No writer may be at work."""
    require_same_control(files, journal, file)
    for extension, size in journal.sizes.items():
        lost = range(max(0, files.size(extension)) // PAGE_SIZE, -(-size // PAGE_SIZE))
        if files.size(extension) < size and (
            files.size(extension) == ABSENT or any((extension, page) not in journal.pages for page in lost)
        ):
            raise _moved_on(file, f"its .{extension} file")
    if journal.tells_what_it_wrote and (changed := _file_with_other_content(files, journal, file)):
        raise _moved_on(file, files[changed].path.name)


def _file_with_other_content(files: Files, journal: Journal, file: disk.File) -> str | None:
    # For each page, a bit for each sector that is as some version of it.
    known: defaultdict[str, NumberByMfn] = defaultdict(lambda: NumberByMfn("B"))

    def compare(extension: str, page: int, expected: Sequence[int]) -> None:
        found = _checksums(files, extension, page)
        known[extension][page] |= sum(1 << at for at, pair in enumerate(zip(found, expected)) if pair[0] == pair[1])

    for extension, page, content in journal.old_pages(file):
        compare(extension, page, sector_checksums(content))
    for extension, page, checksums in journal.written_pages(file):
        compare(extension, page, checksums)
    for extension in EXTENSIONS:
        size, old_size = files.size(extension), max(0, journal.sizes[extension])
        grown = range(old_size // PAGE_SIZE, -(-size // PAGE_SIZE)) if size > old_size else range(0)
        saved = [page for name, page in journal.pages if name == extension]
        for pages in (saved, grown):
            if not all(_is_explained(files, extension, page, known[extension][page]) for page in pages):
                return extension
    return None


def _is_explained(files: Files, extension: str, page: int, known: int) -> bool:
    """A power cut may leave zeros where a file grew, and part of any version in the sector where it was cut."""
    if known == _ALL_SECTORS:
        return True
    whole_sectors = (files.size(extension) - page * PAGE_SIZE) // SECTOR
    found = enumerate(_checksums(files, extension, page)[: max(0, whole_sectors)])
    return all(known >> at & 1 or checksum == _EMPTY_SECTOR for at, checksum in found)


def _checksums(files: Files, extension: str, page: int) -> list[int]:
    return sector_checksums(files.read(extension, page * PAGE_SIZE, PAGE_SIZE)) if files.get(extension) else []


def _moved_on(journal: disk.File, what: str) -> DamagedError:
    return DamagedError(
        f"{journal.path}: a write was interrupted, and another program has changed or replaced the database since "
        f"({what} is not as the write left it). Undoing the write now would destroy that, so nothing was touched. "
        "To keep the files as they are, move this journal to another folder, then run: isis check"
    )
