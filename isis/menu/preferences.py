"""What the menus remember for a user from one start to the next."""

from dataclasses import asdict, dataclass
from pathlib import Path

import platformdirs

from isis.definition.toml import from_table, read_toml, toml_bytes
from isis.errors import IsisError, file_errors
from isis.system import disk


@dataclass
class Preferences:
    language: str = ""
    # The master file that was opened last.
    database: str = ""


def user_file() -> Path:
    return platformdirs.user_config_path("cdsisis", appauthor=False) / "menus.toml"


def read_preferences(path: Path | None) -> Preferences:
    """A file that cannot be read only costs the user a choice made again, so the menus start without it."""
    try:
        return from_table(Preferences, read_toml(path), str(path)) if path else Preferences()
    except IsisError:
        return Preferences()


def remember(path: Path | None, **choices: str) -> None:
    old = asdict(read_preferences(path))
    if path and old != old | choices:
        with file_errors(path):
            path.parent.mkdir(parents=True, exist_ok=True)
        disk.write_file(path, toml_bytes(old | choices))
