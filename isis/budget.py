"""The sizes of the engine's buffers. No buffer grows with the database."""

from dataclasses import dataclass

from isis.errors import IsisError

KB = 1024
MB = 1024 * KB


@dataclass(frozen=True)
class Budget:
    """All in bytes."""

    read_window: int = 128 * KB
    unwritten_pages: int = 8 * MB
    sort_buffer: int = 64 * MB


_PROFILES = {"default": Budget()}


def budget_for(profile: str | None) -> Budget:
    try:
        return _PROFILES[profile or "default"]
    except KeyError:
        raise IsisError(f"There is no profile {profile!r}. Choose from: {', '.join(_PROFILES)}.") from None
