"""GESP, the periodicals database of 1995, as an application on the `isis` engine.

The names in `__all__`, and those of `gesp.serials`, are the public interface.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from gesp.centre import Centre, import_file, open

__all__ = ["Centre", "import_file", "open"]


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `gesp.serials` and `gesp --help` do not pay for the engine.
    if name not in __all__:
        raise AttributeError(f"module 'gesp' has no attribute {name!r}")
    return getattr(import_module("gesp.centre"), name)
