"""From a format's text to its typed nodes, with includes read and the structure checked."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any

import lark

from isis.errors import FormatError, IsisError
from isis.pft import nodes
from isis.pft.commands import CommandBuilder
from isis.pft.limits import MAX_INCLUDE_DEPTH, MAX_INCLUDES, MAX_LENGTH, MAX_NESTING
from isis.pft.source import JoinedText, Place, Source
from isis.text.grammars import grammar_of, one_of, parser_for
from isis.text.parse_cache import parsed

# None leaves the include out, to check a format before its database is known.
ReadInclude = Callable[[str], Source | None]

_NAMES = {
    "INT": "a number",
    "NUMBERS": "numbers in brackets",
    "REPEATABLE": "a |repeatable literal|",
    "$END": "the end of the format",
}
_CLOSERS = ("THEN", "FI", "ENDSEL", "CASE", "RPAR", "RSQB")
_NEXT_TOKEN = re.compile(r"[A-Za-z]+|[0-9]+|.")


def _parser() -> lark.Lark:
    return parser_for("isis.pft", "format", "condition")


@cache
def _spellings() -> dict[str, str]:
    """The text of each fixed token, by its name in the grammar."""
    return {token.name: token.pattern.value for token in _parser().terminals if token.pattern.type == "str"}


@cache
def _words() -> frozenset[str]:
    """Read from the grammar's text, since a format that was parsed before needs no parser."""
    return frozenset(re.findall(r'"([a-z]+)"i', grammar_of("isis.pft")))


def _parse(text: str, start: str) -> lark.Tree[lark.Token]:
    return _parser().parse(text, start)


def parse_format(source: Source, read_include: ReadInclude) -> nodes.Body:
    body: nodes.Body = _Reader(read_include).read(source, "format")
    _check_structure(list(body))
    return body


def parse_condition(source: Source, read_include: ReadInclude) -> nodes.Expression:
    condition: nodes.Expression = _Reader(read_include).read(source, "condition")
    _check_structure([condition])
    return condition


class _Reader:
    def __init__(self, read_include: ReadInclude) -> None:
        self._read_include = read_include
        self._open: list[str] = []
        self._includes = self._included_length = 0

    def read(self, source: Source, start: str) -> Any:
        text = JoinedText(source, _words())
        try:
            return CommandBuilder(text, self._include).transform(parsed("isis.pft", start, text.text, _parse))
        except lark.UnexpectedInput as error:
            raise _syntax_error(text, error) from None
        except lark.exceptions.VisitError as error:
            raise error.orig_exc from None

    def _include(self, name: str, place: Place) -> nodes.Body:
        try:
            source = self._read_include(name)
        except IsisError as error:
            raise place.error(str(error)) from None
        if source is None:
            return []
        self._includes += 1
        self._included_length += len(source.text)
        if source.name and source.name in self._open:
            raise place.error(f"{name} includes itself")
        if len(self._open) >= MAX_INCLUDE_DEPTH:
            raise place.error(f"includes are nested deeper than the limit of {MAX_INCLUDE_DEPTH}")
        if self._includes > MAX_INCLUDES or self._included_length > MAX_LENGTH:
            raise place.error(f"includes pass the limit of {MAX_INCLUDES} files or {MAX_LENGTH:,} characters")
        self._open.append(source.name)
        body: nodes.Body = self.read(source, "format")
        self._open.pop()
        return body


def _syntax_error(text: JoinedText, error: lark.UnexpectedInput) -> FormatError:
    if isinstance(error, lark.UnexpectedToken) and error.token.type == "$END":
        position, found = len(text.text.rstrip()), "the format ends too soon"
    else:
        position = text.word_start(error.pos_in_stream or 0)
        token = _NEXT_TOKEN.match(text.text, position)
        found = f"unexpected {token[0][:40]!r}" if token else "unexpected text"
    return text.place(position).error(f"{found}: expected {_expectation(text, position, error)}")


def _expectation(text: JoinedText, position: int, error: lark.UnexpectedInput) -> str:
    accepted = _accepted_at(text, position, error)

    def named(tokens: list[str]) -> list[str]:
        return [_NAMES.get(token) or repr(_spellings()[token]) for token in tokens if token in accepted]

    closers = named(list(_CLOSERS))
    if "CONDITIONAL" in accepted:
        return one_of(["a command", *closers])
    if "NUMBER" in accepted:
        return "a value, such as 3, 'text' or v10"
    if closers:
        operator = ["an operator"] if accepted & {"PLUS", "AND", "EQUAL"} else []
        return one_of([*closers, *named(["COMMA"]), *operator])
    return one_of(named(sorted(accepted & {*_NAMES, *_spellings()}))[:6] or ["something else"])


def _accepted_at(text: JoinedText, position: int, error: lark.UnexpectedInput) -> set[str]:
    """The tokens that could follow the text before `position`, which parsed."""
    start = error.state.parse_conf.start
    parser = _parser().parse_interactive(text.text[:position], start)
    try:
        parser.exhaust_lexer()
    except lark.UnexpectedInput:
        return set()
    return {token for token in parser.choices() if token.isupper() and _takes(parser, token)}


def _takes(parser: Any, token: str) -> bool:
    """LALR tables also list tokens that fail a step later, so try each on a copy of the state stack."""
    tables, stack = parser.parser_state.parse_conf, list(parser.parser_state.state_stack)
    while step := tables.states[stack[-1]].get(token):
        action, target = step
        if action is lark.parsers.lalr_analysis.Shift:
            return True
        del stack[len(stack) - len(target.expansion) :]
        stack.append(tables.states[stack[-1]][target.origin.name][1])
        if token == "$END" and stack[-1] == tables.end_state:
            return True
    return False


def _check_structure(roots: list[nodes.Node]) -> None:
    braces: dict[str, list[Place]] = {"{": [], "}": []}
    waiting = [(node, 1, False) for node in reversed(roots)]
    while waiting:
        node, depth, in_group = waiting.pop()
        if depth > MAX_NESTING and not isinstance(node, nodes.Arm):
            raise node.place.error(f"the format is nested deeper than the limit of {MAX_NESTING} levels")
        if isinstance(node, nodes.Group) and in_group:
            raise node.place.error("a repeatable group cannot stand inside another: expected ')' before this")
        if isinstance(node, nodes.Style) and node.name in braces:
            braces[node.name].append(node.place)
        # The format of a ref() has a record of its own, and so may have groups of its own.
        in_group = isinstance(node, nodes.Group) or (in_group and not isinstance(node, nodes.Ref))
        depth += not isinstance(node, nodes.Arm)
        waiting += ((child, depth, in_group) for child in reversed(list(nodes.children(node))))
    if len(braces["{"]) > len(braces["}"]):
        raise braces["{"][0].error("this brace is never closed: expected '}'")
    if len(braces["}"]) > len(braces["{"]):
        raise braces["}"][-1].error("this brace was never opened: expected '{' before it")
