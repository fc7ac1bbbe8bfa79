"""From a search expression to its nodes."""

from itertools import accumulate
from typing import Any

import lark
from lark import Token

from isis.errors import QueryError
from isis.search import nodes
from isis.text.grammars import parser_for

MAX_LENGTH = 10_000
MAX_NESTING = 50
_OPERATORS = {"AND": "*", "NOT": "^", "SAME_FIELD": "G", "SAME_OCCURRENCE": "F"}
_DEPTH_CHANGES = {"(": 1, ")": -1}
_QUOTE_HINT = ' A term that holds ( ) * + or ^ needs "double quotes".'


def parse_query(query: str) -> nodes.Node:
    if len(query) > MAX_LENGTH:
        raise QueryError(f"the search is longer than the limit of {MAX_LENGTH:,} characters", query[:MAX_LENGTH], 0)
    for position, depth in enumerate(accumulate(_DEPTH_CHANGES.get(character, 0) for character in query)):
        if depth > MAX_NESTING:
            raise QueryError(f"brackets are nested deeper than the limit of {MAX_NESTING}", query, position)
    try:
        tree = parser_for("isis.search", "query").parse(query)
    except lark.UnexpectedInput as error:
        raise _syntax_error(query, error) from None
    node: nodes.Node = _Builder().transform(tree)
    return node


def _syntax_error(query: str, error: lark.UnexpectedInput) -> QueryError:
    wants_term = "WORDS" in (getattr(error, "expected", None) or getattr(error, "allowed", ()))
    if isinstance(error, lark.UnexpectedToken) and error.token.type == "$END":
        wanted = "a search term" if wants_term else "')'"
        return QueryError(f"the search ends too soon: expected {wanted}", query, len(query.rstrip()))
    position = error.pos_in_stream or 0
    if query[position] == '"' and query.count('"') % 2:
        return QueryError('this quotation is never closed: expected another "', query, position)
    if query[position] == "/":
        return QueryError("expected field identifiers, as in /(24,69)", query, position)
    wanted = "a search term" if wants_term else "an operator such as * or +"
    return QueryError(f"expected {wanted} here.{_QUOTE_HINT}", query, position)


@lark.v_args(inline=True)
class _Builder(lark.Transformer_NonRecursive[Token, Any]):
    """Each method is named for its rule in the grammar."""

    def query(self, node: nodes.Node) -> nodes.Node:
        return node

    def any_of(self, first: nodes.Node, *rest: nodes.Node) -> nodes.Node:
        return nodes.Chain(first.position, first, tuple((nodes.Operator("+"), operand) for operand in rest))

    def all_of(self, first: nodes.Node, *rest: Any) -> nodes.Node:
        steps = tuple((_operator(rest[at]), rest[at + 1]) for at in range(0, len(rest), 2))
        return nodes.Chain(first.position, first, steps)

    same_field = same_occurrence = near = all_of

    def qualified(self, operand: nodes.Node, token: Token) -> nodes.Node:
        numbers = token[token.index("(") + 1 : -1].split(",")
        return nodes.Qualified(operand.position, operand, frozenset(_number(number) for number in numbers))

    def term(self, token: Token) -> nodes.Node:
        return nodes.Term(token.start_pos or 0, token.removesuffix("$"), token.endswith("$"))

    def quoted(self, token: Token) -> nodes.Node:
        text = token.removesuffix("$")[1:-1].replace('""', '"')
        truncated = token.endswith("$") or text.endswith("$")
        return nodes.Term(
            token.start_pos or 0, text if token.endswith("$") else text.removesuffix("$"), truncated, True
        )

    def set(self, token: Token) -> nodes.Node:
        return nodes.EarlierSet(token.start_pos or 0, _number(token[1:]))


def _number(digits: str) -> int:
    """Any number of more than 18 digits matches nothing, so the rest need not be read."""
    return int(digits.strip().lstrip("0")[:18] or 0)


def _operator(token: Token) -> nodes.Operator:
    return (
        nodes.Operator(token[0], len(token.split())) if token.type == "NEAR" else nodes.Operator(_OPERATORS[token.type])
    )
