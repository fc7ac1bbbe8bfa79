"""Gather postings in memory, by term."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from isis.core.dictionary import cut_key
from isis.errors import IsisError
from isis.indexing.extraction import Extractor
from isis.record import Record
from isis.storage.postings import MAX_OCCURRENCE, MAX_POSITION, MFN_SHIFT, OCCURRENCE_SHIFT, TAG_SHIFT

# Measured with tracemalloc: the entry, its text, its array, and its key while it is sorted.
_BYTES_PER_TERM = 400
_BYTES_PER_POSTING = 10


class Collector:
    def __init__(self, extractor: Extractor, keep_stopwords: bool = False) -> None:
        self._extractor, self._keep_stopwords = extractor, keep_stopwords
        self._charset, self._inverted = extractor.core.charset, extractor.core.inverted
        self._postings: defaultdict[str, array[int]] = defaultdict(partial(array, "Q"))
        self._count = 0

    def size(self) -> int:
        """About how many bytes are held."""
        return len(self._postings) * _BYTES_PER_TERM + self._count * _BYTES_PER_POSTING

    def add(self, record: Record) -> None:
        postings, width = self._postings, self._inverted.key_width
        for identifier, occurrence, terms in self._extractor.terms(record, self._keep_stopwords):
            # A posting has no room for higher numbers, so later terms share the last occurrence or position.
            base = record.mfn << MFN_SHIFT | identifier << TAG_SHIFT
            base |= min(occurrence, MAX_OCCURRENCE) << OCCURRENCE_SHIFT
            for position, term in enumerate(terms[:MAX_POSITION], base + 1):
                if term:
                    postings[term if len(term) <= width else term.lstrip()[:width]].append(position)
            for term in filter(None, terms[MAX_POSITION:]):
                postings[term].append(base + MAX_POSITION)
            self._count += len(terms)

    def drain(self) -> Iterator[tuple[bytes, "array[int]"]]:
        """Each padded key with its postings, all in order. The collector is empty afterwards."""
        by_key: dict[bytes, array[int]] = {}
        while self._postings:
            term, postings = self._postings.popitem()
            key = self._key(term, postings[0] >> MFN_SHIFT)
            if key in by_key:
                by_key[key] += postings
            elif key.strip(b" "):
                by_key[key] = postings
        self._postings.clear()
        self._count = 0
        for key in sorted(by_key):
            postings = by_key.pop(key)
            yield key, array("Q", sorted(postings)) if len(postings) > 1 else postings

    def _key(self, term: str, mfn: int) -> bytes:
        try:
            key = self._charset.encode(term)
        except UnicodeEncodeError as error:
            raise IsisError(
                f"{self._inverted.store.paths.master}: the FST gives record {mfn} the term {term!r}, "
                f"but {self._charset.codec.name} lacks {term[error.start]!r}. Correct the FST's literals."
            ) from None
        return self._inverted.padded(cut_key(key, self._inverted.key_width, self._charset))
