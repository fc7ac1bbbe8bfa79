"""A compiled FST, with the stopwords: everything that decides a record's terms."""

import zlib
from typing import NamedTuple

from isis.core.core import Core
from isis.definition.fst import FstEntry, parse_fst
from isis.definition.index_rules import RECORDED
from isis.definition.letter_tables import read_tables
from isis.definition.text import clean_text
from isis.errors import FormatError, IsisError
from isis.indexing.pieces import WORDS, cutter
from isis.indexing.stopwords import Stopwords
from isis.pft import nodes
from isis.pft.program import Program
from isis.pft.source import Source

_BEYOND_THE_RECORD = {"l", "npost", "maxmfn", "cat", "date"}


class Rule(NamedTuple):
    identifier: int
    technique: int
    prefixed: bool
    program: Program
    source: Source


class SelectTable:
    """A compiled FST. A `lenient` one leaves out bad lines and keeps their errors in `faults`."""

    def __init__(self, core: Core, text: str, name: str, lenient: bool = False) -> None:
        self.core, self.text = core, text
        self.faults: list[IsisError] = []
        self.rules: list[Rule] = []
        for entry in parse_fst(text, name, self.faults if lenient else None):
            try:
                self.rules.append(self._rule(entry, name))
            except FormatError as error:
                if not lenient:
                    raise
                self.faults.append(error)

    def _rule(self, entry: FstEntry, name: str) -> Rule:
        source = Source(self.text, name, entry.start, entry.start + len(entry.format))
        prefixed = entry.technique > WORDS
        technique = entry.technique - WORDS if prefixed else entry.technique
        return Rule(entry.identifier, technique, prefixed, Program.of_format(source, self.core), source)

    def leave_out(self, error: FormatError) -> bool:
        """Drop the line that failed while it ran. False if the error points at none."""
        for rule in self.rules:
            if error.source == self.text and rule.source.start <= error.position <= (rule.source.end or 0):
                self.rules.remove(rule)
                self.faults.append(error)
                return True
        return False

    def pieces(self, rule: Rule, output: str) -> list[str]:
        """The rule's output, cut by its technique."""
        charset = self.core.charset
        folding = charset.folding_for(output) if rule.technique == WORDS else charset.ascii_folding
        return cutter(output, rule.technique, folding)(output)

    def reaches_beyond_the_record(self) -> bool:
        """Whether a record's terms can change while the record does not."""
        return any(
            isinstance(node, nodes.Ref) or (isinstance(node, nodes.Call) and node.name in _BEYOND_THE_RECORD)
            for rule in self.rules
            for node in nodes.walk(*rule.program.body)
        )


def split_prefix(output: str) -> tuple[str, str]:
    prefix, closed, rest = output[1:].partition(output[0])
    return (prefix, rest) if closed else ("", output)


class Extractor:
    """`fst`, a text and its name, and `stopwords` default to the database's own files."""

    def __init__(
        self, core: Core, fst: tuple[str, str] | None = None, stopwords: Stopwords | None = None, lenient: bool = False
    ) -> None:
        core.charset.follow_index()
        text, name = fst or _own_fst(core)
        self.core, self.table = core, SelectTable(core, clean_text(text), name, lenient)
        self.stopwords = stopwords or Stopwords(core)

    def fingerprint(self) -> str:
        """Changes when anything changes that decides a record's terms."""
        included = {node.place.source.text for rule in self.table.rules for node in nodes.walk(*rule.program.body)}
        texts = sorted({self.table.text, *included})
        rules = [[line.strip() for line in text.split("\n") if line.strip()] for text in texts]
        is_recorded = self.core.charset.rules.drops_joiners
        upper, letters, _ = read_tables(self.core.paths, above=is_recorded)
        state = (rules, sorted(self.stopwords.words), (upper, letters))
        checksum = f"{zlib.crc32(ascii(state).encode()):08x}"
        return RECORDED + checksum if is_recorded else checksum


def _own_fst(core: Core) -> tuple[str, str]:
    found = core.definition("fst")
    if found is None:
        raise IsisError(
            f"{core.paths.spelled('fst')}: there is no field select table to say what to index. "
            "Write one, with lines such as '24 4 mhl,v24', or name one with --fst."
        )
    return found
