"""The state of one run of a format over one record. Compiled code sees nothing but this and `Writer`."""

import time
from collections.abc import Callable, Sequence

from isis.pft import proc
from isis.pft.context import Context, Reach
from isis.pft.fields import group_by_tag
from isis.pft.limits import MAX_CHARACTERS, MAX_SECONDS, MAX_STEPS, VARIABLES, RunError, too_much_text
from isis.pft.lines import UNLIMITED
from isis.pft.writer import Writer
from isis.record import Field

OUTSIDE_GROUP = -1
_FOR_FIELD, _FOR_RANGE = 1, 2
# Reading the clock takes as long as showing two fields, and most runs take only a step or two.
_UNTIMED_STEPS = 4


class BreakSignal(Exception):  # noqa: N818
    """`break`: leave the repeatable group, or else the format."""


class Subject:
    """The record being formatted. `occurrence` is what `iocc` gives outside a repeatable group."""

    __slots__ = ("_by_tag", "_counts", "context", "fields", "mfn", "occurrence")

    def __init__(self, context: Context, mfn: int, fields: list[Field], occurrence: int = 0) -> None:
        self.context, self.mfn, self.fields, self.occurrence = context, mfn, fields, occurrence
        self._by_tag: dict[int, list[str]] | None = None
        self._counts: dict[str, int] | None = None

    def by_tag(self) -> dict[int, list[str]]:
        """The occurrences of each field."""
        if self._by_tag is None:
            self._by_tag = group_by_tag(self.fields)
        return self._by_tag

    def remembered(self, name: str, count: Callable[[], int]) -> int:
        """A count that depends only on the fields."""
        if self._counts is None:
            self._counts = {}
        if name not in self._counts:
            self._counts[name] = count()
        return self._counts[name]

    def change(self, mfn: int, fields: list[Field]) -> None:
        self.mfn, self.fields, self._counts = mfn, fields, None
        # The running code holds on to this very dictionary.
        by_tag = self.by_tag()
        by_tag.clear()
        by_tag.update(group_by_tag(fields))


Block = Callable[["Run", Writer, Subject, int], None]


class Run:
    # Most formats never change these, so a run starts with the class's values.
    mode = "p"
    upper_case = False
    # The reasons, as bits, for which the repeatable group goes round again.
    more = 0
    steps = 0
    deadline = 0.0
    numbers: Sequence[float] = (0.0,) * VARIABLES
    strings: Sequence[str] = ("",) * VARIABLES
    environment: tuple[tuple[str, str], ...] = ()

    def __init__(self, context: Context, reach: Reach, out: Writer) -> None:
        self.context, self.reach, self.out = context, reach, out

    def step(self) -> None:
        """Called for everything that can repeat."""
        self.steps += 1
        if self.steps <= _UNTIMED_STEPS:
            return
        now = time.thread_time()
        self.deadline = self.deadline or now + MAX_SECONDS
        if self.steps > MAX_STEPS:
            raise RunError(f"the format took more than the limit of {MAX_STEPS:,} steps; is this an endless loop?")
        if now > self.deadline:
            raise RunError(f"the format ran for more than the limit of {MAX_SECONDS:.0f} seconds")

    def spend(self, characters: int) -> None:
        self.out.spent += characters
        if self.out.spent >= MAX_CHARACTERS:
            raise too_much_text()

    def capture(self, block: Block, subject: Subject, occurrence: int) -> str:
        """What a block writes, on lines of its own that are not wrapped."""
        outer = self.out
        self.out = inner = Writer(UNLIMITED, outer.newline, outer.spent)
        try:
            block(self, inner, subject, occurrence)
        finally:
            self.out, outer.newline, outer.spent = outer, inner.newline, inner.spent
        self.spend(inner.column)
        return inner.text()

    def ref(self, block: Block, database: str | None, mfn: float) -> None:
        if subject := self.referenced(database, mfn):
            more = self.more
            try:
                block(self, self.out, subject, OUTSIDE_GROUP)
            finally:
                self.more = more

    def referenced(self, database: str | None, mfn: float) -> Subject | None:
        """A record that does not exist is formatted as one without fields."""
        if not mfn >= 1:
            return None
        self.step()
        context = self._database(database)
        return Subject(context, int(mfn), context.fields_of(int(mfn)))

    def note(self, values: Sequence[str], occurrence: int) -> Sequence[str]:
        """A group goes round again if a field that it looked at has another occurrence."""
        if len(values) > occurrence + 1:
            self.more |= _FOR_FIELD
        return values

    def note_range(self, values: Sequence[str], occurrence: int) -> Sequence[str]:
        if len(values) > occurrence + 1:
            self.more |= _FOR_RANGE
        return values

    def forget_ranges(self) -> None:
        """In CISIS, `v1[2]` makes its group repeat only if no plain field is shown after it."""
        self.more &= _FOR_FIELD

    def set_number(self, number: int, value: float) -> None:
        self.numbers = [*self.numbers[:number], float(value), *self.numbers[number + 1 :]]

    def set_string(self, number: int, text: str) -> None:
        self.strings = [*self.strings[:number], text, *self.strings[number + 1 :]]

    def string(self, number: int) -> str:
        if len(self.strings[number]) > MAX_CHARACTERS // 1000:
            self.step()
        return self.strings[number]

    def replace(self, text: str, old: str, new: str) -> str:
        if not old:
            return text
        if len(new) > len(old):
            self.spend(text.count(old) * (len(new) - len(old)))
        return text.replace(old, new)

    def sortable(self, text: str) -> bytes:
        """Texts compare as their bytes do in the database."""
        if text.isascii():
            return text.encode()
        try:
            return self.context.folding.codec.encode(text)
        except UnicodeEncodeError:
            return text.encode(errors="surrogatepass")

    def proc(self, subject: Subject, script: str) -> None:
        subject.change(*proc.apply(script, subject.mfn, subject.fields, self._words, self.step))

    def first_mfn(self, term: str, database: str | None = None) -> int:
        self.step()
        return self._database(database).first_mfn(term)

    def count_postings(self, term: str, database: str | None = None) -> int:
        self.step()
        return self._database(database).count_postings(term)

    def file_text(self, name: str) -> str:
        """`cat()`. A file that does not exist is empty."""
        self.step()
        path = self.reach.file(self.context, name) if name else None
        text = self.context.read_text(path) if path else ""
        self.spend(len(text))
        return text

    def putenv(self, setting: str) -> None:
        """The format has an environment of its own, which starts empty for each record."""
        name, _, value = setting.partition("=")
        self.environment = tuple((dict(self.environment) | {name: value}).items())

    def getenv(self, name: str) -> str:
        return dict(self.environment).get(name, "")

    def system(self, _command: str) -> None:
        raise RunError("system() is not allowed: a format never runs a command")

    def _words(self, text: str) -> list[str]:
        return self.context.folding.words(text)

    def _database(self, name: str | None) -> Context:
        if not name:
            return self.context
        master = self.reach.file(self.context, name, ".mst")
        if master is None:
            raise RunError(f"there is no database {name!r} in the database's folder")
        return self.context.neighbour(master)
