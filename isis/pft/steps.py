"""A format as a list of steps, which the C extension follows several times as fast as Python runs its code.

The code that `compiler` writes is the definition. Steps cover the commands that most formats are made of, and a format
with any other has none. Operators and functions are not repeated in C: each expression stays Python, as a function
of the fields and the outputs that it reads, which are its leaves.
"""

from array import array
from dataclasses import dataclass
from enum import IntEnum, auto
from typing import NamedTuple

from isis.pft import nodes
from isis.pft.code import Code
from isis.pft.compiler import function_of
from isis.pft.expression_code import ExpressionCompiler, delimiters
from isis.pft.nodes import Body, Selector
from isis.pft.source import Place

_NONE, _FIRST_SUBFIELD = -1, -2
_MOST_STEPS, _DEEPEST = 5000, 60


class _Kind(IntEnum):
    """As in speedups/steps.h."""

    LITERAL = 0
    CONDITIONAL_LITERAL = auto()
    MODE = auto()
    SPACING = auto()
    FIELD = auto()
    IF_PRESENT = auto()
    IF_ABSENT = auto()
    GROUP = auto()
    # These call their value with their leaves.
    SHOW = auto()
    DO = auto()
    WIDTH = auto()
    BRANCH = auto()
    REF = auto()
    # The leaves.
    TEXT_OF_FIELD = auto()
    COUNT = auto()
    CAPTURE = auto()


@dataclass(eq=False, repr=False)
class _Step:
    """It is followed by its leaves, its body and its alternative. Texts and functions are places among the values."""

    kind: _Kind
    # Where the body and the alternative start, and where the next step does.
    body: int = 0
    alternative: int = 0
    end: int = 0
    value: int = _NONE
    # The letter of a mode or of a spacing command, and its number.
    letter: int = 0
    amount: int = 0
    tag: int = 0
    # Its delimiter in lower case, after which comes the one in upper case.
    subfield: int = _NONE
    offset: int = 0
    length: int = _NONE
    prefix: int = _NONE
    suffix: int = _NONE
    ending: int = _NONE
    prefix_between_only: bool = False
    suffix_between_only: bool = False
    first_indent: int = 0
    later_indent: int = 0

    def packed(self) -> bytes:
        return array("i", vars(self).values()).tobytes()


class Steps(NamedTuple):
    packed: bytes
    values: tuple[object, ...]
    # Whether any of its functions needs the state of a run.
    needs_run: bool


class _UnusualError(Exception):
    """Something for which there is no step."""


def steps_of(body: Body, start: Place) -> Steps | None:
    """None if only the compiled code can run this format."""
    lister = _Lister(Code(start))
    try:
        lister.commands(body)
        packed = b"".join(step.packed() for step in lister.steps)
    except (_UnusualError, OverflowError):
        return None
    return None if lister.code.constants else Steps(packed, tuple(lister.values), lister.needs_run)


class _Lister(ExpressionCompiler):
    def __init__(self, code: Code) -> None:
        super().__init__(code)
        self.steps: list[_Step] = []
        self.values: list[object] = []
        self.needs_run = False
        self._leaves: list[tuple[_Step, Body]] = []
        self._depth = 0

    def commands(self, body: Body) -> None:
        for node in body:
            self._command(node)

    def _command(self, node: nodes.Command) -> None:  # noqa: C901 (a flat table)
        match node:
            case nodes.Literal(text=text):
                self._add(_Step(_Kind.LITERAL, value=self._place_of(text)))
            case nodes.ConditionalLiteral(text=text):
                self._add(_Step(_Kind.CONDITIONAL_LITERAL, value=self._place_of(text)))
            case nodes.Mode():
                self._add(_Step(_Kind.MODE, letter=ord(node.kind), amount=node.upper))
            case nodes.Spacing():
                self._add(_Step(_Kind.SPACING, letter=ord(node.kind), amount=node.amount))
            case nodes.Style(name=name) if name not in ("np", "tab"):
                pass
            case nodes.Field():
                self._add(self._field(node), node.prelude)
            case nodes.Dummy(prefix=None):
                kind = _Kind.IF_PRESENT if node.wanted else _Kind.IF_ABSENT
                self._add(self._selecting(kind, node.selector), node.prelude)
            case nodes.Group():
                self.in_group = True
                self._add(_Step(_Kind.GROUP), node.body)
                self.in_group = False
            case nodes.RecordNumber():
                self._add_call(_Kind.SHOW, f"str(subject.mfn).zfill({node.digits})")
            case nodes.Show():
                self._add_call(_Kind.SHOW, self._expression(node.value))
            case nodes.Assign():
                _require_no_effects(node.value)
                self._add_call(_Kind.DO, self.assignment(node))
            case nodes.Action(name="lw"):
                self._add_call(_Kind.WIDTH, f"int({self._expression(node.argument)})")
            case nodes.Branch(arms=[arm, *others]):
                otherwise: Body = [nodes.Branch(node.place, others, node.otherwise)] if others else node.otherwise
                self._add_call(_Kind.BRANCH, self._expression(arm.test), arm.body, otherwise)
            case nodes.Ref():
                database = self._expression(node.database) if node.database else None
                self._add_call(_Kind.REF, f"run.referenced({database}, {self._expression(node.mfn)})", node.body)
            case _:
                raise _UnusualError

    def _add(self, step: _Step, body: Body | None = None, alternative: Body | None = None) -> None:
        """With the leaves that have been met since the last step."""
        leaves, self._leaves = self._leaves, []
        if len(self.steps) > _MOST_STEPS or self._depth > _DEEPEST:
            raise _UnusualError
        self.steps.append(step)
        self._depth += 1
        for leaf, captured in leaves:
            self._add(leaf, captured)
        step.body, was_in_group = len(self.steps), self.in_group
        self.in_group = was_in_group and step.kind is not _Kind.REF
        self.commands(body or [])
        step.alternative, self.in_group = len(self.steps), was_in_group
        self.commands(alternative or [])
        self._depth -= 1
        step.end = len(self.steps)

    def _add_call(self, kind: _Kind, source: str, body: Body | None = None, alternative: Body | None = None) -> None:
        leaves = "".join(f", leaf_{number}" for number in range(len(self._leaves)))
        function = function_of(f"run, subject, occurrence{leaves}", source)
        # A literal that happens to hold these letters only costs a little time.
        self.needs_run |= "run." in source
        self._add(_Step(kind, value=self._place_of(function)), body, alternative)

    def _expression(self, node: nodes.Expression) -> str:
        _require_no_effects(node)
        return self.value(node)

    def _field(self, node: nodes.Field) -> _Step:
        step = self._selecting(_Kind.FIELD, node.selector)
        step.first_indent, step.later_indent = node.indent
        if node.prefix:
            step.prefix = self._place_of(node.prefix.text)
            step.prefix_between_only = node.prefix.between_only
        if node.suffix:
            step.suffix = self._place_of(node.suffix.text)
            step.suffix_between_only = node.suffix.between_only
        if node.ending is not None:
            step.ending = self._place_of(node.ending)
        return step

    def _selecting(self, kind: _Kind, selector: Selector) -> _Step:
        if selector.occurrences:
            raise _UnusualError
        subfield = _NONE
        if selector.subfield == "*":
            subfield = _FIRST_SUBFIELD
        elif selector.subfield:
            lower, upper = delimiters(selector.subfield)
            subfield = self._place_of(lower)
            self._place_of(upper)
        offset, length = _whole_number(selector.offset, 0), _whole_number(selector.length, _NONE)
        return _Step(kind, tag=selector.tag, subfield=subfield, offset=offset, length=length)

    def _place_of(self, value: object) -> int:
        self.values.append(value)
        return len(self.values) - 1

    def field_text(self, selector: Selector) -> str:
        return self._leaf(self._selecting(_Kind.TEXT_OF_FIELD, selector), [])

    def count(self, selector: Selector) -> str:
        return self._leaf(self._selecting(_Kind.COUNT, selector), [])

    def captured(self, body: Body) -> str:
        return self._leaf(_Step(_Kind.CAPTURE), body)

    def _leaf(self, step: _Step, body: Body) -> str:
        self._leaves.append((step, body))
        return f"leaf_{len(self._leaves) - 1}"


def _require_no_effects(node: nodes.Expression) -> None:
    """An expression's leaves are all worked out before it, which a variable that changes on the way would show."""
    if nodes.holds_any(node, (nodes.Assign, nodes.Action)):
        raise _UnusualError


def _whole_number(amount: nodes.Expression | None, default: int) -> int:
    match amount:
        case None:
            return default
        case nodes.Constant(value=int(number)):
            return number
    raise _UnusualError
