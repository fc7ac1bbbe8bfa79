"""The dictionary of terms, as text."""

from collections.abc import Iterator
from itertools import islice

from isis.core.charset import Charset
from isis.storage.inverted import Inverted
from isis.storage.postings import MFN_SHIFT, Address, to_numbers, to_tuples

_TERMS_PER_READ = 200
_CONTROL_TO_BLANK = bytes.maketrans(bytes(range(32)), b" " * 32)


def cut_key(key: bytes, width: int, charset: Charset) -> bytes:
    """A key as the index holds it. It is never cut inside a character."""
    key = key.translate(_CONTROL_TO_BLANK).lstrip(b" ")
    if len(key) > width and not key.isascii() and not charset.codec.single_byte:
        return charset.codec.cut(key, width).rstrip(b" ")
    return key[:width].rstrip(b" ")


class Dictionary:
    def __init__(self, inverted: Inverted, charset: Charset) -> None:
        self.inverted, self._charset, self._store = inverted, charset, inverted.store

    def key(self, term: str) -> bytes | None:
        """A term folded as the index's were. None if the encoding lacks one of its characters."""
        return self._encoded(self._charset.term(term))

    def spellings(self, term: str) -> list[bytes]:
        """Its key, and those of an index whose tables have been lost: many kept Ñ, or every accent."""
        if term.isascii():
            return [self._encoded(self._charset.term(term)) or b""]
        with_tilde = "Ñ".join(map(self._charset.term, term.replace("ñ", "Ñ").split("Ñ")))
        keys = (self.key(term), self._encoded(with_tilde), self._encoded(term.upper()))
        return [key for key in dict.fromkeys(keys) if key is not None]

    def address(self, term: str) -> Address | None:
        """A term is first tried as it stands, since folding one of the dictionary's own may change it."""
        for key in dict.fromkeys((self._encoded(term), *self.spellings(term))):
            if key and (address := self.inverted.find(key)):
                return address
        return None

    def terms(self, start: str = "") -> Iterator[tuple[str, int]]:
        """Each term with its number of postings."""
        with self._store.reading():
            self.inverted.require()
            self._charset.follow_index()
        return self._terms_from(self.start_key(start))

    def postings(self, term: str) -> list[tuple[int, int, int, int]]:
        with self._store.reading():
            self._charset.follow_index()
            address = self.address(term)
            return to_tuples(b"".join(self.inverted.postings.chunks(address))) if address else []

    def count(self, term: str) -> int:
        with self._store.reading():
            address = self.address(term)
            return self.inverted.postings.count(address) if address else 0

    def first_mfn(self, term: str) -> int:
        """0 if the term is not there."""
        with self._store.reading():
            address = self.address(term)
            first = next(self.inverted.postings.chunks(address), b"") if address else b""
            return to_numbers(first[:8])[0] >> MFN_SHIFT if first else 0

    def _encoded(self, term: str) -> bytes | None:
        try:
            return cut_key(self._charset.encode(term), self.inverted.key_width, self._charset)
        except UnicodeEncodeError:
            return None

    def start_key(self, start: str) -> bytes:
        start = start[: self.inverted.key_width]
        while (key := self.key(start)) is None:
            start = start[:-1]
        return key

    def _terms_from(self, start: bytes) -> Iterator[tuple[str, int]]:
        done = None
        while True:
            with self._store.reading():
                entries = islice((entry for entry in self.inverted.entries(start) if entry[0] != done), _TERMS_PER_READ)
                counted = [(key, self.inverted.postings.count(address)) for key, address in entries]
            yield from ((self._charset.decode(key), count) for key, count in counted if count)
            if len(counted) < _TERMS_PER_READ:
                return
            start = done = counted[-1][0]
