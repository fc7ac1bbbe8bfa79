"""Cut an ISO 2709 file into records, however its lines end and whatever damage lies between them."""

import io
import re
import struct
from collections.abc import Iterator
from contextlib import suppress
from typing import BinaryIO

from isis.exchange.iso2709 import (
    ENTRY_SIZE,
    LEADER,
    LEADER_SIZE,
    LINE,
    MAX_RECORD,
    NUMBERS,
    READ,
    WRONG_LENGTH,
    parse_iso,
)
from isis.exchange.resaved import readings
from isis.exchange.source import UnfitError
from isis.storage.records import RawField

_ENOUGH_SOUND = 2
_CR, _LF = b"\r\n"
_BLANKS = b" \t\r\n\x1a\0"
_FILLER = re.compile(rb"(?:[\r\n\x1a\0\t ]|\xef\xbb\xbf)+")
_NEXT_LEADER = re.compile(rb"[\r\n]*(%s)" % LEADER.pattern)
# MARC's separators settle where a record is, whatever its leader says of lengths.
MARC_START = re.compile(rb"([ -~]{5}[a-z][a-z ]{2}[ -~]{16})((?:[0-9A-Za-z]{3}[0-9]{9})+)\x1e")

# A record as it stands in the file; then without its line breaks; then its fields, or what is wrong with it.
Frame = tuple[bytes, bytes, list[RawField] | UnfitError]


class Frames:
    """Cut a file into records, each as it stands in the file and unwrapped. After a bad one, find the next."""

    def __init__(self, stream: BinaryIO, may_look_ahead: bool = True) -> None:
        self._stream, self._buffer, self._at = stream, b"", 0
        self._may_look_ahead = may_look_ahead
        self._line_ends = [b"\r\n", b"\n", b"", b"\r"]
        # Whether an editor has changed any record, and the numbers of those that were cut at their separators.
        self.resaved = False
        self.mismeasured: list[int] = []
        # An editor recodes a whole file, so the accented records so far tell what to expect of the next.
        self._sound_accented = 0
        self.is_recoded = False

    def __iter__(self) -> Iterator[Frame]:
        number, found = 0, None
        while found or self._skip_filler():
            number += 1
            frame: Frame
            try:
                if found:
                    self._at = found.start(1)
                frame = self._frame(0, found[1] if found else self._leader(0))
            except UnfitError as error:
                frame, found = self._rescued(number, error), None
            else:
                found = _NEXT_LEADER.match(self._buffer, self._at + len(frame[0]))
                if not found or self.is_recoded or _CR in frame[1] or _LF in frame[1]:
                    # Looking ahead may move the buffer, and so the place of the next leader.
                    frame, found = self._second_reading(frame) or frame, None
                if self._is_undecided() and not frame[1].isascii() and not _has_two_readings(frame):
                    self._sound_accented += 1
            if self._may_look_ahead and self._is_undecided() and _has_two_readings(frame):
                frame, found = self._as_later_records_suggest(frame), None
            self._at += len(frame[0])
            yield frame

    def recoded_fields(self, limit: int) -> list[bytes]:
        """The first accented fields, if an editor has changed the file's encoding. Otherwise this stops early."""
        found: list[bytes] = []
        for _, _, fields in self:
            if isinstance(fields, list):
                found += (data for _, data in fields if not data.isascii())
            if len(found) >= limit or (self._sound_accented >= _ENOUGH_SOUND and not self.is_recoded):
                break
        return found if self.is_recoded else []

    def _is_undecided(self) -> bool:
        return self._sound_accented < _ENOUGH_SOUND and not self.is_recoded

    def _as_later_records_suggest(self, frame: Frame) -> Frame:
        raw = frame[0]
        later = Frames(io.BytesIO(self._peek(len(raw), MAX_RECORD)), may_look_ahead=False)
        for _ in later:
            if not later._is_undecided():
                break
        self._may_look_ahead, self.is_recoded = False, later.is_recoded
        restored = self._restored(raw) if self.is_recoded else None
        return restored or frame

    def _second_reading(self, frame: Frame) -> Frame | None:
        """An edited record can seem sound by chance.

        It may seem to end at a separator in its text, or a line end or a wider letter may make up for a trimmed blank.
        """
        raw, record, _ = frame
        following = self._peek(len(raw), LINE).lstrip(_BLANKS)
        if following and not LEADER.match(following):
            whole = self._peek(0, self._next_good())
            if whole[len(raw) :].strip(_BLANKS) and (longer := self._restored(whole)):
                return longer
        if self.is_recoded and not record.isascii():
            return self._restored(raw)
        return self._restored_as(raw, recoded=False) if _CR in record or _LF in record else None

    def _restored(self, raw: bytes) -> Frame | None:
        if self.is_recoded:
            return self._restored_as(raw, recoded=True) or self._restored_as(raw, recoded=False)
        frame = self._restored_as(raw, recoded=False)
        if frame is None and self._sound_accented < _ENOUGH_SOUND:
            frame = self._restored_as(raw, recoded=True)
            self.is_recoded = frame is not None
        return frame

    def _restored_as(self, raw: bytes, recoded: bool) -> Frame | None:
        if restored := _as_before_editing(raw, recoded):
            self.resaved = True
            return raw, *restored
        return None

    def _rescued(self, number: int, error: UnfitError) -> Frame:
        raw = self._marc_record() or self._peek(0, self._next_good())
        if restored := self._restored(raw):
            return restored
        if fields := _cut_at_separators(raw):
            self.mismeasured.append(number)
            return raw, raw, fields
        return raw, b"", error

    def _marc_record(self) -> bytes | None:
        """Up to MARC's record separator, unless the record was cut short and another begins before that."""
        raw, end, _ = self._peek(0, MAX_RECORD).partition(b"\x1d")
        start = MARC_START.match(raw)
        return raw + end if start and end and not LEADER.search(raw, start.end()) else None

    def _peek(self, start: int, size: int) -> bytes:
        while len(self._buffer) < self._at + start + size and (more := self._stream.read(max(READ, size))):
            self._buffer, self._at = self._buffer[self._at :] + more, 0
        start += self._at
        return self._buffer[start : start + size]

    def _skip_filler(self) -> bool:
        while ahead := self._peek(0, LEADER_SIZE):
            if not (filler := _FILLER.match(ahead)):
                return True
            self._at += filler.end()
        return False

    def _leader(self, start: int) -> bytes:
        leader = self._peek(start, LEADER_SIZE)
        if not LEADER.fullmatch(leader):
            raise UnfitError("it does not start with an ISO 2709 leader")
        return leader

    def _frame(self, start: int, leader: bytes) -> tuple[bytes, bytes, list[RawField]]:
        length = int(leader[:5])
        if length < LEADER_SIZE:
            raise UnfitError(WRONG_LENGTH)
        breaks = (length - 1) // LINE
        fault = None
        for line_end in self._line_ends:
            raw = self._peek(start, length + breaks * len(line_end))
            if record := _unwrapped(raw, line_end):
                try:
                    fields = parse_iso(record, length)
                except UnfitError as error:
                    fault = fault or str(error)
                    continue
                if breaks and line_end is not self._line_ends[0]:
                    self._line_ends.sort(key=lambda other: other != line_end)
                return raw, record, fields
        raise UnfitError(fault)

    def _next_good(self) -> int:
        """How far it is to the next leader, or to the end of a stretch without any."""
        ahead = self._peek(0, 3 * MAX_RECORD)
        position = 1
        while found := LEADER.search(ahead, position):
            start, position = found.start(), found.start() + 1
            base = int(found[0][12:17])
            if LEADER_SIZE < base < int(found[0][:5]) and (base - LEADER_SIZE) % ENTRY_SIZE == 1:
                if not ahead[start - 1 : start].isalnum() and _is_alike(found[0], ahead):
                    return start
                with suppress(UnfitError):
                    self._frame(start, found[0])
                    return start
        return len(ahead) - LEADER_SIZE if len(ahead) == 3 * MAX_RECORD else len(ahead)


def _is_alike(leader: bytes, other: bytes) -> bool:
    """Records of one file may differ in status, type and level."""
    return leader[8:12] == other[8:12] and leader[5:8].isalpha() == other[5:8].isalpha()


def _has_two_readings(frame: Frame) -> bool:
    """A blank at the end of a line can make up for a letter that an editor has widened."""
    raw, _, fields = frame
    recoded = None if raw.isascii() else _as_before_editing(raw, recoded=True)
    return recoded is not None and recoded[1] != fields


def _as_before_editing(raw: bytes, recoded: bool) -> tuple[bytes, list[RawField]] | None:
    if not LEADER.match(raw):
        return None
    length, base = int(raw[:5]), int(raw[12:17])
    for reading in readings(raw, length, recoded):
        try:
            fields = parse_iso(reading.outline, length)
        except UnfitError:
            continue
        entries = struct.iter_unpack("7x5s", reading.outline[LEADER_SIZE : base - 1])
        starts = [base + int(start) for (start,) in entries]
        return reading.outline, [
            (tag, reading.part(start, start + len(data))) for start, (tag, data) in zip(starts, fields, strict=True)
        ]
    return None


def _cut_at_separators(raw: bytes) -> list[RawField] | None:
    """For a MARC record with as many fields as its directory lists, in the same order."""
    start = MARC_START.match(raw)
    if not start or not raw.endswith(b"\x1e\x1d"):
        return None
    entries = list(struct.iter_unpack("3s4x5s", start[2]))
    texts = raw[start.end() : -2].split(b"\x1e")
    places = [place for _, place in entries]
    if len(texts) != len(entries) or places != sorted(places):
        return None
    return [(NUMBERS[tag], data) for (tag, _), data in zip(entries, texts, strict=True)]


def _unwrapped(data: bytes, line_end: bytes) -> bytes | None:
    """None if the lines do not end that way."""
    if not line_end or len(data) <= LINE:
        return data
    step = LINE + len(line_end)
    for offset, byte in enumerate(line_end, LINE):
        column = data[slice(offset, None, step)]
        if column.count(byte) != len(column):
            return None
    record = data.replace(line_end, b"")
    if len(record) == len(data) - (len(data) - 1) // step * len(line_end):
        return record
    # The text has line breaks of its own.
    return b"".join([data[at : at + LINE] for at in range(0, len(data), step)])
