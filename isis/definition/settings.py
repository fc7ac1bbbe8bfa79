"""What ISIS files cannot hold, kept in `NAME.toml` beside them."""

from typing import Any

from isis.definition.toml import read_toml, toml_bytes
from isis.errors import IsisError
from isis.system import disk
from isis.system.paths import DatabasePaths


class Settings:
    """Keys that this version does not know are kept."""

    def __init__(self, paths: DatabasePaths) -> None:
        self.path, self._master = paths.locate("toml"), paths.master
        self.values = read_toml(self.path) if self.path.exists() else {}

    def text(self, key: str) -> str | None:
        value = self.values.get(key)
        if not isinstance(value, str | None):
            raise IsisError(f"{self.path}: {key} must be text in quotes.")
        return value

    def flag(self, key: str) -> bool | None:
        value = self.values.get(key)
        if not isinstance(value, bool | None):
            raise IsisError(f"{self.path}: {key} must be true or false.")
        return value

    def save(self, **changes: Any) -> None:
        """A value of None removes its key."""
        values = {key: value for key, value in (self.values | changes).items() if value is not None}
        disk.write_file(self.path, toml_bytes(values), like=self._master)
        self.values = values
