"""Gizmo tables: databases of texts to find and what replaces them, as CISIS has them.

Field 1 is the text to find and field 2 its replacement; without it, the text is deleted. Fields 11 and 21
set to `hex` or `asc` mean that 1 and 2 are written as hexadecimal or decimal byte codes.
"""

import re
from contextlib import closing
from pathlib import Path

from isis.charset.codec import Codec, codec_named
from isis.charset.detector import ALL_ASCII, detect_encoding
from isis.core.charset import Origin
from isis.core.core import Core
from isis.core.selection import Selection
from isis.errors import IsisError
from isis.storage.records import RawField, StoredRecord
from isis.system.paths import AnyPath, DatabasePaths, find_database

_FIND, _REPLACEMENT = 1, 2
_NOTATIONS = {_FIND: 11, _REPLACEMENT: 21}
_TABLE_AND_TAGS = re.compile(r"(.*?)((?:,\s*[0-9]{1,5}\s*)*)", re.DOTALL)
_DECIMAL_DIGITS = 3
# The code pages between which gizmos were made to convert.
_CODE_PAGES = ("cp1252", "cp850", "cp437", "utf-8")
_LEAST_LETTERS, _LEAST_SHARE = 20, 0.8


class Gizmo:
    """`given` is a table's name, with any tags to which it is limited: `table,24,70`."""

    def __init__(self, given: AnyPath, core: Core) -> None:
        parts = _TABLE_AND_TAGS.fullmatch(str(given))
        assert parts
        self.tags = {int(tag) for tag in re.findall("[0-9]+", parts[2])}
        paths = _find_table(Path(parts[1]), core.folder)
        self.path = paths.master
        self._replacements: dict[bytes, bytes] = {}
        # What was typed as text into a table that records no encoding, and so is used as it stands.
        self._unconverted: list[bytes] = []
        self._settings_path = paths.locate("toml")
        with closing(Core(paths, core.budget)) as table:
            for stored in Selection().stored(table):
                find, replacement = (_text(table, stored, tag, core) for tag in (_FIND, _REPLACEMENT))
                if not find:
                    raise IsisError(f"{self.path}: record {stored.mfn} has no field 1, the text to find.")
                self._replacements.setdefault(find, replacement)
                if table.charset.origin is not Origin.SETTINGS:
                    self._unconverted += (data for tag, data in stored.fields if tag in _NOTATIONS)
        if not self._replacements:
            raise IsisError(f"{self.path}: this gizmo table has no records.")
        self._lengths = sorted({len(find) for find in self._replacements}, reverse=True)
        self._starts = re.compile(b"[%s]" % re.escape(bytes({find[0] for find in self._replacements})))

    def applied(self, fields: list[RawField]) -> list[RawField]:
        """A field that is left empty is removed."""
        changed = []
        for tag, data in fields:
            new = self._replaced(data) if tag in self.tags or not self.tags else data
            if new or not data:
                changed.append((tag, new))
        return changed

    def _replaced(self, data: bytes) -> bytes:
        """One pass from the left. The longest match wins, and what has been put in is not looked at again."""
        pieces, copied, position = [], 0, 0
        while start := self._starts.search(data, position):
            position = start.start()
            candidates = (data[position : position + length] for length in self._lengths)
            find = next((text for text in candidates if text in self._replacements), None)
            if find is None:
                position += 1
            else:
                pieces += [data[copied:position], self._replacements[find]]
                copied = position = position + len(find)
        return b"".join([*pieces, data[copied:]])

    def doubts(self, codec: Codec) -> list[str]:
        """A notice if the table seems to have been typed in another encoding than the database's."""
        guess = detect_encoding(self._unconverted, codec.name)
        if guess.doubt == ALL_ASCII or codec_named(guess.encoding) is codec:
            return []
        return [
            f"{self.path}: this table seems to be in {guess.encoding} and the database is in {codec.name}, so its "
            f'accents match and give other characters. If that is not meant, put encoding = "{guess.encoding}" '
            f"in {self._settings_path}."
        ]

    def converts_to(self, source: Codec) -> Codec | None:
        """The code page into which the table turns the letters of `source`, if that is its job."""
        letters = [(source.decode(find), new) for find, new in self._replacements.items() if not find.isascii()]
        if len(letters) < _LEAST_LETTERS:
            return None
        for target in map(codec_named, _CODE_PAGES):
            agreeing = sum(1 for letter, new in letters if target.decode(new) == letter)
            if target is not source and agreeing >= _LEAST_SHARE * len(letters):
                return target
        return None


def _find_table(named: Path, folder: Path) -> DatabasePaths:
    """Here, or else in the database's folder."""
    try:
        return find_database(named)
    except IsisError as error:
        try:
            return find_database(folder / named)
        except IsisError:
            raise error from None


def _text(table: Core, stored: StoredRecord, tag: int, core: Core) -> bytes:
    """The bytes as they stand in the table, unless it records an encoding: then its text in the database's."""
    fields = dict(reversed(stored.fields))
    data, notation = fields.get(tag, b""), fields.get(_NOTATIONS[tag], b"").strip().lower()
    place = f"{table.paths.master}: record {stored.mfn}, field {tag}"
    if notation:
        return _from_codes(data.decode("latin-1"), notation.decode("latin-1"), place)
    if data.isascii() or table.charset.origin is not Origin.SETTINGS:
        return data
    try:
        return core.charset.encode(table.charset.decode(data))
    except UnicodeEncodeError as error:
        character = error.object[error.start]
        raise IsisError(f"{place}: the encoding of {core.name}, {core.charset.name}, lacks {character!r}.") from None


def _from_codes(codes: str, notation: str, place: str) -> bytes:
    try:
        if notation == "hex":
            return bytes.fromhex(codes)
        if notation == "asc" and re.fullmatch("[0-9 ]*", codes):
            return bytes(int(code) for code in re.findall(f"[0-9]{{1,{_DECIMAL_DIGITS}}}", codes))
    except ValueError:
        pass
    raise IsisError(
        f"{place}: expected byte codes, as 'hex' (C3A9) or 'asc' (195169), and not {codes!r:.40} as {notation!r:.10}."
    )
