"""A database's encoding and character tables, found only when some text needs them."""

from collections.abc import Iterator, Sequence
from enum import Enum
from functools import cached_property
from pathlib import Path

from isis.charset.codec import KEEP_BYTES, Codec, codec_named
from isis.charset.letters import Folding, LetterRules
from isis.definition.encoding_clues import detect_for_database
from isis.definition.index_rules import rules_for_new_index, rules_of_index
from isis.definition.settings import Settings
from isis.definition.text import read_text
from isis.errors import DamagedError, IsisError
from isis.record import Field
from isis.storage.master import Master
from isis.storage.records import cut_fields, latin_fields, utf8_fields

_SAMPLE_READ = 500
# Once accents have been seen, this many more records are enough to look for others.
_RECORDS_AFTER_FIRST_ACCENT = 5_000


class Origin(Enum):
    NAMED = "as named"
    SETTINGS = "from the database's settings"
    DATA = "found from the data"


class Charset:
    def __init__(self, master: Master, settings: Settings, encoding: str | None) -> None:
        self._master, self._paths = master, master.store.paths
        self._doubt: str | None = None
        self._codec: Codec | None = None
        self._settings_path, self._settings_stamp = settings.path, _stamp(settings.path)
        self._rules_uncommitted = False
        self.origin = Origin.DATA
        if encoding:
            self._codec, self.origin = codec_named(encoding), Origin.NAMED
        else:
            self.adopt(settings)
        self._ascii_is_ascii = self._codec is None or self._codec.extends_ascii

    @property
    def codec(self) -> Codec:
        if self._codec is None:
            guess = detect_for_database(self._paths, self.accented_fields())
            self._codec, self._doubt = codec_named(guess.encoding), guess.doubt
        return self._codec

    @property
    def is_known(self) -> bool:
        return self._codec is not None

    @property
    def name(self) -> str:
        """Of the encoding of the text handled so far."""
        return self._codec.name if self._codec else "ascii"

    @property
    def doubt(self) -> str | None:
        """Why the encoding in use may be wrong. None too while no text has needed it."""
        return self._doubt

    def acknowledge_doubt(self) -> None:
        """The user has been told."""
        self._doubt = None

    @cached_property
    def folding(self) -> Folding:
        return Folding(self.codec, self.rules)

    @cached_property
    def ascii_folding(self) -> Folding:
        """Right for ASCII text, and known without looking for the encoding."""
        return Folding(codec_named("ascii"), self.rules) if self._ascii_is_ascii else self.folding

    def folding_for(self, text: str) -> Folding:
        return self.ascii_folding if text.isascii() else self.folding

    def upper(self, text: str) -> str:
        return (self.ascii_folding if text.isascii() else self.folding).upper(text)

    def term(self, text: str) -> str:
        """The text as the index spells it."""
        return self.ascii_folding.upper(text) if text.isascii() else self.folding.term(text)

    def decode(self, data: bytes) -> str:
        return data.decode() if self._ascii_is_ascii and data.isascii() else self.codec.decode(data)

    def decode_fields(self, directory: Sequence[int], data: bytes) -> list[Field]:
        """Those of a stored record."""
        if self._ascii_is_ascii and data.isascii():
            return cut_fields(directory, data.decode())
        codec = self._codec or self.codec
        if codec.latin_table and (fields := latin_fields(directory, data, codec.latin_table)) is not None:
            return fields
        if codec.single_byte:
            return cut_fields(directory, codec.decode(data))
        if codec.name == "utf-8":
            return utf8_fields(directory, data, KEEP_BYTES)
        return [(tag, self.decode(part)) for tag, part in cut_fields(directory, data)]

    def encode(self, text: str) -> bytes:
        return text.encode() if self._ascii_is_ascii and text.isascii() else self.codec.encode(text)

    def read_text(self, path: Path) -> str:
        return read_text(path, lambda: self.codec)

    def follow_settings(self) -> None:
        """Before writing accents: another writer may have settled the encoding since we opened."""
        settings = Settings(self._paths)
        recorded = settings.text("encoding")
        if self.origin is not Origin.NAMED:
            self.adopt(settings)
        elif recorded and codec_named(recorded) is not self._codec:
            raise IsisError(
                f"{settings.path}: the database is recorded as {recorded}, so it cannot be written as "
                f"{self.codec.name}. Correct that file if it is wrong."
            )

    def settle(self) -> None:
        """Record the encoding, so that the accents about to be written can never make it read as another."""
        settings = Settings(self._paths)
        if not settings.text("encoding"):
            settings.save(encoding=self.codec.name)
        if self.origin is Origin.DATA:
            self.origin, self._doubt = Origin.SETTINGS, None

    def adopt(self, settings: Settings) -> None:
        """Read by the recorded encoding from now on, if there is one."""
        if recorded := settings.text("encoding"):
            try:
                self.read_as(codec_named(recorded))
            except IsisError as error:
                raise IsisError(f"{settings.path}: {error}") from None
            self.origin, self._doubt = Origin.SETTINGS, None

    def read_as(self, codec: Codec) -> None:
        """From now on."""
        self._codec = codec
        self.__dict__.pop("folding", None)

    @cached_property
    def rules(self) -> LetterRules:
        """Those that made the index."""
        return rules_of_index(self._paths)

    def follow_index(self) -> None:
        """Before using the index: another program may have made it again, or our own attempt may have been undone."""
        if self._rules_uncommitted and self._master.store.in_own_transaction():
            return
        stamp = _stamp(self._settings_path)
        if self._rules_uncommitted or stamp != self._settings_stamp:
            self._settings_stamp, self._rules_uncommitted = stamp, False
            self._forget_rules()

    def take_new_rules(self) -> None:
        """In the transaction that makes the index again."""
        rules = rules_for_new_index(self._paths)
        self._forget_rules()
        self.rules, self._rules_uncommitted = rules, True

    def _forget_rules(self) -> None:
        for name in ("rules", "folding", "ascii_folding"):
            self.__dict__.pop(name, None)

    def accented_fields(self) -> Iterator[bytes]:
        mfn, budget = 1, None
        while mfn and (budget is None or budget > 0):
            with self._master.store.reading():
                try:
                    records, mfn = self._master.read_active(mfn, _SAMPLE_READ)
                except DamagedError:
                    # Reading the record reports its damage; the encoding can be told from those before it.
                    return
            accented = [record for record in records if not record.data.isascii()]
            yield from (data for record in accented for _, data in record.fields)
            if accented or budget is not None:
                budget = (_RECORDS_AFTER_FIRST_ACCENT if budget is None else budget) - len(records)


def _stamp(path: Path) -> tuple[int, int, int] | None:
    """Changes when the file does."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
