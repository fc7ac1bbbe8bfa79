"""Turn the grammar's commands into nodes, and attach each prefix literal to its field."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lark import Token, v_args

from isis.pft import nodes
from isis.pft.expressions import ExpressionBuilder, expect, without_tokens
from isis.pft.nodes import Body, Command, Expression, Type
from isis.pft.source import JoinedText, Place

_ESCAPE = "\x1b"
_MFN_DIGITS = 6


@dataclass
class _Prefix(Command):
    """A repeatable literal that has yet to meet its field."""

    literal: nodes.Repeatable


def _attach_prefixes(items: list[Command]) -> Body:
    """A conditional literal waits for the next field, and takes the layout commands after it along."""
    body: Body = []
    prelude: Body = []
    prefix: _Prefix | None = None
    for item in [*items, None]:
        if isinstance(item, nodes.Field | nodes.Dummy):
            if prelude:
                item.prelude = prelude
            if prefix:
                item.prefix = prefix.literal
            body.append(item)
            prelude, prefix = [], None
        elif prefix:
            raise prefix.place.error("expected a field, such as v10, after this repeatable literal")
        elif isinstance(item, _Prefix):
            prefix = item
        elif isinstance(item, nodes.ConditionalLiteral) or (
            prelude and isinstance(item, nodes.Spacing | nodes.Mode | nodes.Style)
        ):
            prelude.append(item)
        else:
            # No field follows: the literals never show, and the commands always run.
            body += (command for command in prelude if not isinstance(command, nodes.ConditionalLiteral))
            body += [item] if item else []
            prelude = []
    return body


@v_args(inline=True)
class CommandBuilder(ExpressionBuilder):
    """Each method is named for its rule in the grammar."""

    def __init__(self, text: JoinedText, include: Callable[[str, Place], Body]) -> None:
        super().__init__(text)
        self._include = include

    def _numbers(self, token: Token | None, what: str, most: int, signed: bool = False) -> tuple[int, ...]:
        if token is None:
            return ()
        numbers = tuple(self._integer(token, part, what) for part in token[1:-1].split(","))
        if len(numbers) > most or (not signed and min(numbers) < 0):
            raise self._at(token).error(f"expected {what}: at most {most} of them here, and none negative")
        return numbers

    def format(self, *parts: Any) -> Body:
        items = without_tokens(parts)
        return _attach_prefixes([item for part in items for item in (part if isinstance(part, list) else [part])])

    def field(
        self,
        selector: nodes.Selector,
        indent: Token | None,
        suffix: nodes.Repeatable | None,
        ending: Token | None,
    ) -> Command:
        first, rest, *_ = (*self._numbers(indent, "an indentation", 2), 0, 0)
        return nodes.Field(selector.place, selector, [], None, suffix, ending and ending[1:-1], (first, rest))

    def dummy(self, letter: Token, tag: Token, subfield: Token | None) -> Command:
        selector = nodes.Selector(self._at(letter), Type.TEXT, self._tag(tag), subfield and subfield[1])
        return nodes.Dummy(selector.place, selector, [], wanted=letter.lower() == "d")

    def literal(self, token: Token) -> Command:
        return nodes.Literal(self._at(token), token[1:-1])

    def escape(self, token: Token) -> Command:
        return nodes.Show(self._at(token), nodes.Constant(self._at(token), Type.TEXT, _ESCAPE + token[2:-1]))

    def conditional_literal(self, token: Token) -> Command:
        return nodes.ConditionalLiteral(self._at(token), token[1:-1])

    def repeatable_prefix(self, token: Token, plus: Token | None) -> Command:
        return _Prefix(self._at(token), self.repeatable_suffix(plus, token))

    def repeatable_suffix(self, plus: Token | None, token: Token) -> nodes.Repeatable:
        return nodes.Repeatable(token[1:-1], between_only=plus is not None)

    def mode(self, token: Token) -> Command:
        return nodes.Mode(self._at(token), token[1].lower(), upper=token[2].lower() == "u")

    def spacing(self, kind: Token, amount: Token | None = None) -> Command:
        return nodes.Spacing(self._at(kind), kind.lower(), self._integer(amount, amount, "a column") if amount else 0)

    def style(self, token: Token, *parts: Any) -> Command | Body:
        place, name = self._at(token), token.lower()
        if token.type == "TABLE":
            name, _, table = token[:-1].partition("(")
            return nodes.Style(place, name.strip().lower(), table=table)
        if name == "link":
            # Only the prompt shows. The rest is a command for WinISIS to run on a click.
            prompt: Body = without_tokens(parts)[0]
            return [nodes.Style(place, "{"), nodes.Style(place, "link"), *prompt, nodes.Style(place, "}")]
        if not parts or name in ("pict", "bpict"):
            return nodes.Style(place, name)
        if parts[0].type == "INT":
            return nodes.Style(place, name, (self._integer(parts[0], parts[0], "a number"),))
        return nodes.Style(place, name, self._numbers(parts[0], "a measure", 2, signed=True))

    def group(self, bracket: Token, body: Body, _close: Token) -> Command:
        return nodes.Group(self._at(bracket), body)

    def branch(self, token: Token, test: Expression, body: Body, otherwise: Body | None) -> Command:
        arm = nodes.Arm(self._at(token), expect(Type.CONDITION, test), body)
        match otherwise:
            case [nodes.Branch() as chained]:
                return nodes.Branch(arm.place, [arm, *chained.arms], chained.otherwise)
        return nodes.Branch(arm.place, [arm], otherwise or [])

    def select(self, token: Token, subject: Expression, *parts: Any) -> Command:
        *arms, otherwise = without_tokens(parts)
        if not arms:
            raise self._at(token).error("expected at least one case in this select")
        expect(None, subject)
        for arm in arms:
            expect(subject.type, arm.test)
        return nodes.Select(self._at(token), subject, arms, otherwise or [])

    def case(self, value: Expression, body: Body) -> nodes.Arm:
        return nodes.Arm(value.place, value, body)

    def loop(self, token: Token, test: Expression, body: Body) -> Command:
        return nodes.Loop(self._at(token), expect(Type.CONDITION, test), body)

    def jump(self, token: Token) -> Command:
        return (nodes.Break if token.lower() == "break" else nodes.Continue)(self._at(token))

    def assign_number(self, letter: Token, number: Token, value: Expression) -> Command:
        return nodes.Assign(self._at(letter), self._variable_number(number), expect(Type.NUMBER, value))

    def assign_string(self, letter: Token, number: Token, body: Body) -> Command:
        return nodes.Assign(self._at(letter), self._variable_number(number), self._captured(letter, body))

    def record_number(self, token: Token, digits: Token | None) -> Command:
        return nodes.RecordNumber(self._at(token), *(self._numbers(digits, "a width", 1) or [_MFN_DIGITS]))

    def action(self, name: Token, _open: Token, argument: Any, _close: Token) -> Command:
        value = expect(Type.NUMBER, argument) if name.lower() == "lw" else self._captured(name, argument)
        return nodes.Action(self._at(name), name.lower(), value)

    def ref(self, token: Token, database: Expression | None, mfn: Expression, _comma: Token, body: Body) -> Command:
        return nodes.Ref(self._at(token), database, expect(Type.NUMBER, mfn), body)

    def include(self, token: Token) -> Body:
        return self._include(token[1:], self._at(token))

    def show(self, value: Expression) -> Command:
        if isinstance(value, nodes.Call) and value.name == "maxmfn":
            value = nodes.Call(value.place, Type.TEXT, "f", [value])
        return nodes.Show(value.place, expect(Type.TEXT, value))
