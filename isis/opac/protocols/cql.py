"""From the text of a CQL query to its clauses."""

from dataclasses import dataclass, replace
from typing import Any

import lark
from lark import Token

from isis.opac import limits
from isis.opac.protocols.diagnostics import DiagnosticError, Problem
from isis.text.grammars import parser_for

SERVER_CHOICE = "cql.serverchoice"
CONTEXT_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
}


@dataclass(frozen=True)
class Clause:
    """`dc.title all "water soil"`. Names are in lower case, and the term keeps its backslashes."""

    index: str
    relation: str
    term: str
    modifiers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Combined:
    """Two queries and the operator between them."""

    left: "Clause | Combined"
    operator: str
    right: "Clause | Combined"
    modifiers: tuple[str, ...] = ()


@dataclass(frozen=True)
class Cql:
    """A query, and its sort keys, each an index with its modifiers."""

    root: Clause | Combined
    sort_keys: tuple[tuple[str, tuple[str, ...]], ...] = ()


def parse_cql(text: str) -> Cql:
    """Raises `DiagnosticError`."""
    if len(text) > limits.MAX_QUERY:
        raise DiagnosticError(Problem.TOO_MANY_CHARACTERS_IN_QUERY, str(limits.MAX_QUERY))
    try:
        parsed: Cql = _Builder().transform(parser_for("isis.opac.protocols", "query").parse(text))
    except lark.UnexpectedInput as error:
        at_end = isinstance(error, lark.UnexpectedToken) and error.token.type == "$END"
        place = "the query ends too soon" if at_end else f"at character {(error.pos_in_stream or 0) + 1}"
        raise DiagnosticError(Problem.QUERY_SYNTAX_ERROR, place) from None
    except lark.exceptions.VisitError as error:
        raise error.orig_exc from None
    return parsed


@lark.v_args(inline=True)
class _Builder(lark.Transformer_NonRecursive[Token, Any]):
    """Each method is named for its rule in the grammar."""

    def query(self, root: Clause | Combined, sort_keys: Any = ()) -> Cql:
        return Cql(root, sort_keys)

    def prefixed(self, prefix: tuple[str, str], root: Clause | Combined) -> Clause | Combined:
        return _renamed(root, *prefix)

    def prefix(self, *parts: str) -> tuple[str, str]:
        """The name that the query gives a context set, and its usual name."""
        identifier, name = parts[-1], parts[1].lower() if len(parts) > 2 else ""
        for usual, known in CONTEXT_SETS.items():
            if identifier == known:
                return name, usual
        raise DiagnosticError(Problem.UNSUPPORTED_CONTEXT_SET, identifier)

    def combined(self, left: Any, operator: Token, modifiers: tuple[str, ...], right: Any) -> Combined:
        return Combined(left, operator.lower(), right, modifiers)

    def bare_clause(self, term: str) -> Clause:
        return Clause(SERVER_CHOICE, "=", term)

    def clause(self, index: str, relation: str, modifiers: tuple[str, ...], term: str) -> Clause:
        return Clause(index.lower(), relation, term, modifiers)

    def sort(self, *keys: Any) -> Any:
        return keys

    def sort_key(self, index: str, modifiers: tuple[str, ...]) -> tuple[str, tuple[str, ...]]:
        return index.lower(), modifiers

    def modifiers(self, *names: str) -> tuple[str, ...]:
        return names

    def modifier(self, name: str, *_value: str) -> str:
        return name.lower().removeprefix("cql.").removeprefix("sort.")

    def relation(self, token: Token) -> str:
        return token.lower().removeprefix("cql.")

    def term(self, token: Token) -> str:
        return token[1:-1] if token.type == "QUOTED" else str(token)


def _renamed(node: Clause | Combined, name: str, usual: str) -> Clause | Combined:
    if isinstance(node, Combined):
        return replace(node, left=_renamed(node.left, name, usual), right=_renamed(node.right, name, usual))
    prefix, _, index = node.index.rpartition(".")
    return replace(node, index=f"{usual}.{index}") if prefix == name else node
