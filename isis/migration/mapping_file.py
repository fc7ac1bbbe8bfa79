"""Choose the mapping of a migration, and never overwrite one that the user has edited."""

import zlib
from datetime import date
from pathlib import Path

from isis.core.core import Core
from isis.definition.roles import FieldRoles
from isis.definition.text import read_text
from isis.exchange.marc_draft import draft_mapping
from isis.exchange.marc_map import Mapping
from isis.system import disk
from isis.system.paths import DatabasePaths

DRAFTED = "written from the field roles"
_SEAL = "# Written by isis migrate, which uses this file again if you edit it. Checksum: "


def place_mapping(
    core: Core, roles: FieldRoles, named: Path | None, old: DatabasePaths, final: DatabasePaths
) -> tuple[Mapping, str]:
    """Put the mapping beside the new database. Returns it, and where it came from."""
    path = core.paths.locate("marc.toml")
    earlier = final.find("marc.toml")
    candidates = (
        (named, "as named"),
        (earlier if earlier and _was_edited(read_text(earlier)) else None, "as you left it; delete it to start afresh"),
        (old.find("marc.toml"), "the source's own"),
    )
    for chosen, reason in candidates:
        if chosen:
            mapping = Mapping(chosen, core)
            disk.write_file(path, read_text(chosen).encode())
            return mapping, f"{chosen}, {reason}"
    text = draft_mapping(roles, date.today())
    disk.write_file(path, f"{_seal_of(text)}\n{text}".encode())
    return Mapping(path, core), DRAFTED


def _seal_of(text: str) -> str:
    return f"{_SEAL}{zlib.crc32(text.encode(errors='replace')):08x}"


def _was_edited(text: str) -> bool:
    first_line, _, rest = text.partition("\n")
    return first_line != _seal_of(rest)
