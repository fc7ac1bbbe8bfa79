"""The typed tree of a format. Commands write output; expressions have a value of one `Type`.

Nodes are never compared or shown, and making those methods would slow the start of every command.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum
from typing import TypeAlias

from isis.pft.source import Place


class Type(Enum):
    TEXT = "text"
    NUMBER = "a number"
    CONDITION = "a condition"


@dataclass(eq=False, repr=False)
class Node:
    place: Place


@dataclass(eq=False, repr=False)
class Expression(Node):
    type: Type


@dataclass(eq=False, repr=False)
class Command(Node):
    pass


Body: TypeAlias = list[Command]


@dataclass(eq=False, repr=False)
class Constant(Expression):
    value: str | float


@dataclass(eq=False, repr=False)
class Selector(Expression):
    """`v10^a[2..3]*4.5`"""

    tag: int
    subfield: str | None = None
    occurrences: tuple[Expression, Expression] | None = None
    offset: Expression | None = None
    length: Expression | None = None


@dataclass(eq=False, repr=False)
class Last(Expression):
    """`last` in a range of occurrences."""


@dataclass(eq=False, repr=False)
class Variable(Expression):
    number: int


@dataclass(eq=False, repr=False)
class Operation(Expression):
    """Operands with an operator between each two; or one operator before a single operand."""

    operators: list[str]
    operands: list[Expression]


@dataclass(eq=False, repr=False)
class Call(Expression):
    """`name` is a key of `signatures.FUNCTIONS`."""

    name: str
    arguments: list[Expression]


@dataclass(eq=False, repr=False)
class FieldTest(Expression):
    """`p()`, `a()` or `nocc()`."""

    name: str
    selector: Selector


@dataclass(eq=False, repr=False)
class Capture(Expression):
    """The output of some commands, as text."""

    body: Body
    offset: Expression | None = None
    length: Expression | None = None


@dataclass(eq=False, repr=False)
class Literal(Command):
    text: str


@dataclass(eq=False, repr=False)
class ConditionalLiteral(Command):
    """Stands only in the prelude of a `Field` or `Dummy`."""

    text: str


@dataclass(eq=False, repr=False)
class Repeatable:
    text: str
    # With `+`, a prefix skips the first occurrence and a suffix the last.
    between_only: bool = False


@dataclass(eq=False, repr=False)
class Field(Command):
    """`prelude` holds the conditional literals, and the commands among them, that wait on this field."""

    selector: Selector
    prelude: Body
    prefix: Repeatable | None = None
    suffix: Repeatable | None = None
    ending: str | None = None
    indent: tuple[int, int] = (0, 0)


@dataclass(eq=False, repr=False)
class Dummy(Command):
    """`d10` runs its prelude if the field is present, `n10` if it is absent."""

    selector: Selector
    prelude: Body
    wanted: bool
    prefix: Repeatable | None = None


@dataclass(eq=False, repr=False)
class Mode(Command):
    """`kind` is p (proof), h (heading) or d (data)."""

    kind: str
    upper: bool


@dataclass(eq=False, repr=False)
class Spacing(Command):
    """One of `/ # % x c`."""

    kind: str
    amount: int = 0


@dataclass(eq=False, repr=False)
class Style(Command):
    """A WinISIS command. Text output ignores all but `tab` and `np`."""

    name: str
    numbers: tuple[int, ...] = ()
    table: str = ""


@dataclass(eq=False, repr=False)
class Show(Command):
    value: Expression


@dataclass(eq=False, repr=False)
class RecordNumber(Command):
    digits: int


@dataclass(eq=False, repr=False)
class Action(Command):
    """`lw`, `newline`, `proc`, `putenv` or `system`."""

    name: str
    argument: Expression


@dataclass(eq=False, repr=False)
class Assign(Command):
    number: int
    value: Expression


@dataclass(eq=False, repr=False)
class Group(Command):
    body: Body


@dataclass(eq=False, repr=False)
class Arm(Node):
    test: Expression
    body: Body


@dataclass(eq=False, repr=False)
class Branch(Command):
    """`if`, with a chain of `else if` laid flat."""

    arms: list[Arm]
    otherwise: Body


@dataclass(eq=False, repr=False)
class Select(Command):
    """The test of each arm is a value for `subject`."""

    subject: Expression
    arms: list[Arm]
    otherwise: Body


@dataclass(eq=False, repr=False)
class Loop(Command):
    test: Expression
    body: Body


@dataclass(eq=False, repr=False)
class Break(Command):
    pass


@dataclass(eq=False, repr=False)
class Continue(Command):
    pass


@dataclass(eq=False, repr=False)
class Ref(Command):
    database: Expression | None
    mfn: Expression
    body: Body


def children(node: Node) -> Iterator[Node]:
    for value in vars(node).values():
        for item in value if isinstance(value, list | tuple) else (value,):
            if isinstance(item, Node):
                yield item


def walk(*roots: Node) -> Iterator[Node]:
    """Every node from these down, in no particular order."""
    waiting = list(roots)
    while waiting:
        node = waiting.pop()
        yield node
        waiting += children(node)


def holds_any(root: Node, kinds: tuple[type[Node], ...]) -> bool:
    return any(isinstance(node, kinds) for node in walk(root))


def tags_in(body: Body) -> set[int]:
    """The fields that some commands read."""
    return {node.tag for node in walk(*body) if isinstance(node, Selector)}
