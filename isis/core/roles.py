"""The field roles of an open database."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from pathlib import Path

from isis.core.core import Core
from isis.definition.fdt import FieldTable, parse_fdt
from isis.definition.roles import FieldRoles
from isis.definition.roles.decision import decide_roles
from isis.definition.settings import Settings
from isis.errors import DamagedError, IsisError
from isis.record import Record
from isis.system.paths import DatabasePaths, find_file

_STRETCHES, _RECORDS_IN_A_STRETCH = 10, 40


def roles_of(core: Core) -> FieldRoles:
    """Worked out from up to 400 records, so keep the result. An FDT that cannot be read is a doubt."""
    settings = Settings(core.paths)
    table, faults = None, []
    try:
        table = core.field_table() or _abcd_table(core)
    except IsisError as error:
        faults.append(f"The FDT was not used. {error}")
    roles = decide_roles(_sample(core), table, settings.values.get("roles"), str(settings.path))
    return replace(roles, doubts=(*faults, *roles.doubts))


def abcd_fdt(paths: DatabasePaths) -> Path | None:
    """ABCD keeps a master in `NAME/data`, and its FDT in `NAME/def/LANGUAGE`. The English one is preferred."""
    folder = paths.folder.absolute()
    if folder.name.lower() != "data":
        return None
    languages = sorted(folder.parent.glob("def/*/"), key=lambda language: (language.name != "en", language))
    return next(filter(None, (find_file(language, f"{paths.name}.fdt") for language in languages)), None)


def _abcd_table(core: Core) -> FieldTable | None:
    path = abcd_fdt(core.paths)
    return parse_fdt(core.read_text(path), str(path)) if path else None


def _sample(core: Core) -> Iterator[Record]:
    """From all over the database, since cataloguing habits change."""
    end = core.next_mfn()
    step = max(_RECORDS_IN_A_STRETCH, -(-end // _STRETCHES))
    for first in range(1, end, step):
        with suppress(DamagedError):
            yield from map(core.decode, islice(core.scan(first, first + step - 1), _RECORDS_IN_A_STRETCH))
