"""The typed tree of a search expression."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Node:
    position: int


@dataclass(frozen=True)
class Term(Node):
    text: str
    truncated: bool = False
    # Without quotes, `ANY name` is a group.
    quoted: bool = False


@dataclass(frozen=True)
class EarlierSet(Node):
    number: int


@dataclass(frozen=True)
class Qualified(Node):
    """`operand/(24,69)`"""

    operand: Node
    identifiers: frozenset[int]


@dataclass(frozen=True)
class Operator:
    """`kind` is one of `+ * ^ G F . $`; `distance` is the number of dots or dollars."""

    kind: str
    distance: int = 0


@dataclass(frozen=True)
class Chain(Node):
    """Operators of one precedence, applied from the left."""

    first: Node
    rest: tuple[tuple[Operator, Node], ...]
