"""The parts of one open database, put together."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cached_property
from itertools import chain
from pathlib import Path

from isis.charset.letters import Folding
from isis.core.charset import Charset
from isis.core.dictionary import Dictionary
from isis.core.lookups import Lookups
from isis.definition.fdt import FieldTable, parse_fdt
from isis.definition.settings import Settings
from isis.errors import IsisError
from isis.record import Field, Record
from isis.storage import layout_detector
from isis.storage.gate import Gate
from isis.storage.inverted import Inverted
from isis.storage.layouts import Layout, layout_named
from isis.storage.records import StoredRecord
from isis.storage.store import Store
from isis.system.budget import Budget
from isis.system.paths import DatabasePaths, is_same_file
from isis.text.plain import counted

_MOST_NEIGHBOURS = 32


class Core:
    """It is also the `pft.context.Context` in which formats run."""

    def __init__(
        self, paths: DatabasePaths, budget: Budget, writable: bool = False, encoding: str | None = None
    ) -> None:
        self.paths, self.budget = paths, budget
        self.name, self.folder = paths.name, paths.folder
        self._neighbours: dict[Path, Core] = {}
        self._lookups: Lookups | None = None
        self.store = Store(paths, budget, writable)
        try:
            settings = Settings(paths)
            self._created_as = _recorded_layout(settings)
            self.store.recover()
            with self.store.reading():
                self.master = layout_detector.open_master(self.store, self._created_as)
            self.charset = Charset(self.master, settings, encoding)
        except BaseException:
            self.store.close()
            raise
        self.upper = self.charset.upper
        self.gate = Gate(self.master)
        self.store.admit = self.gate.admit_transaction

    def close(self) -> None:
        while self._neighbours:
            self._neighbours.popitem()[1].close()
        self.store.close()

    def reopen(self) -> None:
        """In a forked process, whose open files share their position and their locks with the parent's."""
        for core in self._neighbours.values():
            core.reopen()
        self.store.reopen()

    @cached_property
    def inverted(self) -> Inverted:
        with self.store.reading():
            return Inverted(self.store, layout_detector.index_layout(self.store, self.master, self._created_as))

    @cached_property
    def dictionary(self) -> Dictionary:
        return Dictionary(self.inverted, self.charset)

    @property
    def layout(self) -> Layout:
        return Layout(self.master.layout, self.inverted.layout.key_widths, self.master.shift)

    @property
    def folding(self) -> Folding:
        return self.charset.folding

    def definition(self, extension: str) -> tuple[str, str] | None:
        """The text and the file name of one of the database's own definition files."""
        path = self.paths.find(extension)
        return (self.read_text(path), str(path)) if path else None

    def field_table(self) -> FieldTable | None:
        found = self.definition("fdt")
        return parse_fdt(*found) if found else None

    def read_text(self, path: Path) -> str:
        return self.charset.read_text(path)

    def decode(self, stored: StoredRecord) -> Record:
        return Record(stored.mfn, self.charset.decode_fields(stored.directory, stored.data))

    def read(self, mfn: int) -> StoredRecord | None:
        with self.store.reading():
            return self.master.read(mfn)

    def scan(self, first: int = 1, last: int | None = None) -> Iterator[StoredRecord]:
        """The active records. No lock is held between two of them, so the caller may write meanwhile.

        Without a `last`, it ends in an error if the database has records that could not be reached.
        """
        # Whoever names no end may want only a record or two.
        count = 1 if last is None else last - first + 1
        while first and (last is None or first <= last):
            with self.store.reading():
                version = self.store.version
                wanted = count if last is None else min(count, last - first + 1)
                records, first = self.master.read_active(first, wanted)
            count = min(count * 4, 1 << 20)
            for record in records:
                yield record
                if self.store.version != version:
                    first, count = record.mfn + 1, 1
                    break
        if last is None:
            self.gate.require_seen()

    def stored(self, ranges: Iterable[range] | None = None) -> Iterator[StoredRecord]:
        if ranges is None:
            return self.scan()
        return chain.from_iterable(self.scan(mfns.start, mfns.stop - 1) for mfns in ranges)

    def records(self, ranges: Iterable[range] | None = None) -> Iterator[Record]:
        return map(self.decode, self.stored(ranges))

    def next_mfn(self) -> int:
        with self.store.reading():
            return self.master.control().next_mfn

    def staleness(self) -> str | None:
        """A warning, if the index lacks changes."""
        database = self.paths.master.with_suffix("")
        with self.store.reading():
            if pending := sum(1 for _ in self.master.pending()):
                changes = counted(pending, "changed record")
                return f"The index is stale: it lacks {changes}. Update it with: isis index {database}"
            if self.inverted.is_empty() and self.master.census().active:
                return f"The index is empty. Build it with: isis index {database} --full"
        return None

    @contextmanager
    def keeping_lookups(self) -> Iterator[None]:
        """For the length of a job over many records."""
        self.keep_lookups(True)
        try:
            yield
        finally:
            self.keep_lookups(False)

    def keep_lookups(self, wanted: bool) -> None:
        """Here and in the databases that formats have opened. Any kept so far are forgotten."""
        self._lookups = Lookups(self.store) if wanted else None
        for core in self._neighbours.values():
            core.keep_lookups(wanted)

    def fields_of(self, mfn: int) -> list[Field]:
        """As in CISIS, `ref()` also reads a record that is only marked as deleted."""
        return self._lookups.answer(mfn, self._read_fields) if self._lookups else self._read_fields(mfn)

    def _read_fields(self, mfn: int) -> list[Field]:
        stored = self.read(mfn)
        return self.decode(stored).fields if stored else []

    def first_mfn(self, term: str) -> int:
        look_up = self.dictionary.first_mfn
        return self._lookups.answer(term, look_up) if self._lookups else look_up(term)

    def count_postings(self, term: str) -> int:
        return self.dictionary.count(term)

    def has_opened(self, master: Path) -> bool:
        """Whether a format has read this other database."""
        return any(is_same_file(master, other) or core.has_opened(master) for other, core in self._neighbours.items())

    def neighbour(self, master: Path) -> "Core":
        if master.samefile(self.paths.master):
            return self
        if master not in self._neighbours:
            if len(self._neighbours) >= _MOST_NEIGHBOURS:
                raise IsisError(f"formats may open at most {_MOST_NEIGHBOURS} other databases")
            self._neighbours[master] = Core(DatabasePaths(master), self.budget)
            self._neighbours[master].keep_lookups(self._lookups is not None)
        return self._neighbours[master]


def _recorded_layout(settings: Settings) -> Layout | None:
    name = settings.text("layout")
    try:
        return layout_named(name) if name else None
    except IsisError as error:
        raise IsisError(f"{settings.path}: {error}") from None
