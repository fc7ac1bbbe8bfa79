"""What the layers below `isis.Database` know of one."""

from pathlib import Path

from isis.core.core import Core


class Handle:
    """It keeps the core out of sight of programs, applications and front ends."""

    def __init__(self, core: Core) -> None:
        self._core = core

    @property
    def path(self) -> Path:
        """The master file."""
        return self._core.paths.master


def core_of(database: Handle) -> Core:
    """For the engine's own layers."""
    return database._core
