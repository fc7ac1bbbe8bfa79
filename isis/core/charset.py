"""A database's encoding and character tables, found only when some text needs them."""

from collections.abc import Iterator
from enum import Enum
from functools import cached_property
from pathlib import Path

from isis.charset.codec import Codec, codec_named
from isis.charset.detector import detect_encoding
from isis.charset.letters import Folding
from isis.definition.settings import Settings
from isis.definition.text import read_text
from isis.definition.wordlists import parse_codes
from isis.errors import DamagedError, IsisError
from isis.storage.master import Master
from isis.system.paths import find_file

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
        self.origin = Origin.DATA
        if encoding:
            self._codec, self.origin = codec_named(encoding), Origin.NAMED
        else:
            self.adopt(settings)
        self._ascii_is_ascii = self._codec is None or self._codec.extends_ascii

    @property
    def codec(self) -> Codec:
        if self._codec is None:
            guess = detect_encoding(self.accented_fields())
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
        upper, letters = self.tables
        return Folding(self.codec, upper, letters)

    @cached_property
    def ascii_folding(self) -> Folding:
        """Right for ASCII text, and known without looking for the encoding."""
        return Folding(codec_named("ascii"), *self.tables) if self._ascii_is_ascii else self.folding

    def folding_for(self, text: str) -> Folding:
        return self.ascii_folding if text.isascii() else self.folding

    def upper(self, text: str) -> str:
        return (self.ascii_folding if text.isascii() else self.folding).upper(text)

    def decode(self, data: bytes) -> str:
        return data.decode() if self._ascii_is_ascii and data.isascii() else self.codec.decode(data)

    def decode_aligned(self, data: bytes) -> str | None:
        """The text, if it has a character for each byte, so that it can be cut at byte positions."""
        if self._ascii_is_ascii and data.isascii():
            return data.decode()
        return self.codec.decode(data) if self.codec.single_byte else None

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
                self._codec = codec_named(recorded)
            except IsisError as error:
                raise IsisError(f"{settings.path}: {error}") from None
            self.origin, self._doubt = Origin.SETTINGS, None
            self.__dict__.pop("folding", None)

    @cached_property
    def tables(self) -> tuple[bytes | None, bytes | None]:
        """The database's own upper-case and letter tables, where it has them."""
        upper_file, letter_file = (find_file(self._paths.folder, name) for name in ("ISISUC.TAB", "ISISAC.TAB"))
        upper, letters = (
            parse_codes(read_text(file), str(file)) if file else None for file in (upper_file, letter_file)
        )
        if upper is not None and len(upper) != 256:
            raise IsisError(f"{upper_file}: expected 256 codes, one for each character, but found {len(upper)}.")
        return upper, letters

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
