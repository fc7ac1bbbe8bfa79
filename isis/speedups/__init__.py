"""The optional C extension: twins of the few loops that carry the time of a large job.

Python is the definition. A function or class marked `@twinned` is replaced by the extension's one of the same name,
if the extension was built and CDSISIS_PURE_PYTHON is not set. No twin words a message: it leaves whatever is
unusual to its caller, which is Python either way.
"""

import os
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any, TypeVar

SWITCH = "CDSISIS_PURE_PYTHON"
_Definition = TypeVar("_Definition", bound=Callable[..., Any])
# By name, for the tests that hold each pair equal.
DEFINITIONS: dict[str, Callable[..., Any]] = {}


def _load() -> tuple[ModuleType | None, str]:
    if os.environ.get(SWITCH, "") not in ("", "0"):
        return None, f"pure Python, as {SWITCH} is set"
    try:
        return import_module("isis.speedups._twins"), "with the C extension"
    except ModuleNotFoundError:
        return None, "pure Python, as the C extension was not built"
    except ImportError as error:
        return None, f"pure Python, as the C extension cannot be loaded: {error}"


EXTENSION, STATE = _load()


def twinned(definition: _Definition) -> _Definition:
    """The C twin, if there is one. It takes its arguments by position only."""
    DEFINITIONS[definition.__name__] = definition
    return getattr(EXTENSION, definition.__name__, definition)
