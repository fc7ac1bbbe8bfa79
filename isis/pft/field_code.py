"""Compile the field commands: which occurrences show, with which literals, in which mode."""

from abc import abstractmethod

from isis.pft import nodes
from isis.pft.code import Code
from isis.pft.expression_code import ExpressionCompiler
from isis.pft.nodes import Selector

# The kind of mode and whether it is upper case; None where only the run can tell.
KnownMode = tuple[str, bool] | None
INITIAL_MODE = ("p", False)


class FieldCompiler(ExpressionCompiler):
    """For each occurrence the code sets `text`, empty if nothing shows, and `first` and `last` if they matter."""

    def __init__(self, code: Code) -> None:
        super().__init__(code)
        self.mode: KnownMode = INITIAL_MODE
        self.group: list[nodes.Node] = []

    @abstractmethod
    def command(self, node: nodes.Command) -> None: ...

    def merge_mode(self, other: KnownMode) -> None:
        if self.mode != other:
            self.mode = None

    def enter_repetition(self, node: nodes.Node) -> KnownMode:
        """A second pass starts in whatever mode the first one left."""
        for inner in nodes.walk(node):
            if isinstance(inner, nodes.Mode):
                self.merge_mode((inner.kind, inner.upper))
        return self.mode

    def literal(self, text: str) -> None:
        if text:
            self.code.line(f"put({self._cased(repr(text))})")

    def field(self, node: nodes.Field) -> None:
        before = self.enter_repetition(node)
        if self.in_group:
            self._field_in_group(node)
        elif any(not isinstance(command, nodes.ConditionalLiteral) for command in node.prelude):
            self._field_with_commands(node)
        else:
            self._whole_field(node)
        self.merge_mode(before)

    def dummy(self, node: nodes.Dummy) -> None:
        before, code, selector = self.mode, self.code, node.selector
        number = "occurrence" if self.in_group else "0"
        code.line(f"values = get({selector.tag}, ())")
        # As in CISIS, `n` ignores its subfield, and `d` outside a group looks at the first occurrence only.
        with code.block(f"if len(values) {'>' if node.wanted else '<='} {number}"):
            if node.wanted:
                code.line(f"text = {self.part(selector, f'values[{number}]')}")
                code.line(f"first = {self._none_shows(selector, f'fields.before(values, {number})')}")
            else:
                code.line("text = first = True")
            self._prelude(node.prelude)
            if node.prefix:
                self._dummy_prefix(node, node.prefix)
        self.merge_mode(before)

    def _dummy_prefix(self, node: nodes.Dummy, prefix: nodes.Repeatable) -> None:
        if self.in_group or not node.wanted:
            times = "bool(text and not first)" if prefix.between_only else "bool(text)"
        else:
            times = f"len({self._shown(node.selector)}) - {int(prefix.between_only)}"
        with self.code.block(f"for _ in range({times})"):
            self.literal(prefix.text)

    def _shown(self, selector: Selector) -> str:
        """The texts that a selector takes from `values`, without the empty ones."""
        part, values = self.part(selector, "value"), self.in_range(selector, "values")
        return f"[*filter(None, {values if part == 'value' else f'[{part} for value in {values}]'})]"

    def _none_shows(self, selector: Selector, values: str) -> str:
        part = self.part(selector, "value")
        return f"not any({values if part == 'value' else f'{part} for value in {values}'})"

    def _whole_field(self, node: nodes.Field) -> None:
        code, selector = self.code, node.selector
        if _needs_first(node):
            code.line("first = True")
        if not (_needs_last(node) or selector.occurrences):
            part = self.part(selector, "value")
            with code.block(f"for value in get({selector.tag}, ())"), code.block(f"if text := {part}"):
                self._occurrence(node)
            return
        with code.block(f"if values := get({selector.tag})"):
            code.line(f"texts = {self._shown(selector)}")
            code.line("left = len(texts)")
            with code.block("for text in texts"):
                code.line("last = not (left := left - 1)")
                self._occurrence(node)

    def _occurrence(self, node: nodes.Field) -> None:
        self._prelude(node.prelude)
        self._write(node)
        if _needs_first(node):
            self.code.line("first = False")

    def _field_with_commands(self, node: nodes.Field) -> None:
        """The commands of a prelude run for every occurrence, even one of which nothing shows."""
        code, selector = self.code, node.selector
        code.line(f"values = get({selector.tag}, ())")
        code.line(f"first, left = True, len({self._shown(selector)})")
        with code.block("for number, value in enumerate(values, 1)"):
            text = self.part(selector, "value")
            if selector.occurrences:
                lowest, highest = map(self.value, selector.occurrences)
                text = f"{text} if int({lowest}) <= number <= {highest} else ''"
            code.line(f"text = {text}")
            self._prelude(node.prelude)
            with code.block("if text"):
                code.line("last = not (left := left - 1)")
                self._write(node)
                code.line("first = False")

    def _field_in_group(self, node: nodes.Field) -> None:
        code, selector = self.code, node.selector
        before, after = "fields.before(values, occurrence)", "fields.after(values, occurrence)"
        if selector.occurrences:
            # CISIS shows the first of a range on every pass, and takes it as "first" only if none follows.
            before, after = (f"values[int({self.value(bound)}) :]" for bound in selector.occurrences)
            code.line(f"values = run.note_range(get({selector.tag}, ()), occurrence)")
            condition = "True"
            text = f"''.join([{self.part(selector, 'value')} for value in {self.in_range(selector, 'values')}[:1]])"
        else:
            if any(isinstance(other, nodes.Field) and other.selector.occurrences for other in self.group):
                code.line("run.forget_ranges()")
            code.line(f"values = get({selector.tag}, ())")
            condition, text = "len(values) > occurrence", self.part(selector, "values[occurrence]")
        with code.block(f"if {condition}"):
            if not selector.occurrences:
                code.line("run.note(values, occurrence)")
            code.line(f"text = {text}")
            if _needs_first(node):
                code.line(f"first = {self._none_shows(selector, before)}")
            if _needs_last(node):
                code.line(f"last = {self._none_shows(selector, after)}")
            self._prelude(node.prelude)
            with code.block("if text"):
                self._write(node)

    def _prelude(self, prelude: nodes.Body) -> None:
        for command in prelude:
            if isinstance(command, nodes.ConditionalLiteral):
                with self.code.block("if text and first"):
                    self.literal(command.text)
            else:
                self.command(command)

    def _write(self, node: nodes.Field) -> None:
        pieces, suffix_tests = ["text"], []
        if prefix := node.prefix:
            pieces.insert(0, f"('' if first else {prefix.text!r})" if prefix.between_only else repr(prefix.text))
        if suffix := node.suffix:
            pieces.append(f"('' if last else {suffix.text!r})" if suffix.between_only else repr(suffix.text))
            suffix_tests.append("not last" if suffix.between_only else "True")
        if node.ending is not None:
            pieces.append(f"({node.ending!r} if last else '')")
            suffix_tests.append("last")
        has_suffix = " or ".join(suffix_tests) or "False"
        text = self._cased(self._punctuated(" + ".join(pieces), has_suffix))
        first, rest = node.indent
        if suffix_tests and (self.mode is None or self.mode[0] == "d"):
            in_data_mode = has_suffix if self.mode else f"run.mode == 'd' and ({has_suffix})"
            self.code.line(f"out.put_field({text}, {first}, {rest}, {in_data_mode})")
        else:
            self.code.line(f"out.put_indented({text}, {first}, {rest})" if first or rest else f"put({text})")

    def _punctuated(self, text: str, has_suffix: str) -> str:
        if self.mode is None:
            return f"fields.in_mode(run.mode, {text}, {has_suffix})"
        match self.mode[0], has_suffix:
            case "p", _:
                return text
            case ("h", _) | (_, "True"):
                return f"fields.heading({text})"
            case _, "False":
                return f"fields.sentence({text})"
        return f"(fields.heading if {has_suffix} else fields.sentence)({text})"

    def _cased(self, text: str) -> str:
        if self.mode is None:
            return f"(run.context.upper if run.upper_case else str)({text})"
        return f"run.context.upper({text})" if self.mode[1] else text


def _needs_first(node: nodes.Field) -> bool:
    return bool(node.prelude or (node.prefix and node.prefix.between_only))


def _needs_last(node: nodes.Field) -> bool:
    return node.ending is not None or bool(node.suffix and node.suffix.between_only)
