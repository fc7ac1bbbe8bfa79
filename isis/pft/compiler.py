"""Compile a format's commands to Python functions, so that it is parsed once and runs fast."""

from collections.abc import Iterator
from functools import lru_cache
from types import CodeType
from typing import Any, NamedTuple

from isis import record
from isis.pft import fields, functions, nodes
from isis.pft.code import Code
from isis.pft.field_code import FieldCompiler, KnownMode
from isis.pft.nodes import Body
from isis.pft.runtime import Block, BreakSignal
from isis.pft.source import Place

FILE_NAME = "<format>"

# Python allows only 20 nested loops and `try` blocks, so deeper commands move to a function of their own.
_DEEPEST_BLOCK = 12
# A long format becomes many functions, which are compiled some at a time: commands in one, characters in a part.
_LONGEST_BODY, _PART_SIZE = 500, 200_000
# The first passes of a group are not counted against the limits, which costs time.
_FREE_PASSES = 32
_BUILT_INS = (all, any, bool, enumerate, filter, int, len, max, min, range, str, sum)
_NAMES: dict[str, Any] = {
    "__builtins__": {function.__name__: function for function in _BUILT_INS},
    "fields": fields,
    "record": record,
    "functions": functions,
    "BreakSignal": BreakSignal,
}
_SPACING = {
    "/": "start_line()",
    "#": "end_line()",
    "%": "drop_blank_lines()",
    "x": "skip({})",
    "c": "move_to({})",
}
_ACTIONS = {
    "lw": "out.set_width({})",
    "newline": "out.newline = {}",
    "proc": "run.proc(subject, {})",
    "putenv": "run.putenv({})",
    "system": "run.system({})",
}


class Compiled(NamedTuple):
    main: Block
    # One for each line of the generated code.
    places: list[Place]


def compile_format(body: Body, start: Place) -> Compiled:
    code = Code(start)
    namespace: dict[str, Any] = _NAMES | {"constants": code.constants}
    try:
        main = _Compiler(code).function(body)
        for text in _in_parts(code.text()):
            exec(_bytecode(text), namespace)
    except (RecursionError, MemoryError, SyntaxError):
        raise start.error("the format has a chain of conditions, cases or operators too long to compile") from None
    return Compiled(namespace[main], code.places())


@lru_cache(maxsize=512)
def function_of(parameters: str, expression: str) -> Any:
    """It sees the same names as a format's code does, but for its constants."""
    return eval(compile(f"lambda {parameters}: {expression}", FILE_NAME, "eval"), _NAMES)


def _in_parts(text: str) -> Iterator[str]:
    """Python's compiler needs some 80 times the size of its text. Blank lines keep the numbers of a part's lines."""
    start = 0
    while start < len(text):
        end = text.find("\ndef ", start + _PART_SIZE) + 1 or len(text)
        yield "\n" * text.count("\n", 0, start) + text[start:end]
        start = end


@lru_cache(maxsize=128)
def _bytecode(text: str) -> CodeType:
    """Python's compiler takes more memory than running a format does, and every save needs the FST's again."""
    return compile(text, FILE_NAME, "exec")


class _Compiler(FieldCompiler):
    """Each `_on_` method is named for its class of node."""

    def function(self, body: Body) -> str:
        with self.code.function() as name:
            self._commands(body)
        return name

    def captured(self, body: Body) -> str:
        return f"run.capture({self.function(body)}, subject, occurrence)"

    def command(self, node: nodes.Command) -> None:
        self.code.place = node.place
        getattr(self, f"_on_{type(node).__name__.lower()}")(node)

    def _commands(self, body: Body) -> None:
        if self.code.depth > _DEEPEST_BLOCK:
            self.code.call(self.function(body))
            return
        if len(body) > _LONGEST_BODY:
            for start in range(0, len(body), _LONGEST_BODY):
                self.code.call(self.function(body[start : start + _LONGEST_BODY]))
            return
        for node in body:
            self.command(node)

    def _on_field(self, node: nodes.Field) -> None:
        self.field(node)

    def _on_dummy(self, node: nodes.Dummy) -> None:
        self.dummy(node)

    def _on_literal(self, node: nodes.Literal) -> None:
        self.literal(node.text)

    def _on_mode(self, node: nodes.Mode) -> None:
        self.mode = (node.kind, node.upper)
        self.code.line(f"run.mode, run.upper_case = {node.kind!r}, {node.upper}")

    def _on_spacing(self, node: nodes.Spacing) -> None:
        self.code.line(f"out.{_SPACING[node.kind].format(node.amount)}")

    def _on_style(self, node: nodes.Style) -> None:
        self.code.line(f"out.style({self.code.constant(node)})")

    def _on_show(self, node: nodes.Show) -> None:
        self.code.line(f"put({self.value(node.value)})")

    def _on_recordnumber(self, node: nodes.RecordNumber) -> None:
        self.code.line(f"put(str(subject.mfn).zfill({node.digits}))")

    def _on_action(self, node: nodes.Action) -> None:
        self.code.line(_ACTIONS[node.name].format(self.value(node.argument)))

    def _on_assign(self, node: nodes.Assign) -> None:
        self.code.line(self.assignment(node))

    def _on_break(self, _: nodes.Break) -> None:
        self.code.line("raise BreakSignal")

    def _on_continue(self, _: nodes.Continue) -> None:
        """In CISIS this skips nothing. The group goes round again if any of its fields has this occurrence."""
        if self.in_group:
            tags = sorted({node.tag for node in self.group if isinstance(node, nodes.Selector)})
            self.code.line(f"run.more |= any(len(get(tag, ())) > occurrence for tag in {tags!r})")

    def _on_group(self, node: nodes.Group) -> None:
        self.group = list(nodes.walk(node))
        repeating_mode = self.enter_repetition(node)
        self.in_group = True
        if any(isinstance(inner, nodes.Break) for inner in self.group):
            with self.code.block("try"):
                self._passes(node.body)
            with self.code.block("except BreakSignal"):
                self.mode = repeating_mode
        else:
            self._passes(node.body)
        self.in_group = False
        self.code.line("occurrence = -1")

    def _passes(self, body: Body) -> None:
        code, place = self.code, self.code.place
        code.line("run.more = 1")
        with code.block("while run.more"):
            code.line("run.more = 0")
            code.line("occurrence += 1")
            with code.block(f"if occurrence >= {_FREE_PASSES}"):
                code.line("run.step()")
            self._commands(body)
        code.place = place

    def _on_loop(self, node: nodes.Loop) -> None:
        repeating_mode = self.enter_repetition(node)
        with self.code.block(f"while {self.value(node.test)}"):
            self.code.line("run.step()")
            self._commands(node.body)
        self.mode = repeating_mode

    def _on_branch(self, node: nodes.Branch) -> None:
        self._arms("", node.arms, node.otherwise)

    def _on_select(self, node: nodes.Select) -> None:
        subject = self.code.name("selected")
        self.code.line(f"{subject} = {self.value(node.subject)}")
        self._arms(f"{subject} == ", node.arms, node.otherwise)

    def _arms(self, comparison: str, arms: list[nodes.Arm], otherwise: Body) -> None:
        endings: list[KnownMode] = []
        for arm in arms:
            self.code.place = arm.place
            with self.code.block(f"{'elif' if endings else 'if'} {comparison}{self.value(arm.test)}"):
                after_test = self.mode
                self._commands(arm.body)
            endings.append(self.mode)
            self.mode = after_test
        if otherwise:
            with self.code.block("else"):
                self._commands(otherwise)
        for ending in endings:
            self.merge_mode(ending)

    def _on_ref(self, node: nodes.Ref) -> None:
        database = self.value(node.database) if node.database else None
        mfn = self.value(node.mfn)
        outer = self.in_group, self.group
        before, self.in_group = self.mode, False
        self.code.line(f"run.ref({self.function(node.body)}, {database}, {mfn})")
        self.in_group, self.group = outer
        self.merge_mode(before)
