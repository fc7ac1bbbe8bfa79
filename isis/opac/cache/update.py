"""One index, and how it is brought up to date. A first build is an update of an empty one."""

import time
from collections.abc import Callable, Iterator
from importlib.metadata import version
from zlib import crc32

import tantivy

from isis.core.core import Core
from isis.errors import DamagedError
from isis.opac.cache import schema
from isis.opac.cache.folder import Slot
from isis.opac.cache.snapshot import Entry, Snapshot
from isis.opac.cache.survey import SPAN, Survey, mfns_of
from isis.opac.site import Site
from isis.storage.records import StoredRecord
from isis.system import allocator
from isis.system.budget import MB

# tantivy's writer takes no less than the first. The second keeps a million records under the eight segments
# at which tantivy merges them, for which it would map the whole index into memory.
_LEAST_HEAP, _MOST_HEAP = 15 * MB, 160 * MB


class WordIndex:
    """The index for one state of the site's definitions: the one that an earlier run left, or a new one."""

    def __init__(self, slot: Slot, site: Site) -> None:
        self.key = site.index_key
        name = f"{self.key}-{schema.VERSION}-{version('tantivy')}"
        self.folder = slot.sealed_index(name) or slot.new_index(name)
        self._slot = slot
        slot.remove_all_but(self.folder)
        self._index = tantivy.Index(schema.schema_for(site.facets), str(self.folder.path))
        self._index.config_reader("manual")
        self.snapshot = Snapshot(self._index, self.folder)
        self._survey: Survey | None = None

    def update(self, core: Core, site: Site, progress: Callable[[int, int], None]) -> list[DamagedError]:
        """`core` shows only the public fields. Records that cannot be read are left out, and their faults returned."""
        survey = Survey(core, self._survey)
        if self._survey:
            spans = survey.spans_changed_since(self._survey)
        else:
            spans = list(range(max(len(survey.spans), -(-self.snapshot.highest_mfn() // SPAN))))
        changes = _Changes(core, site, self._index)
        try:
            for done, span in enumerate(spans):
                progress(done, len(spans))
                mfns = mfns_of(span)
                known = self.snapshot.entries(self.snapshot.between(schema.MFN, mfns[0], mfns[-1]), SPAN)
                changes.compare(mfns, {entry.mfn: entry for entry in known})
            changes.commit()
        finally:
            changes.close()
        self._index.reload()
        self.folder.seal()
        # Again, since on Windows a search may have held an older index until now.
        self._slot.remove_all_but(self.folder)
        self.snapshot, self._survey = Snapshot(self._index, self.folder), survey
        return changes.faults


class _Changes:
    """Only a record whose public fields differ is indexed again, so only then does its date move."""

    def __init__(self, core: Core, site: Site, index: tantivy.Index) -> None:
        self._core, self._site, self._index = core, site, index
        self._writer: tantivy.IndexWriter | None = None
        self._stamp = int(time.time())
        self.faults: list[DamagedError] = []

    def compare(self, mfns: range, known: dict[int, Entry]) -> None:
        """Make the index agree with the database on some records, of which it holds those that are `known`."""
        for mfn, stored in self._read(mfns):
            before = known.pop(mfn, None)
            if stored is None:
                self._replace(before, None)
            elif stored.deleted:
                self._bury(mfn, before)
            elif (digest := _digest(stored)) != (before and before.digest):
                record = self._core.decode(stored)
                about = self._site.indexed_roles.describe(record)
                self._replace(before, schema.document(record, about, self._site.facets, digest, self._stamp))
        for mfn, before in known.items():
            self._bury(mfn, before)

    def commit(self) -> None:
        """Save the changes, if there are any."""
        if self._writer:
            self._writer.commit()

    def close(self) -> None:
        """Let go of the writer and its memory."""
        if self._writer:
            self._writer.wait_merging_threads()
            allocator.give_back()

    def _read(self, mfns: range) -> Iterator[tuple[int, StoredRecord | None]]:
        """The active records, then those marked as deleted. None stands for one that cannot be read."""
        waiting = mfns
        try:
            for active in self._core.scan(mfns[0], mfns[-1]):
                waiting = range(active.mfn + 1, mfns.stop)
                yield active.mfn, active
            waiting = range(0)
            with self._core.store.reading():
                count = min(len(mfns), self._core.next_mfn() - mfns[0])
                pointers = zip(mfns, self._core.master.xrf.words(mfns[0], count))
                deleted = [mfn for mfn, word in pointers if word < 0 and self._core.master.pointer(mfn)]
            yield from self._read_each(deleted)
        except DamagedError:
            yield from self._read_each(list(waiting))

    def _read_each(self, mfns: list[int]) -> Iterator[tuple[int, StoredRecord | None]]:
        for mfn in mfns:
            try:
                if stored := self._core.read(mfn):
                    yield mfn, stored
            except DamagedError as fault:
                self.faults.append(fault)
                yield mfn, None

    def _bury(self, mfn: int, before: Entry | None) -> None:
        if not (before and before.deleted):
            self._replace(before, schema.tombstone(mfn, self._stamp))

    def _replace(self, before: Entry | None, document: tantivy.Document | None) -> None:
        if self._writer is None:
            heap = min(max(self._core.budget.memory * 2 // 3, _LEAST_HEAP), _MOST_HEAP)
            self._writer = self._index.writer(heap, num_threads=1)
        if before:
            self._writer.delete_documents_by_query(tantivy.Query.term_query(self._index.schema, schema.MFN, before.mfn))
        if document:
            self._writer.add_document(document)


def _digest(stored: StoredRecord) -> int:
    """Never 0, which marks a tombstone."""
    return 1 + crc32(repr(stored.fields).encode())
