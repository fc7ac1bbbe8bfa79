"""Gather postings in memory, by term."""

from array import array
from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from isis.charset.codec import KEEP_BYTES
from isis.core.dictionary import cut_key
from isis.errors import IsisError
from isis.indexing.extraction import Extractor, split_prefix
from isis.indexing.key_room import KeyRoom
from isis.indexing.pieces import WORDS, PostingsByPiece, gather, sort_postings
from isis.pft.runtime import Subject
from isis.record import Record
from isis.storage.postings import MFN_SHIFT, TAG_SHIFT

# Measured with tracemalloc: the entry, its text, its array, and its key while it is sorted.
_BYTES_PER_PIECE = 400
_BYTES_PER_POSTING = 10
# A key that ends so was not cut: a character has at most four bytes, and a blank may have stood before it.
_ROOM_TO_SPARE = b" " * 5
_CONTROL_TO_BLANK = dict.fromkeys(range(32), " ")


def _no_postings() -> PostingsByPiece:
    return defaultdict(partial(array, "Q"))


class Collector:
    """Pieces are kept as the formats gave them. Each becomes a key, or is found to be a stopword, only once."""

    def __init__(self, extractor: Extractor, keep_stopwords: bool = False, room: KeyRoom | None = None) -> None:
        self._core, self._table = extractor.core, extractor.table
        self._charset, self._inverted = extractor.core.charset, extractor.core.inverted
        self._stopwords = frozenset() if keep_stopwords else extractor.stopwords.words
        # By prefix, and by whether the pieces are words.
        self._postings: defaultdict[tuple[str, bool], PostingsByPiece] = defaultdict(_no_postings)
        self._size, self._room = 0, room

    def size(self) -> int:
        """About how many bytes are held."""
        return self._size

    def add(self, record: Record) -> None:
        subject = Subject(self._core, record.mfn, record.fields)
        for rule in self._table.rules:
            output = rule.program.text(subject)
            if not output:
                continue
            prefix, output = split_prefix(output) if rule.prefixed else ("", output)
            postings = self._postings[prefix, rule.technique == WORDS]
            known, base = len(postings), record.mfn << MFN_SHIFT | rule.identifier << TAG_SHIFT
            count = gather(postings, output, rule.technique, self._table.folding_for(rule, output), base)
            self._size += count * _BYTES_PER_POSTING
            if new := len(postings) - known:
                self._size += new * _BYTES_PER_PIECE + len(output)

    def drain(self) -> Iterator[tuple[bytes, "array[int]"]]:
        """Each padded key with its postings, all in order. The collector is empty afterwards.

        With a `room`, a key that may have been cut is followed by longer ones: itself and each of its terms.
        """
        by_key: dict[bytes, array[int]] = {}
        for term, postings in self._terms():
            key = self._key(term, postings[0] >> MFN_SHIFT)
            if self._room and self._may_have_lost(term, key, self._room):
                held = self._room.held_before(term.lstrip(" ").translate(_CONTROL_TO_BLANK))
                by_key[key + held.encode("utf-8", KEEP_BYTES)] = postings[:1]
            if key in by_key:
                by_key[key] += postings
            elif key.strip(b" "):
                by_key[key] = postings
        self._size = 0
        for key in sorted(by_key):
            postings = by_key.pop(key)
            sort_postings(postings)
            yield key, postings

    def _may_have_lost(self, term: str, key: bytes, room: KeyRoom) -> bool:
        return not key.endswith(_ROOM_TO_SPARE) and (room.width > len(key) or not term.isascii())

    def _terms(self) -> Iterator[tuple[str, "array[int]"]]:
        upper = self._charset.term
        width = max(self._inverted.key_width, self._room.width if self._room else 0)
        while self._postings:
            (prefix, are_words), pieces = self._postings.popitem()
            prefix = upper(prefix)
            while pieces:
                piece, postings = pieces.popitem()
                term = upper(piece)
                if term and not (are_words and term in self._stopwords):
                    term = prefix + term.lstrip(" ") if prefix else term
                    yield term if len(term) <= width else term.lstrip()[:width], postings

    def _key(self, term: str, mfn: int) -> bytes:
        try:
            key = self._charset.encode(term)
        except UnicodeEncodeError as error:
            raise IsisError(
                f"{self._inverted.store.paths.master}: the FST gives record {mfn} the term {term!r}, "
                f"but {self._charset.codec.name} lacks {term[error.start]!r}. Correct the FST's literals."
            ) from None
        return self._inverted.padded(cut_key(key, self._inverted.key_width, self._charset))
