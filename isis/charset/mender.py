"""Find and mend fields that were typed in another encoding than the rest, or converted twice.

Both faults are undone in the same way: turn the text back into bytes by the encoding that it was taken for,
and read those in the one that it was really in. Such a pair is a slip. A field is mended by the slip that makes
it much likelier as language, and left alone, with a doubt, when two slips would do.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from isis.charset.code_pages import FAMILIES, family_of
from isis.charset.codec import KEPT_BYTE, Codec, codec_named
from isis.charset.likelihood import likelihood
from isis.charset.sample import BINARY_TEXT, Sample
from isis.charset.suspects import never_suspect, suspect_pattern

# A subfield's code is no part of the word after it.
_WORD = re.compile(r"[\^\x1f][0-9A-Za-z]|([0-9A-Za-z]*[^\x00-\x7f][0-9A-Za-z\x80-\U0010ffff]*)|[0-9A-Za-z]+")
# A sign by itself, with a number, or after one letter.
_SIGN = re.compile(r"[0-9]*[A-Za-z]?[^\x00-\x7f\w][0-9]*|[0-9Nn]*[ºª][0-9]*")
# Bytes that an encoding lacks, and the boxes of DOS.
_NO_TEXT = re.compile("[\udc00-\udcff\u2500-\u259f]")
# Converters pass the bytes that a Windows page lacks through as control codes.
_CONTROLS_AS_BYTES = {code: 0xDC00 + code for code in range(0x80, 0xA0)}

# Gains, on the scale of `likelihood`: that shows a fault; that raises a doubt, if the slip is known; that hints at one.
_SURE, _POSSIBLE, _HINT = 5.5, 4.0, 2.5
# Two slips this close are a doubt.
_CLOSE = 2.0
# A slip is known from several sure faults, over a tenth of all, or else from hints in this many characters.
_RARE_SHARE, _MANY_CHARACTERS = 10, 4
# A word may lose this much and still go the way of its field. Mending only a part of a field has a cost.
_TOLERATED_LOSS, _PART_COST = 4.0, 2.0
# For a word outside the database's language, and a page outside its region.
_OTHER_LANGUAGE_COST, _OTHER_REGION_COST = 2.5, 5.0
# Bytes are seldom valid UTF-8 by chance. A slip that the survey met elsewhere needs less proof.
_UTF8_BONUS, _KNOWN_SLIP_BONUS = 4.0, 3.5
# The score for each character beyond ASCII of a word that reads well.
_GOOD = -3.5
_WORDS_REMEMBERED, _MOST_CONVERSIONS = 8192, 3


class Fault(NamedTuple):
    """What is wrong with one field."""

    # Completes the sentence "field 24 ...".
    problem: str
    # The whole field put right. None when that would be a guess.
    mended: str | None
    # Whether only a sign outside any word is wrong, as in Â©. No search misses the field for that.
    is_slight: bool = False


class _Slip(NamedTuple):
    taken_for: str
    really: str

    def undo(self, word: str, times: int = _MOST_CONVERSIONS) -> str | None:
        """None if the slip cannot have given this word. That of UTF-8 may have happened several `times`."""
        try:
            data = codec_named(self.taken_for).encode(word.translate(_CONTROLS_AS_BYTES))
        except UnicodeEncodeError:
            return None
        reading = codec_named(self.really).decode(data)
        if _NO_TEXT.search(reading):
            return None
        if self.really == "utf-8" and times > 1:
            return self.undo(reading, times - 1) or reading
        return reading


class _Change(NamedTuple):
    reading: str
    gain: float


class _Proposal(NamedTuple):
    gain: float
    slip: _Slip
    readings: dict[str, str]


class Mender:
    """For text that was decoded by `codec`. `texts` are some of its fields as bytes, which tell the language."""

    def __init__(self, codec: Codec, texts: Iterable[bytes] = ()) -> None:
        self._codec = codec
        self._sample = [codec.decode(b" ".join(group)) for group in Sample(texts).groups]
        self._costs = _slips(codec, " ".join(self._sample))
        self._known: set[_Slip] = set()
        self._is_thorough = False
        self._usual = [slip for slip, cost in self._costs.items() if cost < _OTHER_REGION_COST]
        self._unusual = [slip for slip in self._costs if slip not in self._usual]
        self._learn_language(self._sample)

    def survey(self, texts: Iterable[str]) -> None:
        """Learn which slips these fields suffered, so that those with little to show for it are mended too."""
        self._is_thorough = True
        self._learn_language(self._sample)
        sure: Counter[_Slip] = Counter()
        hinted: defaultdict[_Slip, set[str]] = defaultdict(set)
        for text in texts:
            proposals = self._proposals(text)
            if proposals and proposals[0].gain >= _HINT:
                gain, slip, readings = proposals[0]
                sure[slip] += gain >= _SURE and not _is_close(proposals)
                hinted[slip].update(character for word in readings for character in word if not character.isascii())
        self._known = {slip for slip, count in sure.items() if count > max(1, sure.total() / _RARE_SHARE)}
        if not self._known:
            varied = [slip for slip, characters in hinted.items() if len(characters) >= _MANY_CHARACTERS]
            self._known = {slip for slip in varied if self._costs[slip] <= 0}
        for slip in self._known:
            self._costs[slip] = min(self._costs[slip], 0.0) - _KNOWN_SLIP_BONUS
        if self._known:
            # The faults may have hidden the language.
            faults = [(text, self.examine(text)) for text in self._sample]
            self._learn_language([(fault and fault.mended) or text for text, fault in faults])

    def is_plainly_sound(self, data: bytes) -> bool:
        """A quick test for all the fields of a record, which `examine` would then pass."""
        return not data.translate(None, self._sound_bytes)

    def examine(self, text: str) -> Fault | None:
        """None for a field that reads well, which is found quickly."""
        proposals = self._proposals(text)
        if not proposals:
            return self._undecodable(text)
        best = proposals[0]
        if best.gain < (_POSSIBLE if best.slip in self._known else _SURE):
            return self._undecodable(text)
        word = max(best.readings, key=lambda word: self._changes(word)[best.slip].gain)
        example = f"{self._cause(best.slip)}: {_quoted(word)} should read {_quoted(best.readings[word])}"
        if best.gain < _SURE:
            return Fault(f"may be right, or {_quoted(word)} may stand for {_quoted(best.readings[word])}", None)
        if _is_close(proposals):
            return Fault(f"{example}, or else {_quoted(proposals[1].readings.get(word, word))}", None)
        mended = _WORD.sub(lambda found: best.readings.get(found[0], found[0]), text)
        return Fault(example, mended, all(map(_SIGN.fullmatch, best.readings.values())))

    def _learn_language(self, texts: list[str]) -> None:
        self._language = likelihood(" ".join(texts)).language
        self._suspect = suspect_pattern(self._language, self._is_thorough)
        letters = never_suspect(self._language, self._is_thorough)
        characters = self._codec.decode(bytes(range(256))) if self._codec.single_byte else ""
        self._sound_bytes = bytes(byte for byte, each in enumerate(characters) if each.isascii() or each in letters)
        self._changes = lru_cache(_WORDS_REMEMBERED)(self._find_changes)

    def _proposals(self, text: str) -> list[_Proposal]:
        """The best first, and each with another outcome."""
        if text.isascii() or not self._suspect.search(text) or BINARY_TEXT.search(text):
            return []
        words = list(filter(None, _WORD.findall(text)))
        suspects = filter(self._suspect.search, words)
        if not any(change.gain > 0 for word in suspects for change in self._changes(word).values()):
            return []
        changes = {word: self._changes(word) for word in words}
        slips = dict.fromkeys(slip for known in changes.values() for slip, change in known.items() if change.gain > 0)
        proposals = sorted((self._proposal(slip, changes) for slip in slips), key=lambda proposal: -proposal.gain)
        distinct: list[_Proposal] = []
        for proposal in proposals:
            if proposal.readings and all(proposal.readings != other.readings for other in distinct):
                distinct.append(proposal)
        return distinct

    def _proposal(self, slip: _Slip, changes: dict[str, dict[_Slip, _Change]]) -> _Proposal:
        """For the whole field if all its words allow it. Otherwise it was edited, and only some words are wrong."""
        possible = {word: known[slip] for word, known in changes.items() if slip in known}
        cost = self._costs[slip]
        if len(possible) < len(changes):
            possible = {word: change for word, change in possible.items() if change.gain - min(cost, 0) > _SURE}
            cost += _PART_COST
        readings = {word: change.reading for word, change in possible.items() if change.reading != word}
        return _Proposal(sum(change.gain for change in possible.values()) - cost, slip, readings)

    def _find_changes(self, word: str) -> dict[_Slip, _Change]:
        """The slips that the word allows. Those of other regions are skipped if a usual one clearly mends it."""
        scores = {word: self._score(word)}
        changes = {}
        for slips in (self._usual, self._unusual):
            for slip in slips:
                if reading := slip.undo(word):
                    scores[reading] = scores.get(reading) or self._score(reading)
                    changes[slip] = _Change(reading, scores[reading] - scores[word])
            size = sum(not character.isascii() for character in word)
            if max(scores.values()) > max(_GOOD * size, scores[word] + _SURE):
                break
        return {slip: change for slip, change in changes.items() if change.gain >= -_TOLERATED_LOSS}

    def _score(self, word: str) -> float:
        return likelihood(word, self._language, _OTHER_LANGUAGE_COST).score

    def _cause(self, slip: _Slip) -> str:
        if slip.taken_for != self._codec.name:
            return f"({slip.really} taken for {slip.taken_for}) was encoded twice"
        if slip.really == "utf-8":
            return f"is UTF-8, not {self._codec.name}"
        if self._codec.name == "utf-8":
            return f"has bytes that are not UTF-8, and looks like {slip.really}"
        return f"looks like {slip.really}, not {self._codec.name}"

    def _undecodable(self, text: str) -> Fault | None:
        if text.isascii() or not KEPT_BYTE.search(text) or BINARY_TEXT.search(text):
            return None
        if self._codec.name == "utf-8":
            return Fault("has bytes that are not UTF-8", None)
        return Fault(f"has bytes that {self._codec.name} lacks", None)


def _is_close(proposals: list[_Proposal]) -> bool:
    return len(proposals) > 1 and proposals[0].gain - proposals[1].gain < _CLOSE


def _slips(codec: Codec, words: str) -> dict[_Slip, float]:
    """Each with its cost. The first of two that give the same text is the one reported."""
    western = FAMILIES[0]
    family = family_of(codec.name) or _family_for(words)
    costs: dict[_Slip, float] = {}
    for taken_for in (codec.name, *family[:2], *western[:3]):
        costs.setdefault(_Slip(taken_for, "utf-8"), -_UTF8_BONUS)
    for taken_for in (codec.name, *family[:2]):
        for really in family[:2]:
            is_second_conversion = taken_for != codec.name and codec.name != "utf-8"
            costs.setdefault(_Slip(taken_for, really), _CLOSE if is_second_conversion else 0.0)
    # Programs and converters take any text for Western.
    for windows, dos, *_ in FAMILIES:
        for taken_for, really in ((western[0], windows), (western[1], dos)):
            costs.setdefault(_Slip(taken_for, really), _OTHER_REGION_COST)
            if codec.name == "utf-8":
                costs.setdefault(_Slip("utf-8", really), _OTHER_REGION_COST)
    return {slip: cost for slip, cost in costs.items() if slip.taken_for != slip.really}


def _family_for(words: str) -> tuple[str, ...]:
    """The family whose Windows page has most of the characters."""
    return max(FAMILIES, key=lambda family: len(words.encode(family[0], "ignore")))


def _quoted(word: str) -> str:
    return repr(word[:30]).replace("\\udc", "\\x")
