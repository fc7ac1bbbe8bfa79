"""Build the optional C extension. Without a compiler the build goes on, and gives a wheel of pure Python.

CDSISIS_PURE_PYTHON=1 leaves the extension out. CDSISIS_REQUIRE_EXTENSION=1 makes a failure to build it an error.
"""

import os
import sysconfig
import tempfile
from contextlib import chdir
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from setuptools import Distribution, Extension
from setuptools.errors import BaseError, CCompilerError

_PACKAGE = Path("isis/speedups")


def _is_set(variable: str) -> bool:
    return os.environ.get(variable, "") not in ("", "0")


def _compile(folder: str) -> Path:
    sources = sorted(path.as_posix() for path in _PACKAGE.glob("*.c"))
    extension = Extension("isis.speedups._twins", sources, py_limited_api=True)
    command = Distribution({"ext_modules": [extension]}).get_command_obj("build_ext")
    command.build_lib = command.build_temp = folder
    command.ensure_finalized()
    command.run()
    return Path(command.get_outputs()[0])


class ExtensionHook(BuildHookInterface):
    """Hatchling calls `initialize` before it packs a wheel, and `finalize` afterwards."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self._scratch = tempfile.TemporaryDirectory()
        in_place = Path(self.root, _PACKAGE)
        if version == "editable":
            # One that is older than its sources must not outlive a failed build.
            for old in in_place.glob("_twins.*"):
                old.unlink()
        library = self._library()
        if library is None:
            return
        if version == "editable":
            (in_place / library.name).write_bytes(library.read_bytes())
            return
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        build_data["force_include"][str(library)] = (_PACKAGE / library.name).as_posix()
        build_data["pure_python"] = False
        build_data["tag"] = f"cp311-abi3-{platform}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()

    def _library(self) -> Path | None:
        if _is_set("CDSISIS_PURE_PYTHON"):
            return None
        try:
            with chdir(self.root):
                return _compile(self._scratch.name)
        except (BaseError, CCompilerError, OSError) as error:
            if _is_set("CDSISIS_REQUIRE_EXTENSION"):
                raise
            self.app.display_warning(f"The C extension was not built, so large jobs will be slower: {error}")
            return None
