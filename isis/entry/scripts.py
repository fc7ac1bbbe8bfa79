"""Run a user's Python script against an open database."""

import io
import runpy
import sys
import traceback
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import FrameType
from typing import Any, NoReturn

from isis.database import Database
from isis.errors import IsisError
from isis.system.progress import Progress
from isis.text.messages import _

MAX_OUTPUT = 200_000


class _Output(io.StringIO):
    is_cut = False

    def write(self, text: str) -> int:
        room = max(0, MAX_OUTPUT - self.tell())
        self.is_cut |= len(text) > room
        super().write(text[:room])
        return len(text)


def _no_input(_prompt: str = "") -> NoReturn:
    raise IsisError(_("A script cannot read the keyboard while the menus are open."))


def run_script(path: Path, db: Database, progress: Progress) -> str:
    """What it printed, and how it failed if it did. Each of its lines reports progress, so it can be cancelled."""

    def trace(frame: FrameType, _event: str, _argument: object) -> Any:
        if frame.f_code.co_filename != str(path):
            return None
        progress(0, 0)
        return trace

    output, ending, tracer = _Output(), "", sys.gettrace()
    try:
        with redirect_stdout(output), redirect_stderr(output):
            sys.settrace(trace)
            runpy.run_path(str(path), {"db": db, "input": _no_input}, "__main__")
    except SystemExit as stop:
        ending = f"{path}: exit({stop.code!r})" if stop.code else ""
    except Exception as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        ending = f"{path}{f', line {lines[-1]}' if lines else ''}: {type(error).__name__}: {error}"
    finally:
        sys.settrace(tracer)
    cut = _("Only the start is shown.") if output.is_cut else ""
    return "\n".join(filter(None, [output.getvalue().rstrip("\n"), cut, ending]))
