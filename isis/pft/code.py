"""The Python source that a format becomes, with the place in the format that each line came from."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from isis.pft.source import Place

_PARAMETERS = "run, out, subject, occurrence"


class Code:
    def __init__(self, place: Place) -> None:
        self.place = place
        self.depth = 0
        self.constants: list[object] = []
        self._finished: list[tuple[str, Place]] = []
        self._lines: list[tuple[str, Place]] = []
        self._numbers = count(1)

    def name(self, stem: str) -> str:
        return f"{stem}_{next(self._numbers)}"

    def constant(self, value: object) -> str:
        """For a value that has no `repr` fit for source code."""
        self.constants.append(value)
        return f"constants[{len(self.constants) - 1}]"

    def line(self, text: str) -> None:
        self._lines.append(("    " * self.depth + text, self.place))

    @contextmanager
    def block(self, header: str) -> Iterator[None]:
        self.line(f"{header}:")
        self.depth += 1
        length = len(self._lines)
        yield
        if len(self._lines) == length:
            self.line("pass")
        self.depth -= 1

    @contextmanager
    def function(self) -> Iterator[str]:
        """Write a `runtime.Block` of its own, then go on with the current one."""
        name = self.name("block")
        outer = self._lines, self.depth, self.place
        self._lines, self.depth = [], 0
        with self.block(f"def {name}({_PARAMETERS})"):
            self.line("get, put = subject.by_tag().get, out.put")
            yield name
        self._finished += self._lines
        self._lines, self.depth, self.place = outer

    def call(self, function: str) -> None:
        self.line(f"{function}({_PARAMETERS})")

    def text(self) -> str:
        return "\n".join(text for text, _ in self._finished)

    def places(self) -> list[Place]:
        return [place for _, place in self._finished]
