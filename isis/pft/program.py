"""A compiled format, ready to run over records."""

from collections.abc import Callable
from functools import cached_property
from traceback import walk_tb

from isis.errors import FormatError, IsisError
from isis.pft import nodes
from isis.pft.compiler import FILE_NAME, compile_format
from isis.pft.context import Context, Reach
from isis.pft.limits import RunError
from isis.pft.lines import UNLIMITED
from isis.pft.parser import ReadInclude, parse_condition, parse_format
from isis.pft.runtime import OUTSIDE_GROUP, BreakSignal, Run, Subject
from isis.pft.source import Place, Source
from isis.pft.steps import Steps, steps_of
from isis.pft.writer import Writer
from isis.speedups import EXTENSION

_DATABASE_ONLY = Reach()
if EXTENSION:
    _follow_steps: Callable[..., str] = EXTENSION.follow_steps


class Program:
    """`reach` says which files and other databases the format may read."""

    def __init__(self, body: nodes.Body, start: Place, reach: Reach) -> None:
        self.body, self._start, self._reach = body, start, reach
        self._main, self._places = compile_format(body, start)

    @classmethod
    def of_format(cls, source: Source, context: Context, reach: Reach = _DATABASE_ONLY) -> "Program":
        return cls(parse_format(source, _includes_from(context, reach)), source.beginning, reach)

    @classmethod
    def of_condition(cls, source: Source, context: Context) -> "Program":
        """A program that writes something if the condition holds, and nothing otherwise."""
        test = parse_condition(source, _includes_from(context, _DATABASE_ONLY))
        arm = nodes.Arm(test.place, test, [nodes.Literal(test.place, "1")])
        return cls([nodes.Branch(test.place, [arm], [])], test.place, _DATABASE_ONLY)

    def text(self, subject: Subject, width: int = UNLIMITED) -> str:
        """The output, in lines of at most `width` characters."""
        if steps := self._steps:
            packed, values, needs_run = steps
            run = Run(subject.context, self._reach, Writer()) if needs_run else None
            try:
                return _follow_steps(packed, values, run, subject, subject.context.upper, width)
            except Exception:
                # The compiled code meets the same fault and finds its place, or does what was too much for the steps.
                pass
        out = Writer(width)
        self.run(subject, out)
        return out.text()

    @cached_property
    def _steps(self) -> Steps | None:
        return steps_of(self.body, self._start) if EXTENSION else None

    def run(self, subject: Subject, out: Writer) -> None:
        mfn = subject.mfn
        try:
            self._main(Run(subject.context, self._reach, out), out, subject, OUTSIDE_GROUP)
        except BreakSignal:
            pass
        except ZeroDivisionError as error:
            raise self._fault(error, mfn, "division by zero") from None
        except (OverflowError, ValueError, OSError) as error:
            raise self._fault(error, mfn, "a number is too large for this use") from None
        except (RunError, IsisError) as error:
            raise self._fault(error, mfn, str(error)) from None

    def _fault(self, error: Exception, mfn: int, cause: str) -> FormatError:
        lines = [line for frame, line in walk_tb(error.__traceback__) if frame.f_code.co_filename == FILE_NAME]
        place = self._places[lines[-1] - 1] if lines else self._start
        return place.error(f"in record {mfn}, {cause}")


def _includes_from(context: Context, reach: Reach) -> ReadInclude:
    def read(name: str) -> Source:
        path = reach.included(context, name)
        if path is None:
            raise IsisError(f"there is no format {name!r} in the database's folder")
        return Source(context.read_text(path), str(path))

    return read
