"""Watch the text of a source that is being loaded, so that no wrong reading is baked in unsaid."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from isis.charset.codec import Codec, shown_in_utf8
from isis.charset.double_encoding import may_be_double_encoded
from isis.charset.mender import Fault, Mender
from isis.exchange.source import Incoming
from isis.record import Field
from isis.text.plain import counted

# Of each kind: mended, and left. Beyond it they are only counted, or without mending not looked for.
MAX_DOUBTS = 5000
# Accented fields from which the language is learnt.
_FIELDS_SAMPLED = 300
_EXAMPLES = 3


class TextDoubt(NamedTuple):
    """A field that read wrongly. `mfn` is its record's in the new database."""

    mfn: int
    tag: int
    # Completes the sentence "field 24 ...".
    problem: str
    mended: bool

    def __str__(self) -> str:
        return f"record {self.mfn}, field {self.tag} {self.problem}"


class TextReview:
    """Of text read as `old` on its way into `new`. It mends only after a `survey`."""

    def __init__(self, old: Codec, new: Codec) -> None:
        self._old, self._new = old, new
        self.doubts: list[TextDoubt] = []
        self.mended = self.left = 0
        self._mends = False
        self._mender: Mender | None = None
        self._waiting: list[tuple[int, int, str]] = []
        self._faults: list[tuple[int, Fault]] = []

    def survey(self, records: Iterable[Incoming]) -> None:
        """Read the whole source once, as the part that was typed in another encoding is often its end."""
        texts = (text for record in records for _, text in record.fields if not text.isascii())
        first = list(islice(texts, _FIELDS_SAMPLED))
        self._mender, self._mends = self._mender_for(first), True
        self._mender.survey(chain(first, texts))

    def mend(self, fields: list[Field]) -> list[Field]:
        """The fields to store."""
        self._faults = []
        if not self._mends:
            return fields
        return [(tag, text if text.isascii() else self._mended(tag, text)) for tag, text in fields]

    def stored(self, mfn: int, fields: list[Field]) -> None:
        """After `mend`, once the record has its number."""
        for tag, fault in self._faults:
            self._note(mfn, tag, fault.problem, fault.mended is not None)
        if self._mends or self.left >= MAX_DOUBTS:
            return
        accented = [(mfn, tag, text) for tag, text in fields if not text.isascii()]
        if accented:
            self._waiting += accented
            if self._mender or len(self._waiting) >= _FIELDS_SAMPLED:
                self._examine_waiting()

    def notices(self, remedy: str) -> list[str]:
        """When all records are stored. `remedy` is the command that would mend them."""
        self._examine_waiting()
        notices = []
        if self.mended:
            notices.append(f"Mending changes {counted(self.mended, 'field')}, such as:{self._examples(mended=True)}")
        if self.left:
            at_least = "at least " if self.left >= MAX_DOUBTS and not self._mends else ""
            advice = "Retype those that are wrong." if self._mends else f"Mend them with: {remedy}"
            fields = counted(self.left, "doubtful field")
            notices.append(
                f"The conversion leaves {at_least}{fields} as read, such as:{self._examples(mended=False)}\n{advice}"
            )
        return notices

    def _examples(self, mended: bool) -> str:
        alike = [doubt for doubt in self.doubts if doubt.mended == mended]
        return "".join(f"\n  {doubt}" for doubt in alike[:_EXAMPLES])

    def _mender_for(self, texts: list[str]) -> Mender:
        sample = []
        for text in texts:
            # A MARC-8 file, or one of mixed records, has characters that its usual encoding lacks.
            with suppress(UnicodeEncodeError):
                sample.append(self._old.encode(text))
        return Mender(self._old, sample)

    def _mended(self, tag: int, text: str) -> str:
        assert self._mender
        fault = self._mender.examine(text)
        if fault is None:
            return text
        try:
            self._new.encode(fault.mended or "")
        except UnicodeEncodeError:
            fault = Fault(f"{fault.problem}, but {self._new.name} cannot hold it", None)
        self._faults.append((tag, fault))
        return fault.mended or text

    def _examine_waiting(self) -> None:
        for mfn, tag, text in self._waiting:
            self._mender = self._mender or self._mender_for([text for _, _, text in self._waiting])
            if fault := self._mender.examine(text):
                self._note(mfn, tag, fault.problem, mended=False)
        self._waiting.clear()

    def _note(self, mfn: int, tag: int, problem: str, mended: bool) -> None:
        if mended:
            self.mended += 1
        else:
            self.left += 1
        if (self.mended if mended else self.left) <= MAX_DOUBTS:
            self.doubts.append(TextDoubt(mfn, tag, problem, mended))


class CopyReview(TextReview):
    """Of UTF-8 that stays UTF-8. Only fields with a trace of double encoding are weighed.

    Those would mislead as to the language, so it is learnt from the database's own `sample`.
    """

    def __init__(self, utf8: Codec, sample: Callable[[], Iterable[bytes]]) -> None:
        super().__init__(utf8, utf8)
        self._sample = sample

    def stored(self, mfn: int, fields: list[Field]) -> None:
        accented = (field for field in fields if not field[1].isascii())
        super().stored(mfn, [(tag, text) for tag, text in accented if may_be_double_encoded(shown_in_utf8(text))])

    def _mender_for(self, texts: list[str]) -> Mender:
        return Mender(self._old, self._sample())
