"""What to search for when no record has every word: the same with a slip corrected, or with fewer words."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from tantivy import Query

from isis.opac.cache import schema
from isis.opac.cache.snapshot import Snapshot, all_of, any_of
from isis.opac.tokens import is_unspaced, tokens, written_words
from isis.opac.words.ranking import matching, matching_all
from isis.opac.words.wording import STAR, Word

# Corrections are taken from the text of this many records, for at most this many words.
_RECORDS_READ, _MOST_CORRECTED = 25, 6
# The letters that a word needs before it is corrected: beside other words, alone, and for two slips.
_SHORTEST, _SHORTEST_ALONE, _SHORTEST_FOR_TWO = 3, 4, 6
_LONGEST = 40
# Of words that other records have, a hit may lack half, but no more than this.
_MOST_LACKING = 4


@dataclass
class Mended:
    """A search for `words`, of which a record may lack `lacking`, and how it differs from what was typed."""

    words: list[Word]
    lacking: int = 0
    # What was typed, and what stands for it.
    corrected: list[tuple[str, str]] = field(default_factory=list)
    dropped: list[str] = field(default_factory=list)

    def query(self, index: Snapshot) -> Query:
        """Its hits."""
        return any_of(*(matching(index, word) for word in self.words), at_least=len(self.words) - self.lacking)


@dataclass(frozen=True)
class _Correction:
    word: Word
    records: int


class Mender:
    """`texts_of` reads records from the database, so only a word that is public now is ever suggested."""

    def __init__(self, index: Snapshot, texts_of: Callable[[list[int]], list[str]]) -> None:
        self._index, self._texts_of = index, texts_of

    def mend(self, typed: list[Word]) -> Mended | None:
        """The nearest search that has hits. A phrase in quotes is never given up."""
        words = [part for word in typed for part in self._parts(word)]
        known = [word for word in words if self._count([word])]
        unknown = [word for word in words if word not in known]
        mended = self._loosened(known) if known and not self._count(known) else Mended(known)
        if mended is None:
            return None
        for number, word in enumerate(unknown):
            context = [mended.query(self._index)] if mended.words else []
            correction = self._correction(word, context, len(words) == 1) if number < _MOST_CORRECTED else None
            if correction:
                mended.words.append(correction.word)
                mended.corrected.append((word.typed, correction.word.typed))
            elif word.quoted:
                return None
            else:
                mended.dropped.append(word.typed)
        if all(word.is_minor for word in mended.words):
            return None
        mended.words = _in_typed_order(mended, words)
        return mended

    def _parts(self, word: Word) -> list[Word]:
        """Text without spaces may be several words, so where it is not found whole it is sought two by two."""
        if word.quoted or len(word.tokens) < 3 or not is_unspaced(word.tokens[0]) or self._count([word]):
            return [word]
        return [Word(first + second, (first, second)) for first, second in zip(word.tokens, word.tokens[1:])]

    def _loosened(self, words: list[Word]) -> Mended | None:
        """Each of these words is in some record, but no record has them all."""
        telling = [word for word in words if not word.is_minor]
        if mended := self._with_one_corrected(words):
            return mended
        minor = [word.typed for word in words if word.is_minor]
        if telling and self._count(telling):
            return Mended(telling, dropped=minor)
        if any(word.quoted for word in words):
            phrases = [word for word in words if word.quoted]
            others = [word.typed for word in words if not word.quoted]
            return Mended(phrases, dropped=others) if self._count(phrases) else None
        for lacking in range(1, min(len(telling) // 2, _MOST_LACKING) + 1):
            mended = Mended(telling, lacking, dropped=minor)
            if self._index.count(mended.query(self._index)):
                return mended
        return None

    def _with_one_corrected(self, words: list[Word]) -> Mended | None:
        """A slip may itself be a word. The rarest words are the likeliest."""
        found = []
        for word in sorted(words, key=lambda word: self._index.frequency(word.tokens[0]))[:_MOST_CORRECTED]:
            others = [other for other in words if other is not word]
            if self._count(others) and (correction := self._correction(word, [self._all(others)], most_slips=1)):
                found.append((word, correction))
        if not found:
            return None
        wrong, correction = min(found, key=lambda pair: self._index.frequency(pair[0].tokens[0]))
        corrected = [correction.word if word is wrong else word for word in words]
        return Mended(corrected, corrected=[(wrong.typed, correction.word.typed)])

    def _correction(
        self, word: Word, context: list[Query], alone: bool = False, most_slips: int = 2
    ) -> _Correction | None:
        """The nearest word, and then the commonest, among the records that the context finds."""
        if word.number:
            return None
        place = min(range(len(word.tokens)), key=lambda place: self._index.frequency(word.tokens[place]))
        token = word.tokens[place]
        shortest = _SHORTEST_ALONE if alone else _SHORTEST
        if not shortest <= len(token) <= _LONGEST or token.endswith(STAR) or token.isdigit():
            return None
        # Correcting a word of a phrase that some record has would only hide that the phrase is not there.
        if word.quoted and self._index.frequency(token):
            return None
        if len(token) < _SHORTEST_FOR_TWO:
            most_slips = 1
        rest = [self._index.term(schema.ANY, other) for other in word.tokens if other != token and STAR not in other]
        for slips in range(1, most_slips + 1):
            candidates = dict(self._near(token, slips, [*context, *rest]))
            if slips == 1:
                candidates |= self._splits(token)
            corrections = []
            for parts, written in candidates.items():
                fixed = _with_token(word, place, parts, written)
                if records := self._index.count(all_of(matching(self._index, fixed), *context)):
                    corrections.append(_Correction(fixed, records))
            if corrections:
                return max(corrections, key=lambda correction: correction.records)
        return None

    def _near(self, token: str, slips: int, context: list[Query]) -> Iterator[tuple[tuple[str, ...], str]]:
        """Tokens within so many slips, each with a spelling of it. tantivy finds their records but not them."""
        anywhere, in_title = (
            Query.fuzzy_term_query(self._index.schema, name, token, slips) for name in (schema.ANY, schema.TITLE)
        )
        mfns = self._index.mfns(all_of(any_of(anywhere, in_title), *context), "", 0, _RECORDS_READ)
        spellings = {text[start:end] for text in self._texts_of(mfns) for start, end in written_words(text)}
        for written in sorted(spellings):
            parts = tokens(written)
            if len(parts) == 1 and 0 < slips_between(token, parts[0], slips) <= slips:
                yield tuple(parts), written.lower()

    def _splits(self, token: str) -> dict[tuple[str, ...], str]:
        """The ways in which it may be two words typed as one."""
        halves = ((token[:cut], token[cut:]) for cut in range(1, len(token) - 1))
        return {pair: " ".join(pair).lower() for pair in halves if all(map(self._index.frequency, pair))}

    def _all(self, words: list[Word]) -> Query:
        return matching_all(self._index, words)

    def _count(self, words: list[Word]) -> int:
        return self._index.count(self._all(words))


def _with_token(word: Word, place: int, parts: tuple[str, ...], written: str) -> Word:
    changed = (*word.tokens[:place], *parts, *word.tokens[place + 1 :])
    if len(word.tokens) == 1:
        return replace(word, typed=written, tokens=changed)
    return replace(word, typed=" ".join(changed).lower(), tokens=changed)


def _in_typed_order(mended: Mended, typed: list[Word]) -> list[Word]:
    """Ranking rewards words that stand in a row, as they were typed."""
    places = {word.typed: place for place, word in enumerate(typed)}
    places |= {right: places[wrong] for wrong, right in mended.corrected}
    return sorted(mended.words, key=lambda word: places[word.typed])


def slips_between(one: str, other: str, most: int) -> int:
    """How many letters must be added, removed, changed or swapped with a neighbour. Above `most`, it stops counting."""
    if abs(len(one) - len(other)) > most:
        return most + 1
    while one and other and one[0] == other[0]:
        one, other = one[1:], other[1:]
    if not one or not other:
        return len(one) + len(other)
    if most == 0:
        return 1
    remainders = [(one[1:], other), (one, other[1:]), (one[1:], other[1:])]
    if one[:2] == other[1:2] + other[:1]:
        remainders.append((one[2:], other[2:]))
    return 1 + min(slips_between(*pair, most - 1) for pair in remainders)
