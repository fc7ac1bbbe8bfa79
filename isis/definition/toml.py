"""Read and write our own TOML files."""

import dataclasses
from pathlib import Path
from types import UnionType
from typing import Any, TypeVar, get_args, get_origin, get_type_hints

from isis.definition.text import read_text
from isis.errors import IsisError

_T = TypeVar("_T")
_TYPE_NAMES = {
    str: "text in quotes",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}


def read_toml(path: Path) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(read_text(path, sure=True))
    except (ValueError, RecursionError) as error:
        raise IsisError(f"{path}: this is not valid TOML: {error}.") from None


def from_table(kind: type[_T], table: Any, place: str) -> _T:
    """A dataclass from a TOML table, with every key and type checked."""
    hints = get_type_hints(kind)
    if not isinstance(table, dict):
        raise IsisError(f"{place}: expected a table with keys such as {', '.join(list(hints)[:3])}.")
    for key in table.keys() - hints.keys():
        raise IsisError(f"{place}: there is no key {key!r}. The keys are {', '.join(hints)}.")
    try:
        return kind(**{key: _checked(hints[key], value, f"{place}, {key}") for key, value in table.items()})
    except TypeError as error:
        raise IsisError(f"{place}: the key {str(error).rpartition(': ')[2]} is missing.") from None


def _checked(kind: Any, value: Any, place: str) -> Any:
    if isinstance(kind, UnionType):
        kind = get_args(kind)[0]
    if isinstance(kind, type) and dataclasses.is_dataclass(kind):
        return from_table(kind, value, place)
    if type(value) is not (get_origin(kind) or kind):
        raise IsisError(f"{place}: expected {_TYPE_NAMES[get_origin(kind) or kind]}, not {value!r:.40}.")
    if isinstance(value, dict):
        return {key: _checked(get_args(kind)[1], item, f"{place}.{key}") for key, item in value.items()}
    if isinstance(value, list):
        return [_checked(get_args(kind)[0], item, f"{place} {number}") for number, item in enumerate(value, 1)]
    return value


def toml_bytes(values: dict[str, Any]) -> bytes:
    import tomli_w

    return tomli_w.dumps(values, multiline_strings=True).encode(errors="backslashreplace")
