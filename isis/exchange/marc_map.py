"""A mapping file: which MARC 21 fields to make from a record, each part given as a format.

    leader = "nas"                 # status, type and level; two more letters give positions 17 and 18

    [[field]]
    tag = "001"
    data = "mfn"

    [[field]]
    tag = "022"
    each = 8                       # one MARC field for each occurrence of field 8
    indicators = "  "              # two characters, or a format that gives them
    subfields.a = "v8.9"           # one subfield for each line of output

A field that comes out empty is left out.
"""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pymarc

from isis.charset.codec import show_kept_bytes
from isis.definition.toml import read_toml
from isis.errors import IsisError
from isis.exchange.marc_fields import leader_of
from isis.exchange.marc_leader import PLAIN_LEADER
from isis.exchange.source import UnfitError
from isis.pft.context import Context, Reach
from isis.pft.program import Program
from isis.pft.runtime import Subject
from isis.pft.source import Source
from isis.record import Record

_KEYS = {"tag", "data", "each", "indicators", "subfields"}
_INDICATORS = re.compile("[0-9a-z #]{2}")
_CONTROL = re.compile("[\x00-\x09\x0b-\x1f\ufffe\uffff]")


@dataclass
class _Rule:
    tag: str
    each: int | None
    data: Program | None
    indicators: Program
    subfields: dict[str, Program]


class Mapping:
    def __init__(self, path: Path, context: Context) -> None:
        self._path, self._context = path, context
        values = read_toml(path)
        codes, rules = values.get("leader", PLAIN_LEADER), values.get("field")
        if not isinstance(codes, str) or not re.fullmatch("[a-z]{3}([ 0-9a-z]{2})?", codes):
            raise IsisError(f'{path}: leader must be the record\'s status, type and level, such as "nam".')
        if not isinstance(rules, list) or set(values) - {"leader", "field"}:
            raise IsisError(f"{path}: expected a leader and [[field]] tables, and nothing else.")
        self._leader = leader_of(codes + PLAIN_LEADER[len(codes) :])
        self._rules = [self._rule(number, rule) for number, rule in enumerate(rules, 1)]

    def to_marc(self, record: Record) -> pymarc.Record:
        marc = pymarc.Record(leader=self._leader, force_utf8=True)
        for rule in self._rules:
            for fields in _views(record, rule.each):
                if field := self._field(rule, Subject(self._context, record.mfn, fields)):
                    marc.add_field(field)
        return marc

    def _rule(self, number: int, values: Any) -> _Rule:
        place = f"{self._path}, field {number}"

        def program(name: str, text: Any) -> Program:
            if not isinstance(text, str):
                raise IsisError(f"{place}: {name} must be a format in quotes.")
            return Program.of_format(Source(text, f"{place}, {name}"), self._context, Reach(home=self._path.parent))

        if not isinstance(values, dict) or set(values) - _KEYS:
            raise IsisError(f"{place}: the keys of a field are {', '.join(sorted(_KEYS))}.")
        tag, each, subfields = (
            str(values.get("tag", "")).zfill(3),
            values.get("each"),
            values.get("subfields", {}),
        )
        if not re.fullmatch("(?!000)[0-9]{3}", tag) or not isinstance(each, int | None):
            raise IsisError(f'{place}: tag must be like "245", and each must be the number of an ISIS field.')
        if tag < "010":
            return _Rule(tag, each, program("data", values.get("data")), program("indicators", ""), {})
        if not (
            isinstance(subfields, dict) and subfields and all(re.fullmatch("[0-9a-z]", code) for code in subfields)
        ):
            raise IsisError(f'{place}: expected subfields, such as subfields.a = "v24".')
        indicators = values.get("indicators", "  ")
        literal = isinstance(indicators, str) and _INDICATORS.fullmatch(indicators)
        formats = {code: program(f"subfield {code}", text) for code, text in subfields.items()}
        return _Rule(tag, each, None, program("indicators", f"'{indicators}'" if literal else indicators), formats)

    def _field(self, rule: _Rule, subject: Subject) -> pymarc.Field | None:
        def output(program: Program) -> str:
            return _CONTROL.sub(" ", show_kept_bytes(program.text(subject)))

        if rule.data:
            data = output(rule.data).replace("\n", "")
            return pymarc.Field(rule.tag, data=data) if data.strip() else None
        lines = (
            (code, line.strip()) for code, program in rule.subfields.items() for line in output(program).split("\n")
        )
        subfields = [pymarc.Subfield(code, line) for code, line in lines if line]
        if not subfields:
            return None
        indicators = output(rule.indicators)
        if not _INDICATORS.fullmatch(indicators):
            raise UnfitError(f"the mapping gives field {rule.tag} the indicators {indicators[:10]!r}")
        return pymarc.Field(rule.tag, pymarc.Indicators(*indicators.replace("#", " ")), subfields)


def _views(record: Record, each: int | None) -> list[list[tuple[int, str]]]:
    """The record as each MARC field sees it: whole, or with only one occurrence of field `each`."""
    if each is None:
        return [record.fields]
    others = [field for field in record.fields if field[0] != each]
    return [[*others, (each, text)] for text in record.get_all(each)]
