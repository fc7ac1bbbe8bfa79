"""What `isis info` and the menus say about a database."""

from typing import Any, NamedTuple

from isis.core.core import Core
from isis.core.roles import roles_of
from isis.definition.roles import FieldRoles
from isis.errors import DamagedError
from isis.maintenance.capacity import Capacity, capacity_of
from isis.text.plain import counted, size_text

_DEFINITIONS = ("fdt", "fst", "pft", "stw", "any")


class Summary(NamedTuple):
    values: dict[str, Any]
    lines: list[tuple[str, str]]


def summarise(core: Core) -> Summary:
    with core.store.reading():
        core.gate.require_seen()
        census, next_mfn = core.master.census(), core.next_mfn()
        next(core.scan(), None)
        state, index = _index(core, census.pending)
    layout, encoding, doubt = core.layout, core.charset.codec.name, core.charset.doubt
    definitions = [path.name for path in map(core.paths.find, _DEFINITIONS) if path]
    capacity = capacity_of(core, census.active)
    roles = roles_of(core)
    used = roles.restricted_to(roles.seen).as_table()
    values = {
        "database": str(core.paths.master),
        "layout": layout.name,
        "aligned": layout.master.aligned,
        "ffi": layout.master.ffi,
        "big_endian": layout.master.big_endian,
        "shift": layout.shift,
        "key_widths": layout.key_widths,
        "encoding": encoding,
        "encoding_doubt": doubt,
        "records": census.active,
        "deleted": census.deleted,
        "pending": census.pending,
        "next_mfn": next_mfn,
        "index": state,
        "definitions": definitions,
        "profile": core.budget.name,
        "memory_budget": core.budget.memory,
        "disk_used": capacity.used,
        "disk_budget": capacity.limit,
        "more_records": capacity.more_records,
        "scheme": roles.scheme,
        "roles": used,
        "roles_origin": roles.origin,
        "roles_doubts": list(roles.doubts),
    }
    origin = f"a guess on thin evidence: {doubt}. Name another with --encoding" if doubt else core.charset.origin.value
    lines = [
        ("Database", str(core.paths.master)),
        ("Layout", str(layout)),
        ("Encoding", f"{encoding} ({origin})"),
        ("Records", f"{census.active:,} active, {census.deleted:,} deleted; the next MFN is {next_mfn}"),
        ("Index", index),
        ("Definitions", ", ".join(definitions) or "none"),
        ("Profile", f"{core.budget.name}, with {size_text(core.budget.memory)} of working memory"),
        ("Disk", _disk(capacity)),
        *_role_lines(roles),
    ]
    return Summary(values, lines)


def _role_lines(roles: FieldRoles) -> list[tuple[str, str]]:
    """A line for each field that is in use and has a role."""
    lines = [("Roles", " ".join([f"{roles.origin}.", *roles.doubts]))]
    for tag in sorted(roles.seen):
        if meanings := ", ".join(roles.of_tag(tag)):
            name = f" ({roles.names[tag]})" if tag in roles.names else ""
            lines.append((f"  {tag}", meanings + name))
    return lines


def _disk(capacity: Capacity) -> str:
    used, limit, more = capacity
    if limit is None:
        return f"{size_text(used)}, with no limit"
    room = "" if more is None else f"; room for about {counted(more, 'more record')}"
    return f"{size_text(used)} of {size_text(limit)} ({used / limit:.0%}){room}"


def _index(core: Core, pending: int) -> tuple[str, str]:
    command = f"isis index {core.paths.master.with_suffix('')}"
    if absence := core.inverted.absence():
        return "absent", f"{absence}. Build one with: {command} --full"
    try:
        next(core.inverted.entries(), None)
        empty = core.inverted.is_empty()
    except DamagedError as error:
        return "damaged", str(error)
    if pending:
        return "stale", f"{counted(pending, 'changed record')} pending. Update it with: {command}"
    return ("empty", "empty") if empty else ("current", "up to date")
