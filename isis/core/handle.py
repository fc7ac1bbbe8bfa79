"""What the layers below `isis.Database` know of one."""

from isis.core.core import Core


class Handle:
    """It keeps the core out of sight of programs, applications and front ends."""

    def __init__(self, core: Core) -> None:
        self._core = core


def core_of(database: Handle) -> Core:
    """For the engine's own layers."""
    return database._core
