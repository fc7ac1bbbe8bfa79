"""Compile expressions to Python expressions. A user's text enters the code only through `repr`."""

import math
from abc import ABC, abstractmethod

from isis.pft import nodes
from isis.pft.code import Code
from isis.pft.nodes import Expression, Selector, Type
from isis.pft.signatures import FUNCTIONS

_COMPARISONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_SIDE_EFFECTS = (nodes.Mode, nodes.Assign, nodes.Action)


class ExpressionCompiler(ABC):
    def __init__(self, code: Code) -> None:
        self.code = code
        self.in_group = False

    @abstractmethod
    def captured(self, body: nodes.Body) -> str:
        """What some commands write, as text."""

    def value(self, node: Expression) -> str:
        match node:
            case nodes.Constant(value=value):
                return repr(value) if isinstance(value, str) or math.isfinite(value) else self.code.constant(value)
            case Selector():
                return self.field_text(node)
            case nodes.Last():
                return "len(values)"
            case nodes.Variable(number=number):
                return f"run.string({number})" if node.type is Type.TEXT else f"run.numbers[{number}]"
            case nodes.Operation():
                return self._operation(node)
            case nodes.Call(name=name, arguments=arguments):
                return FUNCTIONS[name].code.format(", ".join(map(self.value, arguments)))
            case nodes.FieldTest():
                return self._field_test(node)
        assert isinstance(node, nodes.Capture)
        return self._fragment(self.captured(node.body), node)

    def part(self, selector: Selector, value: str) -> str:
        """The subfield and fragment that a selector takes from one occurrence."""
        code = selector.subfield
        if code == "*":
            value = f"record.first_subfield({value})"
        elif code:
            lower, upper = delimiters(code)
            value = f"record.subfield({value}, {lower!r}, {upper!r})"
        return self._fragment(value, selector)

    def in_range(self, selector: Selector, values: str) -> str:
        if selector.occurrences is None:
            return values
        first, last = map(self.value, selector.occurrences)
        return f"(lambda values: fields.occurrences(values, {first}, {last}))({values})"

    def field_text(self, selector: Selector) -> str:
        """A field as an operand: its occurrences run together, untouched by the mode."""
        values = f"get({selector.tag}, ())"
        if self.in_group:
            values = self.in_range(selector, f"run.note({values}, occurrence)")
            values += "[:1]" if selector.occurrences else "[occurrence : occurrence + 1]"
        else:
            values = self.in_range(selector, values)
        part = self.part(selector, "value")
        return f"''.join({values})" if part == "value" else f"''.join([{part} for value in {values}])"

    def _fragment(self, text: str, node: Selector | nodes.Capture) -> str:
        match node.offset, node.length:
            case None, None:
                return text
            case nodes.Constant(value=int(offset)), None:
                return f"{text}[{offset}:]"
            case None, nodes.Constant(value=int(length)):
                return f"{text}[:{length}]"
            case nodes.Constant(value=int(offset)), nodes.Constant(value=int(length)):
                return f"{text}[{offset} : {offset + length}]"
        start, count = (self.value(amount) if amount else None for amount in (node.offset, node.length))
        return f"functions.fragment({text}, {start or 0}, {count})"

    def assignment(self, node: nodes.Assign) -> str:
        setter = "set_string" if node.value.type is Type.TEXT else "set_number"
        return f"run.{setter}({node.number}, {self.value(node.value)})"

    def count(self, selector: Selector) -> str:
        """`nocc`"""
        values = self.in_range(selector, f"get({selector.tag}, ())")
        count = f"len([value for value in {values} if {self.part(selector, 'value')}])"
        amounts = [*(selector.occurrences or ()), selector.offset, selector.length]
        if all(isinstance(amount, nodes.Constant | None) for amount in amounts):
            # A group often asks on every pass.
            return f"subject.remembered({count!r}, lambda: {count})"
        return count

    def _field_test(self, node: nodes.FieldTest) -> str:
        if node.name == "nocc":
            return self.count(node.selector)
        return f"({self.field_text(node.selector)} {'!=' if node.name == 'p' else '=='} '')"

    def _operation(self, node: nodes.Operation) -> str:
        operator, operands = node.operators[0], list(map(self.value, node.operands))
        if len(operands) == 1:
            return f"({operator} {operands[0]})"
        if operator == ":":
            return f"{operands[0]}.__contains__({operands[1]})"
        if operator in _COMPARISONS:
            if node.operands[0].type is Type.TEXT and operator not in ("=", "<>"):
                operands = [f"run.sortable({operand})" for operand in operands]
            return f"({operands[0]} {_COMPARISONS[operator]} {operands[1]})"
        if operator in ("and", "or") and self._needs_every_operand(node):
            return f"{'all' if operator == 'and' else 'any'}([{', '.join(operands)}])"
        rest = "".join(f" {sign} {operand}" for sign, operand in zip(node.operators, operands[1:], strict=True))
        return f"({operands[0]}{rest})"

    def _needs_every_operand(self, node: nodes.Operation) -> bool:
        """CISIS never cuts a condition short. It shows in a group, where looking at a field makes it repeat."""
        return self.in_group or nodes.holds_any(node, _SIDE_EFFECTS)


def delimiters(code: str) -> tuple[str, str]:
    """The two spellings of a subfield's delimiter."""
    return (f"^{code.lower()}", f"^{code.upper()}") if code.isascii() else (f"^{code}", f"^{code}")
