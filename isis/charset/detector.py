"""Find an encoding from the words that hold bytes above 127.

Valid UTF-8 hardly ever arises by chance, so it is tested first. Each code page then gets the likelihood of
its reading, which tells the close Western pages apart on a few names. Where that leaves a close call, chardet's
knowledge of letter pairs is added. It takes 35 MB and a tenth of a second to load, so clear cases go without.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

from isis.charset.code_pages import EAST_ASIAN_PAGES, FAMILIES, HANDICAPS
from isis.charset.codec import codec_named, show_kept_bytes
from isis.charset.sample import Sample, high_bytes, is_utf8

DEFAULT_ENCODING = "cp850"
ALL_ASCII = "the text is all ASCII, which fits every encoding"
_ALL_POOR = "no usual encoding makes the accented words read well"
_WESTERN = FAMILIES[0]

_FEW_WORDS, _FEW_BYTES = 5, 20
# Leads, on the scale of `likelihood`: one that leaves no doubt, needs no second opinion, cannot be made up.
_CLEAR_LEAD, _DECISIVE_LEAD, _HOPELESS = 6.0, 12.0, 40.0
# A preferred encoding may trail by this much.
_BENEFIT_OF_PREFERENCE = 4.0
# For each byte above 127, where language scores about -3.
_POOR, _NONSENSE = -4.5, -5.5
# What chardet's whole range of confidence is worth for each such byte.
_CHARDET_WEIGHT = 2.0
_CHANCE_MARGIN = 0.25
_GROUPS_TRIED = 30
_MOST_READINGS, _SHOWN_LENGTH = 3, 50


class Reading(NamedTuple):
    """A line of the text as one encoding reads it."""

    encoding: str
    line: str

    def __str__(self) -> str:
        return f"{self.encoding}: {self.line!r}"


@dataclass(frozen=True)
class Guess:
    """What the detector found."""

    encoding: str
    # Why it may be wrong, if it may, with a line in each likely reading. It completes "... was read as X, but".
    doubt: str | None = None
    # The likely readings of one line, the chosen one first. Only when in doubt.
    readings: tuple[Reading, ...] = ()
    # Why it was chosen.
    reason: str = "it was named, or the file says so"
    # Whether the doubt is that part of the text is in another encoding.
    is_mixed: bool = False


def detect_encoding(texts: Iterable[bytes], *preferred: str | None) -> Guess:
    """Reads `texts` only until it has evidence enough. A `preferred` one wins unless another reads clearly better."""
    sample = Sample(texts)
    if not sample.words:
        return Guess(DEFAULT_ENCODING, ALL_ASCII, reason=ALL_ASCII)
    total = len(sample.words)
    valid = sum(len(group) for group in sample.groups if all(map(is_utf8, group)))
    if valid == total:
        return Guess("utf-8", reason="the text is valid UTF-8, which hardly happens by chance")
    if valid > total / 2 or _is_damaged_utf8(sample.words):
        invalid = sum(not is_utf8(word) for word in sample.words)
        doubt = f"{invalid} of {total} accented words are not UTF-8"
        return Guess("utf-8", doubt, reason="most of the text is valid UTF-8", is_mixed=True)
    return _Contest(sample, [codec_named(name).name for name in preferred if name]).guess()


def _is_damaged_utf8(words: list[bytes]) -> bool:
    """For one long text with a few bad bytes. Many short words of a code page can be valid, but not most."""
    return sum(map(is_utf8, words)) > 0.75 * len(words)


def _score(text: str) -> float:
    # Imported here, as ASCII and UTF-8 need not pay for compiling its patterns.
    from isis.charset.likelihood import likelihood

    return likelihood(text).score


class _Contest:
    """Between the code pages, over the words that are not UTF-8."""

    def __init__(self, sample: Sample, preferred: list[str]) -> None:
        self._sample = sample
        self._preferred = [name for name in preferred if name != "utf-8"]
        self._groups = [b" ".join(group) for group in sample.groups if not all(map(is_utf8, group))]
        self._data = b"\n".join(self._groups)
        self._size = high_bytes(self._data)
        self._scores: dict[str, float] = {}
        self._weigh_pages()

    def _weigh_pages(self) -> None:
        """The most promising first, until the rest cannot come near. Of pages that read alike, only the first."""
        from isis.charset.likelihood import rough_likelihood

        handicaps = dict.fromkeys(self._preferred, 0.0)
        handicaps |= {name: handicap for name, handicap in HANDICAPS.items() if name not in handicaps}
        readings: dict[int, str] = {}
        promise = {}
        for name, handicap in handicaps.items():
            text = self._text(name)
            if readings.setdefault(hash(text), name) == name:
                promise[name] = rough_likelihood(text) - handicap
        scores: dict[str, float] = {}
        for name in sorted(promise, key=lambda name: -promise[name]):
            is_hopeless = len(scores) >= _MOST_READINGS and promise[name] < max(scores.values()) - _HOPELESS
            if not is_hopeless or name in self._preferred:
                scores[name] = _score(self._text(name)) - handicaps[name]
        self._scores = {name: scores[name] for name in handicaps if name in scores}

    def _text(self, page: str) -> str:
        return codec_named(page).decode(self._data)

    def guess(self) -> Guess:
        best = self._ranked()[0]
        if mixed := self._mixture(best):
            return mixed
        fit = _score(self._text(best)) / self._size
        words = len(self._sample.words)
        reason = f"of {len(HANDICAPS)} code pages, it reads {_accented(words)} best"
        for name in filter(self._scores.__contains__, self._preferred):
            if fit >= _NONSENSE and self._scores[best] - self._scores[name] <= _BENEFIT_OF_PREFERENCE:
                return Guess(name, reason="it was expected, and no other reads clearly better")
            if fit <= _POOR:
                return self._in_doubt(_ALL_POOR, list(dict.fromkeys((name, best))), "it was expected")
        contenders = self._within(_DECISIVE_LEAD)
        if best in EAST_ASIAN_PAGES or (len(contenders) > 1 and not set(contenders) <= set(_WESTERN)):
            self._ask_chardet()
        likely = self._within(_CLEAR_LEAD)
        if fit < _NONSENSE or self._is_gibberish(likely[0]):
            return self._in_doubt(_ALL_POOR, self._ranked(), reason)
        if words < _FEW_WORDS and self._size < _FEW_BYTES:
            return self._in_doubt(f"only {_accented(words)} to go by", likely, reason)
        if len(likely) > 1:
            return self._in_doubt(f"{likely[1]} fits almost as well", likely, reason)
        return Guess(likely[0], reason=reason)

    def _is_gibberish(self, page: str) -> bool:
        """A script that we do not know, in a font's own code, reads as the letters of another in no order."""
        from isis.charset.alphabets import OTHER_ALPHABETS
        from isis.charset.likelihood import likelihood

        score, language = likelihood(self._text(page))
        if language not in OTHER_ALPHABETS or self._size < _FEW_BYTES:
            return False
        by_chance = -math.log(len(OTHER_ALPHABETS[language]))
        return score / self._size < by_chance - _CHANCE_MARGIN

    def _within(self, lead: float) -> list[str]:
        """The best, and those that trail it by less than `lead`."""
        highest = max(self._scores.values())
        return [name for name in self._ranked() if highest - self._scores[name] < lead]

    def _ranked(self) -> list[str]:
        return sorted(self._scores, key=lambda name: -round(self._scores[name], 6))

    def _ask_chardet(self) -> None:
        import chardet

        names = {_chardet_name(name): name for name in self._scores if name in HANDICAPS}
        results = chardet.detect_all(self._data, ignore_threshold=True, compat_names=False, include_encodings=names)
        confidences = {str(result["encoding"]): result["confidence"] for result in results}
        highest = max(confidences.values()) or 1.0
        for known_as, name in names.items():
            self._scores[name] -= _CHARDET_WEIGHT * self._size * (1 - confidences.get(known_as, 0.0) / highest)

    def _mixture(self, best: str) -> Guess | None:
        """Text typed in DOS and continued in Windows reads badly in both, and may read best in some third page."""
        step = math.ceil(len(self._groups) / _GROUPS_TRIED)
        groups = [self._groups[at] for at in range(0, len(self._groups), step)]
        texts = [codec_named(best).decode(group) for group in groups]
        if all(_score(text) > _POOR * high_bytes(group) for text, group in zip(texts, groups, strict=True)):
            return None
        mixed = max((_mixed_reading(groups, dos, windows) for windows, dos, *_ in FAMILIES), key=lambda it: it.score)
        if mixed.score < _score("\n".join(texts)) - HANDICAPS.get(best, 0.0) + _CLEAR_LEAD:
            return None
        doubt = f"part of it reads as {mixed.minor}, which isis recode --mend puts right"
        guess = self._in_doubt(doubt, [mixed.major, mixed.minor], "most of the text reads best in it", mixed.strays)
        return replace(guess, is_mixed=True)

    def _in_doubt(self, doubt: str, likely: list[str], reason: str, lines: list[bytes] | None = None) -> Guess:
        codecs = [codec_named(name) for name in likely[:_MOST_READINGS]]
        candidates = lines or [*self._sample.lines, *self._groups]
        line = max(candidates, key=lambda line: len({_shown(codec.decode(line)) for codec in codecs}))
        readings = tuple(Reading(codec.name, _shown(codec.decode(line))) for codec in codecs)
        shown = "; ".join(map(str, readings))
        return Guess(likely[0], f"{doubt} ({shown})", readings, reason)


class _Mixture(NamedTuple):
    score: float
    major: str
    minor: str
    # The groups of words that are in the minor page.
    strays: list[bytes]


def _mixed_reading(groups: list[bytes], *pages: str) -> _Mixture:
    """Each group in the page that suits it better."""
    shares: dict[str, list[bytes]] = {page: [] for page in pages}
    for group in groups:
        scores = {page: _score(codec_named(page).decode(group)) for page in pages}
        shares[max(pages, key=scores.__getitem__)].append(group)
    major, minor = sorted(pages, key=lambda page: -len(shares[page]))
    if not shares[minor]:
        return _Mixture(-math.inf, major, minor, [])
    text = "\n".join(codec_named(page).decode(group) for page in pages for group in shares[page])
    cost_of_choosing = math.log(math.comb(len(groups), len(shares[minor])))
    return _Mixture(_score(text) - HANDICAPS[major] - cost_of_choosing, major, minor, shares[minor])


def _accented(words: int) -> str:
    return "1 accented word" if words == 1 else f"{words} accented words"


def _chardet_name(page: str) -> str:
    return {"gbk": "gb18030", "cp950": "big5hkscs", "euc_jp": "euc_jis_2004"}.get(page, page)


def _shown(line: str) -> str:
    return show_kept_bytes(" ".join(line.split())[:_SHOWN_LENGTH])
