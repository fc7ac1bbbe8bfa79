"""A reformatting FST, as in ISISXCH: each line makes occurrences of the field that its identifier names."""

from pathlib import Path

from isis.core.core import Core
from isis.indexing.extraction import SelectTable, split_prefix
from isis.pft.runtime import Subject
from isis.record import Field


class Reformatter:
    """The techniques cut the output as they do for the index, but the text keeps its case, length and `%`."""

    def __init__(self, core: Core, fst: Path) -> None:
        self._core, self._table = core, SelectTable(core, core.read_text(fst), str(fst))

    def apply(self, mfn: int, fields: list[Field]) -> list[Field]:
        subject = Subject(self._core, mfn, fields)
        result: list[Field] = []
        for rule in self._table.rules:
            if output := rule.program.text(subject):
                prefix, output = split_prefix(output) if rule.prefixed else ("", output)
                pieces = self._table.pieces(rule, output)
                result += ((rule.identifier, prefix + piece) for piece in pieces if piece.strip())
        return result
