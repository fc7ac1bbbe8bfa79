"""Which records may have changed, whatever program changed them.

A new version of a record usually moves its pointer, but CISIS and WinISIS also rewrite records where they lie.
So both files are summed: the cross-reference by spans of MFNs, and the master by pages.
"""

from array import array
from collections.abc import Iterator
from typing import NamedTuple
from zlib import crc32

from isis.core.core import Core
from isis.errors import DamagedError
from isis.storage.layouts import WORDS_PER_BLOCK
from isis.storage.xrf import offset_of

SPAN = 8 * WORDS_PER_BLOCK
_PAGE = 32 * 1024
_PAGES_PER_READ = 32


class _Span(NamedTuple):
    checksum: int
    # Those of the master in which its active records start.
    pages: "array[int]"


def mfns_of(span: int) -> range:
    """Spans are numbered from 0."""
    return range(1 + span * SPAN, 1 + (span + 1) * SPAN)


class Survey:
    """The files at one time. `earlier` only saves work."""

    def __init__(self, core: Core, earlier: "Survey | None") -> None:
        known = earlier.spans if earlier else []
        self.spans: list[_Span] = []
        for number, first in enumerate(range(1, core.next_mfn(), SPAN)):
            words = _pointers(core, first)
            checksum = crc32(array("q", words))
            if number < len(known) and known[number].checksum == checksum:
                self.spans.append(known[number])
            else:
                pages = {max(0, offset_of(word)) // _PAGE for word in words if word > 0}
                self.spans.append(_Span(checksum, array("L", pages)))
        self.page_sums = array("L", _page_sums(core))

    def spans_changed_since(self, earlier: "Survey") -> list[int]:
        """The numbers of the spans in which a record may differ, has come or has gone."""
        pages = self._pages_of_changed_records(earlier)
        common = min(len(self.spans), len(earlier.spans))
        changed = [
            number
            for number, (now, before) in enumerate(zip(self.spans, earlier.spans))
            if now.checksum != before.checksum or not pages.isdisjoint(now.pages)
        ]
        return [*changed, *range(common, max(len(self.spans), len(earlier.spans)))]

    def _pages_of_changed_records(self, earlier: "Survey") -> set[int]:
        """Each changed page, and the last one before it in which a record starts, since that may reach into it."""
        with_starts = {page for span in self.spans for page in span.pages}
        pages, last_start = set(), 0
        for page in range(max(len(self.page_sums), len(earlier.page_sums))):
            if self.page_sums[page : page + 1] != earlier.page_sums[page : page + 1]:
                pages |= {last_start, page}
            if page in with_starts:
                last_start = page
        return pages


def _pointers(core: Core, first: int) -> list[int]:
    with core.store.reading():
        try:
            return core.master.xrf.words(first, min(SPAN, core.master.control().next_mfn - first))
        except DamagedError:
            # The update meets the same damage, and reports it.
            return []


def _page_sums(core: Core) -> Iterator[int]:
    offset = 0
    while True:
        with core.store.reading():
            data = memoryview(core.store.read("mst", offset, _PAGE * _PAGES_PER_READ))
        if not data:
            return
        yield from (crc32(data[start : start + _PAGE]) for start in range(0, len(data), _PAGE))
        offset += len(data)
