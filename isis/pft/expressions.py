"""Turn the grammar's expressions into nodes, checking their types."""

from typing import Any

from lark import Token, Transformer_NonRecursive, v_args

from isis.pft import nodes
from isis.pft.limits import MAX_COLUMNS, VARIABLES
from isis.pft.nodes import Expression, Type
from isis.pft.signatures import FUNCTIONS, SYNONYMS
from isis.pft.source import JoinedText, Place

_MAX_TAG = 65_535
_HINTS = {
    (Type.TEXT, Type.NUMBER): " (val() reads a number from text)",
    (Type.NUMBER, Type.TEXT): " (f() writes a number as text)",
    (Type.TEXT, Type.CONDITION): " (such as p(v10) or v10='x')",
}


def expect(wanted: Type | None, value: Expression) -> Expression:
    """None stands for text or a number."""
    if value.type is not wanted and (wanted or value.type is Type.CONDITION):
        hint = _HINTS.get((value.type, wanted), "") if wanted else ""
        described = wanted.value if wanted else "text or a number"
        raise value.place.error(f"expected {described} here, not {value.type.value}{hint}")
    return value


def without_tokens(parts: tuple[Any, ...]) -> list[Any]:
    return [part for part in parts if not isinstance(part, Token)]


@v_args(inline=True)
class ExpressionBuilder(Transformer_NonRecursive[Token, Any]):
    """Each method is named for its rule in the grammar."""

    def __init__(self, text: JoinedText) -> None:
        super().__init__(visit_tokens=False)
        self._text = text

    def _at(self, token: Token) -> Place:
        return self._text.place(token.start_pos or 0)

    def _integer(self, token: Token, digits: str, what: str, highest: int = MAX_COLUMNS) -> int:
        if len(digits) > 20 or abs(int(digits)) > highest:
            raise self._at(token).error(f"expected {what} of at most {highest:,}")
        return int(digits)

    def _variable_number(self, token: Token) -> int:
        return self._integer(token, token, "a variable number", VARIABLES - 1)

    def _tag(self, token: Token) -> int:
        return self._integer(token, token, "a tag", _MAX_TAG)

    def _function(self, token: Token, arguments: list[Expression]) -> nodes.Call:
        name = SYNONYMS.get(token.lower(), token.lower())
        signature = FUNCTIONS[name]
        most = len(signature.parameters)
        if not most - signature.optional <= len(arguments) <= most:
            wanted = ", ".join(kind.value if kind else "a type or pattern" for kind in signature.parameters)
            raise self._at(token).error(f"expected {name}({wanted})")
        checked = [expect(kind, value) for kind, value in zip(signature.parameters, arguments, strict=False)]
        return nodes.Call(self._at(token), signature.result, name, checked)

    def _captured(self, token: Token, body: nodes.Body) -> nodes.Capture:
        return nodes.Capture(self._at(token), Type.TEXT, body)

    def condition(self, value: Expression) -> Expression:
        return expect(Type.CONDITION, value)

    def number(self, token: Token) -> Expression:
        return nodes.Constant(self._at(token), Type.NUMBER, int(token) if _is_small(token) else float(token))

    def text(self, token: Token) -> Expression:
        return nodes.Constant(self._at(token), Type.TEXT, token[1:-1])

    def selector(self, v: Token, tag: Token, *parts: Any) -> nodes.Selector:
        *qualifiers, offset, length = parts
        subfield = next((part[1] for part in qualifiers if isinstance(part, Token)), None)
        occurrences = next((part for part in qualifiers if isinstance(part, tuple)), None)
        return nodes.Selector(self._at(v), Type.TEXT, self._tag(tag), subfield, occurrences, offset, length)

    def range(self, bracket: Token, first: Expression, *rest: Any) -> tuple[Expression, Expression]:
        open_ended = nodes.Last(self._at(bracket), Type.NUMBER) if rest[0] == ".." else first
        last = next(iter(without_tokens(rest)), open_ended)
        return expect(Type.NUMBER, first), expect(Type.NUMBER, last)

    def last(self, token: Token) -> Expression:
        return nodes.Last(self._at(token), Type.NUMBER)

    def offset(self, amount: Token | Expression) -> Expression:
        return self.number(amount) if isinstance(amount, Token) else expect(Type.NUMBER, amount)

    length = offset

    def disjunction(self, *parts: Any) -> Expression:
        return self._chain(Type.CONDITION, parts)

    conjunction = disjunction

    def sum(self, *parts: Any) -> Expression:
        return self._chain(Type.NUMBER, parts)

    product = sum

    def _chain(self, kind: Type, parts: tuple[Any, ...]) -> Expression:
        operands = [expect(kind, part) for part in parts if not isinstance(part, Token)]
        operators = [part.lower() for part in parts if isinstance(part, Token)]
        return nodes.Operation(parts[0].place, kind, operators, operands)

    def negate(self, token: Token, operand: Expression) -> Expression:
        return nodes.Operation(self._at(token), Type.CONDITION, ["not"], [expect(Type.CONDITION, operand)])

    def signed(self, sign: Token, operand: Expression) -> Expression:
        return nodes.Operation(self._at(sign), Type.NUMBER, [str(sign)], [expect(Type.NUMBER, operand)])

    def comparator(self, token: Token) -> str:
        return str(token)

    def comparison(self, left: Expression, operator: str, right: Expression) -> Expression:
        expect(Type.TEXT if operator == ":" else None, left)
        return nodes.Operation(left.place, Type.CONDITION, [operator], [left, expect(left.type, right)])

    def mfn_value(self, token: Token, _digits: Token | None) -> Expression:
        return self._function(token, [])

    def ref_value(self, ref: nodes.Ref) -> Expression:
        return nodes.Capture(ref.place, Type.TEXT, [ref])

    def call(self, name: Token, *parts: Any) -> Expression:
        return self._function(name, without_tokens(parts))

    def capture(self, s: Token, body: nodes.Body, offset: Expression | None, length: Expression | None) -> Expression:
        return nodes.Capture(self._at(s), Type.TEXT, body, offset, length)

    def reduce(self, name: Token, _open: Token, body: nodes.Body, _close: Token) -> Expression:
        return self._function(name, [self._captured(name, body)])

    def lookup(self, name: Token, database: Expression | None, body: nodes.Body) -> Expression:
        return self._function(name, [self._captured(name, body), *([database] if database else [])])

    def lookup_name(self, token: Token) -> Token:
        return token

    def database(self, bracket: Token, body: nodes.Body, _close: Token) -> Expression:
        return self._captured(bracket, body)

    def named_database(self, arrow: Token) -> Expression:
        return nodes.Constant(self._at(arrow), Type.TEXT, arrow[2:].strip())

    def field_test(self, name: Token, _open: Token, selector: nodes.Selector, _close: Token) -> Expression:
        kind = Type.NUMBER if name.lower() == "nocc" else Type.CONDITION
        return nodes.FieldTest(self._at(name), kind, name.lower(), selector)

    def constant(self, name: Token, kind: Token | None = None) -> Expression:
        if name.lower() != "date":
            return self._function(name, [])
        style = kind[1:-1].strip().lower() if kind else ""
        return self._function(name, [nodes.Constant(self._at(name), Type.TEXT, style)])

    def variable(self, letter: Token, number: Token) -> Expression:
        kind = Type.TEXT if letter.lower() == "s" else Type.NUMBER
        return nodes.Variable(self._at(letter), kind, self._variable_number(number))


def _is_small(digits: str) -> bool:
    return digits.isdigit() and len(digits) < 10
