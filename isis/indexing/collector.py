"""Gather postings in memory, by term."""

from collections import defaultdict
from collections.abc import Iterator

from isis.charset.codec import KEEP_BYTES
from isis.core.dictionary import cut_key
from isis.errors import IsisError
from isis.indexing.extraction import Extractor, split_prefix
from isis.indexing.key_room import KeyRoom
from isis.indexing.piece_table import PieceTable, sorted_postings
from isis.indexing.pieces import WORDS
from isis.pft.runtime import Subject
from isis.record import Record
from isis.storage.layouts import POSTING
from isis.storage.postings import MFN_SHIFT, TAG_SHIFT, to_numbers

# A key that ends so was not cut: a character has at most four bytes, and a blank may have stood before it.
_ROOM_TO_SPARE = b" " * 5
_CONTROL_TO_BLANK = dict.fromkeys(range(32), " ")


class Collector:
    """Pieces are kept as the formats gave them. Each becomes a key, or is found to be a stopword, only once."""

    def __init__(self, extractor: Extractor, keep_stopwords: bool = False, room: KeyRoom | None = None) -> None:
        self._core, self._table = extractor.core, extractor.table
        self._charset, self._inverted = extractor.core.charset, extractor.core.inverted
        self._stopwords = frozenset() if keep_stopwords else extractor.stopwords.words
        # By prefix, and by whether the pieces are words.
        self._pieces: defaultdict[tuple[str, bool], PieceTable] = defaultdict(PieceTable)
        self._size, self._room = 0, room

    def size(self) -> int:
        """About how many bytes are held."""
        return self._size

    def add(self, record: Record) -> None:
        subject = Subject(self._core, record.mfn, record.fields)
        charset, mfn_bits = self._charset, record.mfn << MFN_SHIFT
        for identifier, technique, prefixed, program, _ in self._table.rules:
            output = program.text(subject)
            if not output:
                continue
            prefix, output = split_prefix(output) if prefixed else ("", output)
            are_words = technique == WORDS
            # Only words need the letters, and so perhaps the search for the encoding.
            folding = charset.folding if are_words and not output.isascii() else charset.ascii_folding
            pieces = self._pieces[prefix, are_words]
            self._size += pieces.gather(output, technique, folding, mfn_bits | identifier << TAG_SHIFT)

    def drain(self) -> Iterator[tuple[bytes, bytes]]:
        """Each padded key with its postings, all in order. The collector is empty afterwards.

        With a `room`, a key that may have been cut is followed by longer ones: itself and each of its terms.
        """
        by_key: defaultdict[bytes, list[bytes]] = defaultdict(list)
        charset, width = self._charset, self._inverted.key_width
        for term, postings in self._terms():
            try:
                key = cut_key(charset.encode(term), width, charset).ljust(width)
            except UnicodeEncodeError as error:
                raise self._lacking(term, term[error.start], postings) from None
            if self._room and self._may_have_lost(term, key, self._room):
                held = self._room.held_before(term.lstrip(" ").translate(_CONTROL_TO_BLANK))
                by_key[key + held.encode("utf-8", KEEP_BYTES)] = [postings[: POSTING.size]]
            by_key[key].append(postings)
        by_key.pop(b" " * width, None)
        self._size = 0
        for key in sorted(by_key):
            yield key, sorted_postings(b"".join(by_key.pop(key)))

    def _may_have_lost(self, term: str, key: bytes, room: KeyRoom) -> bool:
        return not key.endswith(_ROOM_TO_SPARE) and (room.width > len(key) or not term.isascii())

    def _terms(self) -> Iterator[tuple[str, bytes]]:
        upper = self._charset.term
        width = max(self._inverted.key_width, self._room.width if self._room else 0)
        while self._pieces:
            (prefix, are_words), pieces = self._pieces.popitem()
            prefix = upper(prefix)
            for piece, postings in iter(pieces.pop, None):
                term = upper(piece)
                if term and not (are_words and term in self._stopwords):
                    term = prefix + term.lstrip(" ") if prefix else term
                    yield term if len(term) <= width else term.lstrip()[:width], postings

    def _lacking(self, term: str, character: str, postings: bytes) -> IsisError:
        mfn = to_numbers(postings)[0] >> MFN_SHIFT
        return IsisError(
            f"{self._inverted.store.paths.master}: the FST gives record {mfn} the term {term!r}, "
            f"but {self._charset.codec.name} lacks {character!r}. Correct the FST's literals."
        )
